package org.openhif.benchmark;

import org.openhif.detection.AnalysisSettings;
import org.openhif.detection.HifAnalyzer;
import org.openhif.detection.Monitor;
import org.openhif.detection.MonitorSettings;
import org.openhif.model.Frame;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** A large network against 321 buses, by time for each bus, both in one JVM. */
final class Scaling {
    private final double seconds;
    private final List<Figure> figures = new ArrayList<>();
    private double heapInUse;

    private Scaling(double seconds) {
        this.seconds = seconds;
    }

    /** Each time is a mean over about so many seconds. */
    static List<Figure> measure(Workload large, double seconds) {
        Scaling scaling = new Scaling(seconds);
        Workload small = Workload.copies(10);
        scaling.compare("preparation", Scaling::preparation, small, large);
        scaling.compare("exact analysis", Scaling::analysis, small, large);
        scaling.compare("monitor step", Scaling::monitorStep, small, large);
        scaling.figures.add(Figure.of("heap in use with network and monitor", large.buses(), scaling.heapInUse / 1e6,
                "MB of " + Figure.rounded(Runtime.getRuntime().maxMemory() / 1e6)));
        return scaling.figures;
    }

    /** Sets up a job that returns its own time in nanoseconds at each call. */
    private interface Job {
        LongSupplier on(Workload workload);
    }

    private void compare(String what, Job job, Workload small, Workload large) {
        LongSupplier reference = job.on(small);
        mean(reference); // for the compiler
        double smallTime = mean(reference);
        LongSupplier timed = job.on(large);
        double largeTime = mean(timed);
        System.gc();
        heapInUse = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        Reference.reachabilityFence(timed);
        figures.add(Figure.of(what, large.buses(), largeTime / 1e6, "ms"));
        figures.add(Figure.of(what + " for each bus, against " + small.buses() + " buses", large.buses(),
                largeTime / large.buses() / (smallTime / small.buses()), "times"));
    }

    private double mean(LongSupplier job) {
        long total = 0;
        int runs = 0;
        for (; total < seconds * 1e9; runs++) {
            total += job.getAsLong();
        }
        return (double) total / runs;
    }

    private static LongSupplier preparation(Workload workload) {
        return () -> {
            long start = System.nanoTime();
            Reference.reachabilityFence(new Monitor(workload.prepare(), MonitorSettings.DEFAULT, alarm -> { }));
            return System.nanoTime() - start;
        };
    }

    private static LongSupplier analysis(Workload workload) {
        HifAnalyzer analyzer = new HifAnalyzer(workload.prepare(), AnalysisSettings.DEFAULT);
        Supplier<Frame> frames = workload.frames();
        analyzer.analyze(frames.get());
        return () -> {
            Frame frame = frames.get();
            long start = System.nanoTime();
            Kernels.judged(analyzer.analyze(frame));
            return System.nanoTime() - start;
        };
    }

    private static LongSupplier monitorStep(Workload workload) {
        Supplier<Frame> frames = workload.frames();
        WarmMonitor monitor = new WarmMonitor(workload.prepare(), frames);
        return () -> monitor.timedPush(frames.get());
    }
}
