package org.openhif.model;

import java.util.List;

/**
 * An error that the estimator found among the readings.
 *
 * @param suspects   the reading in error, or all those that could be it, the likeliest first
 * @param removed    whether the one suspect was left out of the final estimate; a group is never removed
 * @param parameters branches whose impedance or tap would explain the residuals as well
 */
public record BadData(List<Residual> suspects, boolean removed, List<ParameterSuspect> parameters) {
}
