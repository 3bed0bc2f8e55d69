package org.openhif.diagnosis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.model.Measurement;

/** What lies beyond each wire, and from that where a break would be seen and how closely it would be placed. */
public final class BreakZones {
    /** So many loads of one phase do not all go off by chance. */
    static final int LEAST_LOADS = 3;
    /** A flow must fall by this share of the loads that the network file has beyond a break. */
    static final double LEAST_LOSS = 0.3;

    private final PreparedModel prepared;
    private final Grid grid;
    private final SupplyTree tree;
    private final BreakSigns signs;
    /** Sums of random labels, which are equal only where the sets are. */
    private final SupplyTree.Sums voltmeters;
    private final SupplyTree.Sums flows;
    private final SupplyTree.Sums equipment;
    private final SupplyTree.Sums loads;
    private final SupplyTree.Sums generators;
    /** In VA. */
    private final SupplyTree.Sums demand;
    private @Nullable BreakSight sight;

    public BreakZones(PreparedModel prepared) {
        this.prepared = prepared;
        grid = prepared.grid();
        tree = new SupplyTree(grid);
        signs = new BreakSigns(prepared, tree);
        voltmeters = tree.new Sums();
        flows = tree.new Sums();
        equipment = tree.new Sums();
        loads = tree.new Sums();
        generators = tree.new Sums();
        demand = tree.new Sums();
        SplittableRandom labels = new SplittableRandom(1);
        signs.sensors().forEach(one -> (one.isVoltage() ? voltmeters : flows)
                .add(one.bus(), one.phases(), labels.nextLong()));
        for (Injection injection : grid.injections()) {
            int phases = 0;
            for (Injection.Leg leg : injection.legs()) {
                int own = 1 << leg.from().ordinal() | (leg.to() == null ? 0 : 1 << leg.to().ordinal());
                demand.add(injection.bus(), own, Math.round(leg.power().abs()));
                phases |= leg.power().abs() > 0 ? own : 0;
            }
            boolean delivers = injection.source() || injection.legs().stream().anyMatch(l -> l.power().getReal() < 0);
            (delivers ? generators : loads).add(injection.bus(), phases, 1);
            equipment.add(injection.bus(), phases, labels.nextLong());
        }
    }

    SupplyTree tree() {
        return tree;
    }

    BreakSigns signs() {
        return signs;
    }

    /** Equal for the wires that have the same meters on them and beyond. */
    List<Long> meters(Wire wire) {
        return tree.isLooped(wire.branch()) ? List.of((long) wire.branch())
                : List.of(voltmeters.beyond(wire), flows.beyond(wire));
    }

    /** The wires whose break would read as that of a given one, from the source on. It is one of them. */
    public List<Wire> zone(Wire wire) {
        if (tree.isLooped(wire.branch())) {
            return List.of(wire);
        }
        Deque<Wire> zone = new ArrayDeque<>(List.of(wire));
        int far = tree.fedBus(wire.branch());
        int phases = tree.up(far, tree.phaseAt(wire, far));
        for (int bus = tree.parent(far); tree.feeder(bus) != SupplyTree.NONE; bus = tree.parent(bus)) {
            List<Wire> above = wiresInto(bus, phases).filter(other -> !tree.isLooped(other.branch())).toList();
            List<Wire> alike = above.stream().filter(other -> isAlike(wire, other)).toList();
            if (alike.isEmpty() && !above.isEmpty()) {
                break; // What lies beyond only grows towards the source.
            }
            alike.forEach(zone::addFirst);
            phases = tree.up(bus, phases);
        }
        addBeyond(wire, far, tree.phaseAt(wire, far), zone);
        return List.copyOf(zone);
    }

    /** What is alike lies on one way, so only the branch that has all the meters or loads is followed. */
    private void addBeyond(Wire wire, int from, int phase, Deque<Wire> zone) {
        int bus = from;
        int phases = phase;
        for (int next = nextAlike(wire, bus, phases); next != SupplyTree.NONE; next = nextAlike(wire, bus, phases)) {
            phases = tree.across(tree.feeder(next), bus, phases, next);
            bus = next;
            wiresInto(bus, phases).filter(other -> isAlike(wire, other)).forEach(zone::addLast);
        }
    }

    private int nextAlike(Wire wire, int bus, int phases) {
        return grid.ports(bus).stream().filter(Port.OfBranch.class::isInstance)
                .mapToInt(port -> tree.fedBus(((Port.OfBranch) port).branch()))
                .filter(next -> next != SupplyTree.NONE && next != bus
                        && isAlike(wire, next, tree.across(tree.feeder(next), bus, phases, next)))
                .findFirst().orElse(SupplyTree.NONE);
    }

    /** The wires that feed some phases of a bus. */
    Stream<Wire> wiresInto(int bus, int phases) {
        return grid.wires(tree.feeder(bus)).stream().filter(wire -> (tree.phaseAt(wire, bus) & phases) != 0);
    }

    private boolean isAlike(Wire wire, Wire other) {
        int bus = tree.fedBus(other.branch());
        return !tree.isLooped(other.branch()) && isAlike(wire, bus, tree.phaseAt(other, bus));
    }

    /** A flow meter parts two stretches only if some load lies between them. */
    private boolean isAlike(Wire wire, int bus, int phases) {
        return voltmeters.beyond(bus, phases) == voltmeters.beyond(wire)
                && (flows.beyond(bus, phases) == flows.beyond(wire)
                && (voltmeters.beyond(wire) | flows.beyond(wire)) != 0
                || equipment.beyond(bus, phases) == equipment.beyond(wire) && equipment.beyond(wire) != 0);
    }

    /** The loads that would have to be off for these flows to stop, on the phase that has most. */
    int idleLoads(List<BreakSigns.Sensor> stopped) {
        return IntStream.range(0, 3).map(phase -> stopped.stream()
                .filter(flow -> !flow.isVoltage() && !tree.isLooped(flow.branch()) && (flow.phases() & 1 << phase) != 0)
                .filter(flow -> signs.upstream(flow) == null || !stopped.contains(signs.upstream(flow)))
                .filter(flow -> generators.beyond(flow.bus(), 1 << phase) == 0)
                .mapToInt(flow -> (int) loads.beyond(flow.bus(), 1 << phase)).sum()).max().orElseThrow();
    }

    /**
     * A flow that falls when a wire parts, and tells that from the failure of a meter beyond it.
     *
     * @param share of its loads that are beyond the wire
     */
    record Feed(BreakSigns.Sensor sensor, int meter, double share) {
        /** The least fall of a reading that is a break; NaN if its noise could fall as far. */
        double leastFall(Measurement measurement, double reading) {
            double fall = LEAST_LOSS * share * Math.abs(reading);
            double noise = BreakSigns.NOISE * Math.sqrt(2) * measurement.sigma(reading);
            return noise < 2 * fall ? Math.max(fall, noise) : Double.NaN;
        }
    }

    /** The nearest one that is not at the device in doubt. */
    Optional<Feed> feed(Wire wire, int device) {
        int bus = tree.fedBus(wire.branch());
        BreakSigns.Sensor flow = bus == SupplyTree.NONE ? null : signs.flowAbove(bus, tree.phaseAt(wire, bus), null);
        while (flow != null && signs.device(flow) == device) {
            flow = signs.upstream(flow);
        }
        return Optional.ofNullable(flow).map(found -> new Feed(found, signs.loadMeter(found),
                (double) demand.beyond(wire) / Math.max(1, demand.beyond(found.bus(), found.phases()))));
    }

    /**
     * Whether the monitor would raise a break of a wire, at the loads of the network file. That takes a voltage or the
     * flow to several loads beyond it, and a second instrument that agrees. Nothing is promised in a loop.
     */
    public boolean isSeen(Wire wire) {
        BreakSight known = sight == null ? new BreakSight(prepared, this) : sight;
        sight = known;
        return !tree.isLooped(wire.branch()) && known.shows(wire, zone(wire));
    }

    /** Whether no load lies between two wires. */
    boolean feedsTheSame(Wire wire, Wire other) {
        return equipment.beyond(wire) == equipment.beyond(other);
    }
}
