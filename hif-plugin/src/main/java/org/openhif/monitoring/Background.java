package org.openhif.monitoring;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Where a monitor's factorisations run while its frames go on.
 *
 * @param secondsPerRow the time of the stream that a factorisation with its inverse is given, for each row of a model
 * @param live          whether the frames come by the clock, and not from a recording
 */
record Background(Executor executor, double secondsPerRow, AtomicBoolean live) {
    private static final double SECONDS_PER_ROW = 3e-6;
    /** In seconds. A network that needs longer cannot keep up with phasors anyway. */
    private static final double LONGEST = 0.25;

    /** Each piece of work has a thread of its own, so a monitor leaves nothing to close. */
    static Background onThreads() {
        return new Background(work -> Thread.ofPlatform().name("hif-monitor-fit").daemon().start(work),
                SECONDS_PER_ROW, new AtomicBoolean());
    }

    /** The whole frames that a factorisation is given, at so many seconds between them. */
    int frames(int rows, double interval) {
        return (int) (Math.min(LONGEST, secondsPerRow * rows) / interval);
    }
}
