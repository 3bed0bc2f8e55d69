package org.openhif.api;

import com.google.common.collect.AbstractIterator;
import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.PseudoMeasurements;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.MeterPlan;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** One run over frames that are worked out each by itself: prepares the model once, and then streams the frames. */
final class Snapshots {
    private final Readings readings;
    private final RunParameters<? extends SnapshotParameters<?>> run;
    private final MeterPlan plan;
    private final UnaryOperator<Frame> completion;
    private final PreparedModel model;

    /** Reads the network's working variant, and keeps nothing of it. */
    Snapshots(Network network, Readings readings, RunParameters<? extends SnapshotParameters<?>> run) {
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
        model = readings.locating(() -> prepare(network, plan));
    }

    static PreparedModel prepare(Network network, MeterPlan plan) {
        NetworkModel mapped = NetworkModel.of(network, plan);
        return PreparedModel.of(mapped.grid(), mapped.meters());
    }

    /** The meters, with the pseudo-measurements that were asked for. */
    MeterPlan plan() {
        return plan;
    }

    <R> void map(Function<PreparedModel, Function<Frame, R>> engines, RunLog log, Consumer<R> consumer) {
        int threads = run.getParameters().getTargetRedundancy() > 0 ? 1 : run.getThreads();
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
                    return completion.apply(frame);
                }
            };
            try {
                InOrder.map(frames, () -> engines.apply(model), threads, consumer);
            } finally {
                source.stop(); // after a failure, a thread may still wait for a live source
            }
        }
        log.summarise();
    }
}
