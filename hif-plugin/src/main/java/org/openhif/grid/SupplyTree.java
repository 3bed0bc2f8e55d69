package org.openhif.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openhif.math.IntList;
import org.openhif.model.Phase;

/**
 * The way from each live bus to its slack bus. A set of phases is a mask, with bit 0 for A. Where the network has a
 * loop or a second source, the tree takes the way with the fewest branches.
 */
public final class SupplyTree {
    public static final int NONE = -1;
    public static final int ALL_PHASES = 7;

    private final Grid grid;
    /** Each bus comes after the one that feeds it. */
    private final int[] order;
    private final int[] feeders;
    private final int[] parents;
    private final BitSet looped = new BitSet();
    /** By a branch of the tree, those beside it that have other phases, as in a bank of single-phase regulators. */
    private final Map<Integer, List<Integer>> banks = new HashMap<>();

    public SupplyTree(Grid grid) {
        this.grid = grid;
        feeders = new int[grid.buses().size()];
        Arrays.fill(feeders, NONE);
        parents = feeders.clone();
        IntList reached = new IntList();
        grid.slackBuses().forEach(reached::add);
        for (int k = 0; k < reached.size(); k++) {
            for (Port port : grid.ports(reached.get(k))) {
                if (port instanceof Port.OfBranch(int branch, int end) && grid.branches().get(branch).paths() > 0) {
                    int far = grid.branches().get(branch).terminals().get(1 - end).bus();
                    if (feeders[far] == NONE && !grid.slackBuses().contains(far)) {
                        feeders[far] = branch;
                        parents[far] = reached.get(k);
                        reached.add(far);
                    }
                }
            }
        }
        order = reached.toArray();
        markLoops();
    }

    /** Each branch outside the tree puts a label on both its ends. Only on its loop do the two not cancel. */
    private void markLoops() {
        SplittableRandom random = new SplittableRandom(1);
        long[] labels = new long[feeders.length];
        for (int index = 0; index < grid.branches().size(); index++) {
            Branch branch = grid.branches().get(index);
            if (branch.paths() > 0 && fedBus(index) == NONE) {
                long label = joinBank(index) ? 0 : random.nextLong();
                branch.terminals().forEach(end -> labels[end.bus()] ^= label);
                looped.set(index);
            }
        }
        grid.injections().stream().filter(Injection::source).forEach(one -> labels[one.bus()] ^= random.nextLong());
        for (int k = order.length - 1; k >= 0 && parents[order[k]] != NONE; k--) {
            looped.set(feeders[order[k]], labels[order[k]] != 0);
            labels[parents[order[k]]] ^= labels[order[k]];
        }
    }

    /** Whether a branch outside the tree only brings a bus further phases from its parent. */
    private boolean joinBank(int branch) {
        int one = grid.branches().get(branch).terminals().getFirst().bus();
        int other = grid.branches().get(branch).terminals().getLast().bus();
        int bus = parents[one] == other ? one : other;
        int parent = one + other - bus;
        return parents[bus] == parent
                && (across(branch, parent, ALL_PHASES, bus) & across(feeders[bus], parent, ALL_PHASES, bus)) == 0
                && banks.computeIfAbsent(feeders[bus], feeder -> new ArrayList<>()).add(branch);
    }

    /** The live buses, each after the one that feeds it. */
    public IntStream buses() {
        return Arrays.stream(order);
    }

    /** The branch that feeds a bus; {@link #NONE} for a slack bus or a dead one. */
    public int feeder(int bus) {
        return feeders[bus];
    }

    /** The bus at the other end of that branch. */
    public int parent(int bus) {
        return parents[bus];
    }

    /** The bus that a branch feeds; {@link #NONE} if it is not in the tree. */
    public int fedBus(int branch) {
        for (Branch.Terminal end : grid.branches().get(branch).terminals()) {
            if (feeders[end.bus()] == branch) {
                return end.bus();
            }
        }
        return NONE;
    }

    /** Whether what lies beyond a branch has another supply too. */
    public boolean isLooped(int branch) {
        return looped.get(branch);
    }

    /** The phases at one bus of a branch or its bank that are joined to some phases at another, or at the same. */
    public int across(int branch, int from, int phases, int to) {
        Branch joining = grid.branches().get(branch);
        int joined = 0;
        for (int unit : banks.getOrDefault(branch, List.of())) {
            joined |= across(unit, from, phases, to);
        }
        for (int path = 0; path < joining.paths(); path++) {
            int here = 0;
            int there = 0;
            for (int c = 0; c < joining.conductors(); c++) {
                int bit = joining.carries(path, c) ? 1 << c % 3 : 0;
                here |= joining.node(c) / 3 == from ? bit : 0;
                there |= joining.node(c) / 3 == to ? bit : 0;
            }
            joined |= (here & phases) == 0 ? 0 : there;
        }
        return joined;
    }

    /** The phases of its parent that feed some phases of a bus. */
    public int up(int bus, int phases) {
        return across(feeders[bus], bus, phases, parents[bus]);
    }

    /** The phase with which a wire arrives at one of its buses. */
    public int phaseAt(Wire wire, int bus) {
        return across(wire.branch(), grid.branches().get(wire.branch()).terminals().getFirst().bus(),
                1 << wire.phase().ordinal(), bus);
    }

    /** The phases of a bus on the way to the source that feed some phases of another; 0 if it is not on the way. */
    public int phasesAbove(int bus, int phases, int above) {
        int reached = phases;
        int at = bus;
        for (; at != above && feeders[at] != NONE; at = parents[at]) {
            reached = up(at, reached);
        }
        return at == above ? reached : 0;
    }

    /** Whether a wire feeds one of some phases of a bus. */
    public boolean feeds(Wire wire, int bus, int phases) {
        int far = fedBus(wire.branch());
        return far != NONE && (phaseAt(wire, far) & phasesAbove(bus, phases, far)) != 0;
    }

    public static int mask(Collection<Phase> phases) {
        int mask = 0;
        for (Phase phase : phases) {
            mask |= 1 << phase.ordinal();
        }
        return mask;
    }

    /** Sums of what is attached to the phases of buses. Add all of it before the first question. */
    public final class Sums {
        /** By bus and set of phases. */
        private final long[] sums = new long[8 * feeders.length];
        private boolean gathered;

        public void add(int bus, int phases, long amount) {
            sums[8 * bus + phases] += amount;
        }

        /** Of all that some phases of a bus feed, at the bus itself too. */
        public long beyond(int bus, int phases) {
            for (int k = order.length - 1; !gathered && k >= 0 && parents[order[k]] != NONE; k--) {
                for (int set = 1; set <= ALL_PHASES; set++) {
                    if (sums[8 * order[k] + set] != 0) {
                        add(parents[order[k]], up(order[k], set), sums[8 * order[k] + set]);
                    }
                }
            }
            gathered = true;
            return IntStream.rangeClosed(1, ALL_PHASES).filter(set -> (set & phases) != 0)
                    .mapToLong(set -> sums[8 * bus + set]).sum();
        }

        /** Of all that a wire feeds; 0 if it is not in the tree. */
        public long beyond(Wire wire) {
            int bus = fedBus(wire.branch());
            return bus == NONE ? 0 : beyond(bus, phaseAt(wire, bus));
        }
    }
}
