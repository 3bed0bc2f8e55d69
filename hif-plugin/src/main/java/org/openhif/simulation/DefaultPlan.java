package org.openhif.simulation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.MeterSite;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

/** Meter plans made from a network alone. */
public final class DefaultPlan {
    private static final double PERCENT = 1;
    /** MW or Mvar: a watt, so that a power of zero still has a deviation. */
    private static final double LEAST_POWER = 1e-6;
    /** Degrees: a milliradian. */
    private static final double ANGLE = 0.06;

    private final Grid grid;
    /** The buses whose voltages are read. */
    private final Set<Integer> references;
    private final List<Measurement> measurements = new ArrayList<>();

    private DefaultPlan(Grid grid) {
        this.grid = grid;
        references = new HashSet<>(grid.slackBuses());
        for (List<Integer> zone : grid.unearthedZones()) {
            if (zone.stream().noneMatch(references::contains)) {
                zone.stream().filter(bus -> !grid.buses().get(bus).internal()).findFirst().ifPresent(references::add);
            }
        }
        grid.branches().stream().filter(Branch::hasStarPointImpedance).flatMap(branch -> branch.terminals().stream())
                .map(Branch.Terminal::bus).filter(bus -> grid.buses().get(bus).physical()).forEach(references::add);
    }

    /**
     * The paper's plan: P and Q on each live phase of every terminal, and the voltage of each slack bus, all at 1 %.
     * That voltage's angles are read too, so that no balanced source has to be assumed. So is the voltage of
     * one bus in each unearthed zone and of those at a coil or resistor, whose
     * displacement from earth the powers hardly show.
     */
    public static MeterPlan of(Grid grid) {
        DefaultPlan plan = new DefaultPlan(grid);
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            for (Phase phase : Phase.ALL) {
                if (grid.live(Grid.node(bus, phase)) && !plan.isIdleWinding(bus)) {
                    plan.meter(bus, phase);
                }
            }
        }
        return new MeterPlan(plan.measurements);
    }

    /** The delta that stands for a zigzag's inner connections has no terminals, so no meter can go there. */
    private boolean isIdleWinding(int bus) {
        return !grid.buses().get(bus).physical() && grid.ports(bus).size() == 1
                && grid.ports(bus).getFirst() instanceof Port.OfBranch(int branch, int terminal) && terminal == 1
                && !grid.buses().get(bus).internal() && grid.branches().get(branch).kind() == Branch.Kind.TRANSFORMER;
    }

    private void meter(int bus, Phase phase) {
        Bus at = grid.buses().get(bus);
        if (references.contains(bus) && !at.internal()) {
            add(MeasurementType.V, at.id(), 0, phase, 0, PERCENT);
            add(MeasurementType.VA, at.id(), 0, phase, ANGLE, 0);
        }
        grid.ports(bus).stream().map(port -> MeterSite.of(grid, port)).filter(site -> site.phases().contains(phase))
                .forEach(site -> power(site.element(), site.side(), phase));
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
