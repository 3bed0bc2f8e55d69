package org.openhif.model;

/**
 * The readings of one instant.
 *
 * @param time   in seconds; since 1970-01-01T00:00Z where the source gives dates
 * @param values in the order and units of the meter plan, NaN where missing; the array is not copied
 */
public record Frame(double time, double[] values) {
}
