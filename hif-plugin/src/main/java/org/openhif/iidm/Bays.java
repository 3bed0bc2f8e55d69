package org.openhif.iidm;

import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.SwitchKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openhif.math.DisjointSets;

/** What each switch of a voltage level in node/breaker topology does: connect one terminal, or couple two buses. */
final class Bays {
    private final VoltageLevel.NodeBreakerView view;
    /** The breakers first, so that one of them stands for the switches in series with it. */
    private final List<Switch> switches;
    /** The nodes that have a terminal. */
    private final List<Integer> terminals;
    private final List<String> names;
    private final DisjointSets present;
    /** By node, the switch that parts its terminal from all others, or joins it to them. */
    private final Map<Integer, Switch> ofTerminal = new HashMap<>();
    private final Map<Set<List<Integer>>, Switch> couplers = new LinkedHashMap<>();

    Bays(VoltageLevel level) {
        view = level.getNodeBreakerView();
        // PowSyBl's stream has a null for each internal connection.
        switches = view.getSwitchStream().filter(Objects::nonNull)
                .sorted(Comparator.comparing(one -> one.getKind() != SwitchKind.BREAKER)).toList();
        terminals = IntStream.of(view.getNodes()).filter(node -> view.getOptionalTerminal(node).isPresent()).boxed()
                .toList();
        names = terminals.stream().map(node -> isBusbar(node) ? view.getTerminal(node).getConnectable().getId()
                : Buses.id(level, node)).toList();
        present = joined(one -> !one.isOpen());
        switches.forEach(this::classify);
    }

    private void classify(Switch breaker) {
        DisjointSets parts = breaker.isOpen() ? present : joined(one -> !one.isOpen() && !one.equals(breaker));
        List<Integer> one = terminalsWith(view.getNode1(breaker.getId()), parts);
        List<Integer> other = terminalsWith(view.getNode2(breaker.getId()), parts);
        if (!one.isEmpty() && !other.isEmpty() && !one.equals(other)) {
            List<Integer> alone = Stream.of(one, other).filter(part -> part.size() == 1).map(List::getFirst)
                    .filter(node -> !isBusbar(node)).toList();
            alone.forEach(node -> ofTerminal.putIfAbsent(node, breaker));
            if (alone.isEmpty()) {
                couplers.putIfAbsent(Set.of(one, other), breaker);
            }
        }
    }

    private DisjointSets joined(Predicate<Switch> closed) {
        DisjointSets sets = new DisjointSets(view.getMaximumNodeIndex() + 1);
        switches.stream().filter(closed)
                .forEach(one -> sets.join(view.getNode1(one.getId()), view.getNode2(one.getId())));
        view.getInternalConnections().forEach(wire -> sets.join(wire.getNode1(), wire.getNode2()));
        return sets;
    }

    private List<Integer> terminalsWith(int node, DisjointSets parts) {
        return terminals.stream().filter(other -> parts.find(other) == parts.find(node)).toList();
    }

    private boolean isBusbar(int node) {
        return view.getTerminal(node).getConnectable() instanceof BusbarSection;
    }

    /** The switch that opens or closes the bay of a node's terminal; empty if it is so already, or one is too few. */
    Optional<List<String>> switches(int node, boolean open) {
        return Optional.ofNullable(ofTerminal.get(node)).filter(one -> one.isOpen() != open)
                .map(one -> List.of(one.getId()));
    }

    /** One switch for each way of splitting a bus, or of joining two. */
    Collection<Switch> couplers() {
        return couplers.values();
    }

    /** All names that a bus of this level can have. */
    List<String> names() {
        return names;
    }
}
