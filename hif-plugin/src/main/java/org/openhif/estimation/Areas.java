package org.openhif.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.math.DisjointSets;
import org.openhif.metering.MeasurementModel;
import org.openhif.model.Area;
import org.openhif.model.Observability;
import org.openhif.model.Phase;
import org.openhif.model.Place;

/** The parts of a grid whose voltages a set of readings determines but for a common angle. */
final class Areas {
    /** Turns, and a change of magnitude beside a turn, are rounding under this share. */
    private static final double ALIKE = 1e-5;

    private final MeasurementModel model;
    private final Grid grid;
    /** The nodes of each area, its reference first. A phase that turns by itself is an area of its own. */
    private final List<int[]> areas;
    private final BitSet members = new BitSet();

    /**
     * An area is a connected part of two or more buses that a null vector only turns, and by one angle.
     *
     * @param moved the null vector at no load
     * @param zero  in per unit, the move that is only rounding
     */
    Areas(MeasurementModel model, double[] moved, double zero) {
        this.model = model;
        grid = model.grid();
        double[] turns = IntStream.range(0, 3 * grid.buses().size()).mapToDouble(node -> turn(node, moved, zero))
                .toArray();
        DisjointSets sets = new DisjointSets(turns.length);
        for (Branch branch : grid.branches()) {
            int[] nodes = IntStream.range(0, branch.conductors()).map(branch::node).toArray();
            for (int one : nodes) {
                Arrays.stream(nodes).filter(other -> Math.abs(turns[other] / turns[one] - 1) < ALIKE)
                        .forEach(other -> sets.join(one, other));
            }
        }
        areas = IntStream.range(0, turns.length).filter(node -> !Double.isNaN(turns[node])).boxed()
                .sorted(Comparator.comparing((Integer node) -> bus(node).internal())
                        .thenComparing(node -> bus(node).id()))
                .collect(Collectors.groupingBy(sets::find, LinkedHashMap::new, Collectors.toList())).values().stream()
                .filter(nodes -> nodes.stream().map(this::bus).filter(bus -> !bus.internal()).distinct().count() > 1)
                .map(nodes -> nodes.stream().mapToInt(Integer::intValue).toArray()).toList();
        areas.stream().flatMapToInt(Arrays::stream).forEach(members::set);
    }

    /** NaN unless the node's voltage turns and keeps its magnitude. */
    private double turn(int node, double[] moved, double zero) {
        int slot = model.layout().voltage(node);
        if (slot < 0 || moved[slot] == 0 && moved[slot + 1] == 0) {
            return Double.NaN;
        }
        Complex move = new Complex(moved[slot], moved[slot + 1]).divide(grid.noLoadVoltage(node));
        return move.abs() > zero && Math.abs(move.getReal()) < ALIKE * move.abs() ? move.getImaginary() : Double.NaN;
    }

    private Bus bus(int node) {
        return grid.buses().get(node / 3);
    }

    /** Leaves each area one pin, across the voltage of its reference. That fixes its angle and bends nothing. */
    void pin(BitSet pins, double[] start) {
        members.stream().map(model.layout()::voltage).forEach(slot -> pins.clear(slot, slot + 2));
        areas.stream().mapToInt(nodes -> model.layout().voltage(nodes[0]))
                .forEach(slot -> pins.set(Math.abs(start[slot]) > Math.abs(start[slot + 1]) ? slot + 1 : slot));
    }

    List<int[]> nodes() {
        return areas;
    }

    boolean holds(int node) {
        return members.get(node);
    }

    /** The same observability with these areas, which are no longer unobservable. */
    Observability addTo(Observability plain) {
        Map<String, Set<String>> buses = new LinkedHashMap<>();
        Set<Place> estimated = new HashSet<>();
        for (int[] nodes : areas) {
            Arrays.stream(nodes).filter(node -> !bus(node).internal()).forEach(node -> {
                buses.computeIfAbsent(bus(nodes[0]).id(), reference -> new LinkedHashSet<>()).addAll(bus(node).ids());
                bus(node).ids().forEach(id -> estimated.add(grid.place(id, Phase.ALL.get(node % 3))));
            });
        }
        return new Observability(plain.unobservable().stream().filter(place -> !estimated.contains(place)).toList(),
                plain.deEnergized(), plain.criticalMeasurements(), plain.criticalSets(), plain.redundancy(),
                buses.entrySet().stream().map(area -> new Area(area.getKey(), List.copyOf(area.getValue()))).toList());
    }
}
