package org.openhif.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all: it is written beside its target and renamed by {@link #commit()}.
 * Closing it without a commit leaves the target as it was. A device or a named pipe is written directly.
 */
public final class AtomicFile implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path target;
    private final @Nullable Path draft;
    private final OutputStream stream;

    /** Writes a file's content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    private AtomicFile(Path target, @Nullable Path draft) throws IOException {
        this.target = target;
        this.draft = draft;
        this.stream = new BufferedOutputStream(Files.newOutputStream(draft == null ? target : draft), BUFFER_BYTES);
    }

    /** Opens the draft at once, so that a path that cannot be written is refused before any long work. */
    public static AtomicFile create(Path file) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                return new AtomicFile(file, null);
            }
            Path target = Files.exists(file) ? file.toRealPath() : file; // a symbolic link stays one
            String suffix = Long.toHexString(ThreadLocalRandom.current().nextLong());
            return new AtomicFile(target, target.resolveSibling(".hif-" + suffix + ".tmp"));
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    public static void write(Path file, Content content) {
        try (AtomicFile atomic = create(file)) {
            content.writeTo(atomic.stream());
            atomic.commit();
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /** Writes text as UTF-8. */
    public static void writeString(Path file, String text) {
        write(file, stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** The buffered stream to the draft; the caller may close it, but need not. */
    public OutputStream stream() {
        return stream;
    }

    /** Puts the draft on the disk, then in the target's place. */
    public void commit() {
        try {
            stream.close();
            if (draft != null) {
                try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                    channel.force(false);
                }
                keepPermissions(draft);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(target, e);
        }
    }

    private void keepPermissions(Path replacement) throws IOException {
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(replacement, Files.getPosixFilePermissions(target));
        }
    }

    @Override
    public void close() {
        try (stream) {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(target, e);
        }
    }
}
