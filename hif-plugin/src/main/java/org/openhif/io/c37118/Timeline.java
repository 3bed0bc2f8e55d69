package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;

import java.util.Arrays;

/**
 * Keeps a stray clock from carrying the stream off: one stamp from the far future would make all others late. A stamp
 * that is out of line is refused, until the sources that agree with it carry more meters than those that do not.
 * Times are nanoseconds on the caller's clock.
 */
final class Timeline {
    /** More than a leap second. */
    static final long LEEWAY = 2 * Configuration.SECOND;

    private final @Nullable Clock[] clocks;
    private long newest = Aligner.NEVER;
    private long newestAt;

    enum Verdict {
        IN_LINE, AHEAD, BEHIND,
        /** The stream now follows this stamp. */
        STEP
    }

    /** A source's latest stamp and its arrival, and since when its stamps have been steadily out of line. */
    private record Clock(long stamp, long heard, int meters, boolean inLine, long since) {
        boolean agrees(long otherStamp, long otherHeard) {
            return Math.abs(otherStamp - stamp - (otherHeard - heard)) <= LEEWAY;
        }
    }

    Timeline(int sources) {
        clocks = new Clock[sources];
    }

    /** Judges a sample; released is the stamp of the last instant that was passed on. */
    Verdict judge(Sample sample, long released, long now) {
        long stamp = sample.stamp();
        boolean ahead = newest != Aligner.NEVER && stamp > newest + (now - newestAt) + LEEWAY;
        boolean behind = stamp < released - LEEWAY;
        Clock before = clocks[sample.source()];
        boolean repeated = before != null && !before.inLine() && before.agrees(stamp, now);
        long since = before != null && repeated ? before.since() : now;
        clocks[sample.source()] = new Clock(stamp, now, sample.meters().length, !ahead && !behind, since);
        if (!ahead && !behind) {
            if (stamp > newest) {
                follow(stamp, now);
            }
            return Verdict.IN_LINE;
        }
        // The backlog of a stalled connection is behind too, but not for long.
        if (repeated && (ahead || now - since >= LEEWAY) && support(stamp, now) > 0) {
            clocks[sample.source()] = new Clock(stamp, now, sample.meters().length, true, now);
            follow(stamp, now);
            return Verdict.STEP;
        }
        return ahead ? Verdict.AHEAD : Verdict.BEHIND;
    }

    private void follow(long stamp, long now) {
        newest = stamp;
        newestAt = now;
    }

    private int support(long stamp, long now) {
        return Arrays.stream(clocks).filter(clock -> clock != null && now - clock.heard() <= LEEWAY)
                .mapToInt(clock -> clock.inLine() ? -clock.meters() : clock.agrees(stamp, now) ? clock.meters() : 0)
                .sum();
    }
}
