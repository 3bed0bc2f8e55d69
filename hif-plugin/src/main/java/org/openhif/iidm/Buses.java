package org.openhif.iidm;

import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Bus;
import org.openhif.math.DisjointSets;
import org.openhif.model.StatusError;

/**
 * The electrical buses of a network, under the user's names.
 *
 * <p>Both kinds of topology are a graph of <em>points</em> joined by switches: the configured buses, or the nodes,
 * which are called {@code level@node}. Points that closed switches join are one bus, except across a metered switch.
 */
final class Buses {
    private final List<Bus> buses = new ArrayList<>();
    private final Map<String, Point> points = new HashMap<>();
    private final Map<String, Integer> named = new LinkedHashMap<>();
    private final Set<String> metered;
    private final Map<String, Boolean> openSwitches = new HashMap<>();
    private final Map<Terminal, Boolean> openTerminals = new HashMap<>();

    private static final class Point {
        private final int index;
        private final String id;
        private final VoltageLevel level;
        private final List<Point> neighbours = new ArrayList<>(2);
        /** The bus or busbar section at this point, or else the nearest one; null if the point is cut off. */
        private @Nullable String name;
        private boolean terminal;
        /** The point that stands for its bus, and holds that bus's index. */
        private Point head = this;
        private int bus = -1;

        private Point(int index, String id, VoltageLevel level) {
            this.index = index;
            this.id = id;
            this.level = level;
        }
    }

    /**
     * @param metered     ids of the elements that carry meters
     * @param corrections statuses that hold in place of the network's
     */
    Buses(Network network, Set<String> metered, List<StatusError> corrections) {
        this.metered = metered;
        for (StatusError error : corrections) {
            error.switches().forEach(id -> openSwitches.put(id, error.open()));
            Statuses.busTerminals(network, error).forEach(terminal -> openTerminals.put(terminal, error.open()));
        }
        network.getVoltageLevels().forEach(this::add);
    }

    private void add(VoltageLevel level) {
        List<Point> all = pointsOf(level);
        DisjointSets merged = new DisjointSets(all.size());
        DisjointSets joined = new DisjointSets(all.size());
        for (Switch breaker : level.getSwitches()) {
            if (!isOpen(breaker)) {
                link(end(breaker, 1), end(breaker, 2), joined, metered.contains(breaker.getId()) ? joined : merged);
            }
        }
        if (hasNodes(level)) {
            level.getNodeBreakerView().getInternalConnections().forEach(wire ->
                    link(point(id(level, wire.getNode1())), point(id(level, wire.getNode2())), joined, merged));
        }
        nameJunctions(all, joined);
        all.forEach(point -> point.head = all.get(merged.find(point.index)));
        List<Point> withName = all.stream().filter(point -> point.name != null).toList();
        Map<Point, List<String>> names = new LinkedHashMap<>();
        withName.forEach(point -> names.computeIfAbsent(point.head, head -> new ArrayList<>())
                .add(Objects.requireNonNull(point.name)));
        names.forEach((head, ids) -> {
            head.bus = buses.size();
            boolean fictitious = !hasNodes(level) && ids.stream().map(level.getBusBreakerView()::getBus)
                    .allMatch(bus -> bus != null && bus.isFictitious());
            buses.add(new Bus(List.copyOf(ids), toEarth(level.getNominalV()), false, !fictitious));
            ids.forEach(id -> named.put(id, head.bus));
        });
        spreadNames(withName);
    }

    private List<Point> pointsOf(VoltageLevel level) {
        List<Point> all = new ArrayList<>();
        if (hasNodes(level)) {
            for (int node : level.getNodeBreakerView().getNodes()) {
                Point point = new Point(all.size(), id(level, node), level);
                level.getNodeBreakerView().getOptionalTerminal(node).ifPresent(terminal -> {
                    point.terminal = true;
                    point.name = terminal.getConnectable() instanceof BusbarSection bar ? bar.getId() : null;
                });
                all.add(point);
            }
        } else {
            level.getBusBreakerView().getBuses().forEach(bus -> {
                all.add(new Point(all.size(), bus.getId(), level));
                all.getLast().name = bus.getId();
            });
        }
        all.forEach(point -> points.put(point.id, point));
        return all;
    }

    private static void link(Point one, Point other, DisjointSets joined, DisjointSets merged) {
        one.neighbours.add(other);
        other.neighbours.add(one);
        joined.join(one.index, other.index);
        merged.join(one.index, other.index);
    }

    /** Where equipment meets without a busbar section, the first of its nodes names the bus. */
    private static void nameJunctions(List<Point> all, DisjointSets joined) {
        all.stream().filter(point -> point.terminal).collect(Collectors.groupingBy(point -> joined.find(point.index)))
                .values().stream()
                .filter(group -> group.size() > 1 && group.stream().allMatch(point -> point.name == null))
                .forEach(group -> group.getFirst().name = group.getFirst().id);
    }

    private static void spreadNames(List<Point> withName) {
        Deque<Point> queue = new ArrayDeque<>(withName);
        while (!queue.isEmpty()) {
            Point point = queue.remove();
            for (Point next : point.neighbours) {
                if (next.name == null) {
                    next.name = point.name;
                    queue.add(next);
                }
            }
        }
    }

    boolean isOpen(Switch breaker) {
        return openSwitches.getOrDefault(breaker.getId(), breaker.isOpen());
    }

    List<Bus> list() {
        return buses;
    }

    /** The index of the bus that each name stands for. */
    Map<String, Integer> named() {
        return named;
    }

    /** The bus or busbar section that a terminal is connected to; empty if it is disconnected. */
    Optional<String> name(Terminal terminal) {
        return point(terminal).map(point -> point.name);
    }

    Optional<String> name(VoltageLevel level, int node) {
        return Optional.ofNullable(point(id(level, node)).name);
    }

    /** The bus of a terminal. A disconnected one gets an internal bus of its own at each call. */
    int at(Terminal terminal) {
        return point(terminal).filter(point -> point.name != null).map(this::at)
                .orElseGet(() -> internal(terminal.getConnectable().getId(), terminal.getVoltageLevel().getNominalV()));
    }

    /** The bus at side 1 or 2 of a switch. */
    int at(Switch breaker, int side) {
        return at(end(breaker, side));
    }

    /** Adds a bus that the user has no name for; its voltage is in kV line to line. */
    int internal(String id, double nominalV) {
        buses.add(new Bus(List.of(id), toEarth(nominalV), true));
        return buses.size() - 1;
    }

    private int at(Point point) {
        if (point.head.bus < 0) {
            point.head.bus = internal(Objects.requireNonNullElse(point.name, point.id), point.level.getNominalV());
        }
        return point.head.bus;
    }

    private Optional<Point> point(Terminal terminal) {
        VoltageLevel level = terminal.getVoltageLevel();
        if (hasNodes(level)) {
            return Optional.of(point(id(level, terminal.getNodeBreakerView().getNode())));
        }
        return openTerminals.getOrDefault(terminal, !terminal.isConnected()) ? Optional.empty()
                : Optional.of(point(terminal.getBusBreakerView().getConnectableBus().getId()));
    }

    private Point end(Switch breaker, int side) {
        VoltageLevel level = breaker.getVoltageLevel();
        if (hasNodes(level)) {
            VoltageLevel.NodeBreakerView view = level.getNodeBreakerView();
            return point(id(level, side == 1 ? view.getNode1(breaker.getId()) : view.getNode2(breaker.getId())));
        }
        VoltageLevel.BusBreakerView view = level.getBusBreakerView();
        return point((side == 1 ? view.getBus1(breaker.getId()) : view.getBus2(breaker.getId())).getId());
    }

    private Point point(String id) {
        return Objects.requireNonNull(points.get(id));
    }

    static boolean hasNodes(VoltageLevel level) {
        return level.getTopologyKind() == TopologyKind.NODE_BREAKER;
    }

    static String id(VoltageLevel level, int node) {
        return level.getId() + "@" + node;
    }

    /** V phase to earth from kV line to line. */
    static double toEarth(double kilovolts) {
        return kilovolts * 1e3 / Math.sqrt(3);
    }
}
