package org.openhif.math;

import java.util.Arrays;

/** The inverse S of a factorised matrix, on the tiles of its factor. A workspace for one thread. */
public final class SelectedInverse {
    private final SparsePattern pattern;
    private final int[] starts;
    private final int[] rows;
    private final int[] diagonals;
    private final double[] factor;
    private final double[] tiles;

    public SelectedInverse(SparseFactor of) {
        pattern = of.pattern();
        starts = pattern.starts();
        rows = pattern.rows();
        diagonals = pattern.diagonals();
        factor = of.tiles();
        tiles = new double[factor.length];
    }

    /** Follows the last factorisation, by Takahashi's recurrence from the last column to the first. */
    public void update() {
        Arrays.fill(tiles, 0);
        for (int column = starts.length - 2; column >= 0; column--) {
            multiply(starts[column] + 1, starts[column + 1]);
            finish(starts[column], starts[column + 1]);
        }
    }

    /** Y = -S22 L21, in the place of S21. A tile below the diagonal of S22 serves for its transpose too. */
    private void multiply(int from, int to) {
        double[] s = tiles;
        double[] l = factor;
        for (int j = from; j < to; j++) {
            double a0 = l[4 * j];
            double a1 = l[4 * j + 1];
            double b0 = l[4 * j + 2];
            double b1 = l[4 * j + 3];
            int tile = diagonals[rows[j] >> 1];
            double x0 = s[4 * tile] * a0 + s[4 * tile + 2] * b0;
            double x1 = s[4 * tile] * a1 + s[4 * tile + 2] * b1;
            double y0 = s[4 * tile + 2] * a0 + s[4 * tile + 3] * b0;
            double y1 = s[4 * tile + 2] * a1 + s[4 * tile + 3] * b1;
            int i = j + 1;
            while (i < to) {
                if (rows[++tile] == rows[i]) {
                    double s00 = s[4 * tile];
                    double s01 = s[4 * tile + 1];
                    double s10 = s[4 * tile + 2];
                    double s11 = s[4 * tile + 3];
                    x0 += s00 * l[4 * i] + s10 * l[4 * i + 2];
                    x1 += s00 * l[4 * i + 1] + s10 * l[4 * i + 3];
                    y0 += s01 * l[4 * i] + s11 * l[4 * i + 2];
                    y1 += s01 * l[4 * i + 1] + s11 * l[4 * i + 3];
                    s[4 * i] -= s00 * a0 + s01 * b0;
                    s[4 * i + 1] -= s00 * a1 + s01 * b1;
                    s[4 * i + 2] -= s10 * a0 + s11 * b0;
                    s[4 * i + 3] -= s10 * a1 + s11 * b1;
                    i++;
                }
            }
            s[4 * j] -= x0;
            s[4 * j + 1] -= x1;
            s[4 * j + 2] -= y0;
            s[4 * j + 3] -= y1;
        }
    }

    /** S21 = Y L11^-1, and S11 = L11'^-1 (D^-1 - L21' Y) L11^-1. */
    private void finish(int diagonal, int end) {
        double[] s = tiles;
        double[] l = factor;
        int at = 4 * diagonal;
        double within = l[at + 2];
        double t00 = l[at];
        double t10 = 0;
        double t11 = l[at + 3];
        for (int k = at + 4; k < 4 * end; k += 2) {
            t00 -= l[k] * s[k];
            t10 -= l[k + 1] * s[k];
            t11 -= l[k + 1] * s[k + 1];
            s[k] -= within * s[k + 1];
        }
        s[at + 2] = t10 - within * t11;
        s[at] = t00 - within * (t10 + s[at + 2]);
        s[at + 3] = t11;
    }

    /** About the rounding error of v' S v, eps sum(v_i^2 |S_ii|), for one lane of a panel that begins at an index. */
    public double rounding(Panels panels, int panel, int lane, double[] v, int at) {
        int[] pairs = panels.pairs();
        double sum = 0;
        for (int j = panels.start(panel), k = at + lane; j < panels.start(panel + 1); j++, k += 4) {
            int diagonal = 4 * diagonals[pairs[j] >> 1];
            sum += v[k] * v[k] * Math.abs(tiles[diagonal]) + v[k + 2] * v[k + 2] * Math.abs(tiles[diagonal + 3]);
        }
        return Math.ulp(1.0) * sum;
    }

    /**
     * Writes v' S v for the vectors v of a panel, each at its number.
     *
     * @param v the panel, from an index on. One that is no clique is overwritten.
     */
    public void quadraticForms(Panels panels, int panel, double[] v, int at, double[] forms) {
        int[] pairs = panels.pairs();
        int shift = at - 4 * panels.start(panel);
        int clique = panels.cliqueStart(panel);
        int end = panels.start(panel + 1);
        double[] s = tiles;
        double form0 = 0;
        double form1 = 0;
        // With y = L^-1 v on the first pairs, the form is y' D^-1 y and that of what they leave on the others.
        for (int j = panels.start(panel); j < clique; j++) {
            int k = shift + 4 * j;
            int diagonal = 4 * diagonals[pairs[j] >> 1];
            substitute(pairs, j, v, shift);
            form0 += v[k] * v[k] * factor[diagonal] + v[k + 2] * v[k + 2] * factor[diagonal + 3];
            form1 += v[k + 1] * v[k + 1] * factor[diagonal] + v[k + 3] * v[k + 3] * factor[diagonal + 3];
        }
        for (int j = clique; j < end; j++) {
            int own = shift + 4 * j;
            int tile = diagonals[pairs[j] >> 1];
            double x0 = (s[4 * tile] * v[own] + s[4 * tile + 2] * v[own + 2]) / 2;
            double x1 = (s[4 * tile] * v[own + 1] + s[4 * tile + 2] * v[own + 3]) / 2;
            double y0 = (s[4 * tile + 2] * v[own] + s[4 * tile + 3] * v[own + 2]) / 2;
            double y1 = (s[4 * tile + 2] * v[own + 1] + s[4 * tile + 3] * v[own + 3]) / 2;
            int i = j + 1;
            while (i < end) {
                if (rows[++tile] == pairs[i]) {
                    int k = shift + 4 * i++;
                    x0 += s[4 * tile] * v[k] + s[4 * tile + 2] * v[k + 2];
                    x1 += s[4 * tile] * v[k + 1] + s[4 * tile + 2] * v[k + 3];
                    y0 += s[4 * tile + 1] * v[k] + s[4 * tile + 3] * v[k + 2];
                    y1 += s[4 * tile + 1] * v[k + 1] + s[4 * tile + 3] * v[k + 3];
                }
            }
            form0 += 2 * (x0 * v[own] + y0 * v[own + 2]);
            form1 += 2 * (x1 * v[own + 1] + y1 * v[own + 3]);
        }
        forms[panels.vector(panel, 0)] = form0;
        if (panels.lanes(panel) == 2) {
            forms[panels.vector(panel, 1)] = form1;
        }
    }

    /** One column of L^-1 v for both lanes, where tile j of the panels is at {@code shift + 4 j}. */
    private void substitute(int[] pairs, int j, double[] v, int shift) {
        double[] l = factor;
        int column = pattern.column(pairs[j]);
        int own = shift + 4 * j;
        double x0 = v[own];
        double x1 = v[own + 1];
        double y0 = v[own + 2] - l[4 * starts[column] + 2] * x0;
        double y1 = v[own + 3] - l[4 * starts[column] + 2] * x1;
        v[own + 2] = y0;
        v[own + 3] = y1;
        int tile = starts[column] + 1;
        int end = starts[column + 1];
        for (int i = j + 1; tile < end; i++) {
            if (rows[tile] == pairs[i]) {
                int k = shift + 4 * i;
                v[k] -= l[4 * tile] * x0 + l[4 * tile + 1] * y0;
                v[k + 1] -= l[4 * tile] * x1 + l[4 * tile + 1] * y1;
                v[k + 2] -= l[4 * tile + 2] * x0 + l[4 * tile + 3] * y0;
                v[k + 3] -= l[4 * tile + 2] * x1 + l[4 * tile + 3] * y1;
                tile++;
            }
        }
    }
}
