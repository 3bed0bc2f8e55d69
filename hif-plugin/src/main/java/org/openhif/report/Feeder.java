package org.openhif.report;

import com.google.common.base.Suppliers;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.metering.Meter;

/** The network and meters that a report is about, by the ids that results use. It keeps no IIDM object. */
public final class Feeder {
    /** The library's force layout takes time with the square of this. */
    private static final int MOST_BUSES_RELAXED = 320;

    private final String name;
    private final Grid grid;
    private final Tree tree;
    private final Optional<List<Point>> coordinates;
    private final Map<String, Integer> buses = new HashMap<>();
    private final Map<String, List<Integer>> branches = new HashMap<>();
    private final Map<String, Meter> meters = new LinkedHashMap<>();
    /** By the id of a bus or branch, the name that the network gives it, if any. */
    private final Map<String, String> names = new HashMap<>();
    private final List<String> inputs;
    private final Supplier<Optional<Drawing>> drawing = Suppliers.memoize(this::layOut);

    /** The grid and meters are those mapped from the network, which gives its name and coordinates. */
    public Feeder(Network network, Grid grid, List<Meter> meters) {
        this(network, grid, meters, List.of());
    }

    /** @param inputs the files that they and the readings came from */
    public Feeder(Network network, Grid grid, List<Meter> meters, List<String> inputs) {
        this.inputs = List.copyOf(inputs);
        this.name = network.getNameOrId();
        this.grid = grid;
        this.tree = new Tree(grid);
        this.coordinates = Geography.of(network, grid, tree);
        for (int b = 0; b < grid.buses().size(); b++) {
            for (String id : grid.buses().get(b).ids()) {
                buses.putIfAbsent(id, b);
            }
        }
        for (int b = 0; b < grid.branches().size(); b++) {
            branches.computeIfAbsent(grid.branches().get(b).id(), id -> new ArrayList<>()).add(b);
        }
        meters.forEach(meter -> this.meters.put(meter.measurement().id(), meter));
        Stream.concat(buses.keySet().stream(), branches.keySet().stream())
                .forEach(id -> nameIn(network, id).ifPresent(given -> names.put(id, given)));
    }

    /**
     * A bus without a busbar section has the id level@node, and takes its voltage level's name. A name that the id
     * already holds, as "line.mill" does "Mill", says nothing more.
     */
    private static Optional<String> nameIn(Network network, String id) {
        return Stream.of(id, id.replaceFirst("@\\d+$", "")).<Identifiable<?>>map(network::getIdentifiable)
                .filter(Objects::nonNull).findFirst().flatMap(Identifiable::getOptionalName)
                .filter(given -> !given.isBlank() && !("." + id.replace('@', '.') + ".").toLowerCase(Locale.ROOT)
                        .contains("." + given.toLowerCase(Locale.ROOT) + "."));
    }

    public String name() {
        return name;
    }

    List<String> inputs() {
        return inputs;
    }

    /** The buses that these elements are, or that they end at. */
    List<Integer> busesAt(Collection<String> elements) {
        return reported(elements.stream().flatMap(id -> bus(id).map(Stream::of).orElseGet(() -> branches(id).stream()
                .flatMap(branch -> grid.branches().get(branch).terminals().stream()).map(Branch.Terminal::bus))));
    }

    List<Integer> busesOfMeters(Collection<String> ids) {
        return reported(ids.stream().flatMap(id -> meter(id).stream()).map(Meter::bus));
    }

    private List<Integer> reported(Stream<Integer> all) {
        return all.filter(bus -> bus != Meter.DISCONNECTED && !grid.buses().get(bus).internal()).distinct().toList();
    }

    /** The name of a bus or branch, else its id. */
    String label(String id) {
        return names.getOrDefault(id, id);
    }

    String busLabel(int bus) {
        return label(grid.buses().get(bus).id());
    }

    /** "B20", or "Mill Road (B20)" where the network has a name for it. */
    String nameAndId(String id) {
        return names.containsKey(id) ? label(id) + " (" + id + ")" : id;
    }

    Grid grid() {
        return grid;
    }

    Tree tree() {
        return tree;
    }

    Optional<Integer> bus(String id) {
        return Optional.ofNullable(buses.get(id));
    }

    /** A three-winding transformer is three branches. */
    List<Integer> branches(String id) {
        return branches.getOrDefault(id, List.of());
    }

    Optional<Meter> meter(String id) {
        return Optional.ofNullable(meters.get(id));
    }

    Collection<Meter> meters() {
        return meters.values();
    }

    /** "bus B20", "line L19-20"; an id such as "line.632" says it by itself. */
    String describe(String element) {
        String kind = branches(element).stream().findFirst()
                .map(branch -> grid.branches().get(branch).kind().name().toLowerCase(Locale.ROOT))
                .orElse(buses.containsKey(element) ? "bus" : "");
        return label(element).toLowerCase(Locale.ROOT).startsWith(kind) ? label(element) : kind + " " + label(element);
    }

    /** "33 buses, 585 readings". */
    String size() {
        return Words.count(grid.buses().stream().filter(bus -> !bus.internal()).count(), "bus") + ", "
                + Words.count(meters.size(), "reading");
    }

    /** Empty without the diagram library, or with a version of it whose classes differ. */
    Optional<Drawing> draw() {
        return drawing.get();
    }

    private Optional<Drawing> layOut() {
        if (grid.buses().isEmpty()) {
            return Optional.empty();
        }
        boolean relax = coordinates.isEmpty() && tree.loops() > 0 && grid.buses().size() <= MOST_BUSES_RELAXED;
        try {
            return Optional.of(AreaDiagram.draw(grid, coordinates.orElseGet(() -> Schematic.of(tree)), relax));
        } catch (LinkageError e) {
            return Optional.empty();
        }
    }

    boolean hasCoordinates() {
        return coordinates.isPresent();
    }
}
