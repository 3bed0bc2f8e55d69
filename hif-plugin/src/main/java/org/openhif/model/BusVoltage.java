package org.openhif.model;

import org.jspecify.annotations.Nullable;

/**
 * An estimated voltage and its standard deviation.
 *
 * @param phase null in a balanced problem
 * @param v     kV phase to earth; kV line to line where the phase is null
 * @param angle degrees
 */
public record BusVoltage(String id, @Nullable Phase phase, double v, double angle, double vStdDev,
                         double angleStdDev) {
}
