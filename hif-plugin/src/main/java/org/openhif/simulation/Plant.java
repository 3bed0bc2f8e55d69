package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.grid.Wire;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;

/** The network as it really is: the file's grid, with line impedances that may be off and wires that have parted. */
final class Plant {
    /** Volts under which a conductor is as good as dead. */
    private static final double NO_VOLTAGE = 1e-3;

    /** With all its conductors whole. */
    private final Grid grid;
    private final Set<Wire> parted;
    private final LoadFlow loadFlow;
    private final OperatingPoint rest;
    private final Map<Set<Wire>, Plant> states = new HashMap<>();

    /** The load flow draws a line's leak at its buses; the line's own meters see it flow in. */
    private record Leaking(OperatingPoint flow, List<Contact.Leak> leaks) implements OperatingPoint {
        @Override
        public Complex voltage(int bus, Phase phase) {
            return flow.voltage(bus, phase);
        }

        @Override
        public Complex current(Port port, Phase phase) {
            Complex current = flow.current(port, phase);
            for (Contact.Leak leak : leaks) {
                double share = leak.site().seenAt(port, phase);
                current = share == 0 ? current : current.add(leak.current(flow).multiply(share));
            }
            return current;
        }
    }

    /** @param impedanceError standard deviation of each line's impedance, in percent */
    Plant(Grid nominal, double impedanceError, long seed) {
        this(impedanceError == 0 ? nominal : new Grid(nominal.buses(),
                nominal.branches().stream().map(branch -> actual(branch, impedanceError / 100, seed)).toList(),
                nominal.injections(), nominal.slackBuses(), nominal.balanced()), Set.of());
    }

    private Plant(Grid grid, Set<Wire> parted) {
        if (grid.slackBuses().isEmpty()) {
            throw new InputException("The network has no connected source, so there is nothing to simulate");
        }
        this.grid = grid;
        this.parted = parted;
        loadFlow = new LoadFlow(grid.parted(parted));
        rest = loadFlow.solve().orElseThrow(() -> new InputException(parted.isEmpty()
                ? "The network's load flow does not converge"
                : "phases: the load flow does not converge with these conductors open"));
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

    Set<Wire> parted() {
        return parted;
    }

    /** The same network with just these wires parted. */
    Plant with(Set<Wire> wires) {
        return wires.equals(parted) ? this : states.computeIfAbsent(wires, key -> new Plant(grid, key));
    }

    /** At the file's loads, without a fault. */
    OperatingPoint rest() {
        return rest;
    }

    /** Empty if the fault is on a dead conductor. */
    Optional<Contact> contact(Scenario.Fault fault) {
        FaultSite site = FaultSite.of(grid, parted, fault);
        double voltage = site.voltage(rest).abs();
        if (voltage < NO_VOLTAGE || site.shares().stream()
                .anyMatch(share -> rest.voltage(share.bus(), share.phase()).abs() < NO_VOLTAGE)) {
            return Optional.empty();
        }
        if (!loadFlow.canFlow(site.draws(Complex.ONE))) {
            throw new InputException("element: '" + fault.element()
                    + "' can draw 0 A, as a current from there to earth has no way back");
        }
        Complex impedance = loadFlow.impedance(site.draws(Complex.ONE));
        return Optional.of(new Contact(site, new Thevenin(voltage, impedance.add(site.innerImpedance()))));
    }

    /** The amperes that a resistance draws at the file's loads; empty if they collapse. */
    Optional<Double> current(Contact at, double resistance) {
        Contact.Leak leak = at.through(resistance);
        return solve(loadFlow.unitFactors(), List.of(leak)).map(point -> leak.current(point).abs());
    }

    /** The amperes of a bolted fault, or of the largest under which the loads do not collapse. */
    double most(Contact at) {
        return current(at, Thevenin.BOLTED).orElseGet(() -> {
            double most = 0;
            double share = 0;
            for (double step = 0.5; step > 1e-3; step /= 2) {
                Optional<Double> drawn = current(at, at.rest().throttled(Thevenin.BOLTED, share + step));
                share += drawn.isPresent() ? step : 0;
                most = Math.max(most, drawn.orElse(0.0));
            }
            return most;
        });
    }

    Optional<OperatingPoint> solve(double[][] loadFactors, List<Contact.Leak> leaks) {
        return loadFlow.solve(loadFactors,
                leaks.stream().flatMap(leak -> leak.site().draws(leak.given()).stream()).toList(),
                leaks.stream().map(leak -> new LoadFlow.Shunt(leak.site().draws(Complex.ONE), leak.admittance()))
                        .toList()).map(flow -> new Leaking(flow, leaks));
    }
}
