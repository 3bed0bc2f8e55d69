package org.openhif.tools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/**
 * A file that grows by whole records, and is created at the first. A record that the disk cannot take is cut off again.
 * A patient log then keeps it, and those after it, until there is room.
 */
final class LogFile implements Destination {
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final int MOST_WAITING_BYTES = 16 << 20;

    private final Path path;
    private final Disk disk;
    private final boolean continues;
    private final @Nullable Consumer<String> warnings;
    private final Deque<ByteBuffer> waiting = new ArrayDeque<>();
    private @Nullable FileChannel channel;
    private long waitingBytes;
    private long lost;
    private boolean failing;
    private boolean closed;

    /** Writes some or all of the bytes. Tests put a small disk in its place. */
    interface Disk {
        void write(FileChannel file, ByteBuffer bytes) throws IOException;
    }

    /** @param warnings makes the log patient; without it, a failure is thrown at once */
    LogFile(Path path, @Nullable Consumer<String> warnings) {
        this(path, FileChannel::write, warnings);
    }

    LogFile(Path path, Disk disk, @Nullable Consumer<String> warnings) {
        this.path = path;
        this.disk = disk;
        this.warnings = warnings;
        this.continues = Files.isRegularFile(path) && path.toFile().length() > 0;
        // A path that cannot be written is refused before any long work.
        if (Files.notExists(path) || Files.isDirectory(path)) {
            AtomicFile.create(path).close();
        } else if (!Files.isWritable(path)) {
            throw FileErrors.cannotWrite(path, new AccessDeniedException(path.toString()));
        }
        if (continues && endsWithinALine()) {
            queue("\n");
        }
    }

    private boolean endsWithinALine() {
        try (SeekableByteChannel file = Files.newByteChannel(path)) {
            ByteBuffer last = ByteBuffer.allocate(1);
            return file.position(file.size() - 1).read(last) == 1 && last.get(0) != '\n';
        } catch (IOException e) {
            return false; // a log may be written without being readable
        }
    }

    @Override
    public boolean continues() {
        return continues;
    }

    @Override
    public synchronized void write(String text) {
        queue(text);
        if (!failing) {
            flush();
        }
    }

    private void queue(String text) {
        ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
        if (failing && waitingBytes + bytes.capacity() > MOST_WAITING_BYTES) {
            lost++;
        } else {
            waiting.add(bytes);
            waitingBytes += bytes.capacity();
        }
    }

    private synchronized void flush() {
        try {
            if (!closed) {
                drain();
            }
        } catch (IOException e) {
            InputException failure = FileErrors.cannotWrite(path, e);
            if (warnings == null) {
                throw failure;
            }
            if (!failing) {
                warnings.accept(failure.getMessage() + "; the monitor goes on, and its lines wait in memory");
            }
            failing = true;
            CompletableFuture.delayedExecutor(RETRY.toMillis(), TimeUnit.MILLISECONDS).execute(this::flush);
        }
    }

    private void drain() throws IOException {
        if (channel == null) {
            channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
        while (!waiting.isEmpty()) {
            append(channel, waiting.getFirst());
            waitingBytes -= waiting.removeFirst().capacity();
        }
        if (failing && warnings != null) {
            warnings.accept(path + ": written again" + (lost == 0 ? ", with all lines that waited"
                    : "; " + lost + " lines found no room in memory, and are missing"));
        }
        failing = false;
        lost = 0;
    }

    /** A pipe cannot take back a part of a record, so there the rest follows later. */
    private void append(FileChannel file, ByteBuffer record) throws IOException {
        try {
            while (record.hasRemaining()) {
                disk.write(file, record);
            }
        } catch (IOException e) {
            if (record.position() > 0 && Files.isRegularFile(path)) {
                file.truncate(Math.max(0, file.size() - record.position()));
                record.rewind();
            }
            throw e;
        }
    }

    @Override
    public synchronized boolean settle() {
        try {
            if (channel != null && !failing && Files.isRegularFile(path)) {
                channel.force(false);
            }
            return !failing;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public synchronized void commit() {
        try {
            drain();
        } catch (IOException e) {
            throw FileErrors.cannotWrite(path, e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(path, e);
        }
    }
}
