package org.openhif.estimation;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Jacobian;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Rows;
import org.openhif.model.BusVoltage;
import org.openhif.model.Phase;
import org.openhif.model.TerminalFlow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The voltages and flows of an estimate, with their standard deviations. */
public final class Quantities {
    private final LeastSquares fit;
    private final Grid grid;
    private final int[] nodes;
    private final List<MeasurementModel.Conductor> conductors = new ArrayList<>();
    private final Rows probes;
    private final Jacobian jacobian;
    private final double[] values;
    private final double[] slopes;
    private double[] variances = new double[0];

    public Quantities(LeastSquares fit) {
        this.fit = fit;
        MeasurementModel model = fit.prepared().model();
        grid = model.grid();
        nodes = IntStream.range(0, 3 * grid.buses().size())
                .filter(node -> grid.live(node) && !grid.buses().get(node / 3).internal()).toArray();
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            for (Port port : grid.ports(bus)) {
                for (Phase phase : Phase.ALL) {
                    if (grid.live(Grid.node(bus, phase)) && model.resolves(port) && isReported(port, phase)) {
                        conductors.add(new MeasurementModel.Conductor(port, phase));
                    }
                }
            }
        }
        probes = model.probes(nodes, conductors);
        jacobian = Jacobian.of(probes, model.phasors(), fit.prepared().sparsity().pattern());
        values = new double[probes.size()];
        slopes = probes.newSlopes();
    }

    private boolean isReported(Port port, Phase phase) {
        return switch (port) {
            case Port.OfInjection(int injection) -> grid.injections().get(injection).legs().stream()
                    .anyMatch(leg -> leg.from() == phase || leg.to() == phase);
            case Port.OfBranch(int index, int terminal) -> {
                Branch branch = grid.branches().get(index);
                int conductor = 3 * terminal + phase.ordinal();
                yield branch.terminals().get(terminal).side() != Branch.Terminal.HIDDEN && (branch.paths() == 0
                        || IntStream.range(0, branch.paths()).anyMatch(path -> branch.carries(path, conductor)));
            }
        };
    }

    /** Evaluates them at the present estimate. */
    public void update() {
        probes.evaluate(fit.phasors(), values, slopes);
        variances = fit.gain().variances(jacobian, slopes, probes.size());
        for (int k = 0; k < nodes.length; k++) {
            values[2 * k + 1] += fit.coverage().areas().holds(nodes[k]) ? 0
                    : fit.targets().rotation(grid.island(nodes[k] / 3));
        }
        fit.coverage().areas().nodes().forEach(this::referToItself);
    }

    /** Takes the angles of an area against its reference, which is put where a slack bus would be. */
    private void referToItself(int[] area) {
        int reference = 2 * Arrays.binarySearch(nodes, area[0]) + 1;
        double turn = Phase.ALL.get(area[0] % 3).angle() - values[reference];
        double common = variances[reference];
        double[] unit = new double[values.length];
        unit[reference] = 1;
        double[] covariances = fit.gain().covariances(probes, slopes, unit);
        Arrays.stream(area).map(node -> Arrays.binarySearch(nodes, node)).filter(k -> k >= 0).forEach(k -> {
            values[2 * k + 1] += turn;
            variances[2 * k + 1] += common - 2 * probes.change(2 * k + 1, slopes, covariances);
        });
        variances[reference] = 0;
    }

    /** Of every observable conductor, under each name of its bus. */
    public List<BusVoltage> voltages() {
        double kilovolts = (grid.balanced() ? Math.sqrt(3) : 1) / 1e3;
        List<BusVoltage> voltages = new ArrayList<>(nodes.length);
        for (int k = 0; k < nodes.length; k++) {
            int bus = nodes[k] / 3;
            double angle = Targets.wrap(values[2 * k + 1]);
            for (String id : isKnown(nodes[k]) ? grid.buses().get(bus).ids() : List.<String>of()) {
                voltages.add(new BusVoltage(id, grid.balanced() ? null : Phase.ALL.get(nodes[k] % 3),
                        values[2 * k] * kilovolts, Math.toDegrees(angle), deviation(2 * k) * kilovolts,
                        Math.toDegrees(deviation(2 * k + 1))));
            }
        }
        return voltages;
    }

    /** The buses with an observable conductor at under half of its voltage at no load. */
    public List<String> collapsedBuses() {
        return IntStream.range(0, nodes.length)
                .filter(k -> isKnown(nodes[k]) && values[2 * k] < grid.noLoadVoltage(nodes[k]).abs() / 2)
                .mapToObj(k -> grid.buses().get(nodes[k] / 3).id()).distinct().toList();
    }

    /** Into every terminal whose voltage and current are observable. */
    public List<TerminalFlow> flows() {
        double megawatts = (grid.balanced() ? 3 : 1) / 1e6;
        List<TerminalFlow> flows = new ArrayList<>(conductors.size());
        for (int k = 0; k < conductors.size(); k++) {
            int p = 2 * nodes.length + 3 * k;
            Port port = conductors.get(k).port();
            if (isKnown(Grid.node(grid.bus(port), conductors.get(k).phase())) && !isOpen(probes.phasor(p + 2))) {
                int side = port instanceof Port.OfBranch(int branch, int terminal)
                        ? grid.branches().get(branch).terminals().get(terminal).side() : 0;
                flows.add(new TerminalFlow(element(port), side, grid.balanced() ? null : conductors.get(k).phase(),
                        values[p] * megawatts, values[p + 1] * megawatts, values[p + 2], deviation(p) * megawatts,
                        deviation(p + 1) * megawatts));
            }
        }
        return flows;
    }

    private String element(Port port) {
        return switch (port) {
            case Port.OfBranch(int branch, int terminal) -> grid.branches().get(branch).id();
            case Port.OfInjection(int injection) -> grid.injections().get(injection).id();
        };
    }

    private boolean isKnown(int node) {
        return !isOpen(fit.prepared().model().layout().voltage(node)) || fit.coverage().areas().holds(node);
    }

    private boolean isOpen(int phasor) {
        return fit.coverage().openPhasors().get(phasor);
    }

    private double deviation(int probe) {
        return Math.sqrt(Math.max(0, variances[probe]));
    }
}
