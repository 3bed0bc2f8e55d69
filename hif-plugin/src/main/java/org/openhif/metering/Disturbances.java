package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.math.ComplexList;
import org.openhif.math.Groups;
import org.openhif.math.IntList;
import org.openhif.model.Phase;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every fault, parameter error and clock error, each as a sparse direction a over the rows: how the readings and
 * constraints move for each unit of its size, at a fixed state. The faults come first, then the parameters in order,
 * then the clocks.
 */
public final class Disturbances {
    private final List<Disturbance> all = new ArrayList<>();
    private final Rows model;
    private final int faults;
    private final int firstClock;
    /** The rows of direction d are {@code rows[starts[d]]} up to {@code rows[starts[d + 1]]}. */
    private final int[] starts;
    private final int[] rows;
    /** Each effect adds, to one entry of a direction, a row's slope times a coefficient times a source phasor. */
    private final int[] effectStarts;
    private final int[] effectEntries;
    private final int[] effectSlopes;
    private final int[] effectSources;
    private final double[] effectCoefficients;
    /** By effect, the edges on its way that have a parameter. They multiply it with their present coefficients. */
    private final int[][] effectEdges;

    /** For each unit of size the target grows by the coefficient times the source (in a fault, its direction). */
    private record Seed(int target, int source, Complex coefficient, int... edges) {
        Seed through(Phasors phasors, int edge) {
            return phasors.parameter(edge) == Phasors.FIXED
                    ? new Seed(phasors.target(edge), source, coefficient.multiply(phasors.coefficient(edge)), edges)
                    : new Seed(phasors.target(edge), source, coefficient,
                            IntStream.concat(Arrays.stream(edges), IntStream.of(edge)).toArray());
        }
    }

    Disturbances(Grid grid, Circuit circuit, Phasors phasors, Rows model, List<Meter> meters, References references) {
        listFaults(grid);
        faults = all.size();
        for (Parameter parameter : circuit.parameters()) {
            all.add(new Disturbance(Disturbance.Kind.PARAMETER, grid.branches().get(parameter.branch()).id(),
                    all.size() - faults, parameter.phase()));
        }
        firstClock = all.size();
        this.model = model;
        List<Timing.Clock> clocks = Timing.clocks(meters, references);
        clocks.forEach(clock -> all.add(
                new Disturbance(clock.kind(), grid.buses().get(clock.bus()).id(), clock.bus(), null)));
        int[][] edgesOfParameter = Groups.byKey(phasors.edges(), phasors::parameter, circuit.parameters().size());
        int[][] edgesFrom = Groups.byKey(phasors.edges(), edge -> phasors.source(edge) / 2, phasors.length() / 2);
        int[][] entriesOn = Groups.byKey(model.start(model.size()), e -> model.entryPhasor(e) / 2,
                phasors.length() / 2);
        int[] rowOfEntry = new int[model.start(model.size())];
        for (int row = 0; row < model.size(); row++) {
            Arrays.fill(rowOfEntry, model.start(row), model.start(row + 1), row);
        }
        starts = new int[all.size() + 1];
        effectStarts = new int[all.size() + 1];
        IntList foundRows = new IntList();
        IntList entries = new IntList();
        IntList slopes = new IntList();
        IntList sources = new IntList();
        ComplexList coefficients = new ComplexList();
        List<int[]> edges = new ArrayList<>();
        for (int d = 0; d < firstClock; d++) {
            Deque<Seed> open = new ArrayDeque<>(d < faults ? seeds(all.get(d), grid, circuit)
                    : Arrays.stream(edgesOfParameter[d - faults])
                            .mapToObj(e -> new Seed(phasors.target(e), phasors.source(e), phasors.unit(e)))
                            .toList());
            Map<Integer, Integer> entryOfRow = new HashMap<>();
            while (!open.isEmpty()) {
                Seed seed = open.remove();
                for (int slope : entriesOn[seed.target() / 2]) {
                    entries.add(entryOfRow.computeIfAbsent(rowOfEntry[slope], row -> {
                        foundRows.add(row);
                        return foundRows.size() - 1;
                    }));
                    slopes.add(2 * slope);
                    sources.add(seed.source());
                    coefficients.add(seed.coefficient());
                    edges.add(seed.edges());
                }
                for (int edge : edgesFrom[seed.target() / 2]) {
                    open.add(seed.through(phasors, edge));
                }
            }
            starts[d + 1] = foundRows.size();
            effectStarts[d + 1] = entries.size();
        }
        for (int d = firstClock; d < all.size(); d++) {
            clocks.get(d - firstClock).meters().forEach(foundRows::add);
            starts[d + 1] = foundRows.size();
            effectStarts[d + 1] = entries.size();
        }
        rows = foundRows.toArray();
        effectEntries = entries.toArray();
        effectSlopes = slopes.toArray();
        effectSources = sources.toArray();
        effectCoefficients = coefficients.toArray();
        effectEdges = edges.toArray(int[][]::new);
    }

    private void listFaults(Grid grid) {
        for (int node = 0; node < 3 * grid.buses().size(); node++) {
            Bus bus = grid.buses().get(node / 3);
            if (grid.live(node) && bus.physical()) {
                all.add(new Disturbance(Disturbance.Kind.BUS_FAULT, bus.id(), node / 3, Phase.ALL.get(node % 3)));
            }
        }
        for (int b = 0; b < grid.branches().size(); b++) {
            Branch line = grid.branches().get(b);
            for (Phase phase : Phase.ALL) {
                if (line.kind() == Branch.Kind.LINE
                        && IntStream.range(0, line.paths()).anyMatch(path -> line.carries(path, phase.ordinal()))) {
                    all.add(new Disturbance(Disturbance.Kind.LINE_FAULT, line.id(), b, phase));
                }
            }
        }
    }

    private static List<Seed> seeds(Disturbance fault, Grid grid, Circuit circuit) {
        Phase phase = Objects.requireNonNull(fault.phase());
        // In a balanced grid one conductor stands for three, and a leak on one phase is a third of it on each.
        double share = grid.balanced() ? 1 / 3.0 : 1;
        if (fault.kind() == Disturbance.Kind.BUS_FAULT) {
            int node = Grid.node(fault.index(), phase);
            return List.of(new Seed(circuit.netCurrent(node), circuit.voltage(node), new Complex(-share)));
        }
        return Stream.of(new Port.OfBranch(fault.index(), 0), new Port.OfBranch(fault.index(), 1))
                .filter(end -> grid.live(Grid.node(grid.bus(end), phase)))
                .map(end -> new Seed(circuit.current(end, phase), circuit.voltage(Grid.node(grid.bus(end), phase)),
                        new Complex(share / 2)))
                .toList();
    }

    public int size() {
        return all.size();
    }

    /** The number of faults, and the index of the first parameter. */
    public int faults() {
        return faults;
    }

    /** The index after the last parameter. */
    public int firstClock() {
        return firstClock;
    }

    /** The rows that a disturbance moves. */
    public IntStream rows(int d) {
        return Arrays.stream(rows, starts[d], starts[d + 1]);
    }

    public Disturbance get(int d) {
        return all.get(d);
    }

    /** The first entry of a direction; that of the next one ends it. */
    public int start(int d) {
        return starts[d];
    }

    public int row(int entry) {
        return rows[entry];
    }

    /** An array for the entries of all directions. */
    public double[] newEntries() {
        return new double[rows.length];
    }

    /** Writes the entries of one direction in a network, at the phasors q and the rows' slopes there. */
    public void direction(int d, Shape shape, Phasors network, double[] q, double[] slopes, double[] entries) {
        for (int k = starts[d]; k < starts[d + 1]; k++) {
            entries[k] = d >= firstClock && shape == Shape.PLAIN ? model.turn(rows[k], slopes) : 0;
        }
        int source = -1;
        double re = 0;
        double im = 0;
        for (int k = effectStarts[d]; k < effectStarts[d + 1]; k++) {
            if (source != effectSources[k]) {
                source = effectSources[k];
                double scale = d < faults ? 1 / Math.sqrt(q[source] * q[source] + q[source + 1] * q[source + 1]) : 1;
                if (shape == Shape.ALONG_LINE && source != effectSources[effectStarts[d]]) {
                    scale = -scale;
                }
                re = scale * (shape == Shape.QUADRATURE ? -q[source + 1] : q[source]);
                im = scale * (shape == Shape.QUADRATURE ? q[source] : q[source + 1]);
            }
            double cRe = effectCoefficients[2 * k];
            double cIm = effectCoefficients[2 * k + 1];
            for (int edge : effectEdges[k]) {
                double before = cRe;
                cRe = before * network.coefficient(edge, 0) - cIm * network.coefficient(edge, 1);
                cIm = before * network.coefficient(edge, 1) + cIm * network.coefficient(edge, 0);
            }
            entries[effectEntries[k]] += slopes[effectSlopes[k]] * (cRe * re - cIm * im)
                    + slopes[effectSlopes[k] + 1] * (cRe * im + cIm * re);
        }
    }

    /** The product of a direction with a vector over the rows. */
    public double dot(int d, double[] entries, double[] vector) {
        double sum = 0;
        for (int k = starts[d]; k < starts[d + 1]; k++) {
            sum += entries[k] * vector[rows[k]];
        }
        return sum;
    }

    /** A disturbance as it is defined, or one of the ways in which a real one departs from that. */
    public enum Shape {
        PLAIN,
        /** Turned by 90 degrees: a reactive leak, or an error in the angle of an admittance. */
        QUADRATURE,
        /** A line's fault moved from its middle towards one end. */
        ALONG_LINE
    }
}
