package org.openhif.math;

import java.util.Arrays;

/**
 * The dense symmetric matrix of one step of the elimination, of which the lower triangle is kept.
 *
 * <p>Its kernels take six vectors at once (see {@link Panels}), unrolled so that a column stays in registers.
 */
public final class Front {
    private final double[] entries;
    private int offset;
    private int size;
    private int height;

    Front(double[] entries) {
        this.entries = entries;
    }

    Front moveTo(int newOffset, int newSize) {
        offset = newOffset;
        size = newSize;
        height = 0;
        return this;
    }

    /** One more than the last row added to since the move. */
    int height() {
        return height;
    }

    /** Adds to the entry at a row and a column that is not after it. */
    public void add(int row, int column, double value) {
        entries[offset + row * size + column] += value;
        height = Math.max(height, row + 1);
    }

    /** About the rounding error of v' M v, eps sum(v_i^2 |M_ii|), for the vector of a panel that starts there. */
    public double rounding(int[] positions, double[] panel, int from) {
        double sum = 0;
        for (int i = 0; i < positions.length; i++) {
            double v = panel[from + 6 * i];
            sum += v * v * Math.abs(entries[offset + positions[i] * (size + 1)]);
        }
        return Math.ulp(1.0) * sum;
    }

    /** Adds the sum of w v v' over the six vectors v of a panel, whose columns stand at ascending positions. */
    public void addProducts(int[] positions, int columns, double[] panel, int from, double[] w) {
        double[] matrix = entries;
        height = columns == 0 ? height : Math.max(height, positions[columns - 1] + 1);
        for (int i = 0; i < columns; i++) {
            int a = from + 6 * i;
            double v0 = w[0] * panel[a];
            double v1 = w[1] * panel[a + 1];
            double v2 = w[2] * panel[a + 2];
            double v3 = w[3] * panel[a + 3];
            double v4 = w[4] * panel[a + 4];
            double v5 = w[5] * panel[a + 5];
            int row = offset + positions[i] * size;
            for (int j = 0; j <= i; j++) {
                int b = from + 6 * j;
                matrix[row + positions[j]] += (v0 * panel[b] + v1 * panel[b + 1] + v2 * panel[b + 2])
                        + (v3 * panel[b + 3] + v4 * panel[b + 4] + v5 * panel[b + 5]);
            }
        }
    }

    /** Writes v' M v for each of the six vectors v of a panel. */
    public void quadraticForms(int[] positions, double[] panel, int from, double[] out) {
        double[] matrix = entries;
        Arrays.fill(out, 0);
        for (int i = 0; i < positions.length; i++) {
            int a = from + 6 * i;
            int row = offset + positions[i] * size;
            double half = matrix[row + positions[i]] / 2;
            double s0 = half * panel[a];
            double s1 = half * panel[a + 1];
            double s2 = half * panel[a + 2];
            double s3 = half * panel[a + 3];
            double s4 = half * panel[a + 4];
            double s5 = half * panel[a + 5];
            for (int j = 0; j < i; j++) {
                int b = from + 6 * j;
                double m = matrix[row + positions[j]];
                s0 += m * panel[b];
                s1 += m * panel[b + 1];
                s2 += m * panel[b + 2];
                s3 += m * panel[b + 3];
                s4 += m * panel[b + 4];
                s5 += m * panel[b + 5];
            }
            out[0] += 2 * s0 * panel[a];
            out[1] += 2 * s1 * panel[a + 1];
            out[2] += 2 * s2 * panel[a + 2];
            out[3] += 2 * s3 * panel[a + 3];
            out[4] += 2 * s4 * panel[a + 4];
            out[5] += 2 * s5 * panel[a + 5];
        }
    }
}
