package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.grid.Wire;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where a fault touches the grid. Seen from outside a line, a leak at position p along its series impedance equals
 * the shares 1 - p and p of it drawn at its two ends. A fault between phases has negative shares on the second.
 *
 * @param line           the branch's index, or -1 for a fault at a bus
 * @param innerImpedance what a line adds to the network's impedance: its two parts in parallel, p (1 - p) Z
 */
record FaultSite(List<Share> shares, int line, Complex innerImpedance) {
    /** The part of the current that is drawn at one conductor of a bus, which on a line is at this terminal. */
    record Share(int bus, int terminal, Phase phase, double weight) {
    }

    /** @param grid with all its conductors whole */
    static FaultSite of(Grid grid, Set<Wire> parted, Scenario.Fault fault) {
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            if (grid.buses().get(bus).physical() && grid.buses().get(bus).ids().contains(fault.element())) {
                return atBus(grid, bus, fault);
            }
        }
        int index = line(grid, fault.element()).orElseThrow(
                () -> new InputException("element: the network has no bus or line '" + fault.element() + "'"));
        return onLine(grid.branches().get(index), index, parted, fault);
    }

    static OptionalInt line(Grid grid, String id) {
        return IntStream.range(0, grid.branches().size()).filter(index -> grid.branches().get(index).id().equals(id)
                && grid.branches().get(index).kind() == Branch.Kind.LINE).findFirst();
    }

    private static FaultSite atBus(Grid grid, int bus, Scenario.Fault fault) {
        List<Share> shares = new ArrayList<>();
        for (Phase phase : fault.phases()) {
            if (!grid.live(Grid.node(bus, phase))) {
                throw dead(fault, phase);
            }
            shares.add(new Share(bus, 0, phase, sign(fault, phase)));
        }
        return new FaultSite(shares, -1, Complex.ZERO);
    }

    /**
     * A phase is that of side 1; the conductor may arrive at side 2 as another. A wire parts at its middle, so a fault
     * on it hangs from the nearer end.
     */
    private static FaultSite onLine(Branch line, int index, Set<Wire> parted, Scenario.Fault fault) {
        List<Share> shares = new ArrayList<>();
        double[] signs = new double[line.paths()];
        for (Phase phase : fault.phases()) {
            int path = IntStream.range(0, line.paths()).filter(k -> line.carries(k, phase.ordinal())).findFirst()
                    .orElseThrow(() -> dead(fault, phase));
            Phase arriving = Phase.ALL.stream().filter(other -> line.carries(path, 3 + other.ordinal())).findFirst()
                    .orElseThrow();
            boolean whole = !parted.contains(new Wire(index, phase));
            double p = whole ? fault.position() : Math.rint(fault.position());
            shares.add(new Share(line.terminals().get(0).bus(), 0, phase, (1 - p) * sign(fault, phase)));
            shares.add(new Share(line.terminals().get(1).bus(), 1, arriving, p * sign(fault, phase)));
            signs[path] = whole ? sign(fault, phase) : 0;
        }
        Complex loop = Complex.ZERO;
        for (int k = 0; k < signs.length; k++) {
            for (int l = 0; l < signs.length; l++) {
                loop = loop.add(new Complex(line.impedance().getReal(k, l), line.impedance().getImag(k, l))
                        .multiply(signs[k] * signs[l]));
            }
        }
        return new FaultSite(shares.stream().filter(share -> share.weight() != 0).toList(), index,
                loop.multiply(fault.position() * (1 - fault.position())));
    }

    private static int sign(Scenario.Fault fault, Phase phase) {
        return phase == fault.phase() ? 1 : -1;
    }

    private static InputException dead(Scenario.Fault fault, Phase phase) {
        return new InputException((phase == fault.phase() ? "phase" : "otherPhase") + ": '" + fault.element()
                + "' has no live phase " + phase);
    }

    List<LoadFlow.Draw> draws(Complex current) {
        return shares.stream().map(share -> new LoadFlow.Draw(Grid.node(share.bus(), share.phase()),
                current.multiply(share.weight()))).toList();
    }

    /** The voltage across the site but for the drop that its own current causes within the line. */
    Complex voltage(OperatingPoint point) {
        return shares.stream().map(share -> point.voltage(share.bus(), share.phase()).multiply(share.weight()))
                .reduce(Complex.ZERO, Complex::add);
    }

    /** The share of the fault's current that a port's meter sees on top of the load flow's series current. */
    double seenAt(Port port, Phase metered) {
        if (!(port instanceof Port.OfBranch(int branch, int terminal)) || branch != line) {
            return 0;
        }
        return shares.stream().filter(share -> share.terminal() == terminal && share.phase() == metered)
                .mapToDouble(Share::weight).sum();
    }
}
