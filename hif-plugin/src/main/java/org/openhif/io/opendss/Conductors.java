package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.function.IntUnaryOperator;

/**
 * Coupled conductors.
 *
 * @param impedance   ohms in series
 * @param susceptance siemens to earth, in all
 */
record Conductors(Complex[][] impedance, double[][] susceptance) {
    /** An entry of a matrix. */
    interface Entries<T> {
        T at(int row, int column);
    }

    static Conductors of(int size, Entries<Complex> impedance, Entries<Double> susceptance) {
        Complex[][] z = new Complex[size][size];
        double[][] b = new double[size][size];
        for (int k = 0; k < size; k++) {
            for (int l = 0; l <= k; l++) {
                z[k][l] = impedance.at(k, l);
                z[l][k] = z[k][l];
                b[k][l] = susceptance.at(k, l);
                b[l][k] = b[k][l];
            }
        }
        return new Conductors(z, b);
    }

    /** An entry of the matrix of a transposed line, from its positive- and zero-sequence values. */
    static double transposed(double positive, double zero, boolean diagonal) {
        return (zero + (diagonal ? 2 : -1) * positive) / 3;
    }

    int size() {
        return impedance.length;
    }

    Conductors times(double length) {
        return of(size(), (k, l) -> impedance[k][l].multiply(length), (k, l) -> susceptance[k][l] * length);
    }

    /** Kron's reduction: what is left when one conductor is earthed at both ends. */
    Conductors earthing(int gone) {
        IntUnaryOperator old = k -> k < gone ? k : k + 1;
        return of(size() - 1, (k, l) -> impedance[old.applyAsInt(k)][old.applyAsInt(l)].subtract(
                impedance[old.applyAsInt(k)][gone].multiply(impedance[gone][old.applyAsInt(l)])
                        .divide(impedance[gone][gone])),
                (k, l) -> susceptance[old.applyAsInt(k)][old.applyAsInt(l)]);
    }

    /** What is left when one conductor is joined to an earlier one at both ends. */
    Conductors joining(int gone, int to) {
        // The two have the same drop, so the difference of their drops is that of an earthed conductor.
        Entries<Complex> rows = (k, l) -> k == gone ? impedance[k][l].subtract(impedance[to][l]) : impedance[k][l];
        Entries<Double> charges = (k, l) -> susceptance[k][l] + (k == to ? susceptance[gone][l] : 0);
        return of(size(), (k, l) -> l == gone ? rows.at(k, l).subtract(rows.at(k, to)) : rows.at(k, l),
                (k, l) -> charges.at(k, l) + (l == to ? charges.at(k, gone) : 0)).earthing(gone);
    }

    /** The first conductors, with the others earthed. */
    Conductors keeping(int count) {
        return size() <= count ? this : earthing(size() - 1).keeping(count);
    }
}
