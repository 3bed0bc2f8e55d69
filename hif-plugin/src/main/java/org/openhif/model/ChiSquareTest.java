package org.openhif.model;

/**
 * The test of an estimate's weighted sum of squared residuals.
 *
 * @param objective J
 * @param threshold the value that J exceeds by chance with the bad-data probability; 0 without redundancy
 */
public record ChiSquareTest(double objective, double threshold, int degreesOfFreedom) {
    public boolean exceeded() {
        return degreesOfFreedom > 0 && objective > threshold;
    }
}
