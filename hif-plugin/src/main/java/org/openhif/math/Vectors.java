package org.openhif.math;

/** Arithmetic on plain arrays of one length. */
public final class Vectors {
    private Vectors() {
    }

    public static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += one[k] * other[k];
        }
        return sum;
    }

    /** Adds a multiple of a vector to a sum. */
    public static void add(double factor, double[] vector, double[] sum) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * vector[k];
        }
    }

    /** Overwrites the second with the first. */
    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    /** Rounds to single precision. */
    public static float[] narrow(double[] from, float[] to) {
        for (int k = 0; k < to.length; k++) {
            to[k] = (float) from[k];
        }
        return to;
    }

    /** Adds a multiple of a vector to a sum. */
    public static void add(float factor, float[] vector, float[] sum) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * vector[k];
        }
    }

    /** Multiplies each value by its own factor. */
    public static void multiply(float[] factors, float[] values) {
        for (int k = 0; k < values.length; k++) {
            values[k] *= factors[k];
        }
    }
}
