package org.openhif.math;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Where the factor of a sparse symmetric matrix is not zero, analysed once for any number of factorisations.
 *
 * <p>The unknowns come in pairs, as the parts of a phasor do, and a pair is named by its first slot in a vector. So the
 * matrix consists of <em>tiles</em> of two by two numbers, each stored by rows. The lower triangle is kept column by
 * column in the order of elimination, and each column begins with its diagonal tile.
 *
 * <p>Block b holds up to {@link #WIDTH} unknowns that are eliminated together, in slots {@code WIDTH * b} onwards. The
 * Lagrange multipliers follow the last block. Each is eliminated right after the last unknown that it constrains, which
 * keeps its pivot negative without any pivoting.
 */
public final class SparsePattern {
    /** The most unknowns in a block: three complex phasors. */
    public static final int WIDTH = 6;

    private final int firstMultiplier;
    /** By column, its first tile; then the number of tiles. */
    private final int[] starts;
    /** By tile, the pair of its row. */
    private final int[] rows;
    /** By half of a pair's slot, its column and its diagonal tile. */
    private final int[] ranks;
    private final int[] diagonals;

    /**
     * @param sizes       the unknowns in each block
     * @param multipliers the number of their pairs
     * @param cliques     ascending sets of pairs within which the matrix may be non-zero. Each pair of multipliers is
     *                    in one, with the unknowns that it constrains.
     * @param last        the blocks that are eliminated after all others
     */
    public SparsePattern(int[] sizes, int multipliers, int[][] cliques, BitSet last) {
        firstMultiplier = WIDTH * sizes.length;
        ranks = new int[firstMultiplier / 2 + multipliers];
        int[] order = order(sizes, cliques, last);
        for (int column = 0; column < order.length; column++) {
            ranks[order[column] / 2] = column;
        }
        int[][] columns = eliminate(order.length, ranks, cliques);
        starts = new int[order.length + 1];
        diagonals = new int[ranks.length];
        for (int column = 0; column < order.length; column++) {
            diagonals[order[column] / 2] = starts[column];
            starts[column + 1] = starts[column] + columns[column].length;
        }
        rows = new int[starts[order.length]];
        for (int column = 0; column < order.length; column++) {
            for (int k = 0; k < columns[column].length; k++) {
                rows[starts[column] + k] = order[columns[column][k]];
            }
        }
    }

    /** The pairs in the order of their elimination. */
    private int[] order(int[] sizes, int[][] cliques, BitSet last) {
        int[] blocks = MinimumFill.order(adjacency(sizes.length, cliques), sizes, last);
        int[] steps = new int[blocks.length];
        for (int step = 0; step < blocks.length; step++) {
            steps[blocks[step]] = step;
        }
        int[][] constraintsAfter = Groups.byKey(cliques.length, c -> {
            int[] clique = cliques[c];
            return clique.length == 0 || clique[clique.length - 1] < firstMultiplier ? -1
                    : Arrays.stream(clique, 0, clique.length - 1).map(pair -> steps[pair / WIDTH]).max().orElse(0);
        }, blocks.length);
        IntList order = new IntList();
        for (int step = 0; step < blocks.length; step++) {
            for (int k = 0; k < sizes[blocks[step]]; k += 2) {
                order.add(WIDTH * blocks[step] + k);
            }
            for (int c : constraintsAfter[step]) {
                order.add(cliques[c][cliques[c].length - 1]);
            }
        }
        return order.toArray();
    }

    /** The neighbours of each block, and itself. */
    private int[][] adjacency(int blocks, int[][] cliques) {
        IntList members = new IntList();
        IntList owners = new IntList();
        for (int c = 0; c < cliques.length; c++) {
            for (int k = 0; k < cliques[c].length && cliques[c][k] < firstMultiplier; k++) {
                if (k == 0 || cliques[c][k] / WIDTH != cliques[c][k - 1] / WIDTH) {
                    members.add(cliques[c][k] / WIDTH);
                    owners.add(c);
                }
            }
        }
        int[][] adjacency = Groups.byKey(members.size(), members::get, blocks);
        IntSet found = new IntSet(blocks);
        for (int block = 0; block < blocks; block++) {
            for (int membership : adjacency[block]) {
                int[] clique = cliques[owners.get(membership)];
                for (int k = 0; k < clique.length && clique[k] < firstMultiplier; k++) {
                    found.add(clique[k] / WIDTH);
                }
            }
            adjacency[block] = found.drain();
        }
        return adjacency;
    }

    /** Symbolic elimination: for each column, itself and the later ones that it is coupled to, fill included. */
    private static int[][] eliminate(int count, int[] ranks, int[][] cliques) {
        int[][] beginning = Groups.byKey(cliques.length, c -> {
            int first = count;
            for (int pair : cliques[c]) {
                first = Math.min(first, ranks[pair / 2]);
            }
            return first;
        }, count + 1);
        int[][] columns = new int[count][];
        int[] firstChild = new int[count];
        int[] nextChild = new int[count];
        Arrays.fill(firstChild, -1);
        IntSet found = new IntSet(count);
        for (int column = 0; column < count; column++) {
            found.add(column);
            for (int c : beginning[column]) {
                for (int pair : cliques[c]) {
                    found.add(ranks[pair / 2]);
                }
            }
            for (int child = firstChild[column]; child >= 0; child = nextChild[child]) {
                for (int k = 1; k < columns[child].length; k++) {
                    found.add(columns[child][k]);
                }
            }
            columns[column] = found.drain();
            if (columns[column].length > 1) {
                nextChild[column] = firstChild[columns[column][1]];
                firstChild[columns[column][1]] = column;
            }
        }
        return columns;
    }

    /** The length of a vector, unused slots included. */
    public int length() {
        return 2 * diagonals.length;
    }

    int firstMultiplier() {
        return firstMultiplier;
    }

    /** The column of a pair, which is its place in the order of elimination. */
    int column(int pair) {
        return ranks[pair / 2];
    }

    int pair(int column) {
        return rows[starts[column]];
    }

    /** Whether the factor has a tile for any two of some ascending columns. It has if the first holds all. */
    boolean isClique(int[] columns, int count) {
        int held = 0;
        if (count > 0) {
            for (int tile = starts[columns[0]]; tile < starts[columns[0] + 1] && held < count; tile++) {
                held += column(rows[tile]) == columns[held] ? 1 : 0;
            }
        }
        return held == count;
    }

    /** Writes the ascending columns that a vector has after its first one is eliminated, and returns their number. */
    int afterFirst(int[] columns, int count, int[] merged) {
        int tile = starts[columns[0]] + 1;
        int end = starts[columns[0] + 1];
        int length = 0;
        int k = 1;
        while (k < count || tile < end) {
            int own = k < count ? columns[k] : Integer.MAX_VALUE;
            int filled = tile < end ? column(rows[tile]) : Integer.MAX_VALUE;
            merged[length++] = Math.min(own, filled);
            k += own <= filled ? 1 : 0;
            tile += filled <= own ? 1 : 0;
        }
        return length;
    }

    int[] starts() {
        return starts;
    }

    int[] rows() {
        return rows;
    }

    int[] diagonals() {
        return diagonals;
    }
}
