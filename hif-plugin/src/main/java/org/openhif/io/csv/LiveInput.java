package org.openhif.io.csv;

import com.google.common.collect.ImmutableMap;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.openhif.io.SourceHealth;
import org.openhif.model.InputException;

/** What became of the rows of a pipe that is followed live. A slip there is counted and reported, and ends nothing. */
final class LiveInput {
    /** After so many warnings there is one for each interval at most. */
    private static final int FIRST_WARNINGS = 10;
    private static final Duration WARNING_INTERVAL = Duration.ofSeconds(10);

    private final String name;
    private final Consumer<String> warnings;
    private final AtomicLong used = new AtomicLong();
    private final AtomicLong badRows = new AtomicLong();
    private final AtomicLong badCells = new AtomicLong();
    private final AtomicLong badTimes = new AtomicLong();
    private volatile long upUntil = System.nanoTime();
    private volatile String trouble = "no data yet";
    private long warned;
    private long warnedAt;
    private double lead;

    LiveInput(String name, Consumer<String> warnings) {
        this.name = name;
        this.warnings = warnings;
    }

    /**
     * @param interval the usual time between rows, in seconds
     * @param ahead    the seconds that a wrong clock may have added to the row's time
     */
    void used(double interval, double ahead) {
        used.incrementAndGet();
        upUntil = SourceHealth.upUntil((long) (interval * 1e9));
        trouble = "it sends no data";
        lead = ahead;
    }

    /** The seconds that a wrong clock may have added to the last row's time. */
    double lead() {
        return lead;
    }

    void badRow(InputException cause) {
        skip(badRows, cause.getMessage() + "; the row is skipped");
    }

    void badCell(InputException cause) {
        badCells.incrementAndGet();
        warn(cause.getMessage() + "; the reading counts as missing");
    }

    void badTime(long row) {
        skip(badTimes, name + ", row " + row + ": its time is out of line with the others; the row is skipped");
    }

    void stepped(long row) {
        warn(name + ", row " + row + ": the times make a step, which the stream follows");
    }

    private void skip(AtomicLong count, String message) {
        count.incrementAndGet();
        trouble = "its rows cannot be used";
        warn(message);
    }

    private void warn(String message) {
        if (warned < FIRST_WARNINGS || System.nanoTime() - warnedAt >= WARNING_INTERVAL.toNanos()) {
            warnedAt = System.nanoTime();
            warnings.accept(message + (++warned < FIRST_WARNINGS ? ""
                    : " (so far " + health().tally() + "; not each is shown)"));
        }
    }

    SourceHealth health() {
        boolean up = System.nanoTime() - upUntil < 0;
        return new SourceHealth(name, up, up ? "receiving" : trouble, ImmutableMap.of("rows used", used.get(),
                "bad rows", badRows.get(), "bad cells", badCells.get(), "bad times", badTimes.get()));
    }

    /** Gives the counts, if anything was wrong. */
    void summarise() {
        if (badRows.get() + badCells.get() + badTimes.get() > 0) {
            warnings.accept(name + ": " + health().tally());
        }
    }
}
