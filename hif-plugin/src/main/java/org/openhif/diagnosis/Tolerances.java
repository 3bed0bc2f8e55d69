package org.openhif.diagnosis;

import org.openhif.metering.Disturbances;
import org.openhif.metering.Parameter;

/** How large standing errors ordinarily are, as standard deviations. docs/method.md prints this table. */
public final class Tolerances {
    /** Of an instrument transformer of class 0.5 to 1: its ratio as a share, and its angle in radians. */
    public static final double GAIN = 0.005;
    public static final double ANGLE = Math.toRadians(0.3);
    /** A coarser meter's gain error and offset, as shares of its noise. */
    public static final double GAIN_SHARE = 0.5;
    public static final double OFFSET_SHARE = 0.3;
    /** A meter's error walks at random, by as much as its deviation in this time: 100 hours. */
    public static final double DRIFT_SECONDS = 360_000;
    /** A real cause departs from its linear trace by this share of each residual. */
    static final double TRACE = 0.02;
    /** An error of up to so many deviations is ordinary. */
    public static final double ORDINARY = 3;
    /** Relative errors of branch data. */
    private static final double IMPEDANCE = 0.07;
    private static final double RATIO = 0.005;
    private static final double CAPACITOR = 0.05;
    private static final double STAR_POINT = 0.1;
    private static final double STAR_POINT_LOSS = 0.02;
    private static final double CAPACITANCE_TO_EARTH = 0.15;
    private static final double ASYMMETRY = 0.05;
    private static final double LEAKAGE_TO_EARTH = 0.02;
    /** As shares of a transformer's rating. */
    private static final double MAGNETISING_POWER = 0.015;
    private static final double NO_LOAD_LOSS = 0.002;

    private Tolerances() {
    }

    /** Of the real or the imaginary part of a parameter's error. */
    public static double of(Parameter.Kind kind, Disturbances.Shape shape) {
        boolean real = shape == Disturbances.Shape.PLAIN;
        return switch (kind) {
            case ADMITTANCE -> IMPEDANCE;
            case RATIO -> RATIO;
            case SHUNT -> CAPACITOR;
            case STAR_POINT -> real ? STAR_POINT : STAR_POINT_LOSS;
            case EARTH_ADMITTANCE -> real ? CAPACITANCE_TO_EARTH : LEAKAGE_TO_EARTH;
            case ASYMMETRY -> ASYMMETRY;
            case MAGNETISING -> real ? MAGNETISING_POWER : NO_LOAD_LOSS;
        };
    }
}
