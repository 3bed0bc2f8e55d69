package org.openhif.iidm;

import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Ground;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openhif.model.StatusError;

/** The statuses of a network that its file may have wrong: those of its switches and terminals. */
public final class Statuses {
    private final Map<String, List<StatusError>> byPlace = new HashMap<>();
    private final Map<VoltageLevel, Bays> bays = new HashMap<>();
    private final Set<Terminal> seen = new HashSet<>();

    private Statuses() {
    }

    /**
     * Every status that could be the other way, listed under its element, its switches and the buses that it touches.
     * Of one element, the change of all sides comes before that of a single side.
     */
    public static Map<String, List<StatusError>> alternatives(Network network) {
        Statuses all = new Statuses();
        network.getTieLines().forEach(all::addEquipment);
        network.getConnectables().forEach(all::addEquipment);
        network.getVoltageLevels().forEach(all::addCouplers);
        return all.byPlace;
    }

    /** Corrects them in the working variant. */
    public static void apply(Network network, List<StatusError> errors) {
        for (StatusError error : errors) {
            error.switches().forEach(id -> network.getSwitch(id).setOpen(error.open()));
            busTerminals(network, error).forEach(error.open() ? Terminal::disconnect : Terminal::connect);
        }
    }

    /** The terminals of an error that have a status of their own, as in bus/breaker topology. */
    static Stream<Terminal> busTerminals(Network network, StatusError error) {
        List<Terminal> all = terminals(network.getIdentifiable(error.element()));
        return (error.side() == 0 ? all : all.subList(error.side() - 1, error.side())).stream()
                .filter(terminal -> !Buses.hasNodes(terminal.getVoltageLevel()));
    }

    private static List<Terminal> terminals(Identifiable<?> equipment) {
        return switch (equipment) {
            case TieLine line -> List.of(line.getTerminal1(), line.getTerminal2());
            case Connectable<?> connectable -> List.copyOf(connectable.getTerminals());
            default -> List.of();
        };
    }

    private void addEquipment(Identifiable<?> equipment) {
        List<Terminal> terminals = terminals(equipment);
        if (equipment instanceof BusbarSection || equipment instanceof Ground || !seen.addAll(terminals)) {
            return;
        }
        // The current of an injection is free, so no reading can contradict that it is connected. And as it
        // would explain any error at its bus, only its own meters can show that it is.
        boolean passive = terminals.size() > 1 || equipment instanceof ShuntCompensator;
        List<String> places = passive ? terminals.stream().flatMap(this::places).toList() : List.of();
        for (boolean open : passive ? new boolean[]{true, false} : new boolean[]{false}) {
            List<StatusError> sides = IntStream.range(0, terminals.size())
                    .mapToObj(end -> switches(terminals.get(end), open).map(switches -> new StatusError(
                            equipment.getId(), terminals.size() > 1 ? end + 1 : 0, open, switches, List.of())))
                    .flatMap(Optional::stream).toList();
            if (sides.size() > 1) {
                add(new StatusError(equipment.getId(), 0, open,
                        sides.stream().flatMap(side -> side.switches().stream()).toList(), List.of()), places);
            }
            sides.forEach(side -> add(side, places));
        }
    }

    /** The switches that take a terminal into a state. Empty if it is in that state, or cannot get there. */
    private Optional<List<String>> switches(Terminal terminal, boolean open) {
        VoltageLevel level = terminal.getVoltageLevel();
        if (Buses.hasNodes(level)) {
            return bays(level).switches(terminal.getNodeBreakerView().getNode(), open);
        }
        return terminal.isConnected() == open ? Optional.of(List.of()) : Optional.empty();
    }

    private Stream<String> places(Terminal terminal) {
        VoltageLevel level = terminal.getVoltageLevel();
        return Buses.hasNodes(level) ? bays(level).names().stream()
                : Stream.of(terminal.getBusBreakerView().getConnectableBus().getId());
    }

    private void addCouplers(VoltageLevel level) {
        for (Switch coupler : Buses.hasNodes(level) ? bays(level).couplers() : level.getSwitches()) {
            String id = coupler.getId();
            add(new StatusError(id, 0, !coupler.isOpen(), List.of(id), List.of()), Buses.hasNodes(level)
                    ? bays(level).names()
                    : List.of(level.getBusBreakerView().getBus1(id).getId(),
                            level.getBusBreakerView().getBus2(id).getId()));
        }
    }

    private Bays bays(VoltageLevel level) {
        return bays.computeIfAbsent(level, Bays::new);
    }

    private void add(StatusError error, List<String> buses) {
        Stream.of(List.of(error.element()), error.switches(), buses).flatMap(List::stream).distinct()
                .forEach(place -> byPlace.computeIfAbsent(place, key -> new ArrayList<>()).add(error));
    }
}
