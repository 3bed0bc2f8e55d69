package org.openhif.monitoring;

import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.CauseTable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.metering.Disturbance;
import org.openhif.metering.MeasurementModel;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What the readings' own steps say of a cause. A meter's error moves that reading by its size. A fault that leaves the
 * same residuals moves the reading only as far as its current flows through the meter.
 */
final class ReadingSteps {
    /** The chance that a load steps by itself just then, by much more than it wanders. */
    private static final double LOAD_STEP = 1e-3;
    /** A reading that has stopped moving speaks for a bad meter with this log-likelihood ratio. */
    private static final double FROZEN = 12;
    /** A, for the response of the network to a fault. */
    private static final double PROBE = 0.1;
    private final FrameEstimator estimator;
    private final Hypotheses hypotheses;
    private final MeterNoise noise;
    private final ReadingWander wander;
    private @Nullable LoadFlow loadFlow;
    private int probed = -1;
    private double[] response = {};

    /** Evidence that has all it needs of the frames, and waits for the scores of a window. */
    @FunctionalInterface
    interface ByScores {
        CauseTable.StepEvidence given(double[] scores);
    }

    ReadingSteps(FrameEstimator estimator, MeterNoise noise, ReadingWander wander) {
        this.estimator = estimator;
        this.noise = noise;
        this.wander = wander;
        hypotheses = estimator.hypotheses();
    }

    /**
     * The evidence of the step from one block to the next.
     *
     * @param tested the hypotheses, with the scores in which each meter has its likeliest fault as its rival
     */
    ByScores between(Block before, Block after, Hypotheses tested) {
        if (!estimator.readings().isNear(before)) {
            // A displaced neutral moves every reading, by far more than the response to a small fault tells.
            return scores -> CauseTable.StepEvidence.NONE;
        }
        double[] variances = wander.variances(after.frames());
        return scores -> between(before, after, variances, tested, scores);
    }

    /** @param variances by meter, that of its own steps */
    private CauseTable.StepEvidence between(Block before, Block after, double[] variances, Hypotheses tested,
                                            double[] scores) {
        int fault = IntStream.range(tested.rows(), tested.rows() + tested.faults()).boxed()
                .max(Comparator.comparingDouble(h -> scores[h])).filter(h -> scores[h] > 0).orElse(-1);
        return (h, size, deviation) -> {
            if (hypotheses.isClock(h)) {
                // A clock that the other meters check well is turned back at once, so its readings show no step.
                int angle = hypotheses.rows() + h - hypotheses.firstClock();
                double turnedBack = after.residual(angle) - before.residual(angle);
                return !DeviceClocks.isWeak(hypotheses, h) ? 0 : hypotheses.rowsOf(h)
                        .filter(m -> hypotheses.prepared().type(m).isAngle() && !hypotheses.prepared().isResidual(m))
                        .mapToDouble(m -> logRatio(variances[m], step(m, before, after) + turnedBack, size,
                                deviation, 0))
                        .average().orElse(0);
            }
            if (hypotheses.prepared().isResidual(h)) {
                return 0; // a fault moves a residual just as an error of its meter does
            }
            double carried = fault < 0 ? 0 : response(fault)[h] * scores[fault] * tested.deviation(fault)
                    / (scores[h] * tested.deviation(h));
            return logRatio(variances[h], step(h, before, after), size, deviation,
                    carried > 0 ? Math.min(1, carried) : 0);
        };
    }

    private static double step(int meter, Block before, Block after) {
        return after.reading(meter) - before.reading(meter);
    }

    /** The log-likelihood ratio of a reading's step being a size, against its being a share of that. */
    private static double logRatio(double variance, double step, double size, double deviation, double share) {
        return Double.isNaN(step) ? 0 : logDensity(step - size, variance + deviation * deviation)
                - logDensity(step - share * size, variance + Math.pow(share * deviation, 2));
    }

    /** Normal, but for the tail of the load steps. */
    private static double logDensity(double step, double variance) {
        double square = step * step / variance;
        return Math.log((Math.exp(-square / 2) + LOAD_STEP / (1 + square)) / Math.sqrt(variance));
    }

    /** Adds the evidence of the readings that are frozen now. */
    UnaryOperator<CauseTable.StepEvidence> withFrozen() {
        BitSet frozen = new BitSet();
        IntStream.range(0, hypotheses.rows()).filter(this::isFrozen).forEach(frozen::set);
        return steps -> (h, size, deviation) -> frozen.get(h) ? FROZEN : steps.logLikelihoodRatio(h, size, deviation);
    }

    boolean isFrozen(int h) {
        return hypotheses.isMeter(h) && noise.isFrozen(h);
    }

    /** By row, what one ampere of a fault adds to the readings while the loads stay; zeros if no load flow tells. */
    private double[] response(int fault) {
        if (fault != probed) {
            probed = fault;
            response = new double[hypotheses.rows()];
            LoadFlow flow = loadFlow == null ? new LoadFlow(hypotheses.prepared().grid()) : loadFlow;
            loadFlow = flow;
            flow.solve().ifPresent(sound -> flow.solve(draws(fault, sound))
                    .ifPresent(leaking -> respond(fault, sound, leaking)));
        }
        return response;
    }

    private List<LoadFlow.Draw> draws(int fault, OperatingPoint point) {
        Grid grid = hypotheses.prepared().grid();
        Disturbance place = hypotheses.disturbance(fault);
        Phase phase = Objects.requireNonNull(place.phase());
        List<Integer> buses = place.kind() == Disturbance.Kind.BUS_FAULT ? List.of(place.index())
                : grid.branches().get(place.index()).terminals().stream().map(Branch.Terminal::bus).toList();
        return buses.stream().map(bus -> new LoadFlow.Draw(Grid.node(bus, phase), ComplexUtils.polar2Complex(
                PROBE / buses.size() / (grid.balanced() ? 3 : 1), point.voltage(bus, phase).getArgument()))).toList();
    }

    private void respond(int fault, OperatingPoint sound, OperatingPoint leaking) {
        MeasurementModel model = hypotheses.prepared().model();
        double[] from = model.layout().stateAt(sound);
        double[] to = model.layout().stateAt(leaking);
        double[] change = new double[model.phasors().length()];
        Arrays.setAll(change, k -> k < from.length ? (to[k] - from[k]) / PROBE : 0);
        model.phasors().propagate(change);
        Arrays.setAll(response, row -> model.rows().change(row, estimator.fit().gain().slopes(), change));
        hypotheses.addDirection(fault, 1, response);
    }
}
