package org.openhif.diagnosis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.openhif.diagnosis.BreakSigns.Sensor;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Meter;
import org.openhif.model.Phase;

/**
 * Foretells the verdict of {@link BreakSearch} on a break, from sums over what the wire feeds. To count only the first
 * sensors beyond a wire, each adds its amount at its own bus, and takes it off at the next one upstream.
 */
final class BreakSight {
    /** A fall is promised at this multiple of the least that counts, which leaves room for its noise. */
    private static final double CLEAR_FALL = 1.5;

    private final PreparedModel prepared;
    private final Grid grid;
    private final BreakZones zones;
    private final BreakSigns signs;
    private final SupplyTree tree;
    private final double[] nominal;
    private final Optional<OperatingPoint> point;
    /** By branch, the flows of single phases. A total does not stop when one wire parts. */
    private final Map<Integer, List<Sensor>> flows;
    /** By phase, the loads behind the first of those. */
    private final List<SupplyTree.Sums> idle;
    /** The first voltmeters that have another upstream. */
    private final SupplyTree.Sums parted;
    /** The powers 0, 1 and 2 of each voltmeter's bus. */
    private final List<SupplyTree.Sums> voltmeters;
    /** What feeds an open phase from the sound ones, and what even keeps its voltage up. */
    private final SupplyTree.Sums feedsBack;
    private final SupplyTree.Sums holds;
    /** The legs of loads that return through earth or a neutral. */
    private final SupplyTree.Sums earthed;

    BreakSight(PreparedModel prepared, BreakZones zones) {
        this.prepared = prepared;
        this.zones = zones;
        grid = prepared.grid();
        signs = zones.signs();
        tree = zones.tree();
        nominal = prepared.nominalFrame().values();
        point = new LoadFlow(grid).solve();
        idle = IntStream.range(0, 3).mapToObj(phase -> tree.new Sums()).toList();
        parted = tree.new Sums();
        voltmeters = IntStream.range(0, 3).mapToObj(power -> tree.new Sums()).toList();
        feedsBack = tree.new Sums();
        holds = tree.new Sums();
        earthed = tree.new Sums();
        flows = signs.sensors().stream().filter(one -> !one.isVoltage() && Integer.bitCount(one.phases()) == 1)
                .collect(Collectors.groupingBy(Sensor::branch));
        flows.values().stream().flatMap(List::stream).forEach(flow -> addIfFirst(
                idle.get(Integer.numberOfTrailingZeros(flow.phases())), flow, zones.idleLoads(List.of(flow))));
        signs.sensors().stream().filter(Sensor::isVoltage).forEach(this::addVoltmeter);
        grid.injections().forEach(this::addInjection);
        tree.buses().filter(bus -> tree.feeder(bus) != SupplyTree.NONE).forEach(this::addWindings);
    }

    private void addVoltmeter(Sensor voltage) {
        IntStream.range(0, 3).forEach(power ->
                voltmeters.get(power).add(voltage.bus(), voltage.phases(), (long) Math.pow(voltage.bus(), power)));
        addIfFirst(parted, voltage, signs.upstream(voltage) == null ? 0 : 1);
    }

    private void addIfFirst(SupplyTree.Sums sums, Sensor sensor, int amount) {
        sums.add(sensor.bus(), sensor.phases(), amount);
        Sensor above = signs.upstream(sensor);
        if (above != null && (above.isVoltage() || Integer.bitCount(above.phases()) == 1)) {
            sums.add(above.bus(), above.phases(), -amount);
        }
    }

    private void addInjection(Injection injection) {
        for (Injection.Leg leg : injection.legs()) {
            if (leg.to() != null) {
                feedsBack.add(injection.bus(), SupplyTree.mask(List.of(leg.from(), leg.to())), 1);
            } else {
                earthed.add(injection.bus(), SupplyTree.ALL_PHASES, 1);
            }
        }
        if (injection.targetVoltage() > 0) {
            feedsBack.add(injection.bus(), SupplyTree.ALL_PHASES, 1);
            holds.add(injection.bus(), SupplyTree.ALL_PHASES, 1);
        }
    }

    /** A delta joins the phases, and one that faces an earthed star makes the missing voltage anew. */
    private void addWindings(int bus) {
        Branch feeder = grid.branches().get(tree.feeder(bus));
        if (feeder.paths() == 3 && Integer.bitCount(tree.up(bus, 1)) > 1) {
            feedsBack.add(bus, SupplyTree.ALL_PHASES, 1);
            boolean star = IntStream.range(0, feeder.conductors())
                    .filter(c -> feeder.carries(0, c) && feeder.node(c) / 3 != bus).count() == 1;
            holds.add(bus, SupplyTree.ALL_PHASES, star ? 1 : 0);
        }
    }

    /** Of a wire in no loop, with its zone. */
    boolean shows(Wire wire, List<Wire> zone) {
        // A flow further on stops for certain only if nothing feeds the open phase back.
        List<Sensor> stopped = zone.stream().filter(other -> zones.feedsTheSame(wire, other))
                .flatMap(other -> flows.getOrDefault(other.branch(), List.of()).stream()
                        .filter(flow -> signs.isCutOff(flow, other))).toList();
        long loads = Math.max(stopped.isEmpty() ? 0 : zones.idleLoads(stopped.subList(0, 1)), feedsBack.beyond(wire) > 0
                ? 0 : idle.stream().mapToLong(sums -> sums.beyond(wire)).max().orElseThrow());
        // With just the least number, noise decides.
        boolean stops = loads > BreakZones.LEAST_LOADS;
        if (parted.beyond(wire) > 0 && holds.beyond(wire) == 0) {
            long count = voltmeters.get(0).beyond(wire);
            long sum = voltmeters.get(1).beyond(wire);
            // n Σb² = (Σb)² only if all are at one bus b.
            return stops || count * voltmeters.get(2).beyond(wire) != sum * sum
                    || falls(wire, zone.getLast(), (int) (sum / count));
        }
        int[] devices = stopped.stream().mapToInt(signs::device).distinct().toArray();
        return stops && (devices.length > 1 || earthed.beyond(tree.fedBus(wire.branch()), SupplyTree.ALL_PHASES) == 0
                && stopped.stream().anyMatch(this::hasOtherPhasors)
                || falls(wire, zone.getLast(), devices.length == 0 ? SupplyTree.NONE : devices[0]));
    }

    /** Whether its device reads the phasors of all three currents. With no load to earth, two give the third. */
    private boolean hasOtherPhasors(Sensor flow) {
        return flows.getOrDefault(flow.branch(), List.of()).stream()
                .filter(one -> signs.device(one) == signs.device(flow)
                        && prepared.partner(signs.loadMeter(one)) != PreparedModel.NONE).count() == 3;
    }

    /** Whether a flow upstream clears a device of doubt. The search asks that of the last wire of a zone. */
    private boolean falls(Wire wire, Wire last, int device) {
        return zones.feed(last, device).flatMap(feed -> point.map(at -> change(wire, feed.meter(), at)
                > CLEAR_FALL * feed.leastFall(prepared.measurement(feed.meter()), nominal[feed.meter()])))
                .orElse(false);
    }

    /** Of a reading when a wire's power is taken off it. A capacitor may leave a current's magnitude as it was. */
    private double change(Wire wire, int reading, OperatingPoint at) {
        Meter meter = prepared.meters().get(reading);
        Complex lost = power(new Port.OfBranch(wire.branch(), 0), wire.phase(), at);
        Complex whole = meter.measurement().phase().conductors().stream()
                .map(phase -> power((Port.OfBranch) meter.ports().getFirst(), phase, at))
                .reduce(Complex.ZERO, Complex::add);
        return Math.abs(nominal[reading] * switch (prepared.type(reading)) {
            case P -> lost.getReal() / whole.getReal();
            case Q -> lost.getImaginary() / whole.getImaginary();
            default -> whole.subtract(lost).abs() / whole.abs() - 1;
        });
    }

    /** In VA, away from the source. */
    private Complex power(Port.OfBranch end, Phase phase, OperatingPoint at) {
        int bus = grid.bus(end);
        return at.voltage(bus, phase).multiply(at.current(end, phase).conjugate())
                .multiply(tree.fedBus(end.branch()) == bus ? -1 : 1);
    }
}
