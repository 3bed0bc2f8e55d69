package org.openhif.benchmark;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.openhif.model.Frame;
import org.openhif.model.MonitorListener;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs of one monitor over frames that were made before. The clock starts after its warm-up. */
final class Monitoring {
    /** In ms. */
    private static final double PERIOD = 1e3 / Workload.RATE;
    private static final int WARM_UP = 10 * Workload.RATE;
    /** Replays are repeated for so many seconds. */
    private static final double REPEAT = 3;
    /** The default warm-up would take minutes on the largest network. */
    private static final MonitorSettings QUICK = new MonitorSettings(MonitorSettings.DEFAULT.daysBetweenFalseAlarms(),
            2, MonitorSettings.DEFAULT.minimumCurrent(), MonitorSettings.DEFAULT.blindCurrent());
    /** That warm-up, and the steps after it that learn nothing yet and so are quicker than the rest. */
    private static final int QUICK_WARM_UP = 2 * Workload.RATE + 128;

    private final Workload workload;
    private final List<Frame> warmUp;
    private final List<Frame> timed;
    private final MonitorSettings settings;
    private final Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    private final DescriptiveStatistics wall = new DescriptiveStatistics();
    private final DescriptiveStatistics cpu = new DescriptiveStatistics();

    private Monitoring(Workload workload, MonitorSettings settings, int warmUp, int timed) {
        this.workload = workload;
        this.settings = settings;
        Supplier<Frame> frames = workload.frames();
        this.warmUp = Workload.take(frames, warmUp);
        this.timed = Workload.take(frames, timed);
    }

    private Monitoring(Workload workload) {
        this(workload, MonitorSettings.DEFAULT, WARM_UP, RealFeeder.SECONDS * Workload.RATE - WARM_UP);
    }

    static Map<Figure, Double> replayed(Workload workload) {
        Monitoring runs = new Monitoring(workload);
        runs.warmCompiler();
        return runs.measure();
    }

    /** The delays are those of a JVM that has just started, and meets its first fault. */
    static Map<Figure, Double> paced(Workload workload) {
        Monitoring runs = new Monitoring(workload);
        runs.run(runs::pace);
        return runs.measure();
    }

    /** One second, which holds no fit. The compiler settles on 321 buses. */
    static Map<Figure, Double> large(Workload workload) {
        new Monitoring(Workload.copies(10)).warmCompiler();
        return new Monitoring(workload, QUICK, QUICK_WARM_UP, Workload.RATE).measure();
    }

    private void warmCompiler() {
        Clocks.median(REPEAT, () -> run(monitor -> timed.forEach(monitor::push)));
    }

    private Map<Figure, Double> measure() {
        Clocks.median(REPEAT, () -> run(this::replay));
        figures.put(Figure.STEP, wall.getPercentile(50));
        figures.put(Figure.STEP_CPU, cpu.getPercentile(50));
        if (figures.get(Figure.PREPARATION) < 1e3) { // too short to trust one run
            Runnable preparation = () -> prepare(alarm -> { });
            Clocks.median(2, preparation); // for the compiler, and for the heap's first use of its pages
            figures.put(Figure.PREPARATION, Clocks.median(1, preparation));
        }
        return figures;
    }

    private Monitor prepare(MonitorListener listener) {
        return new Monitor(workload.prepare(), settings, listener);
    }

    private void run(Consumer<Monitor> job) {
        Outcome outcome = new Outcome(workload.fault());
        double heap = Clocks.heap();
        double start = Clocks.wall();
        Monitor monitor = prepare(outcome);
        figures.put(Figure.PREPARATION, Clocks.wall() - start);
        warmUp.forEach(monitor::push);
        requireWatching(monitor);
        System.gc(); // as in a process that has run for a while, the monitor is no longer among the young objects
        job.accept(monitor);
        figures.put(Figure.HEAP, Clocks.heap() - heap);
        requireWatching(monitor);
        figures.put(Figure.OTHER_ALARMS, (double) outcome.others());
        if (workload.fault() != null) {
            figures.putAll(Map.of(Figure.FAULT, workload.fault().current(), Figure.RAISED, outcome.raised(),
                    Figure.CLEARED, outcome.cleared()));
        }
    }

    private static void requireWatching(Monitor monitor) {
        if (!monitor.isWatching()) {
            throw new IllegalStateException("The monitor is blind, or still warming up");
        }
    }

    private void replay(Monitor monitor) {
        double wallStart = Clocks.wall();
        double cpuStart = Clocks.cpu();
        timed.forEach(monitor::push);
        wall.addValue((Clocks.wall() - wallStart) / timed.size());
        cpu.addValue((Clocks.cpu() - cpuStart) / timed.size());
    }

    /** A delay runs from when a frame was due until it is judged, so a slow step counts against those behind it too. */
    private void pace(Monitor monitor) {
        monitor.goLive();
        double[] delays = new double[timed.size()];
        double start = Clocks.wall();
        for (int n = 0; n < delays.length; n++) {
            double due = start + n * PERIOD;
            Clocks.sleepUntil(due);
            monitor.push(timed.get(n));
            delays[n] = (Clocks.wall() - due) / PERIOD;
        }
        figures.put(Figure.DELAY, StatUtils.percentile(delays, 99));
        figures.put(Figure.LONGEST_DELAY, StatUtils.max(delays));
    }
}
