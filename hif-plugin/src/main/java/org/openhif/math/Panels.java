package org.openhif.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Sparse vectors packed for the kernels of {@link Front}. Up to six vectors over the same blocks form a panel, stored
 * column by column: entry c of the vector in lane l is at {@code offset + 6 c + l}. A panel belongs to the front of its
 * first block, which holds all its columns.
 */
public final class Panels {
    private static final int LANES = SparsePattern.WIDTH;

    private final List<Panel> all = new ArrayList<>();
    private final Panel[][] byFront;
    private final Panel[] byVector;
    private final int[] lanes;
    private int length;

    /**
     * One panel.
     *
     * @param index     its place in {@link Panels#all}
     * @param vectors   the vector in each lane
     * @param slots     the slot of each column
     * @param positions the position of each column in the front
     */
    public record Panel(int index, int[] vectors, int[] slots, int[] positions, int offset) {
    }

    /** @param supports the blocks of each vector in ascending order, each set within a clique of the pattern */
    public Panels(SparsePattern pattern, int[][] supports) {
        Map<Support, List<Integer>> groups = new LinkedHashMap<>();
        for (int vector = 0; vector < supports.length; vector++) {
            groups.computeIfAbsent(new Support(supports[vector]), key -> new ArrayList<>()).add(vector);
        }
        byVector = new Panel[supports.length];
        lanes = new int[supports.length];
        Map<Integer, List<Support>> waiting = groups.keySet().stream().collect(Collectors.groupingBy(
                support -> support.blocks().length == 0 ? -1 : pattern.inOrder(support.blocks())[0]));
        byFront = new Panel[pattern.blocks()][];
        for (int front : pattern.order()) {
            int first = all.size();
            for (Support support : waiting.getOrDefault(front, List.of())) {
                int[] slots = pattern.slotsOf(pattern.inOrder(support.blocks()));
                add(Objects.requireNonNull(groups.get(support)), slots, pattern.positions(front, slots));
            }
            byFront[front] = all.subList(first, all.size()).toArray(Panel[]::new);
        }
        int[] none = {};
        add(groups.getOrDefault(new Support(none), List.of()), none, none);
    }

    private void add(List<Integer> members, int[] slots, int[] positions) {
        for (int from = 0; from < members.size(); from += LANES) {
            int[] vectors = members.subList(from, Math.min(members.size(), from + LANES)).stream()
                    .mapToInt(Integer::intValue).toArray();
            Panel panel = new Panel(all.size(), vectors, slots, positions, length);
            for (int lane = 0; lane < vectors.length; lane++) {
                byVector[vectors[lane]] = panel;
                lanes[vectors[lane]] = lane;
            }
            all.add(panel);
            length += LANES * slots.length;
        }
    }

    /** In the order of their fronts' elimination, which is also that of their storage. */
    public List<Panel> all() {
        return all;
    }

    /** The panels of a front. A vector without any entry is in none. */
    public Panel[] of(int front) {
        return byFront[front];
    }

    public Panel holding(int vector) {
        return byVector[vector];
    }

    public int lane(int vector) {
        return lanes[vector];
    }

    /** Where a vector's entry for one of its slots is stored. */
    public int place(int vector, int slot) {
        int column = 0;
        while (byVector[vector].slots()[column] != slot) {
            column++;
        }
        return byVector[vector].offset() + LANES * column + lanes[vector];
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
