package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.RandomEffects;
import org.openhif.estimation.Targets;
import org.openhif.estimation.Uncertainty;
import org.openhif.math.Vectors;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The problem of the frames, weighed and factorised at one state with the causes that are known.
 *
 * <p>Weights follow the estimate and not the readings, so a wild reading does not choose its own.
 */
final class Linearisation {
    /** A meter's leeway: its estimate may move by this share, and this many deviations, before its weight is stale. */
    static final double DRIFT_SHARE = 0.1;
    private static final double DRIFT_DEVIATIONS = 6;
    /** On a large feeder some flow is always passing through zero. So this share of the weights may be stale. */
    private static final double STALE_SHARE = 0.01;
    /** What a load's readings leave open changes by this share of its prior's deviation. */
    static final double UNREAD = 0.3;
    /**
     * A meter counts as no more precise than this share of what the others tell of its reading. That changes no score
     * by more than 0.1 %, and keeps its own out of the rounding.
     */
    private static final double LEAST_SIGMA = 0.04;

    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Targets targets;
    private final Hypotheses hypotheses;
    private double[] leastSigmas;
    private double[] weighedAt = {};
    private double[] leeway = {};
    /** The slopes with which the known causes were set aside. */
    private double[] axes = {};
    private Sample deviations = new Sample(new float[0], new float[0]);
    private double[] testable = {};
    private IntToDoubleFunction noise = h -> 1;
    private SetAside aside;
    private boolean partlyRead;

    Linearisation(PreparedModel prepared) {
        this.prepared = prepared;
        fit = new LeastSquares(prepared, RandomEffects.Scope.CLOCKS);
        hypotheses = new Hypotheses(fit);
        targets = fit.targets();
        targets.requireWholeResiduals();
        targets.tightenPriors(UNREAD);
        targets.requireWholeCurrents();
        leastSigmas = new double[prepared.meters().size()];
        aside = new SetAside(hypotheses, List.of(), null);
    }

    /**
     * Weighs and factorises at the present state and readings.
     *
     * @param learned  see {@link MeterNoise#of}
     * @param currents see {@link SetAside#currents}
     */
    void make(IntToDoubleFunction learned, List<Ranking.Candidate> known, Map<Integer, Complex> currents) {
        noise = learned;
        fit.coverage();
        currents.values().stream().max(Comparator.comparingDouble(Complex::abs))
                .ifPresent(largest -> fit.aimFaults(largest.getArgument()));
        fit.aim();
        axes = fit.gain().slopes().clone();
        targets.weigh(m -> Math.max(sigma(m), leastSigmas[m]));
        aside = new SetAside(hypotheses, known, currents);
        allowForCauses();
        fit.linearise();
        hypotheses.update();
        aside.weigh(fit.gain());
        partlyRead = targets.hasPartlyReadLoads();
        setLimits();
    }

    private void allowForCauses() {
        fit.allowFor(new Uncertainty(aside.slack(), fit.linearisedAt(),
                effect -> clockDeviation(hypotheses.rows() + effect.disturbance())));
    }

    private void setLimits() {
        int meters = leastSigmas.length;
        double[] sigmas = new double[meters];
        double[] spreads = new double[hypotheses.rows() + hypotheses.size() - hypotheses.firstClock()];
        weighedAt = new double[meters];
        leeway = new double[meters];
        leastSigmas = leastSigmas.clone();
        for (int m = 0; m < meters; m++) {
            double sigma = 1 / Math.sqrt(targets.weights()[m]);
            weighedAt[m] = fit.value(m);
            leeway[m] = DRIFT_SHARE * (prepared.model().isAngle(m) ? 1 : Math.abs(weighedAt[m]))
                    + DRIFT_DEVIATIONS * sigma;
            sigmas[m] = targets.isOn(m) ? sigma : 0;
            // A residual has the deviation sigma sqrt(1 - K).
            spreads[m] = sigmas[m] * (hypotheses.isTestable(m) && aside.slack()[m] == 0
                    ? sigma / hypotheses.deviation(m) : 1);
            if (hypotheses.isTestable(m) && !fit.gain().hasSlack()) {
                leastSigmas[m] = LEAST_SIGMA * hypotheses.deviation(m);
            }
        }
        for (int m : targets.pairs()) {
            int partner = prepared.partner(m);
            spreads[m] = Math.max(spreads[partner], spreads[m] * Math.abs(fit.value(partner)));
            spreads[partner] = spreads[m];
        }
        for (int h = hypotheses.firstClock(); h < hypotheses.size(); h++) {
            spreads[hypotheses.rows() + h - hypotheses.firstClock()] = noise.applyAsDouble(h);
        }
        deviations = new Sample(Vectors.narrow(spreads, new float[spreads.length]),
                Vectors.narrow(sigmas, new float[meters]));
        testable = IntStream.range(0, hypotheses.size())
                .mapToDouble(h -> hypotheses.isTestable(h) ? hypotheses.deviation(h) : Double.NaN).toArray();
    }

    /** Takes the state and the network of another, in order to be made in its place with these readings. */
    void follow(Linearisation other, double[] values) {
        fit.follow(other.fit);
        hypotheses.follow(other.hypotheses);
        targets.load(values);
        leastSigmas = other.leastSigmas;
    }

    /** Takes what another has made with these readings, and keeps its own state. The other must be made anew. */
    void takeOver(Linearisation other, double[] values) {
        targets.load(values);
        fit.takeOver(other.fit);
        hypotheses.takeOver(other.hypotheses);
        leastSigmas = other.leastSigmas;
        weighedAt = other.weighedAt;
        leeway = other.leeway;
        axes = other.axes;
        deviations = other.deviations;
        testable = other.testable;
        noise = other.noise;
        aside = other.aside;
        partlyRead = other.partlyRead;
        allowForCauses();
    }

    /** Whether the last estimate is so far away that a new factor is due. A meter n leeways away counts n^2 times. */
    boolean isLeftBehind() {
        double stale = 0;
        for (int m = 0; m < leeway.length; m++) {
            double drift = Math.abs(fit.value(m) - weighedAt[m]);
            if (drift > leeway[m]) {
                stale += Math.pow(drift / leeway[m], 2);
            }
        }
        return stale > STALE_SHARE * leeway.length;
    }

    /** A meter's deviation at a reading, as a multiple of that which it was weighed with. */
    double noiseRatio(int meter, double reading) {
        return targets.sigma(meter, reading) / targets.sigma(meter, weighedAt[meter]);
    }

    /** Has the known causes taken off the readings at their present sizes. */
    void takeOffCauses() {
        System.arraycopy(aside.expected(), 0, fit.fixedOffsets(), 0, hypotheses.rows());
        targets.toRectangular(axes, fit.fixedOffsets());
    }

    /** Takes the faults out of the last step at this frame's sizes, and gives the length that is left of it. */
    double followFaults(double length) {
        if (!aside.isFollowing()) {
            return length;
        }
        aside.follow(fit);
        takeOffCauses();
        return fit.stepLength();
    }

    /** A meter's learned deviation at the present estimate. */
    double sigma(int meter) {
        // Folded at zero, noise scatters less than its meter's deviation, but reaches as far upwards. So the least
        // scatter that the windows can learn must still leave that deviation.
        double least = targets.isIdle(meter, fit.value(meter)) ? 1 / Math.sqrt(ScoreScatter.LEAST_VARIANCE) : 0;
        return Math.max(least, noise.applyAsDouble(meter)) * targets.sigma(meter, fit.value(meter));
    }

    /** In radians. */
    double clockDeviation(int h) {
        return aside.clocks().get(h) ? SetAside.LOST_CLOCK : noise.applyAsDouble(h);
    }

    /**
     * By meter, the last frame's residual over its deviation with the stated weights, to first order; NaN if it has
     * none. A row that is set aside shows its cause.
     */
    double[] normalisedResiduals() {
        double[] mu = new double[hypotheses.rows()];
        fit.gain().weigh(aside.expected(), mu);
        return IntStream.range(0, leastSigmas.length).mapToDouble(m -> {
            double score = aside.slack()[m] == 0 ? (fit.mu()[m] + mu[m]) * hypotheses.deviation(m)
                    : (fit.mu()[m] / fit.gain().weight(m) + aside.expected()[m]) * LEAST_SIGMA / leastSigmas[m];
            return hypotheses.isTestable(m) && Double.isFinite(score) ? score * noise.applyAsDouble(m) : Double.NaN;
        }).toArray();
    }

    /** The standard deviation of each value of a sample. */
    Sample deviations() {
        return deviations;
    }

    /** By hypothesis, the deviation of its size; NaN if it cannot be tested. */
    double[] testable() {
        return testable;
    }

    SetAside aside() {
        return aside;
    }

    /** Whether a prior stands in for what a load's own readings leave open. */
    boolean isPartlyRead() {
        return partlyRead;
    }

    LeastSquares fit() {
        return fit;
    }

    Hypotheses hypotheses() {
        return hypotheses;
    }
}
