package org.openhif.planning;

import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The calibrated rule's chance on one frame. A fault of I amperes gives its own hypothesis a normal score of mean
 * I / floor and deviation 1, and is found when that exceeds the threshold.
 */
public record DetectionPower(double threshold) {
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

    /** The probability of finding a current; 0 at a blind place, whose floor is NaN. */
    public double of(double current, double floor) {
        return Double.isNaN(floor) ? 0 : NORMAL.cumulativeProbability(current / floor - threshold);
    }

    /** The current, in noise floors, that is found with a probability. */
    double score(double probability) {
        return threshold + NORMAL.inverseCumulativeProbability(probability);
    }
}
