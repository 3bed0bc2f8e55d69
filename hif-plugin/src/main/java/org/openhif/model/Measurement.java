package org.openhif.model;

/**
 * One meter: what it reads, where, and how precisely.
 *
 * @param element       id of an IIDM bus, busbar section, branch or injection
 * @param side          1, 2 or 3 on a branch or transformer, else 0
 * @param stdDev        standard deviation in the reading's unit
 * @param stdDevPercent standard deviation in percent of the reading, added in quadrature
 * @param value         a reading that comes with the meter, in the unit of its type; NaN if there is none
 * @param reporting     its scan, deadband and interval of averaging
 */
public record Measurement(String id, String element, int side, MeasuredPhase phase, MeasurementType type,
                          double stdDev, double stdDevPercent, double value, Origin origin, Reporting reporting) {
    public Measurement {
        if (id.isBlank()) {
            throw new InputException("A measurement on '" + element + "' has no id");
        }
        if (side < 0 || side > 3) {
            throw new InputException("Measurement '" + id + "': side must be 1, 2 or 3, got " + side);
        }
        if (phase.isLineToLine() && !type.isVoltage()) {
            throw new InputException("Measurement '" + id + "': only a voltage is read between phases, not " + type);
        }
        if (phase == MeasuredPhase.N && type.isPower()) {
            throw new InputException("Measurement '" + id + "': phase N is for a voltage or a current, not " + type);
        }
        if (!(stdDev >= 0 && stdDevPercent >= 0 && stdDev + stdDevPercent > 0)
                || Double.isInfinite(stdDev + stdDevPercent)) {
            throw new InputException("Measurement '" + id + "': the standard deviation must be a positive number, got "
                    + stdDev + " " + type.unit() + " and " + stdDevPercent + " %");
        }
        if (type.isAngle() && stdDevPercent > 0) {
            throw new InputException("Measurement '" + id
                    + "': an angle's standard deviation is given in degrees, not in percent");
        }
        if (Double.isInfinite(value)) {
            throw new InputException("Measurement '" + id + "': the value must be finite, got " + value);
        }
    }

    /** A meter whose way of reporting is not stated. */
    public Measurement(String id, String element, int side, MeasuredPhase phase, MeasurementType type,
                       double stdDev, double stdDevPercent, double value, Origin origin) {
        this(id, element, side, phase, type, stdDev, stdDevPercent, value, origin, Reporting.UNSTATED);
    }

    /** A real meter without a reading of its own. */
    public Measurement(String id, String element, int side, MeasuredPhase phase, MeasurementType type,
                       double stdDev, double stdDevPercent) {
        this(id, element, side, phase, type, stdDev, stdDevPercent, Double.NaN, Origin.METER);
    }

    public Measurement withValue(double reading) {
        return new Measurement(id, element, side, phase, type, stdDev, stdDevPercent, reading, origin, reporting);
    }

    public Measurement withReporting(Reporting other) {
        return new Measurement(id, element, side, phase, type, stdDev, stdDevPercent, value, origin, other);
    }

    /** The standard deviation of a reading, in its unit. */
    public double sigma(double reading) {
        return Math.hypot(stdDev, stdDevPercent / 100 * reading);
    }
}
