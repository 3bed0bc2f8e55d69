package org.openhif.estimation;

import org.openhif.math.Groups;
import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Jacobian;
import org.openhif.metering.MeasurementModel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Where the gain matrix and its inverse are needed. The blocks of the state come first, then those of the random
 * effects, then a block of multipliers for each group of constraints.
 */
final class Sparsity {
    private final SparsePattern pattern;
    private final Panels rows;
    private final Panels disturbances;
    private final Jacobian jacobian;
    private final Footprints footprints;
    private final int firstConstraint;
    private final int[] multiplierSlots;
    private final int stateBlocks;
    private final RandomEffects effects;
    /** For each entry of the effects' directions: its row, the slot of its unknown, and its place in the Jacobian. */
    private final int[] effectRows;
    private final int[] effectSlots;
    private final int[] effectPlaces;
    /** By panel of the Jacobian, the entries in it. */
    private final int[][] effectEntries;

    Sparsity(MeasurementModel model, RandomEffects.Scope scope) {
        effects = new RandomEffects(model, scope);
        stateBlocks = model.layout().sizes().length;
        effectRows = effects.rows();
        effectSlots = effects.slots();
        int[] starts = model.constraintStarts();
        int[] stateSizes = IntStream.concat(Arrays.stream(model.layout().sizes()), Arrays.stream(effects.blockSizes()))
                .toArray();
        int[] sizes = Arrays.copyOf(stateSizes, stateSizes.length + starts.length - 1);
        firstConstraint = starts[0];
        multiplierSlots = new int[model.rows().size() - firstConstraint];
        Map<Panels.Support, int[]> cliques = new LinkedHashMap<>();
        UnaryOperator<int[]> clique = blocks -> cliques.computeIfAbsent(new Panels.Support(blocks), key -> blocks);

        int[][] supports = new int[model.rows().size()][];
        int[][] entriesOfRow = Groups.byKey(effectRows.length, k -> effectRows[k], supports.length);
        Arrays.setAll(supports, row -> clique.apply(IntStream.concat(
                Arrays.stream(model.rows().support(row, model.phasors())),
                Arrays.stream(entriesOfRow[row]).map(k -> effectSlots[k] / SparsePattern.WIDTH).distinct()).toArray()));
        int[][] constrained = new int[sizes.length][];
        for (int group = 0; group + 1 < starts.length; group++) {
            int block = stateSizes.length + group;
            sizes[block] = starts[group + 1] - starts[group];
            constrained[block] = union(IntStream.range(starts[group], starts[group + 1]), supports);
            int[] all = clique.apply(
                    IntStream.concat(Arrays.stream(constrained[block]), IntStream.of(block)).toArray());
            for (int k = 0; k < sizes[block]; k++) {
                supports[starts[group] + k] = all;
                multiplierSlots[starts[group] + k - firstConstraint] = SparsePattern.WIDTH * block + k;
            }
        }
        Disturbances causes = model.disturbances();
        int[][] spreads = new int[causes.size()][];
        Arrays.setAll(spreads, d -> clique.apply(
                union(causes.rows(d), supports)));
        IntStream.range(0, model.grid().buses().size()).forEach(bus -> cliques.computeIfAbsent(
                new Panels.Support(model.neighbourhood(bus)), Panels.Support::blocks));

        BitSet multipliers = new BitSet();
        multipliers.set(stateSizes.length, sizes.length);
        pattern = new SparsePattern(sizes, multipliers, block -> constrained[block], cliques.values());
        rows = new Panels(pattern, supports);
        disturbances = new Panels(pattern, spreads);
        jacobian = new Jacobian(model.rows(), model.phasors(), rows);
        footprints = new Footprints(causes, disturbances, rows, pattern.length());
        effectEntries = Groups.byKey(effectRows.length, k -> rows.holding(effectRows[k]).index(), rows.all().size());
        effectPlaces = IntStream.range(0, effectRows.length).map(k -> rows.place(effectRows[k], effectSlots[k]))
                .toArray();
    }

    RandomEffects effects() {
        return effects;
    }

    boolean isEffect(int block) {
        return block >= stateBlocks && !pattern.isMultiplier(block);
    }

    int[] effectRows() {
        return effectRows;
    }

    int[] effectSlots() {
        return effectSlots;
    }

    /** Puts the effects' entries into a panel of the Jacobian. */
    void writeEffects(Panels.Panel panel, double[] entries, double[] out) {
        for (int k : effectEntries[panel.index()]) {
            out[effectPlaces[k]] = entries[k];
        }
    }

    private static int[] union(IntStream rows, int[][] supports) {
        return rows.flatMap(row -> Arrays.stream(supports[row])).sorted().distinct().toArray();
    }

    SparsePattern pattern() {
        return pattern;
    }

    /** The rows of the Jacobian. A group of constraints is one panel, whose last columns are its multipliers. */
    Panels rows() {
        return rows;
    }

    /** For each disturbance, all that its rows depend on. */
    Panels disturbances() {
        return disturbances;
    }

    Jacobian jacobian() {
        return jacobian;
    }

    Footprints footprints() {
        return footprints;
    }

    int firstConstraint() {
        return firstConstraint;
    }

    int multiplierSlot(int constraint) {
        return multiplierSlots[constraint - firstConstraint];
    }
}
