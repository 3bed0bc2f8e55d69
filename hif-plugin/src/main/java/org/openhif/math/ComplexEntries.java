package org.openhif.math;

import java.util.Arrays;

/** A sparse complex matrix as a list of its entries. Vectors hold real and imaginary parts in turn. */
public final class ComplexEntries {
    private int[] places = new int[16];
    private double[] values = new double[16];
    private int length;

    /** Adds to an entry. */
    public void add(int row, int column, double re, double im) {
        if (re == 0 && im == 0) {
            return;
        }
        if (length == places.length) {
            places = Arrays.copyOf(places, 2 * length);
            values = Arrays.copyOf(values, 2 * length);
        }
        places[length] = 2 * row;
        values[length++] = re;
        places[length] = 2 * column;
        values[length++] = im;
    }

    /** y += A x. */
    public void multiplyAdd(double[] x, double[] y) {
        for (int k = 0; k < length; k += 2) {
            int row = places[k];
            int column = places[k + 1];
            y[row] += values[k] * x[column] - values[k + 1] * x[column + 1];
            y[row + 1] += values[k] * x[column + 1] + values[k + 1] * x[column];
        }
    }

    /** y += A* x, with A* the conjugate transpose. */
    public void adjointMultiplyAdd(double[] x, double[] y) {
        for (int k = 0; k < length; k += 2) {
            int row = places[k];
            int column = places[k + 1];
            y[column] += values[k] * x[row] + values[k + 1] * x[row + 1];
            y[column + 1] += values[k] * x[row + 1] - values[k + 1] * x[row];
        }
    }

    public void addTo(PairLu matrix) {
        for (int k = 0; k < length; k += 2) {
            matrix.addComplex(places[k] / 2, places[k + 1] / 2, values[k], values[k + 1]);
        }
    }
}
