package org.openhif.benchmark;

import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import org.openhif.api.HifSimulation;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.SupplyTree;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A feeder with a few PMUs spread over its three-phase lines, and no load metered. On four wires such meters cannot
 * tell a small leak from a load, so its fault is a conductor that breaks and falls.
 */
final class SparseFeeder {
    static final int PMUS = 6;
    static final int RATE = 50;
    static final int SECONDS = 32;
    /** Standard deviations: percent of a magnitude, degrees, and the least of a current in A. */
    private static final double PERCENT = 0.1;
    private static final double DEGREES = 0.06;
    private static final double AMPERES = 0.001;
    /** Beyond each conductor of a PMU. The loss of fewer is no proof of a break, for they may have been turned off. */
    private static final int LEAST_LOADS = 3;
    private static final Scenario.Landing LANDING = new Scenario.Landing(2, 1000);

    private final Network network;
    private final Grid grid;
    private final SupplyTree tree;
    /** The buses that the metered lines feed, from the source on. */
    private final int[] metered;
    private final MeterPlan plan;

    /** Loads whose connection the network leaves open become deltas, as on three wires. */
    SparseFeeder(Network network) {
        this.network = network;
        network.getLoadStream().filter(load -> load.getExtensionByName(PhaseConnection.NAME) == null).forEach(load ->
                load.addExtension(PhaseConnection.class, PhaseConnection.<Load>delta(Phase.values())));
        grid = NetworkModel.threePhase(network, new MeterPlan(List.of())).grid();
        tree = new SupplyTree(grid);
        SupplyTree.Sums loads = tree.new Sums();
        grid.injections().stream().filter(injection -> !injection.source()).forEach(load -> load.legs()
                .forEach(leg -> loads.add(load.bus(), SupplyTree.mask(List.of(leg.from())), 1)));
        int[] fed = tree.buses().filter(this::isFedByThreePhaseLine).filter(bus -> grid.wires(tree.feeder(bus)).stream()
                .allMatch(wire -> loads.beyond(wire) >= LEAST_LOADS)).toArray();
        metered = IntStream.range(0, PMUS).map(pmu -> fed[pmu * fed.length / PMUS]).toArray();
        plan = new MeterPlan(IntStream.of(metered).mapToObj(this::pmu).flatMap(List::stream).toList());
    }

    private boolean isFedByThreePhaseLine(int bus) {
        return tree.feeder(bus) != SupplyTree.NONE && grid.wires(tree.feeder(bus)).size() == 3
                && network.getLine(feeder(bus).id()) != null;
    }

    private Branch feeder(int bus) {
        return grid.branches().get(tree.feeder(bus));
    }

    /** The voltage of a bus, and the current of the line that feeds it. */
    private List<Measurement> pmu(int bus) {
        String at = grid.buses().get(bus).id();
        Branch line = feeder(bus);
        int side = line.terminals().stream().filter(end -> end.bus() == bus).findFirst().orElseThrow().side();
        return Phase.ALL.stream().map(MeasuredPhase::of).flatMap(phase -> Stream.of(
                new Measurement("V:" + at + phase, at, 0, phase, MeasurementType.V, 0, PERCENT),
                new Measurement("VA:" + at + phase, at, 0, phase, MeasurementType.VA, DEGREES, 0),
                new Measurement("I:" + at + phase, line.id(), side, phase, MeasurementType.I, AMPERES, PERCENT),
                new Measurement("IA:" + at + phase, line.id(), side, phase, MeasurementType.IA, DEGREES, 0))).toList();
    }

    MeterPlan plan() {
        return plan;
    }

    /** One conductor of the line before a PMU. */
    Scenario.Break fallBefore(int pmu, double start, double duration) {
        return new Scenario.Break(feeder(metered[pmu]).id(), List.of(Phase.ALL.get(pmu % 3)), start, duration, LANDING);
    }

    /** Under field conditions. */
    List<Frame> frames(long seed, Scenario.Break... breaks) {
        return HifSimulation.frames(network, plan, new Scenario(seed, SECONDS, RATE, 60, Conditions.FIELD, List.of(),
                List.of(), List.of(), List.of(breaks)));
    }
}
