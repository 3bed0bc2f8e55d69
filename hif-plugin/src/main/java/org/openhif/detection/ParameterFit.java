package org.openhif.detection;

import org.openhif.estimation.LeastSquares;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Parameter;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The errors p of all branch data that best explain residuals r: (A'WA + P^-1) p = A'W r, by conjugate gradients.
 * A holds the parameters' directions, and P the variances of plausible errors.
 */
final class ParameterFit {
    /** Standard deviations of what is plausible, as shares: of an admittance, and of a ratio. */
    private static final double ADMITTANCE = 0.1;
    private static final double RATIO = 0.005;
    private static final double SETTLED = 1e-3;

    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final Disturbances disturbances;
    /** The directions of the real and of the imaginary parts. Unknown k is part k % 2 of parameter k / 2. */
    private final double[][] entries;
    private final double[] precisions;
    private final double[] diagonal;
    private final double[] errors;
    private final double[] weighed;

    ParameterFit(LeastSquares fit, Hypotheses hypotheses) {
        this.fit = fit;
        this.hypotheses = hypotheses;
        disturbances = fit.prepared().model().disturbances();
        entries = new double[][]{disturbances.newEntries(), disturbances.newEntries()};
        errors = new double[2 * (disturbances.size() - disturbances.faults())];
        precisions = new double[errors.length];
        diagonal = new double[errors.length];
        weighed = new double[hypotheses.rows()];
        for (int k = 0; k < errors.length; k++) {
            int h = hypotheses.rows() + disturbance(k);
            boolean isRatio = hypotheses.parameter(h).kind() == Parameter.Kind.RATIO;
            boolean real = k % 2 == 0;
            if (real || hypotheses.parameter(h).kind() == Parameter.Kind.ADMITTANCE) {
                fit.direction(disturbance(k), real ? Disturbances.Shape.PLAIN : Disturbances.Shape.QUADRATURE,
                        entries[k % 2]);
            }
            precisions[k] = Math.pow(isRatio ? RATIO : ADMITTANCE, -2);
            diagonal[k] = precisions[k] + (hypotheses.isTestable(h) ? Math.pow(hypotheses.deviation(h), -2) : 0);
        }
    }

    private int disturbance(int unknown) {
        return disturbances.faults() + unknown / 2;
    }

    void fit(double[] residuals, int iterations) {
        Arrays.fill(errors, 0);
        double[] gradient = transposed(residuals);
        double[] search = new double[errors.length];
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < iterations; iteration++) {
            double norm = sum(k -> gradient[k] * gradient[k] / diagonal[k]);
            if (!(norm > SETTLED * errors.length)) {
                break;
            }
            double kept = norm / previous;
            previous = norm;
            Arrays.setAll(search, k -> gradient[k] / diagonal[k] + kept * search[k]);
            double[] product = transposed(moves(search));
            Arrays.setAll(product, k -> product[k] + precisions[k] * search[k]);
            double step = norm / sum(k -> search[k] * product[k]);
            Arrays.setAll(errors, k -> errors[k] + step * search[k]);
            Arrays.setAll(gradient, k -> gradient[k] - step * product[k]);
        }
    }

    private double sum(IntToDoubleFunction term) {
        double sum = 0;
        for (int k = 0; k < errors.length; k++) {
            sum += term.applyAsDouble(k);
        }
        return sum;
    }

    /** A'W v. */
    private double[] transposed(double[] vector) {
        fit.gain().weigh(vector, weighed);
        double[] products = new double[errors.length];
        Arrays.setAll(products, k -> disturbances.dot(disturbance(k), entries[k % 2], weighed));
        return products;
    }

    /** What the fitted errors do to the rows. */
    double[] moves() {
        return moves(errors);
    }

    private double[] moves(double[] sizes) {
        double[] moves = new double[weighed.length];
        for (int k = 0; k < sizes.length; k++) {
            for (int e = disturbances.start(disturbance(k)); e < disturbances.start(disturbance(k) + 1); e++) {
                moves[disturbances.row(e)] += sizes[k] * entries[k % 2][e];
            }
        }
        return moves;
    }

    void addTo(StandingErrors standing) {
        for (int k = 0; k < errors.length; k += 2) {
            standing.learnParameter(hypotheses.rows() + disturbance(k), errors[k], errors[k + 1]);
        }
    }
}
