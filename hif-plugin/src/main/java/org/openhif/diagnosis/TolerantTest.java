package org.openhif.diagnosis;

import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.RandomEffects;
import org.openhif.estimation.Uncertainty;

/** The test of one frame with ordinary errors of the branch data as further unknowns. */
public final class TolerantTest {
    private final LeastSquares fit;
    private final Gain gain;
    private final Hypotheses hypotheses;
    private final double[] mu;

    /** @param exact the hypotheses of the estimate, which takes those data as right */
    public TolerantTest(LeastSquares fit, Hypotheses exact) {
        this.fit = fit;
        gain = new Gain(fit.prepared(), RandomEffects.Scope.CLOCKS_AND_BRANCH_DATA);
        hypotheses = exact.under(gain);
        mu = new double[exact.rows()];
    }

    /** Follows the estimate's last linearisation, given the residuals of its rows. */
    public Hypotheses update(double[] residuals) {
        gain.factoriseLike(fit.gain(), fit.targets().weights(),
                new Uncertainty(hypotheses.traceErrors(residuals), fit.linearisedAt(), this::tolerance));
        hypotheses.update();
        return hypotheses;
    }

    /** Writes the score of every hypothesis. */
    void score(double[] residuals, double[] scores) {
        gain.weigh(residuals, mu);
        hypotheses.score(mu, scores);
    }

    /** In one frame, the stated deviation of an angle includes the error of its clock. */
    private double tolerance(RandomEffects.Effect effect) {
        int h = hypotheses.rows() + effect.disturbance();
        return hypotheses.isClock(h) ? 0 : Tolerances.of(hypotheses.parameter(h).kind(), effect.shape());
    }
}
