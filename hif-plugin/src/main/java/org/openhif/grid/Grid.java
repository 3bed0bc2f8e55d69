package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.DisjointSets;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An immutable three-phase network. Conductor {@code phase} of bus {@code bus} is node {@code 3 * bus + phase}.
 * Buses, branches and injections keep the indices that they were given with.
 */
public final class Grid {
    private final List<Bus> buses;
    private final List<Branch> branches;
    /** The branches as they were given, with their dead paths. */
    private final List<Branch> built;
    private final List<Integer> preferredSlacks;
    private final List<Injection> injections;
    private final boolean balanced;
    private final Topology topology;
    private final Map<Integer, Boolean> inLoop = new ConcurrentHashMap<>();
    private final List<List<Port>> ports = new ArrayList<>();

    /**
     * Series paths that no source feeds are dropped from the branches.
     *
     * @param slackBuses angle references, by preference; an island with none takes the bus of its first source
     * @param balanced   whether phase A stands for a balanced system, the other two being absent
     */
    public Grid(List<Bus> buses, List<Branch> branches, List<Injection> injections, List<Integer> slackBuses,
                boolean balanced) {
        this.buses = List.copyOf(buses);
        this.injections = List.copyOf(injections);
        this.balanced = balanced;
        this.built = List.copyOf(branches);
        this.preferredSlacks = List.copyOf(slackBuses);
        this.topology = new Topology(this.buses, branches, this.injections, slackBuses, balanced);
        this.branches = branches.stream().map(branch -> branch.keeping(path -> topology.feeds(branch, path))).toList();
        this.buses.forEach(bus -> ports.add(new ArrayList<>(4)));
        for (int b = 0; b < branches.size(); b++) {
            for (int t = 0; t < branches.get(b).terminals().size(); t++) {
                ports.get(branches.get(b).terminals().get(t).bus()).add(new Port.OfBranch(b, t));
            }
        }
        for (int i = 0; i < injections.size(); i++) {
            ports.get(injections.get(i).bus()).add(new Port.OfInjection(i));
        }
    }

    /** The same grid with these injections, by index, as its only sources. */
    public Grid withSources(IntPredicate sources) {
        return new Grid(buses, built, IntStream.range(0, injections.size())
                .mapToObj(k -> injections.get(k).asSource(sources.test(k))).toList(), preferredSlacks, balanced);
    }

    /**
     * The same grid with these wires parted. A load cannot keep its power on the voltage that is left beyond a break,
     * so one that states no rule for low voltages turns into an impedance there.
     */
    public Grid parted(Collection<Wire> wires) {
        List<Branch> rest = new ArrayList<>(branches);
        for (Wire wire : wires) {
            Branch line = rest.get(wire.branch());
            rest.set(wire.branch(), line.keeping(path -> !line.carries(path, wire.phase().ordinal())));
        }
        return wires.isEmpty() ? this
                : new Grid(buses, rest, injections.stream().map(Injection::sagging).toList(), slackBuses(), balanced);
    }

    /** The live conductors of a branch if it is a line, else none. */
    public List<Wire> wires(int branch) {
        Branch line = branches.get(branch);
        return Phase.ALL.stream().filter(phase -> line.kind() == Branch.Kind.LINE
                        && IntStream.range(0, line.paths()).anyMatch(path -> line.carries(path, phase.ordinal())))
                .map(phase -> new Wire(branch, phase)).toList();
    }

    public List<Bus> buses() {
        return buses;
    }

    public List<Branch> branches() {
        return branches;
    }

    public List<Injection> injections() {
        return injections;
    }

    public boolean balanced() {
        return balanced;
    }

    public static int node(int bus, Phase phase) {
        return 3 * bus + phase.ordinal();
    }

    /** Whether the conductor is there at all, live or not. */
    public boolean exists(int node) {
        return topology.exists(node);
    }

    /** Whether a source feeds the conductor. */
    public boolean live(int node) {
        return topology.live(node);
    }

    /** The slack bus of each live island. */
    public List<Integer> slackBuses() {
        return topology.slackBuses();
    }

    /** The index in {@link #slackBuses()} of a bus's island, or -1 if it is dead. */
    public int island(int bus) {
        return topology.island(bus);
    }

    /**
     * Groups of live buses with no path to earth but capacitance, as behind a delta winding with delta loads.
     * Their zero-sequence voltage is left open by the currents, and is zero by convention.
     */
    public List<List<Integer>> unearthedZones() {
        return topology.unearthedZones();
    }

    /** The zones that would be unearthed if these were the only injections. */
    List<List<Integer>> unearthedZones(List<Injection> only) {
        return balanced ? List.of() : topology.findUnearthedZones(branches, only);
    }

    /** The voltage of a node, in V, at no load and with the slack bus at nominal voltage and 0 degrees. */
    public Complex noLoadVoltage(int node) {
        return topology.noLoadVoltage(node);
    }

    /** Everything connected to a bus. */
    public List<Port> ports(int bus) {
        return Collections.unmodifiableList(ports.get(bus));
    }

    public int bus(Port port) {
        return switch (port) {
            case Port.OfBranch(int branch, int terminal) -> branches.get(branch).terminals().get(terminal).bus();
            case Port.OfInjection(int injection) -> injections.get(injection).bus();
        };
    }

    /** The name of a conductor in results. */
    public Place place(String element, Phase phase) {
        return new Place(element, balanced ? null : phase);
    }

    /** Whether the ends of a series branch are joined by other branches too. */
    public boolean isInLoop(int branch) {
        return inLoop.computeIfAbsent(branch, key -> {
            DisjointSets joined = new DisjointSets(3 * buses.size());
            IntStream.range(0, branches.size()).filter(other -> other != branch).mapToObj(branches::get)
                    .forEach(other -> pathEnds(other).forEach(ends -> joined.join(ends[0], ends[1])));
            return pathEnds(branches.get(branch)).anyMatch(ends -> joined.find(ends[0]) == joined.find(ends[1]));
        });
    }

    /** The first and last node of each series path. */
    private static Stream<int[]> pathEnds(Branch branch) {
        return IntStream.range(0, branch.paths()).mapToObj(path -> IntStream.range(0, branch.conductors())
                        .filter(conductor -> branch.carries(path, conductor)).map(branch::node).toArray())
                .filter(nodes -> nodes.length > 1).map(nodes -> new int[]{nodes[0], nodes[nodes.length - 1]});
    }
}
