package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A meter plan completed with the network file's own powers, for the loads and fixed generation that it leaves out. */
public final class PseudoMeasurements {
    /** A load that the file gives as nearly zero is as uncertain as one of this share of the mean. */
    private static final double SMALLEST_SHARE = 0.1;
    /** VA, for a file whose loads are all zero. */
    private static final double SMALLEST_POWER = 1e3;

    private final NetworkModel model;
    private final MeterPlan plan;
    private final double[] values;
    /** Those of the pseudo-measurements, which follow the given meters. */
    private final List<Meter> added;

    private record Reading(Port port, MeasuredPhase phase, MeasurementType type) {
    }

    private record Draw(int injection, MeasuredPhase phase, Complex power) {
    }

    private PseudoMeasurements(NetworkModel model, MeterPlan plan) {
        this.model = model;
        this.plan = plan;
        added = plan.measurements().stream().skip(model.meters().size()).map(model::place).toList();
        values = plan.frame().values();
    }

    /** @param stdDevPercent the standard deviation of both P and Q, in percent of the apparent power */
    public static PseudoMeasurements of(Network network, MeterPlan plan, double stdDevPercent) {
        if (!(stdDevPercent > 0 && Double.isFinite(stdDevPercent))) {
            throw new InputException("The deviation of pseudo-measurements must be a positive percentage, got "
                    + stdDevPercent);
        }
        NetworkModel model = NetworkModel.of(network, plan);
        Grid grid = model.grid();
        Set<Reading> metered = model.meters().stream().flatMap(meter -> meter.ports().stream()
                .map(port -> new Reading(port, meter.measurement().phase(), meter.measurement().type())))
                .collect(Collectors.toSet());
        List<Draw> draws = IntStream.range(0, grid.injections().size()).filter(index -> scheduled(model, index))
                .boxed().flatMap(index -> draws(grid, index)).toList();
        double smallest = Math.max(SMALLEST_POWER,
                SMALLEST_SHARE * draws.stream().mapToDouble(draw -> draw.power().abs()).average().orElse(0));
        List<Measurement> all = new ArrayList<>(plan.measurements());
        for (Draw draw : draws) {
            for (MeasurementType type : List.of(MeasurementType.P, MeasurementType.Q)) {
                if (!metered.contains(new Reading(new Port.OfInjection(draw.injection()), draw.phase(), type))) {
                    all.add(pseudo(grid.injections().get(draw.injection()).id(), draw, type,
                            stdDevPercent / 100 * Math.max(smallest, draw.power().abs())));
                }
            }
        }
        return new PseudoMeasurements(model, new MeterPlan(all));
    }

    /** Whether the file's set points say what an injection draws. */
    private static boolean scheduled(NetworkModel model, int index) {
        Injection injection = model.grid().injections().get(index);
        return !injection.source() && Double.isNaN(injection.targetVoltage())
                && model.injection(injection.id()).isPresent();
    }

    /** What each phase supplies under balanced voltages. */
    private static Stream<Draw> draws(Grid grid, int index) {
        Injection injection = grid.injections().get(index);
        if (grid.balanced()) {
            return Stream.of(new Draw(index, MeasuredPhase.ALL, injection.legs().getFirst().power().multiply(3)));
        }
        Map<Phase, Complex> powers = new EnumMap<>(Phase.class);
        for (Injection.Leg leg : injection.legs()) {
            Phase to = leg.to();
            Complex own = to == null ? leg.power() : leg.power().divide(
                    Complex.ONE.subtract(ComplexUtils.polar2Complex(1, to.angle() - leg.from().angle())));
            powers.merge(leg.from(), own, Complex::add);
            if (to != null) {
                powers.merge(to, leg.power().subtract(own), Complex::add);
            }
        }
        return powers.entrySet().stream()
                .map(entry -> new Draw(index, MeasuredPhase.of(entry.getKey()), entry.getValue()));
    }

    private static Measurement pseudo(String element, Draw draw, MeasurementType type, double stdDev) {
        String id = "pseudo:" + type + ":" + element + (draw.phase() == MeasuredPhase.ALL ? "" : ":" + draw.phase());
        double value = type == MeasurementType.P ? draw.power().getReal() : draw.power().getImaginary();
        return new Measurement(id, element, 0, draw.phase(), type, stdDev / Meter.unit(type), 0,
                value / Meter.unit(type), Origin.PSEUDO);
    }

    /** The given meters, then the pseudo-measurements. */
    public MeterPlan plan() {
        return plan;
    }

    /** A frame of the given meters as a frame of {@link #plan()}. What is de-energised gets no value. */
    public Frame extend(Frame frame) {
        int meters = model.meters().size();
        if (frame.values().length != meters) {
            throw new InputException("A frame has " + frame.values().length + " readings for " + meters + " meters");
        }
        double[] extended = values.clone();
        System.arraycopy(frame.values(), 0, extended, 0, meters);
        Grid grid = model.following(frame).grid();
        for (int k = 0; k < added.size(); k++) {
            extended[meters + k] = grid.island(added.get(k).bus()) < 0 ? Double.NaN : extended[meters + k];
        }
        return frame.withValues(extended);
    }
}
