package org.openhif.detection;

import org.openhif.estimation.LeastSquares;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Fits standing errors to the mean residuals of healthy frames.
 *
 * <p>Each meter is weighed by the variance of its plausible error, so that the weighted residuals give the errors.
 * Branch data are further unknowns with a prior. Whatever is too large for plausible errors, all fits taken together,
 * is handed back as a cause and is not learned.
 */
final class Calibration {
    /** That plausible errors of a whole plan look like a cause. */
    private static final double IMPLAUSIBLE = 1e-4;
    /** How much more a mean may scatter than that of white noise. */
    private static final double CORRELATED = 3;
    private static final int ROUNDS = 3;

    private final Tracker tracker;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final StandingErrors errors;
    private final double[] counts;
    private final double[] scores;
    private final double[] squares;
    private final double[] readings;
    private int frames;

    Calibration(Tracker tracker) {
        this.tracker = tracker;
        fit = tracker.fit();
        hypotheses = tracker.hypotheses();
        errors = tracker.errors();
        int meters = hypotheses.prepared().meters().size();
        counts = new double[meters];
        scores = new double[meters];
        squares = new double[meters];
        readings = new double[meters];
    }

    /** Takes a frame's scores, less the known causes, and its readings. */
    void add(double[] frameScores, float[] frameReadings) {
        frames++;
        for (int m = 0; m < counts.length; m++) {
            if (!Float.isNaN(frameReadings[m])) {
                counts[m]++;
                scores[m] += frameScores[m];
                squares[m] += frameScores[m] * frameScores[m];
                readings[m] += frameReadings[m];
            }
        }
    }

    /** The number of frames since the last fit. */
    int frames() {
        return frames;
    }

    /**
     * Fits the gathered frames at the tracker's present state, and linearises it anew.
     *
     * @param iterations spent on the branch data, at one solve each
     * @return the hypotheses of the causes that were not learned
     */
    List<Integer> fit(int iterations) {
        double[] residuals = new double[hypotheses.rows()];
        double[] learned = new double[hypotheses.rows()];
        reweigh(residuals, learned);
        ParameterFit parameters = new ParameterFit(fit, hypotheses);
        double[] moves = new double[residuals.length];
        double[] mu = new double[residuals.length];
        double[] total = new double[hypotheses.size()];
        List<Diagnosis.Cause> causes = List.of();
        for (int round = 0; round == 0 || round < ROUNDS && !causes.isEmpty(); round++) {
            parameters.fit(sum(residuals, -1, moves), iterations);
            fit.gain().weigh(sum(sum(residuals, -1, parameters.moves()), 1, learned), mu);
            hypotheses.score(mu, total);
            Diagnosis diagnosis = new Diagnosis(hypotheses, total, hypotheses.threshold(IMPLAUSIBLE));
            causes = diagnosis.causes();
            moves = diagnosis.moves();
        }
        fit.gain().weigh(sum(sum(residuals, -1, parameters.moves()), -1, moves), mu);
        for (int m = 0; m < counts.length; m++) {
            if (isFitted(m)) {
                errors.learnMeter(m, readings[m] / counts[m], mu[m]);
            }
        }
        parameters.addTo(errors);
        errors.correct(fit);
        // The state follows the new branch data now, which spares the next frame an iteration.
        fit.evaluate();
        fit.step();
        fit.move(1);
        List<Integer> found = causes.stream().map(cause -> cause.chosen().hypothesis()).toList();
        found.forEach(hypotheses::require);
        tracker.linearise();
        clear();
        return found;
    }

    /** Writes each meter's mean residual and learned error, and factorises with the variances of plausible errors. */
    private void reweigh(double[] residuals, double[] learned) {
        double[] sigmas = new double[counts.length];
        for (int m = 0; m < counts.length; m++) {
            double weight = fit.gain().weight(m);
            if (isFitted(m)) {
                double mean = scores[m] / counts[m];
                double reading = readings[m] / counts[m];
                double scatter = Math.max(1, squares[m] / counts[m] - mean * mean);
                residuals[m] = mean / (hypotheses.deviation(m) * weight);
                learned[m] = errors.error(m, reading);
                sigmas[m] = Math.sqrt(errors.variance(m, reading) + CORRELATED * scatter / (weight * counts[m]));
            } else if (weight > 0) {
                sigmas[m] = 100 / Math.sqrt(weight);
            }
        }
        fit.targets().weigh(m -> sigmas[m]);
        fit.linearise();
        hypotheses.update();
    }

    private boolean isFitted(int meter) {
        return fit.targets().isOn(meter) && counts[meter] > frames / 4.0;
    }

    private static double[] sum(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, k -> a[k] + factor * b[k]);
        return sum;
    }

    private void clear() {
        frames = 0;
        Stream.of(counts, scores, squares, readings).forEach(sums -> Arrays.fill(sums, 0));
    }
}
