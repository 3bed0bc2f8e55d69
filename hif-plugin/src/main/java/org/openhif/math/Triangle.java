package org.openhif.math;

/**
 * Substitution with a lower triangular 6 by 6 matrix L, stored by rows with the reciprocals on its diagonal.
 * A zero there stands for an unknown that is absent, and comes out as zero.
 */
final class Triangle {
    static final int LENGTH = 21;

    private Triangle() {
    }

    static int index(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    /** Replaces the six values of v from {@code at} by L^-1 v. */
    static void forward(double[] l, int o, double[] v, int at) {
        double y0 = v[at] * l[o];
        double y1 = (v[at + 1] - l[o + 1] * y0) * l[o + 2];
        double y2 = (v[at + 2] - l[o + 3] * y0 - l[o + 4] * y1) * l[o + 5];
        double y3 = (v[at + 3] - l[o + 6] * y0 - l[o + 7] * y1 - l[o + 8] * y2) * l[o + 9];
        double y4 = (v[at + 4] - l[o + 10] * y0 - l[o + 11] * y1 - l[o + 12] * y2 - l[o + 13] * y3) * l[o + 14];
        double y5 = (v[at + 5] - l[o + 15] * y0 - l[o + 16] * y1 - l[o + 17] * y2 - l[o + 18] * y3 - l[o + 19] * y4)
                * l[o + 20];
        store(v, at, y0, y1, y2, y3, y4, y5);
    }

    /** Replaces the six values of v from {@code at} by L'^-1 v. */
    static void backward(double[] l, int o, double[] v, int at) {
        double x5 = v[at + 5] * l[o + 20];
        double x4 = (v[at + 4] - l[o + 19] * x5) * l[o + 14];
        double x3 = (v[at + 3] - l[o + 18] * x5 - l[o + 13] * x4) * l[o + 9];
        double x2 = (v[at + 2] - l[o + 17] * x5 - l[o + 12] * x4 - l[o + 8] * x3) * l[o + 5];
        double x1 = (v[at + 1] - l[o + 16] * x5 - l[o + 11] * x4 - l[o + 7] * x3 - l[o + 4] * x2) * l[o + 2];
        double x0 = (v[at] - l[o + 15] * x5 - l[o + 10] * x4 - l[o + 6] * x3 - l[o + 3] * x2 - l[o + 1] * x1) * l[o];
        store(v, at, x0, x1, x2, x3, x4, x5);
    }

    static void store(double[] v, int at, double v0, double v1, double v2, double v3, double v4, double v5) {
        v[at] = v0;
        v[at + 1] = v1;
        v[at + 2] = v2;
        v[at + 3] = v3;
        v[at + 4] = v4;
        v[at + 5] = v5;
    }
}
