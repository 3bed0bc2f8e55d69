package org.openhif.model;

import java.util.Locale;

/**
 * How simulated readings differ from what the network file and the meter plan promise. Standing errors are drawn once
 * for each meter and line, from a normal law with the given standard deviation.
 *
 * @param noise           the noise as a multiple of each meter's standard deviation; 0 gives exact readings
 * @param tailDegrees     degrees of freedom of Student's law for heavy-tailed noise; 0 for Gaussian noise
 * @param correlation     of a meter's noise from one frame to the next
 * @param gainError       standing error of powers and magnitudes, in percent
 * @param angleError      standing error of angles, in degrees
 * @param impedanceError  standing error of line impedances, in percent
 * @param loadWander      random drift of each load and phase, in percent over one second
 * @param frequencyOffset Hz above the nominal frequency, which turns all angles together
 * @param repeatValues    whether a historian repeats each meter's last report in every frame until the next
 */
public record Conditions(double noise, double tailDegrees, double correlation, double gainError, double angleError,
                         double impedanceError, double loadWander, double frequencyOffset, boolean repeatValues) {
    /** No error at all. */
    public static final Conditions EXACT = new Conditions(0, 0, 0, 0, 0, 0, 0, 0);
    /** White Gaussian noise as the meter plan states it, and nothing else. */
    public static final Conditions IDEAL = EXACT.withNoise(1);
    /** That noise, with standing errors of meters and line data, moving loads and an off-nominal frequency. */
    public static final Conditions FIELD = new Conditions(1, 0, 0, 0.2, 0.1, 5, 1, 0.02);

    public Conditions {
        Checks.notNegative("noise", noise);
        Checks.require(tailDegrees == 0 || tailDegrees > 2 && Double.isFinite(tailDegrees), "tailDegrees",
                "0 or above 2", tailDegrees);
        Checks.between("correlation", correlation, 0, 0.999);
        Checks.between("gainError", gainError, 0, 20);
        Checks.between("angleError", angleError, 0, 20);
        Checks.between("impedanceError", impedanceError, 0, 50);
        Checks.between("loadWander", loadWander, 0, 20);
        Checks.between("frequencyOffset", frequencyOffset, -5, 5);
    }

    /** Without repeated values. */
    public Conditions(double noise, double tailDegrees, double correlation, double gainError, double angleError,
                      double impedanceError, double loadWander, double frequencyOffset) {
        this(noise, tailDegrees, correlation, gainError, angleError, impedanceError, loadWander, frequencyOffset,
                false);
    }

    /** EXACT, IDEAL or FIELD, in any letter case. */
    public static Conditions named(String name) {
        return switch (name.strip().toUpperCase(Locale.ROOT)) {
            case "EXACT" -> EXACT;
            case "IDEAL" -> IDEAL;
            case "FIELD" -> FIELD;
            default -> throw new InputException("'" + name + "' is not one of [EXACT, IDEAL, FIELD]");
        };
    }

    public Conditions withNoise(double multiple) {
        return new Conditions(multiple, tailDegrees, correlation, gainError, angleError, impedanceError, loadWander,
                frequencyOffset, repeatValues);
    }
}
