package org.openhif.model;

/**
 * How a reading compares with the estimate. Values are in the reading's unit.
 *
 * @param innovationIndex II = sqrt((1 - K) / K); 0 for a critical measurement
 * @param cme             composed measurement error, signed as reading minus estimate; NaN if critical
 * @param normalizedCme   that error in standard deviations; NaN if critical
 */
public record Residual(String id, Origin origin, double value, double estimate, double stdDev,
                       double innovationIndex, double cme, double normalizedCme) {
}
