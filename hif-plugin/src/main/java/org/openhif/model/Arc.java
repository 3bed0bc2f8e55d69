package org.openhif.model;

/**
 * The arc of a high-impedance fault: two antiparallel diodes, each with a voltage source, in series with a resistance
 * that falls as the arc builds up.
 *
 * @param positiveVoltage    Vp, as a share of the peak voltage to earth
 * @param negativeVoltage    Vn, likewise
 * @param variation          the share by which Vp and Vn vary either way, drawn anew each half cycle
 * @param buildUp            seconds until the resistance has settled
 * @param initialResistance  the resistance at the start, as a multiple of the settled one
 * @param shoulder           the share of the build-up at which the current pauses
 * @param extinctionRate     extinctions a second, on average
 * @param extinctionCycles   cycles for which the arc stays out
 */
public record Arc(double positiveVoltage, double negativeVoltage, double variation, double buildUp,
                  double initialResistance, double shoulder, double extinctionRate, double extinctionCycles) {
    public static final Arc DEFAULT = new Arc(0.3, 0.4, 0.15, 0.25, 2, 0.4, 1, 3);

    public Arc {
        Checks.between("positiveVoltage", positiveVoltage, 0, 0.9);
        Checks.between("negativeVoltage", negativeVoltage, 0, 0.9);
        Checks.between("variation", variation, 0, 1);
        Checks.notNegative("buildUp", buildUp);
        Checks.between("initialResistance", initialResistance, 1, 1000);
        Checks.between("shoulder", shoulder, 0, 1);
        Checks.notNegative("extinctionRate", extinctionRate);
        Checks.notNegative("extinctionCycles", extinctionCycles);
    }
}
