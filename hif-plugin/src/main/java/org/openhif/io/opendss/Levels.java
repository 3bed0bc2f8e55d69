package org.openhif.io.opendss;

import com.powsybl.iidm.network.BranchAdder;
import com.powsybl.iidm.network.InjectionAdder;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.Coordinate;
import com.powsybl.iidm.network.extensions.SubstationPositionAdder;
import org.openhif.math.DisjointSets;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The containers that IIDM wants around a deck's buses: a voltage level for each bus, and a substation for the buses
 * that transformers join. Nominal voltages spread from the sources by the transformers' ratios.
 */
final class Levels {
    /** A voltage base of the deck is taken if it is within this factor of what the ratios give. */
    private static final double NEAR = 1.12;

    private final Network network;
    private final Map<String, Site> sites = new LinkedHashMap<>();
    private final List<Site> sources = new ArrayList<>();
    private final List<Site> rated = new ArrayList<>();

    private record Link(Site to, double ratio, boolean transformer) {
    }

    private static final class Site {
        private final String bus;
        private final int index;
        private final List<Link> links = new ArrayList<>(2);
        private double rating;
        private double nominal;

        Site(String bus, int index) {
            this.bus = bus;
            this.index = index;
        }
    }

    Levels(Network network) {
        this.network = network;
    }

    Network network() {
        return network;
    }

    private Site site(String bus) {
        return sites.computeIfAbsent(bus, key -> new Site(bus, sites.size()));
    }

    void planBus(String bus) {
        site(bus);
    }

    void planLine(String one, String other) {
        link(site(one), site(other), 1, false);
    }

    /** The ratings are in kV between phases. */
    void planTransformer(String one, double oneRating, String other, double otherRating) {
        link(site(one), site(other), otherRating / oneRating, true);
        site(one).rating = oneRating;
        rated.add(site(one));
    }

    /** A bus of our own making, in the substation of another and at its voltage. */
    void planTwin(String bus, String twin) {
        link(site(bus), site(twin), 1, true);
    }

    boolean has(String bus) {
        return sites.containsKey(bus);
    }

    void planSource(String bus, double kilovolts) {
        site(bus).rating = kilovolts;
        sources.add(site(bus));
    }

    private static void link(Site one, Site other, double ratio, boolean transformer) {
        one.links.add(new Link(other, ratio, transformer));
        other.links.add(new Link(one, 1 / ratio, transformer));
    }

    /** Creates what has been planned. */
    void build(Deck deck) {
        double[] bases = deck.option("voltagebases").map(Value::numbers).orElse(new double[0]);
        noteStrays(deck.notes());
        Stream.of(sources, rated, sites.values()).flatMap(Collection::stream).filter(site -> site.nominal == 0)
                .forEachOrdered(site -> spread(site, site.rating > 0 ? site.rating : sources.getFirst().rating, bases));
        DisjointSets joined = new DisjointSets(sites.size());
        sites.values().forEach(site -> site.links.stream().filter(Link::transformer)
                .forEach(link -> joined.join(site.index, link.to().index)));
        Map<Integer, Substation> substations = new HashMap<>();
        for (Site site : sites.values()) {
            Substation substation = substations.computeIfAbsent(joined.find(site.index),
                    key -> network.newSubstation().setId("substation." + site.bus).add());
            VoltageLevel level = substation.newVoltageLevel().setId(levelId(site.bus)).setName(site.bus)
                    .setNominalV(site.nominal).setTopologyKind(TopologyKind.BUS_BREAKER).add();
            // Only a bus of our own making has a dot in its name.
            level.getBusBreakerView().newBus().setId(site.bus).setFictitious(site.bus.contains(".")).add();
            Deck.Position position = deck.positions().get(site.bus);
            if (position != null) {
                place(substation, level, position);
            }
        }
    }

    /** A misspelt bus name makes a new bus, which no switching can ever feed. */
    private void noteStrays(Notes notes) {
        Set<Site> reached = new HashSet<>(sources);
        Deque<Site> queue = new ArrayDeque<>(sources);
        while (!queue.isEmpty()) {
            queue.remove().links.stream().map(Link::to).filter(reached::add).forEach(queue::add);
        }
        sites.values().stream().filter(site -> !reached.contains(site))
                .forEach(site -> notes.add("Buses that no branch joins to a source", site.bus));
    }

    private static void spread(Site start, double kilovolts, double[] bases) {
        start.nominal = nearest(kilovolts, bases);
        Deque<Site> queue = new ArrayDeque<>(List.of(start));
        while (!queue.isEmpty()) {
            Site site = queue.remove();
            for (Link link : site.links) {
                if (link.to().nominal == 0) {
                    link.to().nominal = link.transformer() ? nearest(site.nominal * link.ratio(), bases) : site.nominal;
                    queue.add(link.to());
                }
            }
        }
    }

    private static double nearest(double kilovolts, double[] bases) {
        ToDoubleFunction<Double> distance = base -> Math.abs(Math.log(base / kilovolts));
        return Arrays.stream(bases).boxed().filter(base -> distance.applyAsDouble(base) < Math.log(NEAR))
                .min(Comparator.comparingDouble(distance)).orElse(kilovolts);
    }

    private static void place(Substation substation, VoltageLevel level, Deck.Position position) {
        level.setProperty("x", Double.toString(position.x()));
        level.setProperty("y", Double.toString(position.y()));
        if (position.geographic()) {
            substation.newExtension(SubstationPositionAdder.class)
                    .withCoordinate(new Coordinate(position.y(), position.x())).add();
        }
    }

    static String levelId(String bus) {
        return "level." + bus;
    }

    VoltageLevel level(String bus) {
        return network.getVoltageLevel(levelId(bus));
    }

    static <A extends InjectionAdder<?, A>> A attach(A adder, Element element, String bus, boolean connected) {
        return adder.setId(element.id()).setName(element.name()).setConnectableBus(bus).setBus(connected ? bus : null);
    }

    static <A extends BranchAdder<?, A>> A attach(A adder, String bus1, boolean connected1, String bus2,
                                                  boolean connected2) {
        return adder.setVoltageLevel1(levelId(bus1)).setConnectableBus1(bus1).setBus1(connected1 ? bus1 : null)
                .setVoltageLevel2(levelId(bus2)).setConnectableBus2(bus2).setBus2(connected2 ? bus2 : null);
    }
}
