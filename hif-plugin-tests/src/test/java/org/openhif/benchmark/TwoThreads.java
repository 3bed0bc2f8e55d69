package org.openhif.benchmark;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.stat.StatUtils;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.HifMonitorGroup;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.HifVerdict;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The same work on one thread and on two, in turns. Their results must be equal. */
final class TwoThreads {
    /** Frames times buses in one turn. */
    private static final int WORK = 100_000;

    private TwoThreads() {
    }

    /** Does its work on so many threads, and returns the result. */
    private interface Job {
        List<?> on(int threads);
    }

    static List<Figure> measure(Workload workload, int turns) {
        int buses = workload.buses();
        List<Frame> frames = Workload.take(workload.frames(), Math.max(2, WORK / buses));
        return List.of(
                Figure.of("independent frames, two threads against one", buses,
                        speedUp(threads -> analyse(workload, frames, threads), turns), "times as fast"),
                Figure.of("two feeders' monitors, two threads against one", buses,
                        speedUp(feeders(workload, 4 * frames.size()), turns), "times as fast"));
    }

    /** The median of the turns, after one for the compiler. */
    private static double speedUp(Job job, int turns) {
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
        List<PreparedModel> models = List.of(workload.prepare(), workload.prepare());
        List<List<Frame>> recordings = LongStream.of(1, 2)
                .mapToObj(seed -> Workload.take(workload.streams().apply(seed), frames)).toList();
        return threads -> {
            ByteBuffer[] states = new ByteBuffer[2];
            for (int first = 0; first < 2; first += threads) {
                HifMonitorGroup group = HifMonitorGroup.replay();
                IntStream.range(first, first + threads).forEach(k -> group.add(alarm -> { },
                        feed -> states[k] = follow(feed, models.get(k), recordings.get(k))));
                group.run();
            }
            return List.of(states);
        };
    }

    private static ByteBuffer follow(HifMonitorGroup.Feed feed, PreparedModel model, List<Frame> recording) {
        Monitor monitor = new Monitor(model, MonitorSettings.DEFAULT, feed);
        feed.follow(FrameSource.of(recording), monitor::push);
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        try {
            monitor.save(state);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(state.toByteArray());
    }
}
