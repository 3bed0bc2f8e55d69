package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.math.IntList;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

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
    private final Ripples ripples;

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
        int[][] terms = phasors.termsOf(circuit.parameters().size());
        Ripples.Builder builder = new Ripples.Builder(phasors, model);
        starts = new int[all.size() + 1];
        IntList foundRows = new IntList();
        for (int d = 0; d < all.size(); d++) {
            if (d < firstClock) {
                builder.add(d < faults ? seeds(all.get(d), grid, circuit)
                        : Arrays.stream(terms[d - faults]).mapToObj(phasors::seed).toList(), foundRows);
            } else {
                clocks.get(d - firstClock).meters().forEach(foundRows::add);
            }
            starts[d + 1] = foundRows.size();
        }
        rows = foundRows.toArray();
        ripples = builder.build();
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

    private static List<Ripples.Seed> seeds(Disturbance fault, Grid grid, Circuit circuit) {
        Phase phase = Objects.requireNonNull(fault.phase());
        // In a balanced grid one conductor stands for three, and a leak on one phase is a third of it on each.
        double share = grid.balanced() ? 1 / 3.0 : 1;
        if (fault.kind() == Disturbance.Kind.BUS_FAULT) {
            int node = Grid.node(fault.index(), phase);
            return List.of(new Ripples.Seed(circuit.netCurrent(node), circuit.voltage(node), new Complex(-share)));
        }
        List<Ripples.Seed> seeds = new ArrayList<>(2);
        for (int terminal = 0; terminal < 2; terminal++) {
            Port end = new Port.OfBranch(fault.index(), terminal);
            int node = Grid.node(grid.bus(end), phase);
            if (grid.live(node)) {
                seeds.add(new Ripples.Seed(circuit.current(end, phase), circuit.voltage(node), new Complex(share / 2)));
            }
        }
        return seeds;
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

    /** An array for the entries of all directions, with room at its end to work them out. */
    public double[] newEntries() {
        return new double[rows.length + ripples.room()];
    }

    /** Writes the entries of one direction in a network, at the phasors q and the rows' slopes there. */
    public void direction(int d, Shape shape, Phasors network, double[] q, double[] slopes, double[] entries) {
        for (int k = starts[d]; k < starts[d + 1]; k++) {
            entries[k] = d >= firstClock && shape == Shape.PLAIN ? model.turn(rows[k], slopes) : 0;
        }
        if (d < firstClock) {
            ripples.move(d, shape, d < faults, network, q, entries);
            ripples.read(d, slopes, entries);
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
