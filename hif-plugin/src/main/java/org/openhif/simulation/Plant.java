package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** The network as it really is: the file's grid, with line impedances that may be off, and faults that leak from it. */
final class Plant {
    private final Grid grid;
    private final LoadFlow loadFlow;
    private final OperatingPoint rest;

    /** A fault's current to earth, in A. */
    record Leak(FaultSite site, Complex current) {
    }

    /** The load flow draws a line's leak at its buses; the line's own meters see it flow in. */
    private record Leaking(OperatingPoint flow, List<Leak> leaks) implements OperatingPoint {
        @Override
        public Complex voltage(int bus, Phase phase) {
            return flow.voltage(bus, phase);
        }

        @Override
        public Complex current(Port port, Phase phase) {
            Complex current = flow.current(port, phase);
            for (Leak leak : leaks) {
                current = current.add(leak.current().multiply(leak.site().seenAt(port, phase)));
            }
            return current;
        }
    }

    /** @param impedanceError standard deviation of each line's impedance, in percent */
    Plant(Grid nominal, double impedanceError, long seed) {
        grid = impedanceError == 0 ? nominal : new Grid(nominal.buses(),
                nominal.branches().stream().map(branch -> actual(branch, impedanceError / 100, seed)).toList(),
                nominal.injections(), nominal.slackBuses(), nominal.balanced());
        if (grid.slackBuses().isEmpty()) {
            throw new InputException("The network has no connected source, so there is nothing to simulate");
        }
        loadFlow = new LoadFlow(grid);
        rest = loadFlow.solve().orElseThrow(() -> new InputException("The network's load flow does not converge"));
    }

    /** The error follows from the line's id, not from its position in the file. */
    private static Branch actual(Branch branch, double deviation, long seed) {
        if (branch.kind() != Branch.Kind.LINE) {
            return branch;
        }
        double error = deviation * new SplittableRandom(seed + branch.id().hashCode()).nextGaussian();
        ZMatrixRMaj impedance = branch.impedance().copy();
        CommonOps_ZDRM.scale(Math.exp(error), 0, impedance);
        return new Branch(branch.id(), branch.kind(), branch.terminals(), branch.incidence(), impedance,
                branch.shunt(), branch.setting(), branch.rating());
    }

    Grid grid() {
        return grid;
    }

    /** At the file's loads, without a fault. */
    OperatingPoint rest() {
        return rest;
    }

    /** The Thevenin impedance of the network around a site, in ohms. */
    Complex impedance(FaultSite site) {
        return loadFlow.impedance(site.draws(Complex.ONE));
    }

    Optional<OperatingPoint> solve(double[][] loadFactors, List<Leak> leaks) {
        return loadFlow.solve(loadFactors,
                leaks.stream().flatMap(leak -> leak.site().draws(leak.current()).stream()).toList())
                .map(flow -> new Leaking(flow, leaks));
    }
}
