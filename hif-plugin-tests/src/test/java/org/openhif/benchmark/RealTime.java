package org.openhif.benchmark;

import org.apache.commons.math3.stat.StatUtils;
import org.openhif.model.Frame;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Feeds a monitor by the wall clock. A frame's latency runs from when it was due, so a slow step counts against the
 * frames that queue behind it too. The same thread makes the frames, as it would otherwise read them.
 */
final class RealTime {
    private static final long PERIOD = 1_000_000_000 / Workload.RATE;

    private RealTime() {
    }

    static List<Figure> measure(Workload workload, int seconds) {
        Supplier<Frame> frames = workload.frames();
        WarmMonitor monitor = new WarmMonitor(workload.prepare(), frames);
        double[] steps = new double[seconds * Workload.RATE];
        double[] latencies = new double[steps.length];
        long start = System.nanoTime();
        for (int n = 0; n < steps.length; n++) {
            Frame frame = frames.get();
            long due = start + (n + 1) * PERIOD;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            steps[n] = monitor.timedPush(frame);
            latencies[n] = System.nanoTime() - due;
        }
        int buses = workload.buses();
        return List.of(
                Figure.of("step at 60 frames a second, mean of " + seconds + " s", buses, StatUtils.mean(steps) / 1e6,
                        "ms"),
                Figure.of("step, 99th percentile", buses, StatUtils.percentile(steps, 99) / 1e6, "ms"),
                Figure.of("latency, 99th percentile", buses, StatUtils.percentile(latencies, 99) / 1e6, "ms"),
                Figure.of("latency, longest", buses, StatUtils.max(latencies) / 1e6, "ms"),
                Figure.of("backlog, largest", buses, Math.floor(StatUtils.max(latencies) / PERIOD), "frames"),
                Figure.of("backlog at the end", buses, Math.floor(latencies[steps.length - 1] / PERIOD), "frames"),
                Figure.of("longest step of the warm-up before", buses, monitor.slowestWarmUpStep() / 1e6, "ms"),
                Figure.of("alarms raised", buses, monitor.alarms(), ""));
    }
}
