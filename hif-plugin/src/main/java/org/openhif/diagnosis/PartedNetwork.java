package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.RandomEffects;
import org.openhif.estimation.Uncertainty;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

/** The network with some wires open, and the readings that still mean something in it. */
public final class PartedNetwork {
    /** A real reading departs from the model by this share, of the nominal voltage or of the flow read. */
    private static final double VOLTAGE_ERROR = 0.01;
    private static final double FLOW_ERROR = 0.02;
    /** The share of its usual voltage or flow that its neighbours induce in a dead conductor. */
    private static final double INDUCED = 0.1;
    private static final int MOST_ITERATIONS = 12;
    private static final double SETTLED = 0.3;

    private final PreparedModel whole;
    private final PreparedModel model;
    private final Collection<Wire> wires;
    private final SupplyTree tree;

    /** @param tree of the whole network */
    PartedNetwork(PreparedModel whole, SupplyTree tree, Collection<Wire> wires, Collection<Wire> landed) {
        this.whole = whole;
        this.wires = wires;
        this.tree = tree;
        model = wires.isEmpty() ? whole
                : PreparedModel.of(withLeaks(whole.grid().parted(wires), landed), whole.meters());
    }

    /** A wire that has landed is a load that the file lacks, at either end. */
    private Grid withLeaks(Grid grid, Collection<Wire> landed) {
        List<Injection> injections = new ArrayList<>(grid.injections());
        for (Wire wire : landed) {
            for (Branch.Terminal end : grid.branches().get(wire.branch()).terminals()) {
                Phase phase = Phase.ALL.get(Integer.numberOfTrailingZeros(tree.phaseAt(wire, end.bus())));
                injections.add(new Injection("", end.bus(), List.of(new Injection.Leg(phase, null, Complex.ZERO)),
                        Injection.Response.CONSTANT_POWER, false, Double.NaN));
            }
        }
        return landed.isEmpty() ? grid : new Grid(grid.buses(), grid.branches(), injections, grid.slackBuses(), false);
    }

    public PreparedModel model() {
        return model;
    }

    /** Without what a dead conductor reads, and without the flows into the open wires, which a leak would have. */
    public double[] usable(double[] values) {
        return wires.isEmpty() ? values
                : without(values, m -> !model.meters().get(m).isLive(model.grid()) || isOnWire(m));
    }

    /** Without those flows only. */
    double[] withoutOwnFlows(double[] values) {
        return without(values, this::isOnWire);
    }

    static double[] without(double[] values, IntPredicate dropped) {
        double[] rest = new double[values.length];
        Arrays.setAll(rest, m -> dropped.test(m) ? Double.NaN : values[m]);
        return rest;
    }

    private boolean isOnWire(int m) {
        Meter meter = model.meters().get(m);
        int phases = SupplyTree.mask(meter.measurement().phase().conductors());
        return meter.ports().size() == 1 && meter.ports().getFirst() instanceof Port.OfBranch end && wires.stream()
                .anyMatch(wire -> wire.branch() == end.branch() && (tree.phaseAt(wire, meter.bus()) & phases) != 0);
    }

    /** J of a frame's estimate, with the loads' priors and with ordinary errors of meters and branch data. */
    double misfit(double[] values) {
        return estimate(values).misfit();
    }

    /** @param readings what the meters should read, in their own units */
    record Estimate(double misfit, double[] readings) {
    }

    Estimate estimate(double[] values) {
        LeastSquares fit = new LeastSquares(model, RandomEffects.Scope.CLOCKS_AND_BRANCH_DATA);
        fit.targets().requireWholeResiduals();
        fit.targets().keepPriorsFirm();
        fit.begin(withoutWildAngles(values));
        double[] slack = new double[fit.mu().length];
        IntStream.range(0, values.length).filter(fit.targets()::isOn)
                .forEach(m -> slack[m] = slack(m, fit.targets().values()));
        // The errors act on the flows of the network file. On those of a wrong estimate they could explain anything.
        fit.allowFor(new Uncertainty(slack, fit.state().clone(), this::tolerance));
        fit.solve(MOST_ITERATIONS, SETTLED);
        double misfit = fit.gain().information(fit.mu());
        return new Estimate(Double.isNaN(misfit) ? Double.POSITIVE_INFINITY : misfit,
                IntStream.range(0, values.length).mapToDouble(m -> fit.value(m) / Meter.unit(model.type(m))).toArray());
    }

    /** A voltage that is gone has any angle. One at right angles to the usual would hide that it is gone. */
    private double[] withoutWildAngles(double[] values) {
        double[] tame = values.clone();
        for (int m = 0; m < tame.length; m++) {
            int angle = whole.partner(m);
            if (whole.type(m) == MeasurementType.V && angle != PreparedModel.NONE && !whole.isResidual(m)
                    && values[m] * Meter.unit(MeasurementType.V) < VOLTAGE_ERROR * whole.nominal(m)) {
                tame[angle] = Double.NaN;
            }
        }
        return tame;
    }

    private double tolerance(RandomEffects.Effect effect) {
        Disturbance error = model.model().disturbances().get(effect.disturbance());
        return error.kind() != Disturbance.Kind.PARAMETER ? Tolerances.ANGLE
                : Tolerances.of(model.model().parameters().get(error.index()).kind(), effect.shape());
    }

    private double slack(int m, double[] readings) {
        Meter meter = model.meters().get(m);
        boolean dead = meter.bus() == Meter.DISCONNECTED || meter.measurement().phase().conductors().stream()
                .map(phase -> Grid.node(meter.bus(), phase))
                .anyMatch(node -> whole.grid().live(node) && !model.grid().live(node));
        if (!model.type(m).isVoltage() || meter.bus() == Meter.DISCONNECTED) {
            return model.type(m).isAngle() ? FLOW_ERROR
                    : FLOW_ERROR * Math.abs(readings[m]) + (dead ? INDUCED * Math.abs(whole.nominal(m)) : 0);
        }
        double nominal = model.grid().buses().get(meter.bus()).nominalVoltage();
        double volts = (dead ? INDUCED : VOLTAGE_ERROR) * nominal;
        if (!model.type(m).isAngle()) {
            return volts;
        }
        int magnitude = model.partner(m);
        return volts / (magnitude == PreparedModel.NONE || Double.isNaN(readings[magnitude]) ? nominal
                : Math.max(volts, Math.abs(readings[magnitude])));
    }
}
