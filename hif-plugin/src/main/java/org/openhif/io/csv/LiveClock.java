package org.openhif.io.csv;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;
import org.openhif.io.ClockLead;

/**
 * Passes on the rows of a live pipe whose times can be believed. A time that goes back, or leaps further than the wall
 * clock has gone, is held. If the rows after it go on from it, the clock has stepped or the data have a gap, and all
 * are passed on. If they do not, it was a stray.
 */
final class LiveClock<T> implements Supplier<@Nullable Row<T>> {
    /** A time may be so many intervals, and at least so many seconds, ahead of the wall clock's advance. */
    private static final int INTERVALS = 3;
    private static final double LEAST_SLACK = 0.5;
    /** The usual interval is the median of so many. */
    private static final int STEPS = 5;
    /** A producer that is waited for during this share of each interval works in real time. */
    private static final double REAL_TIME_SHARE = 0.25;
    /** In seconds: a local time without its offset is nearer than this to this machine's. */
    private static final double DAY = 86_400;
    private static final int MOST_HELD = 1 << 20;

    private final Supplier<@Nullable Row<T>> rows;
    private final boolean sharedTimes;
    private final LiveInput input;
    private final DoubleSupplier wallClock;
    private final ClockLead lead = new ClockLead();
    private final Deque<Row<T>> held = new ArrayDeque<>();
    private final Deque<Row<T>> ready = new ArrayDeque<>();
    private final DescriptiveStatistics steps = new DescriptiveStatistics(STEPS);
    private final DescriptiveStatistics waits = new DescriptiveStatistics(STEPS);
    private final List<Double> heldTimes = new ArrayList<>();
    private double last = Double.NaN;
    private double lastAt;
    private double interval;
    private double waited;
    private boolean ended;

    /**
     * @param sharedTimes whether several rows may have one time
     * @param wallClock   in seconds from any origin
     */
    LiveClock(Supplier<@Nullable Row<T>> rows, boolean sharedTimes, LiveInput input, DoubleSupplier wallClock) {
        this.rows = rows;
        this.sharedTimes = sharedTimes;
        this.input = input;
        this.wallClock = wallClock;
    }

    /** The rows as they are, unless the table is followed live. */
    static <T> Supplier<@Nullable Row<T>> of(CsvReader csv, boolean sharedTimes, Supplier<@Nullable Row<T>> rows) {
        LiveInput input = csv.live();
        return input == null ? rows : new LiveClock<>(rows, sharedTimes, input, () -> System.nanoTime() / 1e9);
    }

    @Override
    public @Nullable Row<T> get() {
        while (ready.isEmpty() && !ended) {
            double before = wallClock.getAsDouble();
            Row<T> row = rows.get();
            double now = wallClock.getAsDouble();
            waited += now - before;
            ended = row == null;
            if (row == null) {
                end(now);
            } else {
                judge(row, now);
            }
        }
        Row<T> row = ready.poll();
        if (row != null) {
            input.used(interval, row.time() - trusted(row.time()));
        }
        return row;
    }

    private double trusted(double time) {
        boolean future = lead.trusted(time) > ClockLead.hostTime() + DAY;
        return future && isRealTime() ? ClockLead.hostTime() : lead.trusted(time);
    }

    private void judge(Row<T> row, double now) {
        double step = row.time() - last;
        boolean inLine = Double.isNaN(last) ? Math.abs(row.time() - ClockLead.hostTime()) < DAY
                : step >= 0 && step <= now - lastAt + Math.max(LEAST_SLACK, INTERVALS * interval);
        while (!held.isEmpty() && (row.time() < held.getLast().time() || held.size() >= MOST_HELD)) {
            dropLast();
        }
        if (!sharedTimes && row.time() == (held.isEmpty() ? last : held.getLast().time())) {
            input.badTime(row.number());
        } else if (inLine) {
            while (!held.isEmpty() && !(held.getFirst().time() > last)) {
                input.badTime(held.removeFirst().number());
            }
            held.add(row);
            release(now);
        } else {
            if (held.isEmpty() || row.time() > held.getLast().time()) {
                heldTimes.add(row.time());
            }
            held.add(row);
            if (isConfirmed()) {
                follow(now);
            }
        }
    }

    /** Whether the last three times that are held rise, and the third is no leap from the other two. */
    private boolean isConfirmed() {
        List<Double> times = heldTimes.reversed();
        return times.size() >= 3
                && times.get(0) - times.get(1) <= Math.max(LEAST_SLACK, INTERVALS * (times.get(1) - times.get(2)));
    }

    private void dropLast() {
        Row<T> stray = held.removeLast();
        if (held.isEmpty() || held.getLast().time() < stray.time()) {
            heldTimes.removeLast();
        }
        input.badTime(stray.number());
    }

    /** Nothing can confirm the last rows, so they pass only if a gap explains them. */
    private void end(double now) {
        while (!held.isEmpty() && (held.getLast().time() < last
                || ClockLead.isImplausible(last, held.getLast().time()))) {
            dropLast();
        }
        release(now);
    }

    /** A producer that is faster than real time, as a piped file is, may have gaps of any plausible length. */
    private void follow(double now) {
        double from = last;
        for (Row<T> row : held) {
            boolean leap = row.time() - from > Math.max(LEAST_SLACK, INTERVALS * interval) + now - lastAt;
            if (row.time() < from || leap && isRealTime() || ClockLead.isImplausible(from, row.time())) {
                lead.stepped(from + interval, row.time());
                input.stepped(row.number());
            }
            from = row.time();
        }
        release(now);
    }

    private boolean isRealTime() {
        return waits.getMean() > REAL_TIME_SHARE * interval;
    }

    private void release(double now) {
        for (Row<T> row : held) {
            if (row.time() > last) {
                steps.addValue(row.time() - last);
                interval = steps.getSortedValues()[(int) (steps.getN() - 1) / 2];
                waits.addValue(waited);
                waited = 0;
            }
            last = row.time();
            ready.add(row);
        }
        lastAt = now;
        held.clear();
        heldTimes.clear();
    }
}
