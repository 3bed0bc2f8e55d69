package org.openhif.iidm;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.LineFortescue;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.StatusError;

/** The working variant of a network as a grid with meters. It is immutable and keeps nothing of the network. */
public final class NetworkModel {
    private static final int CACHED_STATES = 8;

    private final Grid grid;
    private final Sites sites;
    private final Map<String, Integer> buses;
    private final List<Integer> generation;
    private final List<Meter> meters;
    private final @Nullable Supplier<Energisation> energisation;
    /** The latest other models, by their sources. */
    private final Cache<BitSet, NetworkModel> others = CacheBuilder.newBuilder().maximumSize(CACHED_STATES).build();

    NetworkModel(Grid grid, Sites sites, Map<String, Integer> buses, List<Integer> generation, MeterPlan plan) {
        this(grid, sites, buses, generation, plan.measurements().stream().map(sites::place).toList());
    }

    private NetworkModel(Grid grid, Sites sites, Map<String, Integer> buses, List<Integer> generation,
                         List<Meter> meters) {
        this.grid = grid;
        this.sites = sites;
        this.buses = buses;
        this.generation = generation;
        this.meters = meters;
        energisation = Energisation.isOpenToDoubt(grid)
                ? Suppliers.memoize(() -> new Energisation(grid, grid.withSources(k -> true), generation, meters))
                : null;
    }

    /**
     * A balanced single-phase model if no meter names a phase and the three phases are built alike, else a three-phase
     * one.
     *
     * @throws InputException if a meter has no place in the network, or some equipment is not modelled
     */
    public static NetworkModel of(Network network, MeterPlan plan) {
        return of(network, plan, List.of());
    }

    /** The same with some statuses corrected. The network stays as it is. */
    public static NetworkModel of(Network network, MeterPlan plan, List<StatusError> corrections) {
        return build(network, plan, corrections, plan.size() > 0
                && plan.measurements().stream().allMatch(measurement -> measurement.phase() == MeasuredPhase.ALL)
                && symmetric(network));
    }

    /** A three-phase model whatever the meters; the plan may be empty. */
    public static NetworkModel threePhase(Network network, MeterPlan plan) {
        return build(network, plan, List.of(), false);
    }

    private static NetworkModel build(Network network, MeterPlan plan, List<StatusError> corrections,
                                      boolean balanced) {
        Set<String> metered = plan.measurements().stream().map(Measurement::element).collect(Collectors.toSet());
        return new GridBuilder(network, metered, balanced, corrections).build(plan);
    }

    private static boolean symmetric(Network network) {
        return !PhaseEquipment.describes(network) && network.getLineStream()
                .allMatch(line -> Lines.closedPhases(line.getExtension(LineFortescue.class)).size() == 3);
    }

    /** The model in which those islands are live that a frame shows live: this one, unless it contradicts the file. */
    public NetworkModel following(Frame frame) {
        if (energisation == null) {
            return this;
        }
        BitSet sources = energisation.get().sources(frame.values());
        return sources.equals(Energisation.sources(grid)) ? this : others.asMap().computeIfAbsent(sources,
                key -> new NetworkModel(grid.withSources(key::get), sites, buses, generation, meters));
    }

    public Grid grid() {
        return grid;
    }

    /** In the order of the plan. */
    public List<Meter> meters() {
        return meters;
    }

    /** Places a meter that the plan does not have, anywhere but on a switch that the plan leaves unmetered. */
    public Meter place(Measurement measurement) {
        return sites.place(measurement);
    }

    /** The index in the grid of a bus or busbar section. */
    public OptionalInt bus(String id) {
        Integer bus = buses.get(id);
        return bus == null ? OptionalInt.empty() : OptionalInt.of(bus);
    }

    /** The index in the grid of a branch or connected shunt; that of its first leg for three windings. */
    public OptionalInt branch(String id) {
        return ports(id).filter(Port.OfBranch.class::isInstance).mapToInt(port -> ((Port.OfBranch) port).branch())
                .findFirst();
    }

    /** The index in the grid of a connected injection. */
    public OptionalInt injection(String id) {
        return ports(id).filter(Port.OfInjection.class::isInstance)
                .mapToInt(port -> ((Port.OfInjection) port).injection()).findFirst();
    }

    List<Sites.Site> sites(String element) {
        return sites.of(element);
    }

    private Stream<Port> ports(String id) {
        return buses.containsKey(id) ? Stream.empty() : sites.of(id).stream().flatMap(site -> site.ports().stream());
    }
}
