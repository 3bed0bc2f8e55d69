package org.openhif.metering;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The injections of one bus, merged where no meter tells them apart.
 *
 * <p>One group, the <em>remainder</em>, takes whatever current the branches leave; the currents of the others are
 * unknowns of the state. Where the remainder's legs cannot carry current (no load, or a delta's zero sequence), the
 * leftover is constrained to zero.
 *
 * @param remainder its injections; none on a bus without any
 * @param blocked   an orthonormal basis of the phase currents that the remainder cannot draw
 */
record InjectionGroups(List<Integer> remainder, List<double[]> blocked, List<Group> explicit) {
    /** Injections with unknown currents along an orthonormal basis of what their legs can draw. */
    record Group(List<Integer> injections, List<double[]> basis) {
    }

    /** @param watchers for each metered injection, the sets of ports that meters add it up in */
    static InjectionGroups of(Grid grid, int bus, Map<Integer, Set<List<Port>>> watchers) {
        Map<Set<List<Port>>, List<Integer>> merged = new LinkedHashMap<>();
        for (Port port : grid.ports(bus)) {
            if (port instanceof Port.OfInjection(int injection)) {
                merged.computeIfAbsent(watchers.getOrDefault(injection, Set.of()), key -> new ArrayList<>())
                        .add(injection);
            }
        }
        List<Group> groups = merged.values().stream().map(members -> new Group(members, span(grid, bus, members)))
                .sorted(Comparator.comparingInt(group -> -group.basis().size())).toList();
        Group remainder = groups.isEmpty() ? new Group(List.of(), List.of()) : groups.getFirst();
        List<double[]> basis = new ArrayList<>(remainder.basis());
        for (Phase phase : Phase.ALL) {
            extend(basis, path(grid, bus, phase, null));
        }
        return new InjectionGroups(remainder.injections(), basis.subList(remainder.basis().size(), basis.size()),
                groups.stream().skip(1).toList());
    }

    private static List<double[]> span(Grid grid, int bus, List<Integer> injections) {
        List<double[]> basis = new ArrayList<>(3);
        // Legs to earth first, so that a wye's basis is the phases themselves.
        injections.stream().flatMap(injection -> grid.injections().get(injection).legs().stream())
                .sorted(Comparator.comparing(leg -> leg.to() != null))
                .forEachOrdered(leg -> extend(basis, path(grid, bus, leg.from(), leg.to())));
        return basis;
    }

    private static double[] path(Grid grid, int bus, Phase from, @Nullable Phase to) {
        double[] currents = new double[3];
        if (grid.live(Grid.node(bus, from))) {
            currents[from.ordinal()] = 1;
            if (to != null) {
                currents[to.ordinal()] = -1;
            }
        }
        return currents;
    }

    /** One step of Gram-Schmidt. */
    private static void extend(List<double[]> basis, double[] vector) {
        for (double[] known : basis) {
            double share = dot(known, vector);
            Arrays.setAll(vector, k -> vector[k] - share * known[k]);
        }
        double norm = Math.sqrt(dot(vector, vector));
        if (norm > 1e-9) {
            basis.add(Arrays.stream(vector).map(entry -> Math.abs(entry) < 1e-9 ? 0 : entry / norm).toArray());
        }
    }

    private static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
}
