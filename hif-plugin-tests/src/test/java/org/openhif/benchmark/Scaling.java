package org.openhif.benchmark;

import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.model.Frame;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A large network against 321 buses, by time for each bus, both in one JVM. */
final class Scaling {
    /** The default warm-up would take minutes on the large network. */
    private static final MonitorSettings QUICK = new MonitorSettings(MonitorSettings.DEFAULT.daysBetweenFalseAlarms(),
            2, MonitorSettings.DEFAULT.minimumCurrent(), MonitorSettings.DEFAULT.blindCurrent());
    /** So many steps after a warm-up may learn nothing, and are quicker than the rest. */
    private static final int UNLEARNED_FRAMES = 128;

    private final double seconds;
    private final List<Figure> figures = new ArrayList<>();
    private double heapInUse;

    private Scaling(double seconds) {
        this.seconds = seconds;
    }

    /** Each time is a median over about so many seconds. */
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
        median(job.on(small)); // for the compiler
        double largeTime = timeAndWeigh(job.on(large));
        System.gc();
        double smallTime = median(job.on(small)); // last, so that a slow compiler counts against the large network
        figures.add(Figure.of(what, large.buses(), largeTime / 1e6, "ms"));
        figures.add(Figure.of(what + " for each bus, against " + small.buses() + " buses", large.buses(),
                largeTime / large.buses() / (smallTime / small.buses()), "times"));
    }

    private double timeAndWeigh(LongSupplier job) {
        double time = median(job);
        System.gc();
        heapInUse = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        Reference.reachabilityFence(job);
        return time;
    }

    private double median(LongSupplier job) {
        DescriptiveStatistics times = new DescriptiveStatistics();
        for (double total = 0; total < seconds * 1e9; total += times.getElement((int) times.getN() - 1)) {
            times.addValue((double) job.getAsLong());
        }
        return times.getPercentile(50);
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
        WarmMonitor monitor = new WarmMonitor(workload.prepare(), QUICK, frames);
        Stream.generate(frames).limit(UNLEARNED_FRAMES).forEach(monitor::push);
        return () -> monitor.timedPush(frames.get());
    }
}
