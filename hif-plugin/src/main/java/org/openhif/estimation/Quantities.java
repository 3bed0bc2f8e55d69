package org.openhif.estimation;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Jacobian;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Rows;
import org.openhif.model.BusVoltage;
import org.openhif.model.EstimateTable;
import org.openhif.model.Phase;
import org.openhif.model.TerminalFlow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The voltages and flows of an estimate, with their standard deviations. */
final class Quantities {
    private final LeastSquares fit;
    private final Grid grid;
    private final int[] nodes;
    private final List<MeasurementModel.Conductor> conductors = new ArrayList<>();
    private final Rows probes;
    /** Null without deviations. */
    private final @Nullable Jacobian jacobian;
    /** By node, half of its voltage at no load. */
    private final double[] collapsed;
    private final double[] values;
    private final double[] slopes;
    private double[] variances;
    private int listedPattern = -1;
    /** What the readings of that pattern determine. */
    private final List<Entry> knownVoltages = new ArrayList<>();
    private final List<Entry> knownFlows = new ArrayList<>();

    /** A row of a table, and the first of its probes. */
    private record Entry(String id, int side, @Nullable Phase phase, int probe) {
    }

    /** There are flows and deviations only if they are among the tables. */
    Quantities(LeastSquares fit, Set<EstimateTable> tables) {
        this.fit = fit;
        MeasurementModel model = fit.prepared().model();
        grid = model.grid();
        nodes = IntStream.range(0, 3 * grid.buses().size())
                .filter(node -> grid.live(node) && !grid.buses().get(node / 3).internal()).toArray();
        for (int bus = 0; tables.contains(EstimateTable.FLOWS) && bus < grid.buses().size(); bus++) {
            for (Port port : grid.ports(bus)) {
                for (Phase phase : Phase.ALL) {
                    if (grid.live(Grid.node(bus, phase)) && model.resolves(port) && isReported(port, phase)) {
                        conductors.add(new MeasurementModel.Conductor(port, phase));
                    }
                }
            }
        }
        probes = model.probes(nodes, conductors);
        jacobian = !tables.contains(EstimateTable.DEVIATIONS) ? null
                : Jacobian.of(probes, model.phasors(), fit.prepared().sparsity().pattern());
        collapsed = Arrays.stream(nodes).mapToDouble(node -> grid.noLoadVoltage(node).abs() / 2).toArray();
        variances = new double[probes.size()];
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
    void update() {
        Coverage present = fit.coverage();
        if (listedPattern != fit.targets().pattern()) {
            listedPattern = fit.targets().pattern();
            listKnown();
        }
        probes.evaluate(fit.phasors(), values, slopes);
        if (jacobian != null) {
            variances = fit.gain().variances(jacobian, slopes, probes.size());
        }
        for (int k = 0; k < nodes.length; k++) {
            values[2 * k + 1] += present.areas().holds(nodes[k]) ? 0
                    : fit.targets().rotation(grid.island(nodes[k] / 3));
        }
        present.areas().nodes().forEach(this::referToItself);
    }

    private void listKnown() {
        knownVoltages.clear();
        for (int k = 0; k < nodes.length; k++) {
            for (String id : isKnown(nodes[k]) ? grid.buses().get(nodes[k] / 3).ids() : List.<String>of()) {
                knownVoltages.add(new Entry(id, 0, grid.balanced() ? null : Phase.ALL.get(nodes[k] % 3), 2 * k));
            }
        }
        knownFlows.clear();
        for (int k = 0; k < conductors.size(); k++) {
            int p = 2 * nodes.length + 3 * k;
            Port port = conductors.get(k).port();
            if (isKnown(Grid.node(grid.bus(port), conductors.get(k).phase())) && !isOpen(probes.phasor(p + 2))) {
                int side = port instanceof Port.OfBranch(int branch, int terminal)
                        ? grid.branches().get(branch).terminals().get(terminal).side() : 0;
                knownFlows.add(new Entry(element(port), side, grid.balanced() ? null : conductors.get(k).phase(), p));
            }
        }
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
    List<BusVoltage> voltages() {
        double kilovolts = (grid.balanced() ? Math.sqrt(3) : 1) / 1e3;
        List<BusVoltage> voltages = new ArrayList<>(knownVoltages.size());
        for (Entry entry : knownVoltages) {
            int v = entry.probe();
            voltages.add(new BusVoltage(entry.id(), entry.phase(), values[v] * kilovolts,
                    Math.toDegrees(Targets.wrap(values[v + 1])), deviation(v) * kilovolts,
                    Math.toDegrees(deviation(v + 1))));
        }
        return voltages;
    }

    /** The buses with an observable conductor at under half of its voltage at no load. */
    List<String> collapsedBuses() {
        return IntStream.range(0, nodes.length)
                .filter(k -> values[2 * k] < collapsed[k] && isKnown(nodes[k]))
                .mapToObj(k -> grid.buses().get(nodes[k] / 3).id()).distinct().toList();
    }

    /** Into every terminal whose voltage and current are observable. */
    List<TerminalFlow> flows() {
        double megawatts = (grid.balanced() ? 3 : 1) / 1e6;
        List<TerminalFlow> flows = new ArrayList<>(knownFlows.size());
        for (Entry entry : knownFlows) {
            int p = entry.probe();
            flows.add(new TerminalFlow(entry.id(), entry.side(), entry.phase(), values[p] * megawatts,
                    values[p + 1] * megawatts, values[p + 2], deviation(p) * megawatts, deviation(p + 1) * megawatts));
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
        return jacobian == null ? Double.NaN : Math.sqrt(Math.max(0, variances[probe]));
    }
}
