package org.openhif.math;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Sparse vectors packed for the kernels. Two vectors form the <em>lanes</em> of a panel, which has a tile for each pair
 * of unknowns in them, in the order of elimination. A tile has both lanes of the pair's first slot, then of the other.
 *
 * <p>The inverse is known only within the cliques of the factor. A panel that is no clique gets the further pairs that
 * forward substitution fills, until its last ones are.
 */
public final class Panels {
    /** The vector of an empty lane. */
    public static final int NONE = -1;

    private final int[] vectors;
    /** By vector, twice its panel plus its lane. */
    private final int[] lanes;
    /** By panel, its first tile, and the one from which on it is a clique. */
    private final int[] starts;
    private final int[] cliqueStarts;
    private final int[] pairs;
    private final int widest;

    /** A key by its content. */
    private record Key(int[] numbers) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key that && Arrays.equals(numbers, that.numbers);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(numbers);
        }
    }

    /**
     * @param vectors  as from {@link #couple}
     * @param supports the pairs of each panel, without repeats
     */
    public Panels(SparsePattern pattern, int[] vectors, IntFunction<int[]> supports) {
        this.vectors = vectors;
        lanes = new int[Arrays.stream(vectors).max().orElse(NONE) + 1];
        for (int lane = 0; lane < vectors.length; lane++) {
            if (vectors[lane] != NONE) {
                lanes[vectors[lane]] = lane;
            }
        }
        starts = new int[size() + 1];
        cliqueStarts = new int[size()];
        IntList found = new IntList();
        int[] columns = new int[pattern.starts().length];
        int[] merged = new int[columns.length];
        int most = 0;
        for (int panel = 0; panel < size(); panel++) {
            int count = 0;
            for (int pair : supports.apply(panel)) {
                columns[count++] = pattern.column(pair);
            }
            Arrays.sort(columns, 0, count);
            while (!pattern.isClique(columns, count)) {
                found.add(pattern.pair(columns[0]));
                count = pattern.afterFirst(columns, count, merged);
                System.arraycopy(merged, 0, columns, 0, count);
            }
            cliqueStarts[panel] = found.size();
            for (int k = 0; k < count; k++) {
                found.add(pattern.pair(columns[k]));
            }
            starts[panel + 1] = found.size();
            most = Math.max(most, found.size() - starts[panel]);
        }
        pairs = found.toArray();
        widest = most;
    }

    /** Puts vectors with equal keys together: two numbers for each panel, in the order of the first ones. */
    public static int[] couple(IntStream numbers, IntFunction<int[]> keys) {
        int[] all = numbers.toArray();
        int[] vectors = new int[2 * all.length];
        Map<Key, Integer> emptyLanes = new HashMap<>();
        int length = 0;
        for (int vector : all) {
            Key key = new Key(keys.apply(vector));
            Integer lane = emptyLanes.remove(key);
            if (lane != null) {
                vectors[lane] = vector;
            } else {
                vectors[length++] = vector;
                emptyLanes.put(key, length);
                vectors[length++] = NONE;
            }
        }
        return Arrays.copyOf(vectors, length);
    }

    public int size() {
        return vectors.length / 2;
    }

    /** How many vectors a panel has. */
    public int lanes(int panel) {
        return vectors[2 * panel + 1] == NONE ? 1 : 2;
    }

    /** The vector in lane 0 or 1. Only the second may be {@link #NONE}. */
    public int vector(int panel, int lane) {
        return vectors[2 * panel + lane];
    }

    public int holding(int vector) {
        return lanes[vector] >> 1;
    }

    public int lane(int vector) {
        return lanes[vector] & 1;
    }

    /** The first tile of a panel; that of the next one ends it. */
    public int start(int panel) {
        return starts[panel];
    }

    int cliqueStart(int panel) {
        return cliqueStarts[panel];
    }

    /** By tile. */
    public int[] pairs() {
        return pairs;
    }

    /** Where a vector's entry for one of its slots is, in an array for all panels. */
    public int place(int vector, int slot) {
        int tile = starts[holding(vector)];
        while (pairs[tile] != slot - slot % 2) {
            tile++;
        }
        return 4 * tile + 2 * (slot % 2) + lane(vector);
    }

    /** An array for all panels, each at four times its {@link #start}. */
    public double[] newValues() {
        return new double[4 * pairs.length];
    }

    /** An array for any one panel. */
    public double[] newPanel() {
        return new double[4 * widest];
    }
}
