package org.openhif.model;

/**
 * The size of a cause.
 *
 * @param low  lower end of its 95 % confidence interval
 * @param high upper end
 * @param unit "A" for a fault, the reading's unit for a meter, "%" for an impedance, tap ratio or shunt,
 *             "ohm" for a resistance
 */
public record Magnitude(double value, double low, double high, String unit) {
}
