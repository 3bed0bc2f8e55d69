package org.openhif.metering;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

/**
 * Data of a branch that may be wrong.
 *
 * @param phase of an asymmetry; null for the other kinds
 */
public record Parameter(int branch, Kind kind, @Nullable Phase phase) {

    /** What an error of one stands for. */
    public enum Kind {
        /** Twice the series admittance. */
        ADMITTANCE,
        /** Twice the turns ratio at side 1. */
        RATIO,
        /** Twice the admittance of a shunt compensator. */
        SHUNT,
        /** Twice the zero-sequence admittance of a transformer that is earthed through a coil or a resistor. */
        STAR_POINT,
        /** Twice a line's admittance to earth. */
        EARTH_ADMITTANCE,
        /** The same on one phase. */
        ASYMMETRY,
        /** A further magnetising power as large as the transformer's rating; turned by 90 degrees, a no-load loss. */
        MAGNETISING;

        /** Admittances to earth and magnetising currents are standing errors only, and never a finding. */
        public boolean isTested() {
            return this != EARTH_ADMITTANCE && this != ASYMMETRY && this != MAGNETISING;
        }

        /** Whether its error has an imaginary part. */
        public boolean isComplex() {
            return this != RATIO && this != SHUNT && this != ASYMMETRY;
        }
    }
}
