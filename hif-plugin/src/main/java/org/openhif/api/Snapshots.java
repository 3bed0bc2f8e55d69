package org.openhif.api;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.AbstractIterator;
import com.powsybl.iidm.network.Network;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.PseudoMeasurements;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.MeterPlan;

/** One run over frames that are worked out each by itself: prepares the model once, and then streams the frames. */
final class Snapshots {
    private final Readings readings;
    private final RunParameters<? extends SnapshotParameters<?>> run;
    private final UnaryOperator<Frame> completion;
    private final MeterPlan plan;
    private final NetworkModel filed;
    private final PreparedModel model;
    /** For the frames that show other islands live than the network has. */
    private final Cache<NetworkModel, PreparedModel> prepared = CacheBuilder.newBuilder().weakKeys().build();
    private volatile @Nullable Frame last;

    /** Reads the network's working variant, and keeps nothing of it. */
    private Snapshots(Network network, Readings readings, RunParameters<? extends SnapshotParameters<?>> run) {
        this.readings = readings;
        this.run = run;
        double percent = run.getParameters().getPseudoMeasurementPercent();
        if (percent > 0) {
            PseudoMeasurements pseudo = readings.locating(
                    () -> PseudoMeasurements.of(network, readings.plan(), percent));
            plan = pseudo.plan();
            completion = pseudo::extend;
        } else {
            plan = readings.plan();
            completion = UnaryOperator.identity();
        }
        filed = readings.locating(() -> NetworkModel.of(network, plan));
        model = readings.locating(() -> prepared(filed));
    }

    static Snapshots of(Network network, String variantId, Readings readings,
                        RunParameters<? extends SnapshotParameters<?>> run, RunLog log) {
        return Variants.asRead(network, variantId, readings.positions(), log::warn,
                () -> new Snapshots(network, readings, run));
    }

    private PreparedModel prepared(NetworkModel mapped) {
        return prepared.asMap().computeIfAbsent(mapped, key -> PreparedModel.of(key.grid(), key.meters()));
    }

    static PreparedModel prepare(Network network, MeterPlan plan) {
        NetworkModel mapped = NetworkModel.of(network, plan);
        return PreparedModel.of(mapped.grid(), mapped.meters());
    }

    /** With the pseudo-measurements. */
    MeterPlan plan() {
        return plan;
    }

    /** The latest frame of that plan. */
    Frame lastFrame() {
        return Objects.requireNonNull(last);
    }

    <R> void map(Function<PreparedModel, Function<Frame, R>> engines, RunLog log, Consumer<R> consumer) {
        int threads = run.getParameters().linksFrames() ? 1 : run.getThreads();
        Intake intake = new Intake(readings.plan(), log::warn);
        try (FrameSource source = readings.frames(log::warn)) {
            Iterator<Frame> frames = new AbstractIterator<>() {
                @Override
                protected @Nullable Frame computeNext() {
                    Frame frame = source.next();
                    if (frame == null) {
                        return endOfData();
                    }
                    intake.check(frame, model);
                    Frame whole = completion.apply(frame);
                    last = whole;
                    return whole;
                }
            };
            try {
                InOrder.map(frames, () -> following(engines), threads, consumer);
            } finally {
                source.stop(); // after a failure, a thread may still wait for a live source
            }
        }
        log.summarise();
    }

    /** One thread's engine, which is made anew whenever a frame shows other islands live than the one before. */
    private <R> Function<Frame, R> following(Function<PreparedModel, Function<Frame, R>> engines) {
        Map<NetworkModel, Function<Frame, R>> latest = new HashMap<>();
        return frame -> {
            NetworkModel shown = filed.following(frame);
            latest.keySet().retainAll(Set.of(shown));
            return latest.computeIfAbsent(shown, key -> engines.apply(prepared(key))).apply(frame);
        };
    }
}
