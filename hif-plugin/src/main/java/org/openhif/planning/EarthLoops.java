package org.openhif.planning;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.SupplyTree;
import org.openhif.metering.Disturbance;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The network as a fault to earth sees it: a resistance R draws E / |Z + R|. Z is probed at the head of each zone that
 * lines join, and grows from there by the lines' own impedances.
 */
final class EarthLoops {
    /** Each probe is a load flow. Smaller zones that are solidly earthed have too little impedance to be worth one. */
    private static final int LARGEST_ZONES = 16;

    private final Grid grid;
    private final LoadFlow loadFlow;
    /** By node, in V; NaN without a load flow. */
    private final double[] voltages;
    /** By bus, in ohms. */
    private final Complex[] impedances;

    EarthLoops(Grid grid, SupplyTree tree, Earthing earthing) {
        this.grid = grid;
        loadFlow = new LoadFlow(grid);
        voltages = new double[3 * grid.buses().size()];
        impedances = new Complex[grid.buses().size()];
        Arrays.fill(voltages, Double.NaN);
        Arrays.fill(impedances, Complex.NaN);
        loadFlow.solve().ifPresent(point -> fill(point, tree, earthing));
    }

    private void fill(OperatingPoint point, SupplyTree tree, Earthing earthing) {
        Arrays.setAll(voltages, node -> point.voltage(node / 3, Phase.ALL.get(node % 3)).abs());
        int[] heads = new int[impedances.length];
        int[] sizes = new int[impedances.length];
        tree.buses().forEach(bus -> {
            boolean joined = tree.feeder(bus) != SupplyTree.NONE
                    && grid.branches().get(tree.feeder(bus)).kind() == Branch.Kind.LINE;
            heads[bus] = joined ? heads[tree.parent(bus)] : bus;
            sizes[heads[bus]]++;
        });
        BitSet large = new BitSet();
        tree.buses().boxed().sorted(Comparator.comparingInt(bus -> -sizes[bus])).limit(LARGEST_ZONES)
                .forEach(large::set);
        tree.buses().forEach(bus -> impedances[bus] = heads[bus] != bus
                ? impedances[tree.parent(bus)].add(own(grid.branches().get(tree.feeder(bus))))
                : loadFlow.isInsulated(bus) ? Complex.NaN
                : large.get(bus) || !earthing.isSolid(bus) ? probe(bus) : Complex.ZERO);
    }

    /** The mean self impedance of a line's conductors. */
    private static Complex own(Branch line) {
        return IntStream.range(0, line.paths())
                .mapToObj(k -> new Complex(line.impedance().getReal(k, k), line.impedance().getImag(k, k)))
                .reduce(Complex.ZERO, Complex::add).divide(line.paths());
    }

    private Complex probe(int bus) {
        int node = IntStream.range(3 * bus, 3 * bus + 3).filter(grid::live).findFirst().orElseThrow();
        try {
            return loadFlow.impedance(List.of(new LoadFlow.Draw(node, Complex.ONE)));
        } catch (InputException e) {
            return Complex.NaN; // The map then states no resistance in this zone.
        }
    }

    /** Whether no current can flow from a place to earth. */
    boolean isInsulated(Disturbance fault) {
        return loadFlow.isInsulated(buses(grid, fault)[0]);
    }

    /** The current if a bolted fault could draw it, or if that is unknown; else NaN. In A. */
    double drawable(Disturbance fault, double current) {
        return isInsulated(fault) || current * impedance(fault).abs() > voltage(fault) ? Double.NaN : current;
    }

    /** The ohms that draw a current in A that is {@link #drawable}: |Z + R| = E / I. */
    double resistance(Disturbance fault, double current) {
        Complex own = impedance(fault);
        double loop = voltage(fault) / current;
        return Math.sqrt(loop * loop - own.getImaginary() * own.getImaginary()) - own.getReal();
    }

    private Complex impedance(Disturbance fault) {
        int[] buses = buses(grid, fault);
        return impedances[buses[0]].add(impedances[buses[buses.length - 1]]).divide(2);
    }

    /** A line's phase is that of its side 1. */
    private double voltage(Disturbance fault) {
        return voltages[Grid.node(buses(grid, fault)[0], Objects.requireNonNull(fault.phase()))];
    }

    /** The bus of a fault, or the two of its line. */
    static int[] buses(Grid grid, Disturbance fault) {
        return fault.kind() == Disturbance.Kind.BUS_FAULT ? new int[]{fault.index()}
                : grid.branches().get(fault.index()).terminals().stream().mapToInt(Branch.Terminal::bus).toArray();
    }
}
