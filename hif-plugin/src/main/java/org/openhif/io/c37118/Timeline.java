package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * Decides whose clock the stream follows, so that a wrong one costs only its own source. A clock is known by its
 * offset: its stamps less their times of arrival, in nanoseconds on the caller's clock. A stamp that is out of line is
 * refused. When a source has kept such an offset for a while, the living sources vote on it.
 */
final class Timeline {
    /** Frames of sound clocks may be delayed by so much, however short the wait for them is. */
    private static final long LEAST_TOLERANCE = Configuration.SECOND / 5;
    /** The backlog of a stalled connection is out of line too, but not for so long. */
    private static final long STEADY = Configuration.SECOND;
    /** A source has a vote for so long, and two periods, after a frame. */
    private static final long ALIVE = Configuration.SECOND;
    /** An offset that was in line for so long is the source's own, as after a leap second. */
    private static final long SETTLED = 60 * Configuration.SECOND;
    /** This machine's clock sides with one that is this near, which is half a missed leap second. */
    private static final long HOST_TOLERANCE = Configuration.SECOND / 2;

    private final @Nullable Clock[] clocks;
    private final long tolerance;
    private final LongSupplier hostOffset;
    private long newest = Aligner.NEVER;
    private long offset;

    enum Verdict {
        IN_LINE, AHEAD, BEHIND,
        /** The stream now follows this stamp. */
        STEP
    }

    /**
     * A source's latest frame.
     *
     * @param since when it came in line, or took its present offset out of line
     * @param home  the offset that it had at first, or has settled on
     */
    private record Clock(Sample sample, long heard, boolean inLine, long since, long home) {
        long offset() {
            return sample.stamp() - heard;
        }

        /** Frames that were held up come in a burst, so the next in a row is no step whenever it arrives. */
        boolean isContinuedBy(Sample next) {
            long step = next.stamp() - sample.stamp();
            return step > 0 && step <= next.period() * 3 / 2;
        }
    }

    /**
     * @param wait       for which an instant waits for the slowest source
     * @param hostOffset gives the offset of this machine's clock
     */
    Timeline(int sources, Duration wait, LongSupplier hostOffset) {
        this.clocks = new Clock[sources];
        this.tolerance = Math.max(wait.toNanos(), LEAST_TOLERANCE);
        this.hostOffset = hostOffset;
    }

    /** The stamp that the stream would have at a moment. */
    long expected(long now) {
        return now + offset;
    }

    /** Judges a sample; released is the stamp of the last instant that was passed on. */
    Verdict judge(Sample sample, long released, long now) {
        Clock before = clocks[sample.source()];
        long stamp = sample.stamp();
        long own = stamp - now;
        boolean follows = newest == Aligner.NEVER || before != null && before.inLine() && before.isContinuedBy(sample);
        boolean ahead = !follows && own > offset + tolerance;
        boolean inLine = !ahead && stamp > released && (follows || stamp >= newest - tolerance);

        long since = before != null && before.inLine() == inLine
                && (inLine || agree(before.offset(), own) || before.isContinuedBy(sample)) ? before.since() : now;
        long home = before == null || inLine && now - since >= SETTLED ? own : before.home();
        boolean step = !inLine && now - since >= STEADY && !agree(own, offset);
        clocks[sample.source()] = new Clock(sample, now, inLine, since, home);
        if (step && Arrays.compare(votes(own, now), votes(offset, now)) > 0) {
            stepTo(stamp, now);
            return Verdict.STEP;
        }
        if (inLine && stamp > newest) {
            newest = stamp;
            offset = own;
        }
        return inLine ? Verdict.IN_LINE : ahead ? Verdict.AHEAD : Verdict.BEHIND;
    }

    private boolean agree(long one, long other) {
        return Math.abs(one - other) <= tolerance;
    }

    /**
     * What speaks for an offset, the weightiest first: this machine's clock, the meters of the sources that have it and
     * have not stepped to it, and those of all that have it. Nothing speaks for one that no living source has.
     */
    private long[] votes(long candidate, long now) {
        long steady = 0;
        long all = 0;
        for (Clock clock : clocks) {
            if (clock != null && now - clock.heard() <= ALIVE + 2 * clock.sample().period()
                    && (candidate == offset ? clock.inLine() : !clock.inLine() && agree(clock.offset(), candidate))) {
                long meters = 1L + clock.sample().meters().length;
                steady += Math.abs(clock.offset() - clock.home()) <= Math.max(tolerance, HOST_TOLERANCE) ? meters : 0;
                all += meters;
            }
        }
        boolean host = all > 0 && Math.abs(candidate - hostOffset.getAsLong()) <= HOST_TOLERANCE;
        return new long[] {host ? 1 : 0, steady, all};
    }

    private void stepTo(long stamp, long now) {
        newest = stamp;
        offset = stamp - now;
        for (int source = 0; source < clocks.length; source++) {
            Clock clock = clocks[source];
            if (clock != null) {
                clocks[source] = new Clock(clock.sample(), clock.heard(), agree(clock.offset(), offset), now,
                        clock.home());
            }
        }
    }
}
