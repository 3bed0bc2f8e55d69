package org.openhif.model;

import java.util.List;

/**
 * The verdict on one frame. An empty list of findings means "no fault" only if the status is {@link Status#OK}.
 *
 * @param message             the verdict in one sentence
 * @param phases              J_CME of each phase: of step 1 under the published rule, else with the meters' own
 *                            deviations
 * @param suspectMeasurements those whose normalised CME exceeds beta, by descending magnitude
 * @param blindPlaces         buses and lines where a fault would leave no trace in this frame
 * @param syntheticMeasurements ids of the readings that were made from the previous estimate
 * @param leadingScore        the highest score of any cause, in standard deviations; NaN under the published rule
 * @param scoreThreshold      the score above which the calibrated rule reports a cause; NaN under the published rule
 */
public record HifVerdict(double time, Status status, DecisionRule rule, String message, List<PhaseTest> phases,
                         List<Residual> suspectMeasurements, List<Finding> findings, List<Place> blindPlaces,
                         List<String> syntheticMeasurements, double leadingScore, double scoreThreshold) {
}
