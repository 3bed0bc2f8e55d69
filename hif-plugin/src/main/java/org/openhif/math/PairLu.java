package org.openhif.math;

import java.util.Arrays;

/**
 * A sparse matrix of 2 by 2 real blocks with a symmetric pattern, and its LU factors in place. Pivots are the diagonal
 * blocks in a given order, which suits a network's admittances. Vectors hold two numbers for each vertex.
 */
public final class PairLu {
    private final int[] order;
    private final int[] rank;
    /** For each row by rank, the ranks of its columns, ascending, with the fill. */
    private final int[][] columns;
    private final int[] diagonal;
    /** Four numbers a block, by rows. Once factored: L left of the diagonal, the inverse pivot, U on its right. */
    private final double[][] blocks;
    private final double[] work;

    /**
     * @param order     the vertices that take part, as they are to be eliminated
     * @param adjacency the neighbours of every vertex, symmetric, among those that take part
     */
    public PairLu(int[] order, int[][] adjacency) {
        int size = order.length;
        this.order = order.clone();
        rank = new int[adjacency.length];
        for (int row = 0; row < size; row++) {
            rank[order[row]] = row;
        }
        int[][] lower = lowerPattern(adjacency);
        int[] lengths = new int[size];
        diagonal = new int[size];
        for (int row = 0; row < size; row++) {
            diagonal[row] = lower[row].length;
            lengths[row] += lower[row].length + 1;
            for (int column : lower[row]) {
                lengths[column]++;
            }
        }
        columns = new int[size][];
        blocks = new double[size][];
        int[] filled = new int[size];
        for (int row = 0; row < size; row++) {
            columns[row] = Arrays.copyOf(lower[row], lengths[row]);
            columns[row][diagonal[row]] = row;
            filled[row] = diagonal[row] + 1;
            blocks[row] = new double[4 * lengths[row]];
            for (int column : lower[row]) {
                columns[column][filled[column]++] = row;
            }
        }
        work = new double[2 * size];
    }

    /** A row of L holds what lies on the elimination tree's paths from the row's own entries up to it. */
    private int[][] lowerPattern(int[][] adjacency) {
        int size = order.length;
        int[][] lower = new int[size][];
        int[] parent = new int[size];
        int[] seenBy = new int[size];
        int[] found = new int[size];
        for (int row = 0; row < size; row++) {
            parent[row] = -1;
            seenBy[row] = row;
            int count = 0;
            for (int neighbour : adjacency[order[row]]) {
                for (int at = rank[neighbour]; at < row && seenBy[at] != row; at = parent[at]) {
                    seenBy[at] = row;
                    found[count++] = at;
                    if (parent[at] < 0) {
                        parent[at] = row;
                    }
                }
            }
            lower[row] = Arrays.copyOf(found, count);
            Arrays.sort(lower[row]);
        }
        return lower;
    }

    public void clear() {
        for (double[] row : blocks) {
            Arrays.fill(row, 0);
        }
    }

    /** Adds to one number; rows and columns are indexed as the vectors are. */
    public void add(int row, int column, double value) {
        int at = rank[row / 2];
        blocks[at][4 * Arrays.binarySearch(columns[at], rank[column / 2]) + 2 * (row % 2) + column % 2] += value;
    }

    /** Adds the block that multiplies a complex number by re + j im. */
    public void addComplex(int rowVertex, int columnVertex, double re, double im) {
        double[] row = blocks[rank[rowVertex]];
        int at = 4 * Arrays.binarySearch(columns[rank[rowVertex]], rank[columnVertex]);
        row[at] += re;
        row[at + 1] -= im;
        row[at + 2] += im;
        row[at + 3] += re;
    }

    /** Replaces the matrix by its factors. A singular matrix leads to solutions that are not finite. */
    public void factor() {
        int[] position = new int[order.length];
        for (int row = 0; row < order.length; row++) {
            double[] a = blocks[row];
            for (int k = 0; k < columns[row].length; k++) {
                position[columns[row][k]] = 4 * k;
            }
            for (int k = 0; k < diagonal[row]; k++) {
                eliminate(a, 4 * k, columns[row][k], position);
            }
            int d = 4 * diagonal[row];
            double determinant = a[d] * a[d + 3] - a[d + 1] * a[d + 2];
            double first = a[d];
            a[d] = a[d + 3] / determinant;
            a[d + 1] /= -determinant;
            a[d + 2] /= -determinant;
            a[d + 3] = first / determinant;
        }
    }

    private void eliminate(double[] a, int at, int pivot, int[] position) {
        double[] u = blocks[pivot];
        int d = 4 * diagonal[pivot];
        for (int half = 0; half < 4; half += 2) {
            double left = a[at + half] * u[d] + a[at + half + 1] * u[d + 2];
            double right = a[at + half] * u[d + 1] + a[at + half + 1] * u[d + 3];
            a[at + half] = left;
            a[at + half + 1] = right;
            for (int k = diagonal[pivot] + 1; k < columns[pivot].length; k++) {
                int target = position[columns[pivot][k]] + half;
                a[target] -= left * u[4 * k] + right * u[4 * k + 2];
                a[target + 1] -= left * u[4 * k + 1] + right * u[4 * k + 3];
            }
        }
    }

    /** Replaces a right-hand side by the solution; the entries of vertices that take no part stay as they are. */
    public void solve(double[] vector) {
        for (int row = 0; row < order.length; row++) {
            work[2 * row] = vector[2 * order[row]];
            work[2 * row + 1] = vector[2 * order[row] + 1];
            subtract(row, 0, diagonal[row]);
        }
        for (int row = order.length - 1; row >= 0; row--) {
            subtract(row, diagonal[row] + 1, columns[row].length);
            double[] a = blocks[row];
            int d = 4 * diagonal[row];
            double first = a[d] * work[2 * row] + a[d + 1] * work[2 * row + 1];
            double second = a[d + 2] * work[2 * row] + a[d + 3] * work[2 * row + 1];
            work[2 * row] = first;
            work[2 * row + 1] = second;
            vector[2 * order[row]] = first;
            vector[2 * order[row] + 1] = second;
        }
    }

    private void subtract(int row, int from, int to) {
        double[] a = blocks[row];
        for (int k = from; k < to; k++) {
            int column = 2 * columns[row][k];
            work[2 * row] -= a[4 * k] * work[column] + a[4 * k + 1] * work[column + 1];
            work[2 * row + 1] -= a[4 * k + 2] * work[column] + a[4 * k + 3] * work[column + 1];
        }
    }
}
