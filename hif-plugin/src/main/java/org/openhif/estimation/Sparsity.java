package org.openhif.estimation;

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
 * Where the gain matrix and its inverse are needed. The blocks of the state come first, then a block of multipliers for
 * each group of constraints.
 */
final class Sparsity {
    private final SparsePattern pattern;
    private final Panels rows;
    private final Panels disturbances;
    private final Jacobian jacobian;
    private final Footprints footprints;
    private final int firstConstraint;
    private final int[] multiplierSlots;

    Sparsity(MeasurementModel model) {
        int[] starts = model.constraintStarts();
        int[] stateSizes = model.layout().sizes();
        int[] sizes = Arrays.copyOf(stateSizes, stateSizes.length + starts.length - 1);
        firstConstraint = starts[0];
        multiplierSlots = new int[model.rows().size() - firstConstraint];
        Map<Panels.Support, int[]> cliques = new LinkedHashMap<>();
        UnaryOperator<int[]> clique = blocks -> cliques.computeIfAbsent(new Panels.Support(blocks), key -> blocks);

        int[][] supports = new int[model.rows().size()][];
        Arrays.setAll(supports, row -> clique.apply(model.rows().support(row, model.phasors())));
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
                union(IntStream.range(causes.start(d), causes.start(d + 1)).map(causes::row), supports)));
        IntStream.range(0, model.grid().buses().size()).forEach(bus -> cliques.computeIfAbsent(
                new Panels.Support(model.neighbourhood(bus)), Panels.Support::blocks));

        BitSet multipliers = new BitSet();
        multipliers.set(stateSizes.length, sizes.length);
        pattern = new SparsePattern(sizes, multipliers, block -> constrained[block], cliques.values());
        rows = new Panels(pattern, supports);
        disturbances = new Panels(pattern, spreads);
        jacobian = new Jacobian(model.rows(), model.phasors(), rows);
        footprints = new Footprints(causes, disturbances, rows, pattern.length());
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
