package org.openhif.metering;

/** Data of a branch that may be wrong by a factor. */
public record Parameter(int branch, Kind kind) {
    /** What the factor multiplies. */
    public enum Kind {
        /** The series admittance. */
        ADMITTANCE,
        /** The turns ratio at side 1. */
        RATIO,
        /** The admittance of a shunt compensator. */
        SHUNT
    }
}
