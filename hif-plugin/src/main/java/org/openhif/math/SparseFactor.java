package org.openhif.math;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A symmetric matrix [G C'; C 0], which is summed up and then replaced by its factors L D L'. A workspace for one
 * thread, which allocates nothing after its construction. EJML has no indefinite sparse factorisation.
 *
 * <p>L has ones on its diagonal. A diagonal tile holds 1/d of its first slot, nothing, the entry of L, and 1/d of its
 * second slot. The kernels are written out for one tile, so that it stays in registers.
 */
public final class SparseFactor {
    private final SparsePattern pattern;
    private final int[] starts;
    private final int[] rows;
    private final int[] diagonals;
    private final double[] tiles;
    private final BitSet deficient = new BitSet();

    public SparseFactor(SparsePattern pattern) {
        this.pattern = pattern;
        starts = pattern.starts();
        rows = pattern.rows();
        diagonals = pattern.diagonals();
        tiles = new double[4 * rows.length];
    }

    /** Begins a new matrix. */
    public void clear() {
        Arrays.fill(tiles, 0);
    }

    public void addToDiagonal(int slot, double value) {
        tiles[4 * diagonals[slot / 2] + 3 * (slot % 2)] += value;
    }

    /** Adds w v v' for both vectors v of a panel that is a clique, given the values of all panels. */
    public void addProducts(Panels panels, int panel, double[] values, double w0, double w1) {
        addProducts(panels.pairs(), values, panels.start(panel), panels.start(panel + 1), w0, w1);
    }

    private void addProducts(int[] pairs, double[] v, int from, int to, double w0, double w1) {
        double[] m = tiles;
        for (int j = from; j < to; j++) {
            double a0 = w0 * v[4 * j];
            double a1 = w1 * v[4 * j + 1];
            double b0 = w0 * v[4 * j + 2];
            double b1 = w1 * v[4 * j + 3];
            int i = j;
            for (int tile = diagonals[pairs[j] >> 1]; i < to; tile++) {
                if (rows[tile] == pairs[i]) {
                    double x0 = v[4 * i];
                    double x1 = v[4 * i + 1];
                    double y0 = v[4 * i + 2];
                    double y1 = v[4 * i + 3];
                    m[4 * tile] += x0 * a0 + x1 * a1;
                    m[4 * tile + 1] += x0 * b0 + x1 * b1;
                    m[4 * tile + 2] += y0 * a0 + y1 * a1;
                    m[4 * tile + 3] += y0 * b0 + y1 * b1;
                    i++;
                }
            }
        }
    }

    /**
     * Factorises what has been added.
     *
     * @param tolerances   for each slot, the magnitude under which its pivot counts as zero
     * @param replacements the magnitude that such a pivot gets; infinite to hold its unknown at zero
     */
    public void factorise(double[] tolerances, double[] replacements) {
        deficient.clear();
        for (int column = 0; column + 1 < starts.length; column++) {
            eliminate(starts[column], starts[column + 1], tolerances, replacements);
        }
    }

    private void eliminate(int diagonal, int end, double[] tolerances, double[] replacements) {
        double[] m = tiles;
        int at = 4 * diagonal;
        double d0 = pivot(rows[diagonal], m[at], tolerances, replacements);
        double inverse0 = 1 / d0;
        double l = m[at + 2] * inverse0;
        double d1 = pivot(rows[diagonal] + 1, m[at + 3] - l * m[at + 2], tolerances, replacements);
        double inverse1 = 1 / d1;
        m[at] = inverse0;
        m[at + 2] = l;
        m[at + 3] = inverse1;
        for (int k = at + 4; k < 4 * end; k += 2) {
            m[k + 1] = (m[k + 1] - l * m[k]) * inverse1;
            m[k] *= inverse0;
        }
        addProducts(rows, m, diagonal + 1, end, inverse0 == 0 ? 0 : -d0, inverse1 == 0 ? 0 : -d1);
    }

    private double pivot(int slot, double value, double[] tolerances, double[] replacements) {
        double sign = slot < pattern.firstMultiplier() ? 1 : -1;
        if (sign * value > tolerances[slot]) {
            return value;
        }
        deficient.set(slot);
        return sign * replacements[slot];
    }

    /** The slots whose pivots were replaced in the last factorisation. */
    public BitSet deficient() {
        return deficient;
    }

    /** Replaces a right-hand side by the solution. */
    public void solve(double[] x) {
        for (int column = 0; column + 1 < starts.length; column++) {
            forward(starts[column], starts[column + 1], x);
        }
        for (int column = starts.length - 2; column >= 0; column--) {
            backward(starts[column], starts[column + 1], x);
        }
    }

    /** One column of D^-1 L^-1 x. */
    private void forward(int diagonal, int end, double[] x) {
        double[] l = tiles;
        int own = rows[diagonal];
        double y0 = x[own];
        double y1 = x[own + 1] - l[4 * diagonal + 2] * y0;
        x[own] = y0 * l[4 * diagonal];
        x[own + 1] = y1 * l[4 * diagonal + 3];
        for (int tile = diagonal + 1; tile < end; tile++) {
            int pair = rows[tile];
            x[pair] -= l[4 * tile] * y0 + l[4 * tile + 1] * y1;
            x[pair + 1] -= l[4 * tile + 2] * y0 + l[4 * tile + 3] * y1;
        }
    }

    /** One column of L'^-1 x. The unknowns that were found last are used last. */
    private void backward(int diagonal, int end, double[] x) {
        double[] l = tiles;
        int own = rows[diagonal];
        double x0 = x[own];
        double x1 = x[own + 1];
        for (int tile = end - 1; tile > diagonal; tile--) {
            int pair = rows[tile];
            x0 -= l[4 * tile] * x[pair] + l[4 * tile + 2] * x[pair + 1];
            x1 -= l[4 * tile + 1] * x[pair] + l[4 * tile + 3] * x[pair + 1];
        }
        x[own] = x0 - l[4 * diagonal + 2] * x1;
        x[own + 1] = x1;
    }

    SparsePattern pattern() {
        return pattern;
    }

    double[] tiles() {
        return tiles;
    }
}
