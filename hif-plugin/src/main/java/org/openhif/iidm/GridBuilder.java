package org.openhif.iidm;

import com.powsybl.iidm.network.AcDcConverter;
import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Ground;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.iidm.Injections.Schedule;
import org.openhif.iidm.Injections.Supply;
import org.openhif.iidm.Sites.Site;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.metering.Meter;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.StatusError;

/** Walks a network once. Every piece of equipment goes into the grid, or is refused by name. */
final class GridBuilder {
    private final Network network;
    private final boolean balanced;
    private final Buses buses;
    private final Sites sites = new Sites();
    private final Feeds feeds = new Feeds();
    private final List<Branch> branches = new ArrayList<>();
    /** By the name of a bus or busbar section: its injections and shunts. */
    private final Map<String, List<Port>> injected = new HashMap<>();
    private final Map<Integer, Set<Phase>> busPhases = new HashMap<>();
    private final Map<String, Integer> grounds = new LinkedHashMap<>();
    private final Set<String> metered;

    /** @param metered ids of the elements that carry meters */
    GridBuilder(Network network, Set<String> metered, boolean balanced, List<StatusError> corrections) {
        this.network = network;
        this.metered = metered;
        this.balanced = balanced;
        buses = new Buses(network, metered, corrections);
    }

    NetworkModel build(MeterPlan plan) {
        network.getLines().forEach(this::addLine);
        network.getTieLines().forEach(this::addTieLine);
        network.getTwoWindingsTransformers().forEach(this::addTransformer);
        network.getThreeWindingsTransformers().forEach(this::addTransformer);
        for (VoltageLevel level : network.getVoltageLevels()) {
            level.getSwitches().forEach(this::addSwitch);
            level.getConnectables().forEach(this::addOther);
            addFictitiousInjections(level);
        }
        Set<Integer> slacks = slackBuses();
        List<Integer> references = Stream.concat(slacks.stream(), feeds.candidates()).toList();
        Function<List<Injection>, Grid> gridOf = all -> new Grid(buses.list(), branches, all, references, balanced);
        Grid grid = feeds.withMachines(
                gridOf.apply(SourceEarthing.settle(feeds.injections(slacks), feeds.equipment(), gridOf)));
        grounds.forEach((id, bus) -> {
            if (grid.island(bus) >= 0) {
                throw new InputException("Ground '" + id + "' earths a live bus; a short circuit is not modelled");
            }
        });
        buses.named().forEach((name, bus) -> sites.add(name, new Site(bus,
                List.copyOf(injected.getOrDefault(name, List.of())), false,
                busPhases.containsKey(bus) ? busPhases.get(bus) : Phase.ALL)));
        return new NetworkModel(grid, sites, buses.named(), feeds.generation(), plan);
    }

    private void addLine(Line line) {
        addBranch(Lines.line(line, buses.at(line.getTerminal1()), buses.at(line.getTerminal2()), balanced),
                line.getTerminals());
    }

    private void addTieLine(TieLine line) {
        List<Terminal> ends = List.of(line.getTerminal1(), line.getTerminal2());
        addBranch(Lines.tieLine(line, buses.at(ends.get(0)), buses.at(ends.get(1)), balanced), ends);
        for (int end = 0; end < 2; end++) {
            sites.add(ends.get(end).getConnectable().getId(), sites.of(line.getId()).get(end));
        }
    }

    private void addTransformer(TwoWindingsTransformer transformer) {
        int first = buses.at(transformer.getTerminal1());
        int second = buses.at(transformer.getTerminal2());
        PhaseWindings units = transformer.getExtension(PhaseWindings.class);
        Transformer plain = Transformer.of(transformer);
        addBranch(units != null ? PhaseEquipment.transformer(plain.id(), units, plain.taps(), first, second)
                : plain.branch(new Branch.Terminal(first, 1), new Branch.Terminal(second, 2), balanced),
                transformer.getTerminals());
    }

    private void addTransformer(ThreeWindingsTransformer transformer) {
        int star = buses.internal(transformer.getId(), transformer.getRatedU0());
        for (ThreeWindingsTransformer.Leg leg : transformer.getLegs()) {
            addBranch(Transformer.of(transformer, leg).branch(
                    new Branch.Terminal(buses.at(leg.getTerminal()), leg.getSide().getNum()),
                    new Branch.Terminal(star, Branch.Terminal.HIDDEN), balanced), List.of(leg.getTerminal()));
        }
    }

    private void addBranch(Branch branch, List<? extends Terminal> terminals) {
        if (!Stream.of(branch.incidence(), branch.impedance(), branch.shunt())
                .allMatch(matrix -> Arrays.stream(matrix.data).allMatch(Double::isFinite))) {
            throw new InputException("The impedance, admittance or ratio of '" + branch.id() + "' is not finite");
        }
        for (int end = 0; end < terminals.size(); end++) {
            addSite(branch.id(), new Site(branch.terminals().get(end).bus(),
                    List.of(new Port.OfBranch(branches.size(), end)), buses.name(terminals.get(end)).isEmpty(),
                    Conductors.of(terminals.get(end))));
        }
        branches.add(branch);
    }

    /** A metered switch is a branch, so that its current is known. */
    private void addSwitch(Switch breaker) {
        if (metered.contains(breaker.getId())) {
            List<Phase> phases = balanced ? List.of(Phase.A) : Phase.ALL;
            Branch link = Lines.link(breaker.getId(), buses.at(breaker, 1), buses.at(breaker, 2),
                    buses.isOpen(breaker) ? List.of() : phases);
            for (int end = 0; end < 2; end++) {
                sites.add(link.id(), new Site(link.terminals().get(end).bus(),
                        List.of(new Port.OfBranch(branches.size(), end)), buses.isOpen(breaker), Phase.ALL));
            }
            branches.add(link);
        }
    }

    private void addOther(Connectable<?> equipment) {
        if (equipment instanceof BusbarSection || !sites.of(equipment.getId()).isEmpty()) {
            return;
        }
        switch (equipment) {
            case ShuntCompensator shunt -> addShunt(shunt);
            case Ground ground -> buses.name(ground.getTerminal())
                    .ifPresent(name -> grounds.put(ground.getId(), buses.at(ground.getTerminal())));
            default -> equipment.getTerminals().forEach(terminal -> addInjection(equipment, terminal));
        }
    }

    private void addShunt(ShuntCompensator shunt) {
        Optional<String> name = buses.name(shunt.getTerminal());
        if (name.isEmpty()) {
            addIdle(shunt);
            return;
        }
        int sections = Taps.sections(shunt);
        Complex admittance = Injections.orZero(shunt.getG(sections), shunt.getB(sections));
        injectedAt(name.get()).add(new Port.OfBranch(branches.size(), 0));
        addBranch(Branch.shunt(shunt.getId(), buses.at(shunt.getTerminal()),
                Conductors.connection(shunt).map(legs -> PhaseEquipment.admittance(legs, admittance))
                        .orElseGet(() -> Matrices.of(3, 3, Matrices.diagonal(balanced ? 1 : 3, admittance))),
                sections + " of " + shunt.getMaximumSectionCount() + " sections"), shunt.getTerminals());
    }

    private void addInjection(Connectable<?> equipment, Terminal terminal) {
        Schedule schedule = Injections.schedule(equipment, terminal).orElseThrow(() -> new InputException(
                "Equipment '" + equipment.getId() + "' of type " + equipment.getType() + " is not modelled"));
        Optional<String> name = buses.name(terminal);
        if (name.isEmpty()) {
            feeds.addIdle(schedule.supply());
            addIdle(equipment);
            return;
        }
        int bus = buses.at(terminal);
        List<Injection.Leg> legs = Injections.legs(equipment, schedule.power(), balanced);
        Port port = feeds.add(new Injection(injectionId(terminal), bus, legs, Injections.response(equipment), false,
                schedule.voltage()), schedule.supply(), equipment);
        injectedAt(name.get()).add(port);
        addSite(equipment.getId(), new Site(bus, List.of(port), false, Conductors.of(terminal)));
    }

    /** The id under which results name an injection's terminal; only a converter can have a second. */
    private static String injectionId(Terminal terminal) {
        boolean second = terminal.getConnectable() instanceof AcDcConverter<?> converter
                && !terminal.equals(converter.getTerminal1());
        return terminal.getConnectable().getId() + (second ? "@2" : "");
    }

    private void addIdle(Connectable<?> equipment) {
        sites.add(equipment.getId(), new Site(Meter.DISCONNECTED, List.of(), true, Phase.ALL));
    }

    private void addFictitiousInjections(VoltageLevel level) {
        if (Buses.hasNodes(level)) {
            VoltageLevel.NodeBreakerView view = level.getNodeBreakerView();
            for (int node : view.getNodes()) {
                buses.name(level, node).ifPresent(name ->
                        addFictitious(name, view.getFictitiousP0(node), view.getFictitiousQ0(node), level));
            }
        } else {
            level.getBusBreakerView().getBuses()
                    .forEach(bus -> addFictitious(bus.getId(), bus.getFictitiousP0(), bus.getFictitiousQ0(), level));
        }
    }

    private void addFictitious(String name, double megawatts, double megavars, VoltageLevel level) {
        Complex power = Injections.voltAmperes(megawatts, megavars);
        if (power.abs() > 0) {
            addAtBus(name, power, Supply.NONE, level);
        }
    }

    /** An injection without equipment goes by the name of its bus. */
    private void addAtBus(String name, Complex power, Supply supply, Identifiable<?> owner) {
        injectedAt(name).add(feeds.add(new Injection(name, Objects.requireNonNull(buses.named().get(name)),
                Injections.legs(List.of(power, power, power), false, balanced), Injection.Response.CONSTANT_POWER,
                false, Double.NaN), supply, owner));
    }

    /** In a network without any generation, each slack terminal stands for the grid that feeds it. */
    private Set<Integer> slackBuses() {
        boolean unfed = !feeds.any();
        boolean marked = false;
        Set<Integer> slacks = new LinkedHashSet<>();
        for (VoltageLevel level : network.getVoltageLevels()) {
            SlackTerminal slack = level.getExtension(SlackTerminal.class);
            Terminal terminal = slack == null ? null : slack.getTerminal();
            marked |= terminal != null;
            Optional.ofNullable(terminal).flatMap(buses::name).ifPresent(name -> {
                if (slacks.add(Objects.requireNonNull(buses.named().get(name))) && unfed) {
                    addAtBus(name, Complex.ZERO, Supply.FORMING, level);
                }
            });
        }
        if (unfed && !marked) {
            throw new InputException("Nothing feeds network '" + network.getId()
                    + "': it has no generator, battery, boundary line, converter or slack terminal");
        }
        return slacks;
    }

    private void addSite(String element, Site site) {
        sites.add(element, site);
        busPhases.computeIfAbsent(site.bus(), bus -> EnumSet.noneOf(Phase.class)).addAll(site.phases());
    }

    private List<Port> injectedAt(String name) {
        return injected.computeIfAbsent(name, key -> new ArrayList<>(2));
    }
}
