package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.model.MeasurementType;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns back the readings of a device whose timing is far off. The estimate then gets that angle as a plain sum, so a
 * lost GPS lock stays within its linear range however far the clock runs away.
 */
final class DeviceClocks {
    /** In radians. Under it, the second order of a turn is under 0.02 %. */
    static final double FAR = Math.toRadians(1);
    /** In radians. Loads move no voltage of a feeder this far from where the network file has it. */
    private static final double SWING = Math.toRadians(10);

    private final Hypotheses hypotheses;
    private final int first;
    /** By clock or skew, its angles and its active powers, and the reactive power of each of those. */
    private final int[][] meters;
    private final int[] reactive;
    /** The clocks of each island. */
    private final List<int[]> islands;
    private final int[] skews;
    /** By clock or skew, the angles of its device's voltages. */
    private final int[][] voltageAngles;
    /** By clock or skew, what was taken off its angles: the first while it is trusted, else the second. */
    private final double[] turns;
    private final double[] suspectTurns;
    private final double[] sorted;

    DeviceClocks(Hypotheses hypotheses) {
        this.hypotheses = hypotheses;
        first = hypotheses.firstClock();
        PreparedModel prepared = hypotheses.prepared();
        meters = new int[hypotheses.size() - first][];
        reactive = new int[prepared.meters().size()];
        Arrays.fill(reactive, PreparedModel.NONE);
        for (int clock = 0; clock < meters.length; clock++) {
            int[] rows = hypotheses.rowsOf(first + clock).toArray();
            IntStream.range(0, rows.length).filter(k -> prepared.type(rows[k]) == MeasurementType.P)
                    .forEach(k -> reactive[rows[k]] = rows[k + 1]);
            meters[clock] = Arrays.stream(rows).filter(m -> prepared.type(m) != MeasurementType.Q).toArray();
        }
        skews = IntStream.range(0, meters.length).filter(clock -> hypotheses.isSkew(first + clock)).toArray();
        islands = IntStream.range(0, meters.length).filter(clock -> !hypotheses.isSkew(first + clock)).boxed()
                .collect(Collectors.groupingBy(
                        clock -> prepared.grid().island(hypotheses.disturbance(first + clock).index())))
                .values().stream().map(clocks -> clocks.stream().mapToInt(Integer::intValue).toArray()).toList();
        Map<Integer, List<Integer>> byBus = IntStream.range(0, reactive.length)
                .filter(m -> prepared.type(m) == MeasurementType.VA && !prepared.isResidual(m)).boxed()
                .collect(Collectors.groupingBy(m -> prepared.meters().get(m).bus()));
        voltageAngles = IntStream.range(first, hypotheses.size()).mapToObj(h -> byBus
                .getOrDefault(hypotheses.device(h), List.of()).stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        turns = new double[meters.length];
        suspectTurns = new double[meters.length];
        sorted = new double[reactive.length];
    }

    /**
     * Turns back the clocks. A change of load turns currents too, so a skew is turned back only where it is suspected.
     *
     * @param values    a frame's readings in the users' units, which are changed
     * @param estimates by meter, what the last state expects, in SI units
     * @param lost      the hypotheses of the clocks that are known to be wrong
     * @param skewed    those of the skews that are suspected
     */
    void align(double[] values, IntToDoubleFunction estimates, IntPredicate lost, IntPredicate skewed) {
        Arrays.fill(turns, 0);
        Arrays.fill(suspectTurns, 0);
        for (int[] island : islands) {
            double common = commonTurn(island, values, estimates, lost);
            for (int clock : island) {
                if (isWeak(hypotheses, first + clock) && !lost.test(first + clock)) {
                    // The state would follow such a clock to flows that no feeder carries.
                    double lead = smaller(
                            Targets.wrap(voltageTurn(clock, values, hypotheses.prepared()::nominal) - common),
                            Targets.wrap(positiveSequenceTurn(clock, values) - common));
                    suspectTurns[clock] = turnBack(clock, values, lead - Math.clamp(lead, -SWING, SWING));
                }
                (lost.test(first + clock) ? suspectTurns : turns)[clock] =
                        turnBack(clock, values, agreedTurn(meters[clock], values, estimates, common));
            }
        }
        for (int skew : skews) {
            if (skewed.test(first + skew)) {
                suspectTurns[skew] = turnBack(skew, values, agreedTurn(meters[skew], values, estimates,
                        voltageTurn(skew, values, estimates)));
            }
        }
    }

    /** Whether the other meters hardly check a clock. */
    static boolean isWeak(Hypotheses hypotheses, int h) {
        return !hypotheses.isTestable(h) || hypotheses.deviation(h) > FAR;
    }

    /** All angles may have turned together. Most devices are right, so their median is that common turn. */
    private double commonTurn(int[] island, double[] values, IntToDoubleFunction estimates, IntPredicate lost) {
        double some = Double.NaN;
        int count = 0;
        for (int clock : island) {
            for (int k = 0; !lost.test(first + clock) && k < meters[clock].length; k++) {
                double lead = lead(meters[clock][k], values, estimates, 0);
                if (!Double.isNaN(lead)) {
                    some = Double.isNaN(some) ? lead : some;
                    sorted[count++] = Targets.wrap(lead - some);
                }
            }
        }
        return some + agreedTurn(count);
    }

    /** How far the voltages of a clock's or skew's device have turned. */
    private double voltageTurn(int clock, double[] values, IntToDoubleFunction from) {
        int[] angles = voltageAngles[clock];
        double some = Arrays.stream(angles).mapToDouble(m -> lead(m, values, from, 0)).filter(Double::isFinite)
                .findFirst().orElse(Double.NaN);
        return some + agreedTurn(angles, values, from, some);
    }

    /** The same against the network file, for their positive sequence. A displaced neutral does not turn that. */
    private double positiveSequenceTurn(int clock, double[] values) {
        PreparedModel prepared = hypotheses.prepared();
        double x = 0;
        double y = 0;
        for (int m : voltageAngles[clock]) {
            double lead = lead(m, values, prepared::nominal, 0);
            double size = prepared.partner(m) == PreparedModel.NONE ? 1 : values[prepared.partner(m)];
            if (!Double.isNaN(lead + size)) {
                x += size * Math.cos(lead);
                y += size * Math.sin(lead);
            }
        }
        return x == 0 && y == 0 ? Double.NaN : Math.atan2(y, x);
    }

    /** In magnitude; the first if the second is NaN. */
    private static double smaller(double one, double other) {
        return Math.abs(other) < Math.abs(one) ? other : one;
    }

    /** By how much a meter's angle, or the current of its power, is ahead of the estimate and a common turn. */
    private double lead(int m, double[] values, IntToDoubleFunction estimates, double common) {
        if (hypotheses.prepared().isResidual(m)) {
            return Double.NaN; // its angle is wild
        }
        int q = reactive[m];
        return Targets.wrap(q == PreparedModel.NONE ? Math.toRadians(values[m]) - estimates.applyAsDouble(m) - common
                : Math.atan2(estimates.applyAsDouble(q), estimates.applyAsDouble(m))
                - Math.atan2(values[q], values[m]));
    }

    /** Turns a clock's readings back, unless the angle is small, and gives what was taken off. */
    private double turnBack(int clock, double[] values, double turn) {
        if (!(Math.abs(turn) > FAR)) {
            return 0;
        }
        for (int m : meters[clock]) {
            if (reactive[m] == PreparedModel.NONE) {
                values[m] -= Math.toDegrees(turn);
            } else {
                double p = values[m];
                values[m] = p * Math.cos(turn) - values[reactive[m]] * Math.sin(turn);
                values[reactive[m]] = p * Math.sin(turn) + values[reactive[m]] * Math.cos(turn);
            }
        }
        return turn;
    }

    private double agreedTurn(int[] angles, double[] values, IntToDoubleFunction from, double common) {
        int count = 0;
        for (int m : angles) {
            // Half a turn, as of a reversed transformer, must not fall apart into its two signs.
            sorted[count] = Targets.wrap(lead(m, values, from, common) - Targets.SEAM) + Targets.SEAM;
            count += Double.isNaN(sorted[count]) ? 0 : 1;
        }
        return agreedTurn(count);
    }

    /** The largest turn that more than half of the angles show. */
    private double agreedTurn(int count) {
        Arrays.sort(sorted, 0, count);
        return count == 0 ? 0 : Math.clamp(0.0, sorted[(count - 1) / 2], sorted[count / 2]);
    }

    /** Adds the turns that are kept out of the estimate to the angles that stand in an array from an index on. */
    void addSuspectTurns(double[] clockAngles, int from) {
        for (int clock = 0; clock < turns.length; clock++) {
            clockAngles[from + clock] += suspectTurns[clock];
        }
    }

    /** What was taken off each trusted clock's angles in the last frame, in radians. */
    double[] turns() {
        return turns;
    }

    /** Adds a multiple of each clock's angle, which stand in an array from an index on, to its rows. */
    void spread(double factor, double[] clockAngles, int from, double[] rows) {
        for (int clock = 0; clock < meters.length; clock++) {
            if (clockAngles[from + clock] != 0) {
                hypotheses.addDirection(first + clock, factor * clockAngles[from + clock], rows);
            }
        }
    }
}
