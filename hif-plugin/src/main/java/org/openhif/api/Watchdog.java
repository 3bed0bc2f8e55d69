package org.openhif.api;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Sentences;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;

/**
 * Makes a live monitor blind when its frames stop, by the wall clock: after 1.5 s, or after three intervals of its
 * fastest meter if that is longer.
 *
 * <pre>{@code
 * try (Watchdog watchdog = monitor.startWatchdog()) {
 *     liveFrames.forEach(monitor::push);
 * }
 * }</pre>
 */
public final class Watchdog implements AutoCloseable {
    /** No frame is overdue before this, so the thread looks only once a silence has lasted so long. */
    private static final Duration LEAST_PATIENCE = Duration.ofMillis((long) (1e3 * MeterPace.LEAST_PATIENCE));
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);

    private final HifMonitor monitor;
    private final MeterPace pace;
    private volatile long heardAt = System.nanoTime();
    private volatile double patience;
    private volatile boolean closed;
    private boolean anyHeard;
    private boolean told;
    private @Nullable RuntimeException failure;

    private Watchdog(HifMonitor monitor, MeterPlan plan) {
        this.monitor = monitor;
        this.pace = new MeterPace(plan);
        this.patience = MeterPace.LEAST_PATIENCE;
    }

    static Watchdog start(HifMonitor monitor, MeterPlan plan) {
        Watchdog watchdog = new Watchdog(monitor, plan);
        Thread.ofPlatform().daemon().name("open-hif-watchdog").start(watchdog::run);
        return watchdog;
    }

    /** Called with the monitor's lock, after a frame. What the listener threw on the watchdog's thread comes here. */
    void heard(Frame frame) {
        if (closed) {
            return;
        }
        patience = pace.patienceAfter(frame);
        heardAt = System.nanoTime();
        anyHeard = true;
        told = false;
        RuntimeException thrown = failure;
        failure = null;
        if (thrown != null) {
            throw thrown;
        }
    }

    private void run() {
        while (!closed) {
            Uninterruptibles.sleepUninterruptibly(Comparators.max(LOOK_INTERVAL, LEAST_PATIENCE.minus(silence())));
            if (isOverdue()) {
                tell();
            }
        }
    }

    private void tell() {
        synchronized (monitor) {
            if (!told && !closed && isOverdue()) {
                told = true;
                try {
                    monitor.dataStopped(anyHeard ? "no data for over " + Sentences.number(patience) + " s."
                            : "no data has come yet.");
                } catch (RuntimeException e) {
                    failure = e;
                }
            }
        }
    }

    /** The time since the last frame was judged, or since the start. This never waits for the monitor. */
    public Duration silence() {
        return Duration.ofNanos(System.nanoTime() - heardAt);
    }

    /** Whether a frame is overdue. This never waits for the monitor, so it also tells of one that is stuck. */
    public boolean isOverdue() {
        return (System.nanoTime() - heardAt) / 1e9 > patience;
    }

    @Override
    public void close() {
        synchronized (monitor) {
            closed = true;
        }
    }
}
