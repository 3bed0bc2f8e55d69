package org.openhif.estimation;

import org.openhif.model.EstimateTable;

import java.util.Set;

/**
 * How a frame is estimated.
 *
 * @param badDataProbability that a test finds bad data among sound readings
 * @param removeBadData      whether identified readings are left out of the final estimate
 * @param targetRedundancy   the GRL up to which synthetic measurements are added; 0 for none
 * @param tables             those that are computed
 */
public record EstimatorSettings(int maxIterations, double badDataProbability, boolean removeBadData,
                                double targetRedundancy, Set<EstimateTable> tables) {
    public static final EstimatorSettings DEFAULT = new EstimatorSettings(30, 0.001, true, 0);

    /** With all tables. */
    public EstimatorSettings(int maxIterations, double badDataProbability, boolean removeBadData,
                             double targetRedundancy) {
        this(maxIterations, badDataProbability, removeBadData, targetRedundancy, EstimateTable.ALL);
    }

    /** Whether one factor may serve several frames. Any table but these two needs the inverse of the frame's own. */
    public boolean keepsFactor() {
        return targetRedundancy == 0 && Set.of(EstimateTable.VOLTAGES, EstimateTable.FLOWS).containsAll(tables);
    }
}
