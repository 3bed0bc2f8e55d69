package org.openhif.io.csv;

import java.util.Map;
import org.openhif.model.MeasurementType;

/**
 * From a reading as it is given to the unit and sign of its measurement type.
 *
 * @param unit        how many of the type's own unit make one of the unit given
 * @param reversed    whether the meter counts towards the bus, against the convention of IIDM
 * @param form        that of the readings of phase N
 * @param meanSeconds over which a power's readings are means, so that they may be given as energies; else 0
 */
public record Conversion(MeasurementType type, double unit, boolean reversed, ResidualForm form, double meanSeconds) {
    private static final double HOUR = 3600;
    private static final double DEGREES_IN_RADIAN = 180 / Math.PI;
    private static final Map<String, Double> ACTIVE = Map.of("w", 1e-6, "kw", 1e-3, "mw", 1.0, "gw", 1e3);
    private static final Map<String, Double> REACTIVE = Map.of("var", 1e-6, "kvar", 1e-3, "mvar", 1.0, "gvar", 1e3);
    private static final Map<String, Double> VOLTAGE = Map.of("v", 1e-3, "volt", 1e-3, "volts", 1e-3, "kv", 1.0);
    private static final Map<String, Double> CURRENT = Map.of("a", 1.0, "amp", 1.0, "amps", 1.0, "ka", 1e3);
    private static final Map<String, Double> ANGLE = Map.of("deg", 1.0, "degree", 1.0, "degrees", 1.0, "\u00b0", 1.0,
            "rad", DEGREES_IN_RADIAN, "radian", DEGREES_IN_RADIAN, "radians", DEGREES_IN_RADIAN,
            "mrad", DEGREES_IN_RADIAN / 1000);

    static Conversion none(MeasurementType type) {
        return new Conversion(type, 1, false, ResidualForm.UNSTATED, 0);
    }

    /** The same meter read in another unit, whose name a column of the current row gives; empty changes nothing. */
    Conversion in(String name, CsvReader csv, int column) {
        if (name.isEmpty() || Numbers.isMissing(name)) {
            return this;
        }
        String unitName = Names.fold(name);
        boolean energy = type.isPower() && unitName.endsWith("h");
        Double size = (switch (type) {
            case P -> ACTIVE;
            case Q -> REACTIVE;
            case V -> VOLTAGE;
            case I -> CURRENT;
            case VA, IA -> ANGLE;
        }).get(energy ? unitName.substring(0, unitName.length() - 1) : unitName);
        if (size == null) {
            throw csv.error(column, Names.quote(name) + " is not a unit of " + type + "; use " + switch (type) {
                case P -> "W, kW or MW";
                case Q -> "var, kvar or Mvar";
                case V -> "V or kV";
                case I -> "A or kA";
                case VA, IA -> "deg or rad";
            });
        }
        if (energy && meanSeconds == 0) {
            throw csv.error(column, Names.quote(name) + " is a unit of energy; state the length of its interval in the "
                    + "column mean_seconds of the measurements file");
        }
        return new Conversion(type, energy ? size * HOUR / meanSeconds : size, reversed, form, meanSeconds);
    }

    /** The same meter with its readings in another form. */
    public Conversion as(ResidualForm other) {
        return new Conversion(type, unit, reversed, other, meanSeconds);
    }

    /** The reading for each unit that is given. */
    double scale() {
        return unit * form.factor(type);
    }

    /** A standard deviation in the type's unit. */
    double spread(double value) {
        return value * scale();
    }

    /** A reading in the type's unit and sign. */
    public double reading(double given) {
        return Double.isNaN(given) ? given : orient(given * scale());
    }

    /** The same for a cell of the current row, which may be too large for that. */
    double reading(double given, CsvReader csv, int column) {
        double reading = reading(given);
        return Double.isInfinite(reading) ? csv.skipCell(csv.error(column, "the number is too large")) : reading;
    }

    /** The way back: a reading as its meter would give it. */
    public double asGiven(double reading) {
        return orient(reading) / scale();
    }

    /** A reading in the type's unit, counted from the bus into the equipment. Applied twice it changes nothing. */
    public double orient(double value) {
        if (!reversed) {
            return value;
        }
        return type.isAngle() ? Math.IEEEremainder(value + 180, 360) : type.isPower() ? -value : value;
    }
}
