package org.openhif.estimation;

/**
 * The curvature that Gauss-Newton leaves out, as weights on what each reading leaves unread.
 *
 * <p>A move t across a magnitude h raises it by t^2 / 2h, and so costs about |w r| t^2 / h. A move of Q changes P by
 * its losses in the same way, with the short-circuit power for h. This counts only where the readings are nearly flat,
 * so unlike a damping of the whole state it leaves the steps of the rest as they are.
 */
final class Damping {
    private final PreparedModel prepared;
    private final double[] slopes;
    private final double[] weights;

    Damping(PreparedModel prepared) {
        this.prepared = prepared;
        slopes = prepared.model().rows().newSlopes();
        weights = new double[prepared.model().rows().size()];
    }

    /** Takes a multiple of the curvature at the last evaluation of a fit. A residual counts as one deviation more. */
    Damping at(LeastSquares fit, double[] rowSlopes, double multiple) {
        for (int m = 0; m < prepared.meters().size(); m++) {
            double weight = fit.targets().isPaired(m) ? 0 : fit.targets().weights()[m];
            double radius = prepared.type(m).isPower() || prepared.type(m).isAngle() ? prepared.reach(m)
                    : Math.max(fit.value(m), 1e-3 / Math.sqrt(weight));
            weights[m] = multiple * (weight * Math.abs(fit.residual(m)) + Math.sqrt(weight)) / radius;
            prepared.model().rows().across(m, rowSlopes, slopes);
        }
        return this;
    }

    double[] slopes() {
        return slopes;
    }

    double weight(int row) {
        return weights[row];
    }
}
