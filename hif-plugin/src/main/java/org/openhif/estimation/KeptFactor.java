package org.openhif.estimation;

import org.openhif.math.Vectors;
import org.openhif.metering.Rows;

import java.util.Arrays;

/**
 * Solves later frames on the factor of an earlier one, by the chord method on the conditions of the optimum:
 * r = mu / w and H'mu = 0. With H0, W0 and G0 of the factor, a step is
 *
 * <pre>
 * f = r - mu / w,   G0 dx = H0'W0 f + H'mu,   dmu = W0 (f - H0 dx)</pre>
 *
 * <p>So the fixed point is the estimate under the frame's own Jacobian and weights. The plainer G0 dx = H'W r has that
 * fixed point too, but barely contracts once the voltage has moved by a percent.
 */
final class KeptFactor {
    /** In standard deviations, how far from the fixed point the iteration may end. */
    private static final double TOLERANCE = 0.01;
    /** Each step is a share of the one before. The first few may promise too much, and slow ones do not pay. */
    private static final double LEAST_RATE = 0.1;
    private static final double MOST_RATE = 0.5;

    private final LeastSquares fit;
    private final Targets targets;
    private final Gain gain;
    private final Rows rows;
    private final int firstConstraint;
    /** What the rows read where the factor was made. */
    private final double[] start;
    private final double[] h;
    private final double[] slopes;
    private final double[] mismatch;
    /** 1 / w, and 0 for a constraint. */
    private final double[] variances;
    /** Of mu in the last step. */
    private final double[] change;
    private int pattern;
    private int iterations;
    private double objective;
    /** The largest w0 / w. */
    private double mostRatio;

    KeptFactor(LeastSquares fit) {
        this.fit = fit;
        targets = fit.targets();
        gain = fit.gain();
        rows = fit.prepared().model().rows();
        firstConstraint = fit.prepared().sparsity().firstConstraint();
        slopes = rows.newSlopes();
        start = new double[rows.size()];
        h = new double[start.length];
        mismatch = new double[start.length];
        variances = new double[start.length];
        change = new double[start.length];
    }

    /** Takes the fit's last factor, and says whether it can serve. Priors and bare currents need the whole search. */
    boolean keep() {
        pattern = targets.pattern();
        rows.evaluate(fit.linearisedAt(), start, slopes);
        return !fit.usesPriors() && !targets.hasBareCurrents();
    }

    /** Says whether a frame has the readings of the kept one, and settled. The fit then has its state and mu. */
    boolean solve(double[] values, int maxIterations) {
        targets.load(values);
        if (targets.pattern() != pattern) {
            return false;
        }
        targets.weigh();
        double weightRate = compareWeights();
        double[] q = fit.state();
        System.arraycopy(fit.linearisedAt(), 0, q, 0, q.length);
        Arrays.fill(fit.mu(), 0);
        double previous = Double.POSITIVE_INFINITY;
        for (iterations = 1; iterations <= maxIterations && weightRate <= MOST_RATE; iterations++) {
            double size = step(q, fit.mu());
            double rate = Math.max(size / previous, Math.max(weightRate, LEAST_RATE));
            if (!(rate <= MOST_RATE)) {
                return false;
            }
            if (size * rate / (1 - rate) < TOLERANCE) {
                weighResiduals(fit.mu());
                return true;
            }
            previous = size;
        }
        return false;
    }

    /** The largest |1 - w0 / w|, which bounds what the other weights leave of an error at each step. */
    private double compareWeights() {
        double[] weights = targets.weights();
        double least = 1;
        double most = 1;
        for (int row = 0; row < firstConstraint; row++) {
            if (weights[row] > 0) {
                variances[row] = 1 / weights[row];
                double ratio = gain.weight(row) * variances[row];
                least = ratio < least ? ratio : least;
                most = ratio > most ? ratio : most;
            }
        }
        mostRatio = most;
        return Math.max(1 - least, most - 1);
    }

    /** Returns its size, as {@link LeastSquares} measures it. */
    private double step(double[] q, double[] mu) {
        if (iterations > 1) {
            rows.evaluate(q, h, slopes);
        }
        targets.residuals(q, iterations > 1 ? h : start, slopes, mismatch);
        targets.wrapAngles(mismatch);
        for (int row = 0; row < mu.length; row++) {
            mismatch[row] -= mu[row] * variances[row];
            change[row] = gain.weight(row) * mismatch[row];
        }
        Arrays.fill(gain.change(), 0);
        rows.addGradient(change, gain.slopes(), gain.change());
        rows.addGradient(mu, slopes, gain.change());
        gain.solveGradient(gain.slopes(), mismatch, q, change);
        double size = gain.largestMove();
        Vectors.add(1, change, mu);
        Vectors.add(1, gain.change(), q);
        return Math.max(size, fit.perUnitStep() / LeastSquares.STATE_STEP);
    }

    /** Sets mu to w r and sums up J. The last step changed mu by w0 dr, so that it lags behind the state. */
    private void weighResiduals(double[] mu) {
        double[] weights = targets.weights();
        double sum = 0;
        for (int m = 0; m < fit.prepared().meters().size(); m++) {
            if (weights[m] > 0) {
                mu[m] += change[m] * (weights[m] / gain.weight(m) - 1);
                sum += mu[m] * mu[m] * variances[m];
            }
        }
        objective = sum;
    }

    int iterations() {
        return iterations;
    }

    /** J of the last solution. */
    double objective() {
        return objective;
    }

    /**
     * The most by which the kept deviations understate a normalised residual, as a factor. The variance of mu grows
     * with every weight, so weights of at least c times the kept ones give it at least c times the kept variance.
     */
    double understatement() {
        return Math.sqrt(mostRatio);
    }
}
