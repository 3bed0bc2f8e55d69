package org.openhif.io.csv;

import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Compares readings with those that the network's own loads would give, to catch a wrong unit or sign. */
public final class ReadingHints {
    /** Loads are rarely this many times above or below those of the network file. */
    private static final double LOAD_RANGE = 10;
    /** As a share of the largest flow. */
    private static final double SMALL_FLOW = 0.1;
    private static final double SQRT_3 = Math.sqrt(3);
    private static final int FEWEST_FOR_A_PATTERN = 3;
    /** Standard deviations under which a value may be noise alone. */
    private static final double NOISE = 5;

    private final MeterPlan plan;
    private final double[] readings;
    private final double[] nominal;
    private final List<String> hints = new ArrayList<>();

    private record Site(String element, int side, MeasuredPhase phase) {
    }

    private ReadingHints(MeterPlan plan, Frame readings, Frame nominal) {
        this.plan = plan;
        this.readings = readings.values();
        this.nominal = nominal.values();
    }

    /** One sentence for each kind of slip that the readings suggest; none for plausible readings. */
    public static List<String> of(MeterPlan plan, Frame readings, Frame nominal) {
        ReadingHints hints = new ReadingHints(plan, readings, nominal);
        for (MeasurementType type : MeasurementType.values()) {
            if (!type.isAngle()) {
                hints.checkSizes(type);
            }
        }
        hints.checkDisplacements();
        hints.checkCurrentAngles();
        return hints.hints;
    }

    private void checkSizes(MeasurementType type) {
        int[] all = meters(type);
        // Against a nominal value of almost nothing, any reading is a thousand times too large.
        double floor = Arrays.stream(all).mapToDouble(meter -> Math.abs(nominal[meter])).average().orElse(0) / 100;
        int[] meters = Arrays.stream(all).filter(meter -> Math.abs(nominal[meter]) > Math.max(floor, 1e-6)).toArray();
        String units = "; " + type + " is in " + type.unit() + " unless a unit column says otherwise";
        boolean voltage = type == MeasurementType.V;
        int[] clear = Arrays.stream(meters).filter(meter -> !isNoise(meter, readings)).toArray();
        hint(type, matching(clear, near(1e3, LOAD_RANGE)), "a thousand times too large" + units);
        hint(type, matching(clear, near(1e6, LOAD_RANGE)), "a million times too large" + units);
        // One load may be off, and one reactive flow may turn; most of them at once is a slip.
        int[] small = matching(meters, near(1e-3, LOAD_RANGE));
        if (voltage || isMost(small, meters)) {
            hint(type, small, "a thousand times too small" + units);
        }
        if (voltage && !showsEarthFault(meters)) {
            hint(type, matching(meters, near(SQRT_3, 1.1)), "1.73 times too large; V on one phase is phase to earth");
            hint(type, matching(meters, near(1 / SQRT_3, 1.1)),
                    "1.73 times too small; V without a phase, or between two, is line to line");
        }
        int[] reversed = matching(clear, ratio -> ratio < 0 && near(1, 3).test(ratio));
        if (isMost(reversed, meters)) {
            hintReversed(type, reversed);
        } else if (type == MeasurementType.P) {
            hintReversed(type, withoutSmallFlows(reversed, type));
        }
    }

    private boolean isNoise(int meter, double[] values) {
        return Math.abs(values[meter]) <= NOISE * plan.measurements().get(meter).stdDev();
    }

    private DoubleStream nominalVoltages() {
        return Arrays.stream(meters(MeasurementType.V)).mapToDouble(meter -> nominal[meter]).filter(size -> size > 0);
    }

    private int[] displacementsAbove(double kilovolts) {
        return ofType(MeasurementType.V).filter(meter -> isResidual(meter) && readings[meter] > kilovolts).toArray();
    }

    /** A displaced neutral takes one phase down, and the others up to 1.73 times their voltage. */
    private boolean showsEarthFault(int[] voltages) {
        return matching(voltages, ratio -> ratio < 0.5).length > 0
                || displacementsAbove(nominalVoltages().min().orElse(0) / 4).length > 0;
    }

    /** No fault moves the neutral by twice the highest voltage. */
    private void checkDisplacements() {
        nominalVoltages().max().ifPresent(highest -> hint(MeasurementType.V, displacementsAbove(2 * highest),
                "too large for a neutral displacement; V is in kV unless a unit column says otherwise"));
    }

    /** Other loads may turn a branch's small flow round, as in a loop. The type tells which flows are small. */
    private int[] withoutSmallFlows(int[] meters, MeasurementType size) {
        int[] sizes = meters(size);
        double largest = Arrays.stream(sizes).mapToDouble(meter -> Math.abs(nominal[meter])).max().orElse(0);
        Set<Site> small = Arrays.stream(sizes).filter(meter -> Math.abs(nominal[meter]) < SMALL_FLOW * largest)
                .mapToObj(this::site).filter(site -> site.side() > 0).collect(Collectors.toSet());
        return Arrays.stream(meters).filter(meter -> !small.contains(site(meter))).toArray();
    }

    private Site site(int meter) {
        Measurement measurement = plan.measurements().get(meter);
        return new Site(measurement.element(), measurement.side(), measurement.phase());
    }

    /** All angles may turn together, so currents are compared after the voltages' common turn is taken off. */
    private void checkCurrentAngles() {
        int[] voltages = angles(MeasurementType.VA, MeasurementType.V);
        if (voltages.length > 0) {
            double turn = Math.atan2(Arrays.stream(voltages).mapToDouble(meter -> Math.sin(turn(meter))).sum(),
                    Arrays.stream(voltages).mapToDouble(meter -> Math.cos(turn(meter))).sum());
            int[] reversed = Arrays.stream(angles(MeasurementType.IA, MeasurementType.I))
                    .filter(meter -> nominal[meter] != 0 && Math.cos(turn(meter) - turn) < -0.95).toArray();
            hintReversed(MeasurementType.IA, withoutSmallFlows(reversed, MeasurementType.I));
        }
    }

    /** Without those of phasors near zero, whose angles are wild. */
    private int[] angles(MeasurementType type, MeasurementType size) {
        Set<Site> wild = Arrays.stream(meters(size))
                .filter(meter -> isNoise(meter, readings) || isNoise(meter, nominal))
                .mapToObj(this::site).collect(Collectors.toSet());
        return Arrays.stream(meters(type)).filter(meter -> !wild.contains(site(meter))).toArray();
    }

    private double turn(int meter) {
        return Math.toRadians(readings[meter] - nominal[meter]);
    }

    /** Without phase N, which reads an asymmetry that the network file does not know. */
    private int[] meters(MeasurementType type) {
        return ofType(type).filter(meter -> !isResidual(meter) && Double.isFinite(readings[meter] + nominal[meter]))
                .toArray();
    }

    private IntStream ofType(MeasurementType type) {
        return IntStream.range(0, plan.size()).filter(meter -> plan.measurements().get(meter).type() == type);
    }

    private boolean isResidual(int meter) {
        return plan.measurements().get(meter).phase() == MeasuredPhase.N;
    }

    private int[] matching(int[] meters, DoublePredicate ratio) {
        return Arrays.stream(meters).filter(meter -> ratio.test(readings[meter] / nominal[meter])).toArray();
    }

    private static DoublePredicate near(double size, double factor) {
        return ratio -> Math.abs(ratio) > size / factor && Math.abs(ratio) < size * factor;
    }

    private static boolean isMost(int[] some, int[] all) {
        return some.length >= FEWEST_FOR_A_PATTERN && 2 * some.length > all.length;
    }

    private void hintReversed(MeasurementType type, int[] meters) {
        hint(type, meters, "reversed against the network file's flows; flow counts from the bus into the equipment,"
                + " and 'yes' in a column 'reversed' turns a meter");
    }

    private void hint(MeasurementType type, int[] meters, String slip) {
        if (meters.length > 0) {
            hints.add("The " + type + (meters.length == 1 ? " reading " : " readings ")
                    + Names.some(Arrays.stream(meters).mapToObj(meter -> plan.measurements().get(meter).id()).toList())
                    + (meters.length == 1 ? " looks " : " look ") + slip);
        }
    }
}
