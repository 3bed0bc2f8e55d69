package org.openhif.grid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.math.DisjointSets;
import org.openhif.model.Phase;

/** What follows from a grid's connections alone: live conductors, islands, earthing and no-load voltages. */
final class Topology {
    private final BitSet existing = new BitSet();
    private final BitSet live = new BitSet();
    private final int[] islands;
    private final List<Integer> slackBuses = new ArrayList<>();
    private final Complex[] noLoad;
    private final List<List<Integer>> unearthedZones;

    Topology(List<Bus> buses, List<Branch> branches, List<Injection> injections, List<Integer> preferredSlacks,
             boolean balanced) {
        energise(buses.size(), branches, injections, balanced);
        islands = new int[buses.size()];
        Arrays.fill(islands, -1);
        noLoad = new Complex[buses.size()];
        Arrays.fill(noLoad, Complex.ZERO);
        List<List<Branch>> attached = new ArrayList<>();
        buses.forEach(bus -> attached.add(new ArrayList<>(3)));
        for (Branch branch : branches) {
            branch.terminals().forEach(terminal -> attached.get(terminal.bus()).add(branch));
        }
        Stream.concat(preferredSlacks.stream(), injections.stream().filter(Injection::source).map(Injection::bus))
                .forEachOrdered(bus -> {
                    if (islands[bus] < 0 && !live.get(3 * bus, 3 * bus + 3).isEmpty()) {
                        spread(bus, buses, attached);
                    }
                });
        unearthedZones = balanced ? List.of() : findUnearthedZones(branches, injections);
    }

    private void energise(int busCount, List<Branch> branches, List<Injection> injections, boolean balanced) {
        DisjointSets joined = new DisjointSets(3 * busCount);
        for (Branch branch : branches) {
            for (int path = 0; path < branch.paths(); path++) {
                int[] nodes = nodes(branch, path);
                for (int node : nodes) {
                    existing.set(node);
                    joined.join(node, nodes[0]);
                }
            }
        }
        List<Integer> fed = new ArrayList<>();
        for (Injection injection : injections) {
            for (Injection.Leg leg : injection.legs()) {
                int from = Grid.node(injection.bus(), leg.from());
                int to = leg.to() == null ? from : Grid.node(injection.bus(), leg.to());
                existing.set(from);
                existing.set(to);
                // A load between phases feeds an open phase from the sound one.
                joined.join(from, to);
                if (injection.source()) {
                    fed.add(from);
                }
            }
        }
        for (int bus = 0; bus < busCount; bus++) {
            if (existing.get(3 * bus, 3 * bus + 3).isEmpty()) {
                existing.set(3 * bus, 3 * bus + (balanced ? 1 : 3));
            }
        }
        BitSet fedSets = new BitSet();
        fed.forEach(node -> fedSets.set(joined.find(node)));
        existing.stream().filter(node -> fedSets.get(joined.find(node))).forEach(live::set);
    }

    private static int[] nodes(Branch branch, int path) {
        int[] nodes = new int[branch.conductors()];
        int count = 0;
        for (int c = 0; c < nodes.length; c++) {
            if (branch.carries(path, c)) {
                nodes[count++] = branch.node(c);
            }
        }
        return Arrays.copyOf(nodes, count);
    }

    /** Walks an island from its slack bus, carrying the no-load angle across each transformer. */
    private void spread(int slack, List<Bus> buses, List<List<Branch>> attached) {
        islands[slack] = slackBuses.size();
        slackBuses.add(slack);
        noLoad[slack] = new Complex(buses.get(slack).nominalVoltage());
        Deque<Integer> queue = new ArrayDeque<>(List.of(slack));
        while (!queue.isEmpty()) {
            int bus = queue.remove();
            for (Branch branch : attached.get(bus)) {
                int near = branch.terminals().getFirst().bus() == bus ? 0 : 1;
                int far = branch.terminals().get((1 - near) % branch.terminals().size()).bus();
                if (islands[far] < 0 && IntStream.range(0, branch.paths()).anyMatch(path -> feeds(branch, path))) {
                    islands[far] = islands[slack];
                    double angle = noLoad[bus].getArgument() + shift(branch, near);
                    noLoad[far] = ComplexUtils.polar2Complex(buses.get(far).nominalVoltage(), angle);
                    queue.add(far);
                }
            }
        }
    }

    /** The angle by which the far end leads where T v = 0 under balanced voltages, in radians. */
    private static double shift(Branch branch, int near) {
        Complex sum = Complex.ZERO;
        for (int path = 0; path < branch.paths(); path++) {
            sum = sum.subtract(drive(branch, path, near, 1).multiply(drive(branch, path, 1 - near, 1).conjugate()));
        }
        return sum.getArgument();
    }

    /** What a unit voltage of sequence 0 or 1 at one terminal puts across a series path. */
    private static Complex drive(Branch branch, int path, int terminal, int sequence) {
        Complex sum = Complex.ZERO;
        for (Phase phase : Phase.ALL) {
            int column = 3 * terminal + phase.ordinal();
            if (branch.carries(path, column)) {
                sum = sum.add(branch.incidence(path, column)
                        .multiply(ComplexUtils.polar2Complex(1, sequence * phase.angle())));
            }
        }
        return sum;
    }

    List<List<Integer>> findUnearthedZones(List<Branch> branches, List<Injection> injections) {
        int earth = islands.length;
        DisjointSets joined = new DisjointSets(earth + 1);
        for (Branch branch : branches) {
            for (int path = 0; path < branch.paths(); path++) {
                // A path that a common voltage drives at one end only, as an earthed wye facing a delta, earths it.
                int[] ends = {earth, earth};
                for (int t = 0; t < branch.terminals().size(); t++) {
                    if (drive(branch, path, t, 0).abs() > 1e-9) {
                        ends[t] = branch.terminals().get(t).bus();
                    }
                }
                joined.join(ends[0], ends[1]);
            }
        }
        injections.stream().filter(injection -> injection.legs().stream().anyMatch(leg -> leg.to() == null))
                .forEach(injection -> joined.join(injection.bus(), earth));
        return List.copyOf(IntStream.range(0, earth)
                .filter(bus -> islands[bus] >= 0 && joined.find(bus) != joined.find(earth)).boxed()
                .collect(Collectors.groupingBy(joined::find, LinkedHashMap::new, Collectors.toList())).values());
    }

    boolean feeds(Branch branch, int path) {
        for (int c = 0; c < branch.conductors(); c++) {
            if (branch.carries(path, c) && live.get(branch.node(c))) {
                return true;
            }
        }
        return false;
    }

    boolean exists(int node) {
        return existing.get(node);
    }

    boolean live(int node) {
        return live.get(node);
    }

    int island(int bus) {
        return islands[bus];
    }

    List<Integer> slackBuses() {
        return Collections.unmodifiableList(slackBuses);
    }

    List<List<Integer>> unearthedZones() {
        return unearthedZones;
    }

    Complex noLoadVoltage(int node) {
        return live(node)
                ? noLoad[node / 3].multiply(ComplexUtils.polar2Complex(1, Phase.ALL.get(node % 3).angle()))
                : Complex.ZERO;
    }
}
