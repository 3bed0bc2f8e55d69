package org.openhif.estimation;

import org.openhif.math.IntList;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Parameter;
import org.openhif.metering.Phasors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Errors of clocks and branch data as further unknowns of a {@link Gain}, each with a normal prior about zero. They
 * give the readings the covariance R + A P A' while every matrix stays sparse. An unknown is kept in units of its prior
 * deviation, and those of one branch or device share a block.
 */
public final class RandomEffects {
    private final Disturbances disturbances;
    private final List<Effect> all = new ArrayList<>();
    private final IntList blockSizes = new IntList();
    private int entries;

    /** Which errors are unknowns. */
    public enum Scope {
        NONE, CLOCKS, CLOCKS_AND_BRANCH_DATA
    }

    /**
     * One unknown.
     *
     * @param slot  its place in a solution
     * @param start where the entries of its direction begin, in an array of all
     */
    public record Effect(int disturbance, Disturbances.Shape shape, int slot, int start) {
    }

    RandomEffects(MeasurementModel model, Scope scope) {
        disturbances = model.disturbances();
        int first = switch (scope) {
            case NONE -> disturbances.size();
            case CLOCKS -> disturbances.firstClock();
            case CLOCKS_AND_BRANCH_DATA -> disturbances.faults();
        };
        int block = model.layout().sizes().length - 1;
        int used = 0;
        int owner = -1;
        for (int d = first; d < disturbances.size(); d++) {
            Parameter parameter = d < disturbances.firstClock() ? model.parameters().get(d - disturbances.faults())
                    : null;
            int parts = parameter != null && parameter.kind().isComplex() ? 2 : 1;
            int own = parameter == null ? -2 - disturbances.get(d).index() : parameter.branch();
            if (own != owner || used + parts > SparsePattern.WIDTH) {
                endBlock(used);
                block++;
                used = 0;
                owner = own;
            }
            for (int part = 0; part < parts; part++) {
                all.add(new Effect(d, part == 0 ? Disturbances.Shape.PLAIN : Disturbances.Shape.QUADRATURE,
                        SparsePattern.WIDTH * block + used++, entries));
                entries += disturbances.start(d + 1) - disturbances.start(d);
            }
        }
        endBlock(used);
    }

    private void endBlock(int size) {
        if (size > 0) {
            blockSizes.add(size);
        }
    }

    List<Effect> all() {
        return all;
    }

    /** Of the blocks that follow those of the state. */
    int[] blockSizes() {
        return blockSizes.toArray();
    }

    /** The row of each entry of all directions. */
    int[] rows() {
        int[] rows = new int[entries];
        for (Effect effect : all) {
            int first = disturbances.start(effect.disturbance());
            for (int k = 0; k < length(effect); k++) {
                rows[effect.start() + k] = disturbances.row(first + k);
            }
        }
        return rows;
    }

    /** The slot of each entry's unknown. */
    int[] slots() {
        int[] slots = new int[entries];
        all.forEach(effect -> Arrays.fill(slots, effect.start(), effect.start() + length(effect), effect.slot()));
        return slots;
    }

    private int length(Effect effect) {
        return disturbances.start(effect.disturbance() + 1) - disturbances.start(effect.disturbance());
    }

    /** Writes each direction times its prior deviation. */
    void write(Uncertainty uncertainty, Phasors network, double[] slopes, double[] values) {
        double[] scratch = all.isEmpty() ? values : disturbances.newEntries();
        for (Effect effect : all) {
            int d = effect.disturbance();
            double deviation = uncertainty.deviations().applyAsDouble(effect);
            disturbances.direction(d, effect.shape(), network, uncertainty.phasors(), slopes, scratch);
            for (int k = disturbances.start(d); k < disturbances.start(d + 1); k++) {
                values[effect.start() + k - disturbances.start(d)] = deviation * scratch[k];
            }
        }
    }
}
