package org.openhif.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The elimination tree of a sparse symmetric matrix of blocks, analysed once for any number of factorisations.
 *
 * <p>Block b holds up to {@link #WIDTH} unknowns, in slots {@code WIDTH * b} onwards of every vector. Each block is
 * eliminated in its own <em>front</em>: a small dense matrix over its slots, then those of the later blocks that it is
 * coupled to. Blocks of Lagrange multipliers come right after the last unknown that they constrain, which keeps their
 * pivots negative without any pivoting.
 */
public final class SparsePattern {
    /** The most unknowns in a block: three complex phasors. */
    public static final int WIDTH = 6;

    private final int[] sizes;
    private final BitSet multipliers;
    private final int[] order;
    private final int[] rank;
    private final int[] parent;
    private final int[][] slots;
    private final int[][] inParent;

    /**
     * @param sizes       the unknowns in each block
     * @param multipliers the blocks that hold Lagrange multipliers
     * @param constrained for each of those, the blocks that it constrains
     * @param cliques     sets of blocks within which the matrix may be non-zero, and its inverse is wanted
     */
    public SparsePattern(int[] sizes, BitSet multipliers, IntFunction<int[]> constrained, Collection<int[]> cliques) {
        this.sizes = sizes;
        this.multipliers = multipliers;
        int count = sizes.length;
        int[][] adjacency = adjacency(count, cliques);
        int[] sequence = sequence(adjacency, constrained);
        rank = ranks(sequence);
        parent = new int[count];
        int[][] later = eliminate(sequence, adjacency);
        order = postorder(sequence);
        slots = new int[count][];
        inParent = new int[count][];
        for (int block = 0; block < count; block++) {
            slots[block] = slotsOf(IntStream.concat(IntStream.of(block), Arrays.stream(later[block])).toArray());
        }
        for (int block = 0; block < count; block++) {
            int[] separator = Arrays.copyOfRange(slots[block], sizes[block], slots[block].length);
            inParent[block] = parent[block] < 0 ? separator : positions(parent[block], separator);
        }
    }

    private static int[][] adjacency(int count, Collection<int[]> cliques) {
        List<Set<Integer>> graph = Stream.<Set<Integer>>generate(HashSet::new).limit(count).toList();
        for (int[] clique : cliques) {
            List<Integer> members = Arrays.stream(clique).boxed().toList();
            members.forEach(member -> graph.get(member).addAll(members));
        }
        return graph.stream().map(set -> set.stream().mapToInt(Integer::intValue).toArray()).toArray(int[][]::new);
    }

    private int[] sequence(int[][] adjacency, IntFunction<int[]> constrained) {
        int[][] unknowns = new int[adjacency.length][];
        Arrays.setAll(unknowns, block -> multipliers.get(block) ? new int[0]
                : Arrays.stream(adjacency[block]).filter(other -> !multipliers.get(other)).toArray());
        int[] step = ranks(MinimumDegree.order(unknowns));
        int[] turn = new int[adjacency.length];
        Arrays.setAll(turn, block -> multipliers.get(block)
                ? 2 * Arrays.stream(constrained.apply(block)).map(other -> step[other]).max().orElse(0) + 1
                : 2 * step[block]);
        return IntStream.range(0, turn.length).boxed().sorted(Comparator.comparingInt(block -> turn[block]))
                .mapToInt(Integer::intValue).toArray();
    }

    private static int[] ranks(int[] sequence) {
        int[] ranks = new int[sequence.length];
        for (int k = 0; k < sequence.length; k++) {
            ranks[sequence[k]] = k;
        }
        return ranks;
    }

    /** Symbolic elimination: the later blocks that each one is coupled to, fill included. */
    private int[][] eliminate(int[] sequence, int[][] adjacency) {
        int[][] later = adjacency.clone();
        for (int block : sequence) {
            later[block] = inOrder(Arrays.stream(later[block]).filter(other -> rank[other] > rank[block]).toArray());
            parent[block] = later[block].length == 0 ? -1 : later[block][0];
            if (parent[block] >= 0) {
                later[parent[block]] = IntStream.concat(Arrays.stream(later[parent[block]]),
                        Arrays.stream(later[block])).distinct().toArray();
            }
        }
        return later;
    }

    /** An equivalent order in which each subtree is contiguous, so that the open fronts form a stack. */
    private int[] postorder(int[] sequence) {
        int[] subtree = new int[sequence.length];
        for (int block : sequence) {
            subtree[block]++;
            if (parent[block] >= 0) {
                subtree[parent[block]] += subtree[block];
            }
        }
        int[] result = new int[sequence.length];
        int[] free = new int[sequence.length];
        int freeAtRoot = sequence.length - 1;
        for (int k = sequence.length - 1; k >= 0; k--) {
            int block = sequence[k];
            int at = parent[block] < 0 ? freeAtRoot : free[parent[block]];
            result[at] = block;
            free[block] = at - 1;
            if (parent[block] < 0) {
                freeAtRoot -= subtree[block];
            } else {
                free[parent[block]] -= subtree[block];
            }
        }
        return result;
    }

    /** The given blocks, without repeats, in the order of their elimination. */
    int[] inOrder(int[] blocks) {
        return Arrays.stream(blocks).mapToLong(block -> (long) rank[block] << 32 | block).sorted().distinct()
                .mapToInt(key -> (int) key).toArray();
    }

    int[] slotsOf(int[] blocks) {
        int[] result = new int[Arrays.stream(blocks).map(block -> sizes[block]).sum()];
        int at = 0;
        for (int block : blocks) {
            for (int k = 0; k < sizes[block]; k++) {
                result[at++] = WIDTH * block + k;
            }
        }
        return result;
    }

    /** Where slots, given in the order of elimination, stand in a front. */
    int[] positions(int front, int[] wanted) {
        int[] positions = new int[wanted.length];
        int at = 0;
        for (int k = 0; k < wanted.length; k++) {
            while (slots[front][at] != wanted[k]) {
                at++;
            }
            positions[k] = at;
        }
        return positions;
    }

    public int blocks() {
        return sizes.length;
    }

    /** The length of a vector, unused slots included. */
    public int length() {
        return WIDTH * sizes.length;
    }

    public int size(int block) {
        return sizes[block];
    }

    public boolean isMultiplier(int block) {
        return multipliers.get(block);
    }

    int[] order() {
        return order;
    }

    int parent(int block) {
        return parent[block];
    }

    int[] slots(int front) {
        return slots[front];
    }

    int[] inParent(int front) {
        return inParent[front];
    }
}
