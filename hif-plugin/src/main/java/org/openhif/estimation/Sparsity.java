package org.openhif.estimation;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Groups;
import org.openhif.math.IntSet;
import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Jacobian;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where the gain matrix and its Jacobian are not zero. The blocks of the state come first, then those of the random
 * effects, then a pair of multipliers for each panel of constraints.
 */
final class Sparsity {
    private final MeasurementModel model;
    private final RandomEffects.Scope scope;
    private final SparsePattern pattern;
    private final Panels rows;
    private final Jacobian jacobian;
    private final int firstConstraint;
    private final int[] multiplierSlots;
    private final RandomEffects effects;
    /** For each entry of the effects' directions: its row, the slot of its unknown, and its place in the Jacobian. */
    private final int[] effectRows;
    private final int[] effectSlots;
    private final int[] effectPlaces;
    /** By panel of the Jacobian, the entries in it. */
    private final int[][] effectEntries;
    private @Nullable Footprints footprints;

    Sparsity(MeasurementModel model, RandomEffects.Scope scope) {
        this.model = model;
        this.scope = scope;
        effects = new RandomEffects(model, scope);
        effectRows = effects.rows();
        effectSlots = effects.slots();
        firstConstraint = model.firstConstraint();
        Rows all = model.rows();
        multiplierSlots = new int[all.size() - firstConstraint];
        int[] sizes = IntStream.concat(Arrays.stream(model.layout().sizes()), Arrays.stream(effects.blockSizes()))
                .toArray();
        int[] couples = model.couples();
        int[][] entriesOfRow = Groups.byKey(effectRows.length, k -> effectRows[k], all.size());
        int[][] supports = new int[couples.length / 2][];
        int firstMultiplier = SparsePattern.WIDTH * sizes.length;
        int multiplier = firstMultiplier;
        IntSet support = new IntSet(firstMultiplier + 2 * multiplierSlots.length);
        for (int panel = 0; panel < supports.length; panel++) {
            all.addSupport(couples[2 * panel], model.phasors(), support);
            for (int lane = 0; lane < 2 && couples[2 * panel + lane] != Panels.NONE; lane++) {
                int row = couples[2 * panel + lane];
                for (int k : entriesOfRow[row]) {
                    support.add(effectSlots[k] - effectSlots[k] % 2);
                }
                if (row >= firstConstraint) {
                    support.add(multiplier);
                    multiplierSlots[row - firstConstraint] = multiplier + lane;
                }
            }
            multiplier += couples[2 * panel] < firstConstraint ? 0 : 2;
            supports[panel] = support.drain();
        }
        pattern = new SparsePattern(sizes, (multiplier - firstMultiplier) / 2, supports, sourceBlocks(model));
        rows = new Panels(pattern, couples, panel -> supports[panel]);
        jacobian = new Jacobian(all, model.phasors(), rows);
        effectEntries = Groups.byKey(effectRows.length, k -> rows.holding(effectRows[k]), rows.size());
        effectPlaces = new int[effectRows.length];
        Arrays.setAll(effectPlaces, k -> rows.place(effectRows[k], effectSlots[k]));
    }

    /**
     * Elimination runs towards the sources. Of constraints that follow from each other the last is dropped, and in an
     * unearthed zone it then carries a fault's return current. Within a feeder, that would hide the feeder's faults.
     */
    private static BitSet sourceBlocks(MeasurementModel model) {
        BitSet blocks = new BitSet();
        model.grid().slackBuses().stream().flatMapToInt(bus -> IntStream.range(3 * bus, 3 * bus + 3))
                .map(model.layout()::voltage).filter(slot -> slot >= 0)
                .forEach(slot -> blocks.set(slot / SparsePattern.WIDTH));
        return blocks;
    }

    RandomEffects effects() {
        return effects;
    }

    int[] effectRows() {
        return effectRows;
    }

    int[] effectSlots() {
        return effectSlots;
    }

    /** Puts the effects' entries into a panel of the Jacobian. */
    void writeEffects(int panel, double[] entries, double[] out) {
        for (int k : effectEntries[panel]) {
            out[effectPlaces[k]] = entries[k];
        }
    }

    SparsePattern pattern() {
        return pattern;
    }

    /** The rows of the Jacobian. The last tile in a panel of constraints is that of their multipliers. */
    Panels rows() {
        return rows;
    }

    Jacobian jacobian() {
        return jacobian;
    }

    /** Of the disturbances that are tested or are random effects. Analysed when they are first needed. */
    synchronized Footprints footprints() {
        if (footprints == null) {
            Disturbances all = model.disturbances();
            footprints = new Footprints(all, d -> scope == RandomEffects.Scope.CLOCKS_AND_BRANCH_DATA
                    || d < all.faults() || d >= all.firstClock()
                    || model.parameters().get(d - all.faults()).kind().isTested(), rows, pattern);
        }
        return footprints;
    }

    int firstConstraint() {
        return firstConstraint;
    }

    int multiplierSlot(int constraint) {
        return multiplierSlots[constraint - firstConstraint];
    }
}
