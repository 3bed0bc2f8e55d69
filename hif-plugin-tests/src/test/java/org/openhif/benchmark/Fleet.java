package org.openhif.benchmark;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.apache.commons.math3.stat.StatUtils;
import org.openhif.api.HifMonitorGroup;
import org.openhif.api.HifMonitorParameters;
import org.openhif.api.Readings;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.Scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.stream.LongStream;

/** A hundred {@link SparseFeeder}s in one live group. Their frames are due at the same instants, as PMUs' are. */
final class Fleet {
    private static final int FEEDERS = 100;
    /** In ms. */
    private static final double PERIOD = 1e3 / SparseFeeder.RATE;
    /** In seconds of frames, which come as fast as they are taken. They hold the warm-up and the first later fit. */
    private static final int START_UP = 20;
    private static final int FIRST_PACED = START_UP * SparseFeeder.RATE;
    /** One after another, so many feeders lose a conductor, each before another of its PMUs. */
    private static final int FALLS = SparseFeeder.PMUS - 1;
    /** The others share so many healthy recordings. */
    private static final int RECORDINGS = 5;

    private double start;
    private double startUp;
    private double cpu;
    private double heap;

    private final Phaser warm = when(() -> {
        startUp = Clocks.wall() - start;
        start = Clocks.wall();
        cpu = Clocks.cpu();
    });
    /** The monitors are kept until the heap is known. */
    private final Phaser ended = when(() -> {
        cpu = Clocks.cpu() - cpu;
        heap = Clocks.heap();
    });

    private Fleet() {
    }

    static Map<Figure, Double> measure(Workload workload) {
        return new Fleet().run(workload.network());
    }

    /** Does something once all feeders have arrived. */
    private static Phaser when(Runnable action) {
        return new Phaser(FEEDERS) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
                action.run();
                return true;
            }
        };
    }

    private Map<Figure, Double> run(Network network) {
        SparseFeeder feeder = new SparseFeeder(network);
        List<List<Frame>> healthy = LongStream.range(0, RECORDINGS).mapToObj(seed -> feeder.frames(seed)).toList();
        List<Outcome> outcomes = new ArrayList<>();
        List<Paced> streams = new ArrayList<>();
        HifMonitorGroup group = HifMonitorGroup.live();
        for (int k = 0; k < FEEDERS; k++) {
            Scenario.Break fall = k < FALLS ? feeder.fallBefore(k + 1, START_UP + 1 + k, 3) : null;
            streams.add(new Paced(fall == null ? healthy.get(k % RECORDINGS) : feeder.frames(RECORDINGS + k, fall)));
            outcomes.add(new Outcome(fall, finding -> finding.kind() == FindingKind.OPEN_CONDUCTOR
                    && finding.phases().equals(fall.phases()) && finding.suspects().contains(fall.element())));
            group.add(NetworkSerDe.copy(network), Readings.of(feeder.plan()).withFrames(streams.getLast()),
                    new HifMonitorParameters(), outcomes.getLast());
        }
        start = Clocks.wall();
        group.run();
        double[] delays = streams.stream().flatMapToDouble(stream -> Arrays.stream(stream.delays)).toArray();
        return Map.of(Figure.FLEET_CORES, cpu / 1e3 / (SparseFeeder.SECONDS - START_UP), Figure.FLEET_HEAP, heap,
                Figure.FLEET_START_UP, startUp / 1e3,
                Figure.FLEET_MEDIAN_DELAY, StatUtils.percentile(delays, 50),
                Figure.FLEET_DELAY, StatUtils.percentile(delays, 99),
                Figure.FLEET_FOUND, (double) outcomes.stream().filter(one -> one.cleared() != Table.NEVER).count(),
                Figure.FLEET_OTHER_ALARMS, (double) outcomes.stream().mapToInt(Outcome::others).sum());
    }

    /** Gives each frame when it is due. The call for the next one shows that it has been judged. */
    private final class Paced implements FrameSource {
        private final List<Frame> frames;
        /** In frames. */
        private final double[] delays;
        private int given;

        Paced(List<Frame> frames) {
            this.frames = frames;
            delays = new double[frames.size() - FIRST_PACED];
        }

        @Override
        public Frame next() {
            int paced = given - FIRST_PACED;
            if (paced == 0) {
                warm.arriveAndAwaitAdvance();
            } else if (paced > 0) {
                delays[paced - 1] = (Clocks.wall() - start) / PERIOD - (paced - 1);
                Clocks.sleepUntil(start + paced * PERIOD);
            }
            if (given == frames.size()) {
                ended.arriveAndAwaitAdvance();
                return null;
            }
            return frames.get(given++);
        }

        /** No feeder waits for one that has failed. */
        @Override
        public void close() {
            warm.forceTermination();
            ended.forceTermination();
        }
    }


}
