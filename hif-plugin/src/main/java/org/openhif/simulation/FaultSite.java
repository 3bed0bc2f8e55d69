package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a fault touches the grid. Seen from outside a line, a leak at position p along its series impedance equals
 * the shares 1 - p and p of it drawn at its two ends.
 *
 * @param line           the branch's index, or -1 for a fault at a bus
 * @param innerImpedance what a line adds to the network's impedance: its two parts in parallel, p (1 - p) Z
 */
record FaultSite(List<Share> shares, int line, Complex innerImpedance) {
    /** The part of the current that is drawn at one conductor of a bus. */
    record Share(int bus, Phase phase, double weight) {
    }

    static FaultSite of(Grid grid, Scenario.Fault fault) {
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            if (grid.buses().get(bus).physical() && grid.buses().get(bus).ids().contains(fault.element())) {
                if (!grid.live(Grid.node(bus, fault.phase()))) {
                    throw dead(fault);
                }
                return new FaultSite(List.of(new Share(bus, fault.phase(), 1)), -1, Complex.ZERO);
            }
        }
        for (int index = 0; index < grid.branches().size(); index++) {
            Branch line = grid.branches().get(index);
            if (line.kind() == Branch.Kind.LINE && line.id().equals(fault.element())) {
                return onLine(line, index, fault);
            }
        }
        throw new InputException("element: the network has no bus or line '" + fault.element() + "'");
    }

    /** The phase is that of side 1; the conductor may arrive at side 2 as another. */
    private static FaultSite onLine(Branch line, int index, Scenario.Fault fault) {
        int path = IntStream.range(0, line.paths()).filter(k -> line.carries(k, fault.phase().ordinal())).findFirst()
                .orElseThrow(() -> dead(fault));
        Phase arriving = Phase.ALL.stream().filter(phase -> line.carries(path, 3 + phase.ordinal())).findFirst()
                .orElseThrow();
        double p = fault.position();
        return new FaultSite(List.of(new Share(line.terminals().get(0).bus(), fault.phase(), 1 - p),
                new Share(line.terminals().get(1).bus(), arriving, p)), index,
                new Complex(line.impedance().getReal(path, path), line.impedance().getImag(path, path))
                        .multiply(p * (1 - p)));
    }

    private static InputException dead(Scenario.Fault fault) {
        return new InputException("phase: '" + fault.element() + "' has no live phase " + fault.phase());
    }

    List<LoadFlow.Draw> draws(Complex current) {
        return shares.stream().map(share -> new LoadFlow.Draw(Grid.node(share.bus(), share.phase()),
                current.multiply(share.weight()))).toList();
    }

    /** The voltage at the site but for the drop that its own current causes within the line. */
    Complex voltage(OperatingPoint point) {
        return shares.stream().map(share -> point.voltage(share.bus(), share.phase()).multiply(share.weight()))
                .reduce(Complex.ZERO, Complex::add);
    }

    /** The share of the fault's current that a port's meter sees on top of the load flow's series current. */
    double seenAt(Port port, Phase metered) {
        return port instanceof Port.OfBranch(int branch, int terminal) && branch == line
                && shares.get(terminal).phase() == metered ? shares.get(terminal).weight() : 0;
    }
}
