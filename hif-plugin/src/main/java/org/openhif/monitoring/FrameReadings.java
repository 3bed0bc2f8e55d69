package org.openhif.monitoring;

import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.math.Vectors;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A frame's readings on their way into the estimate: checked, on one clock, and with their gaps filled. */
final class FrameReadings {
    /** Under this share of their nominal values, voltages are those of a dead feeder. */
    static final double DEAD = 0.2;
    /** In SI units. No network has such a value: it is a historian's mark for a missing one, such as 1e30. */
    private static final double NO_READING = 1e11;

    private final Linearisation problem;
    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Targets targets;
    private final DeviceClocks clocks;
    private final Gaps gaps;
    /** By meter, the magnitude from which its reading counts as missing, in its own unit. */
    private final double[] largest;
    private final int[] voltages;
    /** In the users' units: as they came, as they were loaded, and the same of the frame before. */
    private final double[] given;
    private double[] loaded;
    private double[] previous;

    FrameReadings(Linearisation problem) {
        this.problem = problem;
        fit = problem.fit();
        prepared = fit.prepared();
        targets = fit.targets();
        clocks = new DeviceClocks(problem.hypotheses());
        gaps = new Gaps(prepared);
        int meters = prepared.meters().size();
        // A pseudo-measurement does not follow its load, so every load change would look like a fault.
        largest = IntStream.range(0, meters).mapToDouble(m -> prepared.measurement(m).origin() == Origin.METER
                ? NO_READING / Meter.unit(prepared.type(m)) : 0).toArray();
        voltages = IntStream.range(0, meters)
                .filter(m -> prepared.type(m) == MeasurementType.V && !prepared.isResidual(m)
                        && prepared.nominal(m) > 0).toArray();
        given = new double[meters];
        loaded = new double[meters];
        previous = new double[meters];
    }

    /** Takes the next frame. The estimate has the last until it is {@linkplain #load loaded}. */
    void hear(Frame frame) {
        double[] spare = previous;
        previous = loaded;
        loaded = spare;
        double[] values = frame.values();
        for (int m = 0; m < given.length; m++) {
            given[m] = Math.abs(values[m]) < largest[m] ? values[m] : Double.NaN;
        }
        gaps.hear(given, frame.time());
    }

    /** Uses just the meters that have a reading in this frame. */
    void bridgeNone() {
        gaps.bridgeNone(given);
    }

    /**
     * Hands the frame to the estimate.
     *
     * @param hasState whether there is an estimate to set the clocks by
     * @param skewed   the hypotheses of the skews that are suspected
     */
    void load(boolean hasState, IntPredicate skewed) {
        Vectors.copy(given, loaded);
        if (hasState) {
            clocks.align(loaded, fit::value, problem.aside().clocks()::get, skewed);
        }
        gaps.fill(loaded);
        targets.load(loaded);
    }

    /** Hands it the frame before again. */
    void loadPrevious() {
        gaps.fill(previous);
        targets.load(previous);
    }

    /** Whether the frame that is loaded shows a feeder without voltage. */
    boolean areDead() {
        boolean low = false;
        for (int m : voltages) {
            if (targets.values()[m] > DEAD * prepared.nominal(m)) {
                return false;
            }
            low |= targets.isOn(m);
        }
        return low;
    }

    /** Whether the voltages of a block are those of now. A fault's current follows them, and so does its trace. */
    boolean isNear(Block block) {
        return voltages()
                .noneMatch(m -> Math.abs(block.reading(m) - targets.values()[m]) > leeway(m)
                        && Math.abs(block.reading(m) - fit.value(m)) > leeway(m));
    }

    private double leeway(int voltage) {
        return Linearisation.DRIFT_SHARE * prepared.nominal(voltage);
    }

    /** The meters of the phases' voltage magnitudes. */
    IntStream voltages() {
        return Arrays.stream(voltages);
    }

    /** A number that differs between feeders and frames as their noise does, and is the same in every replay. */
    int hash() {
        return Arrays.hashCode(given);
    }

    DeviceClocks clocks() {
        return clocks;
    }

    Gaps gaps() {
        return gaps;
    }
}
