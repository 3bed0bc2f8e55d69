package org.openhif.diagnosis;

import org.apache.commons.math3.complex.Complex;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;

/**
 * Finds the state under a fault that displaces the neutral. Its current follows the voltage at its place, and that is
 * known only once the current is out of the estimate. So here the likeliest fault is a current of any angle, which is
 * placed and sized anew before each step.
 */
public final class FaultFit {
    private static final int MOST_ROUNDS = 10;
    /** The step that ends the iteration, in standard deviations. */
    private static final double SETTLED = 1;
    private static final double CLEARLY = 0.001;

    private FaultFit() {
    }

    /**
     * Moves the state, and says whether a fault could be fitted. The residuals are then those that it leaves.
     *
     * @param linearise factorises the fit at its state, and updates the hypotheses
     */
    public static boolean solve(LeastSquares fit, Hypotheses hypotheses, Runnable linearise) {
        int fault = PreparedModel.NONE;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            linearise.run();
            fit.step();
            fault = likeliest(hypotheses, fit.mu(), fault);
            if (fault == PreparedModel.NONE) {
                return false;
            }
            double[] plain = hypotheses.direction(fault, Disturbances.Shape.PLAIN);
            double[] turned = hypotheses.direction(fault, Disturbances.Shape.QUADRATURE);
            Complex current = size(fit, plain, turned);
            double[] trace = new double[plain.length];
            Vectors.add(current.getReal(), plain, trace);
            Vectors.add(current.getImaginary(), turned, trace);
            double step = fit.stepWithout(trace);
            if (!Double.isFinite(step)) {
                return false;
            }
            fit.aimFaults(hypotheses.angle(fault) + current.getArgument());
            fit.move(1);
            if (step < SETTLED) {
                break;
            }
        }
        return true;
    }

    /** Many places and phases fit alike, so the last one stays unless another is clearly better. */
    private static int likeliest(Hypotheses hypotheses, double[] mu, int last) {
        int best = PreparedModel.NONE;
        double highest = 0;
        for (int h = hypotheses.rows(); hypotheses.isFault(h); h++) {
            double score = Math.hypot(hypotheses.dot(h, mu), hypotheses.dot(h, Disturbances.Shape.QUADRATURE, mu))
                    * hypotheses.deviation(h) * (h == last ? 1 + CLEARLY : 1);
            if (score > highest) {
                highest = score;
                best = h;
            }
        }
        return best;
    }

    /** By least squares. The second direction is left out where the readings do not show it. */
    private static Complex size(LeastSquares fit, double[] plain, double[] turned) {
        double[] weighed = new double[plain.length];
        fit.gain().weigh(plain, weighed);
        double pp = Vectors.dot(plain, weighed);
        double pt = Vectors.dot(turned, weighed);
        fit.gain().weigh(turned, weighed);
        double tt = Vectors.dot(turned, weighed) + 1e-6 * pp;
        double p = Vectors.dot(plain, fit.mu());
        double t = Vectors.dot(turned, fit.mu());
        return new Complex(tt * p - pt * t, pp * t - pt * p).divide(pp * tt - pt * pt);
    }
}
