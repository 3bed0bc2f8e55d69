package org.openhif.monitoring;

import java.util.concurrent.Executor;

/**
 * Where a monitor's factorisations run while its frames go on.
 *
 * @param secondsPerRow the time of the stream that a factorisation with its inverse is given, for each row of a model
 */
record Background(Executor executor, double secondsPerRow) {
    /** Each piece of work has a thread of its own, so a monitor leaves nothing to close. */
    static final Background DEFAULT =
            new Background(work -> Thread.ofPlatform().name("hif-monitor-fit").daemon().start(work), 2e-6);

    /** The whole frames that a factorisation is given, at so many seconds between them. */
    int frames(int rows, double interval) {
        return (int) (secondsPerRow * rows / interval);
    }
}
