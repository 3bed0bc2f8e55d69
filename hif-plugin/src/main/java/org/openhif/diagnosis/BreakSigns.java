package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Meter;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

/**
 * The two signs of an open conductor that readings show without any estimate: a voltage that is far from the next one
 * towards the source, and a flow that has stopped. A sign has the index of the first meter of its sensor. It is
 * immutable.
 */
final class BreakSigns {
    /** In per unit. Loads part no two voltages this far; beyond a break they differ by 0.5 or more. */
    private static final double PARTED = 0.15;
    /** In per unit: a voltage under this is gone. */
    static final double GONE = 0.2;
    /** Shares of the network file's flow: it has stopped under the first, and is back over the second. */
    private static final double STOPPED = 0.02;
    private static final double BACK = 0.1;
    /** The share under which an estimate of a flow, which is rougher than a reading, agrees that it has stopped. */
    private static final double LOW = 0.3;
    /** In standard deviations: the noise of a flow that has stopped. */
    static final double NOISE = 4;

    private final PreparedModel prepared;
    private final SupplyTree tree;
    private final double[] nominal;
    private final List<Sensor> sensors = new ArrayList<>();
    /** By bus, its voltmeters and the sensors on the branch that feeds it, the latter from the source on. */
    private final Map<Integer, List<Sensor>> byBus = new HashMap<>();
    private final @Nullable Sensor[] upstream;
    /** By sensor: its sign, and the reading of that meter over which its flow runs. Infinite for a voltage. */
    private final int[] firstMeters;
    private final double[] running;
    private final List<Sensor> voltages;
    private final List<Sensor> firstVoltages;

    /**
     * A voltage's magnitude, or the readings of one current.
     *
     * @param bus    of a voltage; of a flow, the one that its branch feeds
     * @param phases those that it depends on there
     * @param branch of a flow, else {@link SupplyTree#NONE}
     */
    record Sensor(List<Integer> meters, int bus, int phases, int branch) {
        int sign() {
            return meters.getFirst();
        }

        boolean isVoltage() {
            return branch == SupplyTree.NONE;
        }
    }

    BreakSigns(PreparedModel prepared, SupplyTree tree) {
        this.prepared = prepared;
        this.tree = tree;
        nominal = prepared.nominalFrame().values();
        Map<List<Object>, List<Integer>> flows = new LinkedHashMap<>();
        for (int m = 0; m < nominal.length && !prepared.grid().balanced(); m++) {
            Meter meter = prepared.meters().get(m);
            if (meter.measurement().origin() != Origin.METER || prepared.isResidual(m) || prepared.type(m).isAngle()
                    || !meter.isLive(prepared.grid())
                    || Math.abs(nominal[m]) <= 2 * NOISE * meter.measurement().stdDev()) {
                continue;
            }
            if (prepared.type(m).isVoltage()) {
                sensors.add(new Sensor(List.of(m), meter.bus(), phases(m), SupplyTree.NONE));
            } else if (meter.ports().size() == 1 && meter.ports().getFirst() instanceof Port.OfBranch end
                    && prepared.grid().branches().get(end.branch()).paths() > 0) {
                flows.computeIfAbsent(List.of(end, phases(m)), key -> new ArrayList<>()).add(m);
            }
        }
        flows.values().stream().map(this::flow).sorted(Comparator.comparing(one -> one.bus() == device(one)))
                .forEach(sensors::add);
        sensors.forEach(one -> byBus.computeIfAbsent(one.bus(), key -> new ArrayList<>()).add(one));
        upstream = new Sensor[nominal.length];
        sensors.forEach(one -> upstream[one.sign()] = one.isVoltage() ? voltageAbove(one)
                : flowAbove(one.bus(), one.phases(), one));
        firstMeters = sensors.stream().mapToInt(Sensor::sign).toArray();
        running = sensors.stream()
                .mapToDouble(one -> one.isVoltage() ? Double.POSITIVE_INFINITY : level(one.sign(), STOPPED)).toArray();
        voltages = sensors.stream().filter(Sensor::isVoltage).toList();
        firstVoltages = voltages.stream().filter(one -> upstream(one) == null).toList();
    }

    private int phases(int meter) {
        return SupplyTree.mask(prepared.measurement(meter).phase().conductors());
    }

    /** The bus at which a sensor is fitted. */
    int device(Sensor sensor) {
        return prepared.meters().get(sensor.sign()).bus();
    }

    private Sensor flow(List<Integer> meters) {
        Meter meter = prepared.meters().get(meters.getFirst());
        int branch = ((Port.OfBranch) meter.ports().getFirst()).branch();
        int bus = tree.fedBus(branch) == SupplyTree.NONE ? meter.bus() : tree.fedBus(branch);
        return new Sensor(meters, bus, tree.across(branch, meter.bus(), phases(meters.getFirst()), bus), branch);
    }

    private @Nullable Sensor voltageAbove(Sensor sensor) {
        for (int bus = tree.parent(sensor.bus()); bus != SupplyTree.NONE; bus = tree.parent(bus)) {
            for (Sensor other : byBus.getOrDefault(bus, List.of())) {
                if (other.isVoltage() && other.phases() == sensor.phases()) {
                    return other;
                }
            }
        }
        return null;
    }

    /** The nearest flow that some phases of a bus are fed through; before a sensor on its feeder if one is given. */
    @Nullable Sensor flowAbove(int bus, int phases, @Nullable Sensor before) {
        int reached = phases;
        for (int at = bus; tree.feeder(at) != SupplyTree.NONE; at = tree.parent(at)) {
            List<Sensor> here = byBus.getOrDefault(at, List.of());
            for (Sensor other : (before != null && at == bus ? here.subList(0, here.indexOf(before)) : here)
                    .reversed()) {
                if (other.branch() == tree.feeder(at) && (other.phases() & reached) != 0) {
                    return other;
                }
            }
            reached = tree.up(at, reached);
        }
        return null;
    }

    /** The next sensor of its kind towards the source. */
    @Nullable Sensor upstream(Sensor sensor) {
        return upstream[sensor.sign()];
    }

    List<Sensor> sensors() {
        return sensors;
    }

    /** Sets and clears the signs by a frame's readings. One that has no reading stays as it is. */
    BitSet read(double[] values, BitSet signs) {
        boolean none = signs.isEmpty();
        for (int k = 0; k < running.length; k++) {
            if (Math.abs(values[firstMeters[k]]) > running[k] && (none || !signs.get(firstMeters[k]))) {
                continue;
            }
            Sensor sensor = sensors.get(k);
            double excess = !sensor.isVoltage() ? -excess(sensor, values, STOPPED)
                    : upstream(sensor) == null ? 0 : gap(sensor, values) - PARTED;
            if (!Double.isNaN(excess)) {
                signs.set(sensor.sign(), excess > 0 && !isUnsupplied(sensor, values));
            }
        }
        return signs;
    }

    /** Whether the voltage that feeds a sensor is gone where it is first read. No line beyond is to blame then. */
    private boolean isUnsupplied(Sensor sensor, double[] values) {
        // A power also stops with the voltage alone, as under an earth fault.
        boolean power = sensor.meters().stream().allMatch(m -> prepared.type(m).isPower());
        return (power ? voltages : firstVoltages).stream().anyMatch(first -> perUnit(first, values) < GONE
                && (tree.phasesAbove(sensor.bus(), sensor.phases(), first.bus()) & first.phases()) != 0);
    }

    /** Whether a sensor that showed a sign reads as it should again; false without a reading. */
    boolean isBack(Sensor sensor, double[] values) {
        return sensor.isVoltage() ? gap(sensor, values) < PARTED && perUnit(sensor, values) > GONE
                : excess(sensor, values, BACK) > 0;
    }

    /** Whether it is a flow that has lost most of the file's value. */
    boolean isLow(Sensor sensor, double[] values) {
        return !sensor.isVoltage() && excess(sensor, values, LOW) <= 0;
    }

    /** The share of its value in the network file that a voltage reads. */
    double perUnit(Sensor voltage, double[] values) {
        return values[voltage.sign()] / nominal[voltage.sign()];
    }

    /** By how much a voltage has turned against the one above it, in radians; NaN unless both angles are read. */
    double turn(Sensor voltage, double[] values) {
        Sensor above = upstream(voltage);
        return above == null ? Double.NaN : Targets.wrap(angle(voltage, values) - angle(above, values));
    }

    private double angle(Sensor voltage, double[] values) {
        int angle = prepared.partner(voltage.sign());
        return angle == PreparedModel.NONE ? Double.NaN : Math.toRadians(values[angle] - nominal[angle]);
    }

    /** In per unit. A sag or a displaced neutral moves both voltages alike. */
    private double gap(Sensor voltage, double[] values) {
        Sensor above = upstream(voltage);
        double own = perUnit(voltage, values);
        double other = above == null || Double.isNaN(perUnit(above, values)) ? 1 : perUnit(above, values);
        double turn = turn(voltage, values);
        return Double.isNaN(turn) ? Math.abs(own - other)
                : Math.sqrt(Math.max(0, own * own + other * other - 2 * own * other * Math.cos(turn)));
    }

    /** By how much the largest reading of a flow exceeds a share of the file's and its noise; NaN without any. */
    private double excess(Sensor flow, double[] values, double share) {
        double largest = Double.NaN;
        for (int m : flow.meters()) {
            double excess = Math.abs(values[m]) - level(m, share);
            largest = excess > largest || Double.isNaN(largest) ? excess : largest;
        }
        return largest;
    }

    private double level(int meter, double share) {
        return share * Math.abs(nominal[meter]) + NOISE * prepared.measurement(meter).stdDev();
    }

    /** Whether a sensor is on a wire or beyond it. */
    boolean isCutOff(Sensor sensor, Wire wire) {
        return sensor.branch() == wire.branch() ? (tree.phaseAt(wire, sensor.bus()) & sensor.phases()) != 0
                : !tree.isLooped(wire.branch()) && tree.feeds(wire, sensor.bus(), sensor.phases());
    }

    /** The meter that shows best how a flow follows its loads: a current, else P, else Q. */
    int loadMeter(Sensor flow) {
        return Collections.min(flow.meters(), Comparator.comparingInt(
                m -> List.of(MeasurementType.I, MeasurementType.P, MeasurementType.Q).indexOf(prepared.type(m))));
    }

    /** What that meter reads, with its Q or with its angle against the supply's voltage where those are read too. */
    Complex flow(Sensor flow, double[] values) {
        int meter = loadMeter(flow);
        if (prepared.type(meter) != MeasurementType.I) {
            return new Complex(values[meter], flow.meters().stream()
                    .filter(m -> m != meter && prepared.type(m) == MeasurementType.Q)
                    .mapToDouble(m -> values[m]).sum());
        }
        int angle = prepared.partner(meter);
        double turn = angle == PreparedModel.NONE ? Double.NaN : Math.toRadians(values[angle]) - firstVoltages.stream()
                .filter(first -> tree.phasesAbove(flow.bus(), flow.phases(), first.bus()) != 0).findFirst()
                .map(first -> angle(first, values)).orElse(Double.NaN);
        return ComplexUtils.polar2Complex(Math.abs(values[meter]), Double.isNaN(turn) ? 0 : turn);
    }
}
