package org.openhif.iidm;

import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.openhif.model.Phase;

/** Small complex matrices over the phases. */
final class Matrices {
    private Matrices() {
    }

    interface Entries {
        Complex at(int row, int column);
    }

    static ZMatrixRMaj of(int rows, int columns, Entries entries) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, columns);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                Complex entry = entries.at(row, column);
                matrix.set(row, column, entry.getReal(), entry.getImaginary());
            }
        }
        return matrix;
    }

    /** A value on the diagonal of the first phases. */
    static Entries diagonal(int phases, Complex value) {
        return (row, column) -> row == column && row < phases ? value : Complex.ZERO;
    }

    /** What multiplies the zero sequence by one value, and the positive and negative sequences by another. */
    static Entries symmetric(Complex zero, Complex positive) {
        Complex mutual = zero.subtract(positive).divide(3);
        Complex self = positive.add(mutual);
        return (row, column) -> row == column ? self : mutual;
    }

    /**
     * The real matrix that multiplies the zero sequence by one value, and the positive sequence by a ratio and an
     * angle. It turns the negative sequence the other way.
     */
    static Entries turning(double zero, double ratio, double angle) {
        return (row, column) -> {
            double between = Phase.ALL.get(row).angle() - Phase.ALL.get(column).angle();
            double entry = (zero + 2 * ratio * Math.cos(angle + between)) / 3;
            // A conductor that no winding touches must have an exact zero.
            return Math.abs(entry) < 1e-13 * ratio ? Complex.ZERO : new Complex(entry);
        };
    }
}
