package org.openhif.iidm;

import com.powsybl.iidm.network.EnergySource;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Identifiable;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.iidm.Injections.Supply;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects the injections of a grid, and decides which of them energise it and which gives the angle reference. */
final class Feeds {
    private final List<Feed> feeds = new ArrayList<>();
    private final Set<Supply> supplies = EnumSet.noneOf(Supply.class);

    private record Feed(Injection injection, Supply supply, Identifiable<?> equipment) {
        double rating() {
            return equipment instanceof Generator unit ? unit.getMaxP() : 0;
        }

        /** Unlike an inverter, it makes a voltage of its own even if it regulates none. */
        boolean isMachine() {
            return equipment instanceof Generator unit && Set.of(EnergySource.THERMAL, EnergySource.HYDRO,
                    EnergySource.NUCLEAR).contains(unit.getEnergySource());
        }
    }

    /** Notes equipment that is disconnected. */
    void addIdle(Supply supply) {
        supplies.add(supply);
    }

    /** @param injection not yet a source */
    Port add(Injection injection, Supply supply, Identifiable<?> equipment) {
        supplies.add(supply);
        feeds.add(new Feed(injection, supply, equipment));
        return new Port.OfInjection(feeds.size() - 1);
    }

    /** Whether the network has any equipment that could supply it, connected or not. */
    boolean any() {
        return supplies.contains(Supply.FORMING) || supplies.contains(Supply.FOLLOWING);
    }

    /** Generation that regulates no voltage is a source only at a slack bus, or if the network has nothing else. */
    List<Injection> injections(Set<Integer> slackBuses) {
        boolean formed = supplies.contains(Supply.FORMING);
        return feeds.stream().map(feed -> {
            Injection it = feed.injection();
            boolean source = feed.supply() == Supply.FORMING
                    || feed.supply() == Supply.FOLLOWING && (!formed || slackBuses.contains(it.bus()));
            return it.asSource(source);
        }).toList();
    }

    /** In the order of the injections. */
    List<Identifiable<?>> equipment() {
        return feeds.stream().<Identifiable<?>>map(Feed::equipment).toList();
    }

    /** The buses that could be a slack: the strongest source first, whatever the order of the file. */
    Stream<Integer> candidates() {
        return generation().stream().map(k -> feeds.get(k).injection().bus());
    }

    /** The injections that can generate, the strongest first. */
    List<Integer> generation() {
        return IntStream.range(0, feeds.size()).boxed().filter(k -> feeds.get(k).supply() != Supply.NONE)
                .sorted(Comparator.comparing(feeds::get, Comparator.comparing(Feed::supply)
                        .thenComparingDouble(Feed::rating).thenComparingDouble(Feeds::output).reversed()
                        .thenComparing(feed -> feed.injection().id()))).toList();
    }

    /** The grid in which each dead island that has a synchronous machine runs on its strongest one. */
    Grid withMachines(Grid grid) {
        Grid running = grid;
        for (int k : generation()) {
            if (feeds.get(k).isMachine() && running.island(feeds.get(k).injection().bus()) < 0) {
                List<Injection> before = running.injections();
                running = running.withSources(other -> other == k || before.get(other).source());
            }
        }
        return running;
    }

    private static double output(Feed feed) {
        return -feed.injection().legs().stream().mapToDouble(leg -> leg.power().getReal()).sum();
    }
}
