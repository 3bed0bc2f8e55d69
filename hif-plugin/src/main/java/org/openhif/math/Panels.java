package org.openhif.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sparse vectors packed for the kernels of {@link Front}. Up to six vectors over the same blocks form a panel, stored
 * column by column: entry c of the vector in lane l is at {@code offset + 6 c + l}. A panel belongs to the front of its
 * first block, which holds all its columns.
 */
public final class Panels {
    private static final int LANES = SparsePattern.WIDTH;
    private static final Panel[] NONE = {};

    private final Panel[][] byFront;
    private final Panel[] byVector;
    private final int[] offsets;
    private final int length;

    /**
     * One panel.
     *
     * @param vectors   the vector in each lane
     * @param slots     the slot of each column
     * @param positions the position of each column in the front
     */
    public record Panel(int[] vectors, int[] slots, int[] positions, int offset) {
    }

    /** @param supports the blocks of each vector in ascending order, each set within a clique of the pattern */
    public Panels(SparsePattern pattern, int[][] supports) {
        Map<Support, List<Integer>> groups = new LinkedHashMap<>();
        for (int vector = 0; vector < supports.length; vector++) {
            groups.computeIfAbsent(new Support(supports[vector]), key -> new ArrayList<>()).add(vector);
        }
        byFront = new Panel[pattern.blocks()][];
        Arrays.fill(byFront, NONE);
        byVector = new Panel[supports.length];
        offsets = new int[supports.length];
        int offset = 0;
        for (Map.Entry<Support, List<Integer>> group : groups.entrySet()) {
            int[] blocks = pattern.inOrder(group.getKey().blocks());
            int[] slots = pattern.slotsOf(blocks);
            int[] positions = blocks.length == 0 ? slots : pattern.positions(blocks[0], slots);
            int[] members = group.getValue().stream().mapToInt(Integer::intValue).toArray();
            for (int from = 0; from < members.length; from += LANES) {
                int[] vectors = Arrays.copyOfRange(members, from, Math.min(members.length, from + LANES));
                Panel panel = new Panel(vectors, slots, positions, offset);
                for (int lane = 0; lane < vectors.length; lane++) {
                    byVector[vectors[lane]] = panel;
                    offsets[vectors[lane]] = offset + lane;
                }
                if (blocks.length > 0) {
                    byFront[blocks[0]] = Arrays.copyOf(byFront[blocks[0]], byFront[blocks[0]].length + 1);
                    byFront[blocks[0]][byFront[blocks[0]].length - 1] = panel;
                }
                offset += LANES * slots.length;
            }
        }
        length = offset;
    }

    /** The panels of a front. A vector without any entry is in none. */
    public Panel[] of(int front) {
        return byFront[front];
    }

    /** The slots of a vector's entries. */
    public int[] slots(int vector) {
        return byVector[vector].slots();
    }

    /** Where a vector's first entry is stored; the next ones follow six apart. */
    public int offset(int vector) {
        return offsets[vector];
    }

    /** The size of an array that stores all panels. */
    public int length() {
        return length;
    }

    /** A set of blocks in ascending order, as a key. */
    public record Support(int[] blocks) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Support that && Arrays.equals(blocks, that.blocks);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(blocks);
        }
    }
}
