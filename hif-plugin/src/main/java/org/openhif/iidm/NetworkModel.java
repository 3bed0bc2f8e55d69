package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.LineFortescue;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The working variant of a network as a grid with meters. It is immutable and keeps nothing of the network. */
public final class NetworkModel {
    private final Grid grid;
    private final Sites sites;
    private final Map<String, Integer> buses;
    private final List<Meter> meters;

    NetworkModel(Grid grid, Sites sites, Map<String, Integer> buses, MeterPlan plan) {
        this.grid = grid;
        this.sites = sites;
        this.buses = buses;
        meters = plan.measurements().stream().map(sites::place).toList();
    }

    /**
     * A balanced single-phase model if no meter names a phase and the three phases are built alike, else a three-phase
     * one.
     *
     * @throws InputException if a meter has no place in the network, or some equipment is not modelled
     */
    public static NetworkModel of(Network network, MeterPlan plan) {
        return build(network, plan, plan.size() > 0
                && plan.measurements().stream().allMatch(measurement -> measurement.phase() == MeasuredPhase.ALL)
                && symmetric(network));
    }

    /** A three-phase model whatever the meters; the plan may be empty. */
    public static NetworkModel threePhase(Network network, MeterPlan plan) {
        return build(network, plan, false);
    }

    private static NetworkModel build(Network network, MeterPlan plan, boolean balanced) {
        Set<String> metered = plan.measurements().stream().map(Measurement::element).collect(Collectors.toSet());
        return new GridBuilder(network, metered, balanced).build(plan);
    }

    private static boolean symmetric(Network network) {
        return !PhaseEquipment.describes(network) && network.getLineStream()
                .allMatch(line -> Lines.closedPhases(line.getExtension(LineFortescue.class)).size() == 3);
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
