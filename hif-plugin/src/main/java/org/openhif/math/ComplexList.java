package org.openhif.math;

import org.apache.commons.math3.complex.Complex;

import java.util.Arrays;

/** A growing list of complex numbers, stored as real and imaginary parts in turn. */
public final class ComplexList {
    private double[] parts = new double[16];
    private int length;

    public void add(Complex value) {
        if (length == parts.length) {
            parts = Arrays.copyOf(parts, 2 * length);
        }
        parts[length++] = value.getReal();
        parts[length++] = value.getImaginary();
    }

    public void addTo(int index, Complex value) {
        parts[2 * index] += value.getReal();
        parts[2 * index + 1] += value.getImaginary();
    }

    /** Returns the parts, and leaves the list empty and small. */
    public double[] drain() {
        double[] all = Arrays.copyOf(parts, length);
        parts = new double[16];
        length = 0;
        return all;
    }
}
