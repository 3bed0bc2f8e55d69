package org.openhif.io.csv;

import com.google.common.collect.Iterators;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

/** The readings of a file that has one meter after another, in order of time. They are sorted in a temporary file. */
final class SortedReadings implements Supplier<@Nullable Row<LongFrames.Reading>>, AutoCloseable {
    /** So many readings are sorted in memory at a time, and so many of each such run are read back at a time. */
    static final int RUN = 1 << 17;
    private static final int PAGE = 256;
    private static final int BYTES = 2 * Double.BYTES + Long.BYTES + Integer.BYTES;
    private static final Comparator<Row<LongFrames.Reading>> ORDER =
            Comparator.<Row<LongFrames.Reading>>comparingDouble(Row::time).thenComparingLong(Row::number);

    private final String name;
    private final FileChannel spill;
    private final Queue<Run> runs = new PriorityQueue<>(Comparator.comparing(run -> run.head, ORDER));

    /** Takes all the rows of a named file. */
    SortedReadings(String name, Supplier<@Nullable Row<LongFrames.Reading>> rows) {
        this.name = name;
        try {
            spill = FileChannel.open(Files.createTempFile("open-hif-", ".readings"), StandardOpenOption.READ,
                    StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
        try {
            Iterators.partition(Stream.generate(rows).takeWhile(Objects::nonNull).iterator(), RUN)
                    .forEachRemaining(this::write);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void write(List<Row<LongFrames.Reading>> rows) {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES * rows.size());
        rows.stream().sorted(ORDER).forEachOrdered(row -> bytes.putDouble(row.time()).putLong(row.number())
                .putInt(row.content().meter()).putLong(Double.doubleToRawLongBits(row.content().value())));
        try {
            long start = spill.position();
            for (bytes.flip(); bytes.hasRemaining();) {
                spill.write(bytes);
            }
            runs.add(new Run(start, spill.position()));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public @Nullable Row<LongFrames.Reading> get() {
        Run run = runs.poll();
        if (run == null) {
            return null;
        }
        Row<LongFrames.Reading> row = run.head;
        if (run.page.hasRemaining() || run.position < run.end) {
            run.head = run.read();
            runs.add(run);
        }
        return row;
    }

    @Override
    public void close() {
        try {
            spill.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private InputException failure(IOException cause) {
        return new InputException(name + ": its rows cannot be sorted by time in the folder "
                + System.getProperty("java.io.tmpdir") + ": " + FileErrors.reason(cause), cause);
    }

    private final class Run {
        private final ByteBuffer page = ByteBuffer.allocate(BYTES * PAGE).limit(0);
        private final long end;
        private long position;
        private Row<LongFrames.Reading> head;

        Run(long start, long end) {
            this.position = start;
            this.end = end;
            head = read();
        }

        Row<LongFrames.Reading> read() {
            if (!page.hasRemaining()) {
                page.clear().limit((int) Math.min(page.capacity(), end - position));
                try {
                    while (page.hasRemaining()) {
                        int count = spill.read(page, position);
                        if (count < 0) {
                            throw new EOFException("the temporary file is cut short");
                        }
                        position += count;
                    }
                } catch (IOException e) {
                    throw failure(e);
                }
                page.flip();
            }
            return new Row<>(page.getDouble(), page.getLong(),
                    new LongFrames.Reading(page.getInt(), Double.longBitsToDouble(page.getLong())));
        }
    }
}
