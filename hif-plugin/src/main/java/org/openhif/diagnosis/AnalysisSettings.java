package org.openhif.diagnosis;

import org.openhif.model.DecisionRule;

/**
 * How a single frame is judged.
 *
 * @param falseAlarmProbability of any finding in a healthy frame, under the calibrated rule
 * @param chiSquareConfidence   of the test of J_CME
 * @param beta                  the normalised CME above which a measurement is listed
 * @param targetRedundancy      the GRL up to which the published rule adds synthetic measurements; 0 for none
 */
public record AnalysisSettings(DecisionRule rule, double falseAlarmProbability, double chiSquareConfidence,
                               double beta, int maxIterations, double targetRedundancy) {
    public static final AnalysisSettings DEFAULT = new AnalysisSettings(DecisionRule.CALIBRATED, 0.001, 0.95, 3, 30, 0);
}
