package org.openhif.model;

import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * How often something happened, with the exact (Clopper-Pearson) 95 % interval of its probability.
 *
 * @param value count over trials; NaN without trials
 */
public record Rate(long count, long trials, double value, double low, double high) {
    public static Rate of(long count, long trials) {
        return new Rate(count, trials, (double) count / trials,
                count == 0 ? 0 : quantile(count, trials - count + 1, 0.025),
                count >= trials ? 1 : quantile(count + 1, trials - count, 0.975));
    }

    private static double quantile(long alpha, long beta, double probability) {
        return new BetaDistribution(null, (double) alpha, (double) beta, 1e-14)
                .inverseCumulativeProbability(probability);
    }

    public boolean covers(double probability) {
        return low <= probability && probability <= high;
    }
}
