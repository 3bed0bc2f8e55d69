package org.openhif.estimation;

/**
 * How a frame is estimated.
 *
 * @param badDataProbability that a test finds bad data among sound readings
 * @param removeBadData      whether identified readings are left out of the final estimate
 * @param targetRedundancy   the GRL up to which synthetic measurements are added; 0 for none
 */
public record EstimatorSettings(int maxIterations, double badDataProbability, boolean removeBadData,
                                double targetRedundancy) {
    public static final EstimatorSettings DEFAULT = new EstimatorSettings(30, 0.001, true, 0);
}
