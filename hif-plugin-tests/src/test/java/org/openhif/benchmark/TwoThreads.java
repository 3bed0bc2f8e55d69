package org.openhif.benchmark;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.stat.StatUtils;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The same work on one thread and on two, in turns. Their results must be equal. */
final class TwoThreads {
    /** Frames times buses in one turn. */
    private static final int WORK = 200_000;

    private TwoThreads() {
    }

    /** Does its work on so many threads, and returns the result. */
    private interface Job {
        List<?> on(int threads) throws InterruptedException;
    }

    static List<Figure> measure(Workload workload, int turns) throws InterruptedException {
        int buses = workload.buses();
        List<Frame> frames = Workload.take(workload.frames(), Math.max(2, WORK / buses));
        return List.of(
                Figure.of("independent frames, two threads against one", buses,
                        speedUp(threads -> analyse(workload, frames, threads), turns), "times as fast"),
                Figure.of("two feeders' monitors, two threads against one", buses,
                        speedUp(feeders(workload, frames.size()), turns), "times as fast"));
    }

    /** The median of the turns, after one for the compiler. */
    private static double speedUp(Job job, int turns) throws InterruptedException {
        double[] ratios = new double[turns + 1];
        for (int turn = 0; turn <= turns; turn++) {
            long start = System.nanoTime();
            List<?> alone = job.on(1);
            long middle = System.nanoTime();
            List<?> shared = job.on(2);
            ratios[turn] = (double) (middle - start) / (System.nanoTime() - middle);
            if (!alone.equals(shared)) {
                throw new IllegalStateException("Two threads gave another result than one");
            }
        }
        return StatUtils.percentile(ratios, 1, turns, 50);
    }

    /** Preparation is included, and runs on one thread. */
    private static List<HifVerdict> analyse(Workload workload, List<Frame> frames, int threads) {
        Network network = workload.network();
        return HifAnalysis.find().run(network, network.getVariantManager().getWorkingVariantId(),
                Readings.of(workload.plan()).withFrames(frames),
                RunParameters.of(new HifAnalysisParameters()).setThreads(threads)).verdicts();
    }

    /** Each feeder has its own model, frames and monitor. The result is all that the monitors have learned. */
    private static Job feeders(Workload workload, int frames) {
        List<Callable<ByteBuffer>> feeders = new ArrayList<>();
        for (int seed = 1; seed <= 2; seed++) {
            PreparedModel prepared = workload.prepare();
            List<Frame> recording = Workload.take(workload.streams().apply(seed), WarmMonitor.WARM_UP + frames);
            feeders.add(() -> {
                Iterator<Frame> stream = recording.iterator();
                WarmMonitor monitor = new WarmMonitor(prepared, stream::next);
                stream.forEachRemaining(monitor::push);
                return ByteBuffer.wrap(monitor.savedState());
            });
        }
        return threads -> {
            try (ExecutorService pool = Executors.newFixedThreadPool(threads)) {
                return pool.invokeAll(feeders).stream().map(Future::resultNow).toList();
            }
        };
    }
}
