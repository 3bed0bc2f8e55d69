package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.diagnosis.Tolerances;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.RandomEffects;
import org.openhif.estimation.Uncertainty;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Priors;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Weighs a window's mean residuals against all that could have moved them without a cause.
 *
 * <p>Against a baseline, that is the learned scatter, and what is still unknown of the standing errors times the change
 * of the operating point. Against the network file, it is the whole of ordinary standing errors. Both are one weighted
 * least-squares problem with the errors of clocks and branch data as random effects, so every score is exact.
 */
final class WindowTest {
    /** A meter counts in a window if it has a reading in this share of its frames. */
    private static final double PRESENT = 0.5;
    private final FrameEstimator estimator;
    private final LeastSquares fit;
    private final MeterNoise noise;
    private final StandingErrors errors;
    private final ScoreScatter scatter;
    private final Gain gain;
    private final Hypotheses hypotheses;
    private final double[] residuals;
    private final double[] mu;
    private double[] learned = {};
    private @Nullable Block baseline;

    WindowTest(FrameEstimator estimator, MeterNoise noise, StandingErrors errors, ScoreScatter scatter) {
        this.estimator = estimator;
        this.noise = noise;
        this.errors = errors;
        this.scatter = scatter;
        fit = estimator.fit();
        gain = new Gain(fit.prepared(), RandomEffects.Scope.CLOCKS_AND_BRANCH_DATA);
        hypotheses = estimator.hypotheses().under(gain);
        residuals = new double[estimator.samples().newSample().residuals().length];
        mu = new double[hypotheses.rows()];
    }

    /**
     * Sets up the problem of a window, and gives its factorisation to be run. All other methods refer to the last.
     *
     * @param before the baseline; null for the network file
     * @param known  the causes that are set aside
     * @param interval between frames, in seconds
     */
    Runnable prepare(Block window, @Nullable Block before, List<Ranking.Candidate> known, double interval) {
        baseline = before;
        learned = before == null ? errors.moves() : new double[mu.length];
        IntToDoubleFunction variances = scatter.ofChange(window.frames(),
                before == null ? Double.POSITIVE_INFINITY : before.frames());
        double[] phasors = before == null ? fit.linearisedAt()
                : estimator.samples().phasorChange(m -> baselineReading(m, before), window::reading, gain).clone();
        double drift = before == null ? 0
                : Math.min(1, (window.frames() + before.frames()) / 2.0 * interval / Tolerances.DRIFT_SECONDS);
        Priors priors = fit.prepared().model().priors();
        double[] weights = fit.targets().weights().clone();
        for (int row = 0; row < weights.length; row++) {
            if (priors.isOfStarPoint(row)) {
                weights[row] /= variances.applyAsDouble(row) + (before == null ? 1 : 0);
            } else if (!hypotheses.isMeter(row)) {
                // A load's distance from its prior is no noise, and does not average out.
                weights[row] /= before == null || priors.has(row) ? 1
                        : ChangeDetector.whiteVariance(window.frames(), before.frames());
            } else if (window.presence(row) < PRESENT) {
                weights[row] = 0;
            } else if (weights[row] > 0) {
                double standing = before == null || Double.isNaN(baselineReading(row, before)) ? errors.variance(row)
                        : errors.remaining(row) * errors.ratioVariance(row, phasors) + drift * errors.variance(row);
                // A deviation may be a share of the reading, which may be larger than it was weighed at.
                double noisiest = Math.max(1, Math.max(noiseRatio(row, window), noiseRatio(row, before)));
                weights[row] = 1 / (variances.applyAsDouble(row) * noisiest * noisiest / weights[row] + standing);
            }
        }
        SetAside aside = new SetAside(estimator.hypotheses(), known, null);
        double[] unexplained = rows(window);
        known.stream().mapToInt(Ranking.Candidate::hypothesis).filter(hypotheses::isMeter)
                .forEach(m -> unexplained[m] = 0);
        double[] slack = hypotheses.traceErrors(unexplained);
        Vectors.add(1, aside.slack(), slack);
        double[] clocks = IntStream.range(hypotheses.firstClock(), hypotheses.size())
                .mapToDouble(h -> aside.clocks().get(h) ? SetAside.LOST_CLOCK : Math.hypot(
                        before == null ? Tolerances.ANGLE : 0, noise.of(h) * Math.sqrt(variances.applyAsDouble(h))))
                .toArray();
        return () -> {
            gain.factoriseLike(fit.gain(), weights, new Uncertainty(slack, phasors, effect -> {
                int h = hypotheses.rows() + effect.disturbance();
                boolean narrowed = before != null && effect.shape() == Disturbances.Shape.PLAIN;
                return hypotheses.isClock(h) ? clocks[h - hypotheses.firstClock()]
                        : errors.tolerance(h, effect.shape()) * Math.sqrt(narrowed ? errors.remaining(h) : 1);
            }));
            hypotheses.update();
        };
    }

    private double noiseRatio(int meter, @Nullable Block block) {
        return block == null || Double.isNaN(block.reading(meter)) ? 1
                : estimator.linearisation().noiseRatio(meter, block.reading(meter));
    }

    private double baselineReading(int meter, Block before) {
        return Double.isNaN(before.reading(meter)) ? errors.reference(meter) : before.reading(meter);
    }

    private double[] rows(Block block) {
        return estimator.samples().toRows(block.residualsAbove(baseline, residuals), new double[mu.length]);
    }

    /** The score of every hypothesis in a block, as if it were as long as the window. */
    double[] scores(Block block) {
        double[] rows = rows(block);
        Arrays.setAll(rows, row -> rows[row] + learned[row]);
        gain.weigh(rows, mu);
        double[] scores = new double[hypotheses.size()];
        hypotheses.score(mu, scores);
        return scores;
    }

    /** Moves the standing errors by the least that explains the window, which was prepared against the file. */
    void fit(Block window) {
        gain.weigh(rows(window), mu);
        for (int m = 0; hypotheses.isMeter(m); m++) {
            if (gain.weight(m) > 0) {
                errors.learnMeter(m, window.reading(m), mu[m], hypotheses.information(m));
            }
        }
        for (int h = hypotheses.rows(); hypotheses.isFault(h); h++) {
            errors.learnFault(h, hypotheses.deviation(h));
        }
        gain.forEachEffect((effect, size) -> {
            int h = hypotheses.rows() + effect.disturbance();
            if (hypotheses.isParameter(h)) {
                errors.learnParameter(h, effect.shape(), size, hypotheses.information(h));
            } else {
                errors.learnClock(h, hypotheses.dot(h, mu));
            }
        });
    }

    Hypotheses hypotheses() {
        return hypotheses;
    }
}
