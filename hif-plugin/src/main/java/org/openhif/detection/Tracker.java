package org.openhif.detection;

import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.metering.Parameter;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Follows the state from frame to frame, and scores every hypothesis in each.
 *
 * <p>A frame costs one step on a kept factor. The problem is linearised anew when other readings are missing, or when
 * one has moved so far that its weight is out of date.
 */
final class Tracker {
    /** A reading may move by this share, and this many deviations, before the factor is renewed. */
    private static final double DRIFT_SHARE = 0.1;
    private static final double DRIFT_DEVIATIONS = 6;
    /**
     * A meter counts as no more precise than this share of what the others tell of its reading. That changes no score
     * by more than 0.1 %, and keeps its own out of the rounding, as when it drops to zero.
     */
    private static final double LEAST_SIGMA = 0.04;
    /** In standard deviations: a longer step leaves the linear range, and is iterated. */
    private static final double LONGEST_STEP = 20;
    private static final int MOST_ITERATIONS = 12;
    /** So many taps and capacitors are tested even where that takes a solve each. */
    private static final int MOST_SETTINGS = 64;
    /** Under this share of their nominal values, voltages are those of a dead feeder. */
    private static final double DEAD = 0.2;

    private final LeastSquares fit;
    private final PreparedModel prepared;
    private final Targets targets;
    private final Hypotheses hypotheses;
    private final StandingErrors errors;
    private final int[] pseudo;
    private final int[] voltages;
    private final double[] nominal;
    private final double[] sigmas;
    private final double[] weighedAt;
    private final double[] leeway;
    private final double[] expected;
    private final double[] total;
    private final double[] scores;
    private boolean expecting;
    private boolean converged;
    private int pattern;
    private int version;

    Tracker(PreparedModel prepared) {
        this.prepared = prepared;
        fit = new LeastSquares(prepared);
        targets = fit.targets();
        hypotheses = new Hypotheses(fit);
        errors = new StandingErrors(hypotheses, targets);
        IntStream.range(hypotheses.rows() + hypotheses.faults(), hypotheses.size())
                .filter(h -> hypotheses.parameter(h).kind() != Parameter.Kind.ADMITTANCE).limit(MOST_SETTINGS)
                .forEach(hypotheses::require);
        int meters = prepared.meters().size();
        pseudo = IntStream.range(0, meters).filter(m -> prepared.measurement(m).origin() != Origin.METER).toArray();
        voltages = IntStream.range(0, meters).filter(m -> prepared.type(m) == MeasurementType.V).toArray();
        nominal = prepared.nominalFrame().values();
        sigmas = new double[meters];
        weighedAt = new double[meters];
        leeway = new double[meters];
        expected = new double[hypotheses.rows()];
        total = new double[hypotheses.rows()];
        scores = new double[hypotheses.size()];
    }

    /** Scores a frame; false, and nothing is scored, if it shows a feeder without voltage. */
    boolean follow(double[] values) {
        targets.load(withoutPseudo(values));
        if (isDead(values)) {
            return false;
        }
        setOffsets();
        if (pattern != targets.pattern() || hasDrifted()) {
            linearise();
        } else {
            fit.evaluate();
        }
        converged = fit.step() < LONGEST_STEP;
        if (converged) {
            fit.move(1);
        } else {
            iterate();
        }
        if (expecting) {
            fit.gain().weigh(expected, total);
            Arrays.setAll(total, row -> total[row] + fit.mu()[row]);
        }
        hypotheses.score(expecting ? total : fit.mu(), scores);
        return true;
    }

    /** A pseudo-measurement does not follow its load, so every load change would look like a fault. */
    private double[] withoutPseudo(double[] values) {
        double[] metered = pseudo.length > 0 && values.length == sigmas.length ? values.clone() : values;
        for (int k = 0; metered != values && k < pseudo.length; k++) {
            metered[pseudo[k]] = Double.NaN;
        }
        return metered;
    }

    private boolean isDead(double[] values) {
        boolean low = false;
        for (int m : voltages) {
            if (nominal[m] > 0 && values[m] > DEAD * nominal[m]) {
                return false;
            }
            low |= nominal[m] > 0 && targets.isOn(m);
        }
        return low;
    }

    private void setOffsets() {
        System.arraycopy(expected, 0, fit.offsets(), 0, expected.length);
        errors.addTo(fit.offsets());
    }

    private boolean hasDrifted() {
        double[] readings = targets.values();
        for (int m = 0; m < leeway.length; m++) {
            if (Math.abs(readings[m] - weighedAt[m]) > leeway[m]) {
                return true;
            }
        }
        return false;
    }

    /** Weighs and factorises at the present frame, with the present standing errors. */
    void linearise() {
        double[] readings = targets.values();
        for (int m = 0; m < sigmas.length; m++) {
            weighedAt[m] = readings[m];
            if (targets.isOn(m)) {
                double sigma = Math.max(targets.ownSigma(m), targets.sigma(m, readings[m] - expected[m]));
                sigmas[m] = Math.max(sigma, hypotheses.isTestable(m) ? LEAST_SIGMA * hypotheses.deviation(m) : 0);
                leeway[m] = DRIFT_SHARE * (prepared.type(m).isAngle() ? 1 : Math.abs(readings[m]))
                        + DRIFT_DEVIATIONS * sigmas[m];
            }
        }
        pattern = targets.pattern();
        targets.weigh(m -> sigmas[m]);
        setOffsets();
        fit.linearise();
        hypotheses.update();
        version++;
    }

    private void iterate() {
        converged = fit.solve(MOST_ITERATIONS);
        if (!converged) {
            restart();
            converged = fit.solve(MOST_ITERATIONS);
        }
        if (!converged) {
            // One wild reading can keep the iteration from settling. The first, linear step still shows it.
            restart();
            fit.linearise();
            fit.step();
        }
        hypotheses.update();
        version++;
    }

    private void restart() {
        fit.restart();
        setOffsets();
    }

    /** Keeps large causes of these sizes out of the next state, which they would bend. They stay in the scores. */
    void expect(Projection causes, double[] sizes) {
        if (expecting) {
            Arrays.fill(expected, 0);
        }
        expecting = sizes.length > 0;
        causes.addMoves(sizes, expected);
    }

    /** Of the last frame, by hypothesis. */
    double[] scores() {
        return scores;
    }

    boolean converged() {
        return converged;
    }

    /** A number that changes with every linearisation. */
    int version() {
        return version;
    }

    LeastSquares fit() {
        return fit;
    }

    Hypotheses hypotheses() {
        return hypotheses;
    }

    StandingErrors errors() {
        return errors;
    }
}
