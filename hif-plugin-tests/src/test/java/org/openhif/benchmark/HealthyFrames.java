package org.openhif.benchmark;

import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * An endless stream from a healthy feeder. P and Q are read at every terminal, and the voltage phasor at the source,
 * with 1 % noise. Each load is up to 30 % off balance on each phase, and wanders.
 */
final class HealthyFrames implements Supplier<Frame> {
    private static final double PERCENT = 1;
    private static final double POWER_FLOOR = 1e-6;
    private static final double ANGLE_DEVIATION = 0.06;
    /** A load moves by 1 % in a second, and forgets that in 20 s. */
    private static final double WANDER_STEP = 0.01 / Math.sqrt(Workload.RATE);
    private static final double WANDER_MEMORY = 1 - 1.0 / (20 * Workload.RATE);

    private final SplittableRandom random;
    private final Sweep sweep;
    private final double[] meanLoads;
    private final double[] loads;
    private final double[] wander;
    private final Consumer<Measurement> plan;
    /** For each meter the first of its type, whose deviation it shares. A whole plan would count against the heap. */
    private final List<Measurement> likes = new ArrayList<>();
    private final Map<MeasurementType, Measurement> firsts = new EnumMap<>(MeasurementType.class);
    private final List<DoubleSupplier> truths = new ArrayList<>();
    private long count;

    /** @param plan is told of each meter, in the order of the frames */
    HealthyFrames(Feeder feeder, long seed, Consumer<Measurement> plan) {
        this.plan = plan;
        random = new SplittableRandom(seed);
        sweep = new Sweep(feeder);
        meanLoads = new double[6 * feeder.buses()];
        loads = new double[meanLoads.length];
        wander = new double[3 * feeder.buses()];
        for (int k = 0; k < meanLoads.length; k += 2) {
            double share = random.nextDouble(0.7, 1.3) / 3;
            meanLoads[k] = share * feeder.sections().get(k / 6).load().getReal();
            meanLoads[k + 1] = share * feeder.sections().get(k / 6).load().getImaginary();
        }
        Phase.ALL.forEach(phase -> meterPowers(feeder, phase));
        for (Phase phase : Phase.ALL) {
            meter(Feeder.busId(0), 0, phase, MeasurementType.V, () -> feeder.kv() / Math.sqrt(3));
            meter(Feeder.busId(0), 0, phase, MeasurementType.VA, () -> Math.toDegrees(phase.angle()));
        }
    }

    @Override
    public Frame get() {
        for (int node = 0; node < wander.length; node++) {
            wander[node] = WANDER_MEMORY * wander[node] + WANDER_STEP * random.nextGaussian();
            loads[2 * node] = meanLoads[2 * node] * (1 + wander[node]);
            loads[2 * node + 1] = meanLoads[2 * node + 1] * (1 + wander[node]);
        }
        sweep.solve(loads);
        double[] values = new double[truths.size()];
        for (int m = 0; m < values.length; m++) {
            double truth = truths.get(m).getAsDouble();
            values[m] = truth + likes.get(m).sigma(truth) * random.nextGaussian();
        }
        return new Frame((double) count++ / Workload.RATE, values);
    }

    private void meterPowers(Feeder feeder, Phase phase) {
        int source = Sweep.at(0, phase.ordinal());
        meterFlow(Feeder.injectionId(0), 0, phase, source, source, -1);
        for (int bus = 1; bus < feeder.buses(); bus++) {
            int k = Sweep.at(bus, phase.ordinal());
            if (feeder.sections().get(bus).loaded()) {
                meter(Feeder.injectionId(bus), 0, phase, MeasurementType.P, () -> loads[k]);
                meter(Feeder.injectionId(bus), 0, phase, MeasurementType.Q, () -> loads[k + 1]);
            }
        }
        for (int bus = 1; bus < feeder.buses(); bus++) {
            int k = Sweep.at(bus, phase.ordinal());
            int parent = Sweep.at(feeder.sections().get(bus).parent(), phase.ordinal());
            meterFlow(feeder.lineId(bus), 1, phase, parent, k, 1);
            meterFlow(feeder.lineId(bus), 2, phase, k, k, -1);
        }
    }

    private void meterFlow(String element, int side, Phase phase, int voltage, int current, int sign) {
        meter(element, side, phase, MeasurementType.P, () -> sign * sweep.activePower(voltage, current));
        meter(element, side, phase, MeasurementType.Q, () -> sign * sweep.reactivePower(voltage, current));
    }

    private void meter(String element, int side, Phase phase, MeasurementType type, DoubleSupplier truth) {
        String id = type + ":" + element + (side == 0 ? "" : "/" + side) + ":" + phase;
        double fixed = type.isAngle() ? ANGLE_DEVIATION : type.isPower() ? POWER_FLOOR : 0;
        Measurement measurement =
                new Measurement(id, element, side, MeasuredPhase.of(phase), type, fixed, type.isAngle() ? 0 : PERCENT);
        plan.accept(measurement);
        likes.add(firsts.computeIfAbsent(type, key -> measurement));
        truths.add(truth);
    }
}
