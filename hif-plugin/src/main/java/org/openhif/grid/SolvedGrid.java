package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.model.Phase;

/** The phasors that a load flow has found, as real and imaginary parts in turn. */
final class SolvedGrid implements OperatingPoint {
    private final Grid grid;
    private final double[] voltages;
    private final int[] firstPaths;
    private final double[] seriesCurrents;
    private final double[] injectionCurrents;

    SolvedGrid(Grid grid, double[] voltages, PassiveNetwork network, double[] injectionCurrents) {
        this.grid = grid;
        this.voltages = voltages.clone();
        this.firstPaths = network.firstPaths();
        this.seriesCurrents = network.currents().clone();
        this.injectionCurrents = injectionCurrents;
    }

    @Override
    public Complex voltage(int bus, Phase phase) {
        return phasor(voltages, Grid.node(bus, phase));
    }

    @Override
    public Complex current(Port port, Phase phase) {
        return switch (port) {
            case Port.OfInjection(int injection) -> phasor(injectionCurrents, 3 * injection + phase.ordinal());
            case Port.OfBranch(int branch, int terminal) -> terminalCurrent(branch, 3 * terminal + phase.ordinal());
        };
    }

    /** A row of T* i + Y v. */
    private Complex terminalCurrent(int index, int conductor) {
        Branch branch = grid.branches().get(index);
        Complex sum = Complex.ZERO;
        if (!grid.live(branch.node(conductor))) {
            return sum;
        }
        for (int path = 0; path < branch.paths(); path++) {
            if (branch.carries(path, conductor)) {
                sum = sum.add(branch.incidence(path, conductor).conjugate()
                        .multiply(phasor(seriesCurrents, firstPaths[index] + path)));
            }
        }
        for (int other = 0; other < branch.conductors(); other++) {
            double g = branch.shunt().getReal(conductor, other);
            double b = branch.shunt().getImag(conductor, other);
            if (g != 0 || b != 0) {
                sum = sum.add(new Complex(g, b).multiply(phasor(voltages, branch.node(other))));
            }
        }
        return sum;
    }

    private static Complex phasor(double[] parts, int index) {
        return new Complex(parts[2 * index], parts[2 * index + 1]);
    }
}
