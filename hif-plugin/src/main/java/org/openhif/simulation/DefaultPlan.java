package org.openhif.simulation;

import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Meter plans made from a network alone. */
public final class DefaultPlan {
    private static final double PERCENT = 1;
    /** MW or Mvar: a watt, so that a power of zero still has a deviation. */
    private static final double LEAST_POWER = 1e-6;
    /** Degrees: a milliradian. */
    private static final double ANGLE = 0.06;

    private final Grid grid;
    private final List<Measurement> measurements = new ArrayList<>();

    private DefaultPlan(Grid grid) {
        this.grid = grid;
    }

    /**
     * The paper's plan: P and Q on each live phase of every terminal, and the voltage of each slack bus, all at 1 %.
     * That voltage's angles are read too, so that no balanced source has to be assumed.
     */
    public static MeterPlan of(Grid grid) {
        DefaultPlan plan = new DefaultPlan(grid);
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            for (Phase phase : Phase.ALL) {
                if (grid.live(Grid.node(bus, phase))) {
                    plan.meter(bus, phase);
                }
            }
        }
        return new MeterPlan(plan.measurements);
    }

    private void meter(int bus, Phase phase) {
        Bus at = grid.buses().get(bus);
        if (grid.slackBuses().contains(bus) && !at.internal()) {
            add(MeasurementType.V, at.id(), 0, phase, 0, PERCENT);
            add(MeasurementType.VA, at.id(), 0, phase, ANGLE, 0);
        }
        for (Port port : at.internal() ? List.<Port>of() : grid.ports(bus)) {
            switch (port) {
                case Port.OfInjection(int index) -> {
                    Injection injection = grid.injections().get(index);
                    if (injection.legs().stream().anyMatch(leg -> leg.from() == phase || leg.to() == phase)) {
                        power(injection.id(), 0, phase);
                    }
                }
                case Port.OfBranch(int index, int terminal) -> {
                    Branch branch = grid.branches().get(index);
                    int side = branch.terminals().get(terminal).side();
                    int conductor = 3 * terminal + phase.ordinal();
                    if (side > 0 && IntStream.range(0, branch.paths()).anyMatch(k -> branch.carries(k, conductor))) {
                        power(branch.id(), side, phase);
                    }
                }
            }
        }
    }

    private void power(String element, int side, Phase phase) {
        add(MeasurementType.P, element, side, phase, LEAST_POWER, PERCENT);
        add(MeasurementType.Q, element, side, phase, LEAST_POWER, PERCENT);
    }

    private void add(MeasurementType type, String element, int side, Phase phase, double stdDev, double percent) {
        String id = type + ":" + element + (side > 0 ? "/" + side : "") + ":" + phase;
        measurements.add(new Measurement(id, element, side, MeasuredPhase.of(phase), type, stdDev, percent));
    }
}
