package org.openhif.diagnosis;

import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.metering.Meter;
import org.openhif.metering.Parameter;
import org.openhif.model.Origin;

import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** How often each cause occurs and which sizes it can have. docs/method.md prints this table. */
public final class CauseTable implements Odds {
    /** Events in a year: for one conductor of a bus or line, one meter, one device or one branch. */
    private static final double FAULT = 0.01;
    private static final double FAULT_BEHIND_SERVICE_TRANSFORMER = 0.001;
    private static final double METER = 0.1;
    private static final double DEVICE = 0.1;
    private static final double METER_OF_FAILED_DEVICE = 10_000;
    private static final double CLOCK = 1;
    private static final double PSEUDO_MEASUREMENT = 1;
    private static final double IMPEDANCE = 0.01;
    private static final double TAP_OR_CAPACITOR = 2;
    /** Missing a fault costs so many times as much as naming one wrongly. */
    private static final double COST_OF_A_MISS = 30;
    /** The logarithm of the odds against a fault that a leak ends which passed for standing errors. */
    static final double END_OF_LEAK = -Math.log(COST_OF_A_MISS);
    /** V phase to earth: the upper end of low voltage. */
    private static final double LOW_VOLTAGE = 600;
    /** A fault's current, in A. */
    private static final Range FAULT_SIZES = new Range(0, 5000);
    /**
     * Relative errors. That of an admittance is of first order, and goes far under -1 for a line that is open. Outside
     * a mesh it is minus that of the impedance, and so at most 1.
     */
    private static final Range ADMITTANCE_SIZES = new Range(-1000, 100);
    /** Outside a mesh, an impedance that takes more than this share of the voltage is an open conductor. */
    private static final double LARGEST_DROP = 0.2;
    private static final Range RATIO_SIZES = new Range(-0.3, 0.3);
    private static final Range SHUNT_SIZES = new Range(-1, 20);
    private static final Range ANGLE_SIZES = new Range(-Math.PI, Math.PI);
    /** A true voltage is at most so many times the nominal one. */
    private static final double OVERVOLTAGE = 2;
    /** A true current or power is at most so many times the file's or the reading, plus that of so many amperes. */
    private static final double OVERLOAD = 10;
    private static final double UNFORESEEN_CURRENT = 200;

    private final Hypotheses hypotheses;
    private final PreparedModel prepared;
    private final IntToDoubleFunction readings;
    private final StepEvidence steps;
    private final Set<Integer> failed;
    private final boolean hasMediumVoltage;

    /** What their own readings say of an error in a meter or a clock. */
    @FunctionalInterface
    public interface StepEvidence {
        /** A single frame has no step. */
        StepEvidence NONE = (h, size, deviation) -> 0;

        double logLikelihoodRatio(int h, double size, double deviation);
    }

    /**
     * @param readings by meter, in SI units
     * @param failed   the buses whose devices are known to have failed
     */
    public CauseTable(Hypotheses hypotheses, IntToDoubleFunction readings, StepEvidence steps, Set<Integer> failed) {
        this.failed = failed;
        this.hypotheses = hypotheses;
        this.readings = readings;
        this.steps = steps;
        prepared = hypotheses.prepared();
        hasMediumVoltage = prepared.grid().buses().stream().anyMatch(bus -> bus.nominalVoltage() > LOW_VOLTAGE);
    }

    /** For single frames, with the readings that are loaded at the time. */
    static CauseTable ofFrame(Hypotheses hypotheses, Targets targets) {
        return new CauseTable(hypotheses, m -> targets.values()[m], StepEvidence.NONE, Set.of());
    }

    @Override
    public Range sizes(int h) {
        if (hypotheses.isParameter(h)) {
            return switch (hypotheses.parameter(h).kind()) {
                case RATIO -> RATIO_SIZES;
                case SHUNT, STAR_POINT -> SHUNT_SIZES;
                default -> hypotheses.canBeTakenOff(h) ? ADMITTANCE_SIZES
                        : new Range(Math.max(ADMITTANCE_SIZES.low(),
                                -LARGEST_DROP / prepared.nominalDrop(hypotheses.parameter(h).branch())),
                                hypotheses.factor(h));
            };
        }
        return hypotheses.isFault(h) ? FAULT_SIZES : hypotheses.isClock(h) ? ANGLE_SIZES : meterSizes(h);
    }

    /** A meter may read anything, but its reading less its error must be possible. */
    private Range meterSizes(int meter) {
        double reading = Double.isNaN(readings.applyAsDouble(meter)) ? prepared.nominal(meter)
                : readings.applyAsDouble(meter);
        int bus = prepared.meters().get(meter).bus();
        double volts = bus == Meter.DISCONNECTED ? 0 : prepared.grid().buses().get(bus).nominalVoltage();
        double usual = Math.max(Math.abs(reading), Math.abs(prepared.nominal(meter)));
        double power = OVERLOAD * usual + UNFORESEEN_CURRENT * volts;
        return switch (prepared.type(meter)) {
            case VA, IA -> ANGLE_SIZES;
            case V -> new Range(reading - OVERVOLTAGE * Math.max(volts, prepared.nominal(meter)), reading);
            case I -> new Range(reading - OVERLOAD * usual - UNFORESEEN_CURRENT, reading);
            case P, Q -> new Range(reading - power, reading + power);
        };
    }

    @Override
    public double logPrior(int h, double size, double deviation) {
        if (hypotheses.isFault(h)) {
            return hasMediumVoltage && hypotheses.nominalVoltage(h) <= LOW_VOLTAGE
                    ? Math.log(FAULT_BEHIND_SERVICE_TRANSFORMER / FAULT) : 0;
        }
        if (hypotheses.isMeter(h)) {
            return againstFault(prepared.measurement(h).origin() != Origin.METER ? PSEUDO_MEASUREMENT
                    : failed.contains(hypotheses.device(h)) ? METER_OF_FAILED_DEVICE : METER)
                    + steps.logLikelihoodRatio(h, size, deviation);
        }
        if (hypotheses.isClock(h)) {
            return againstFault(hypotheses.isSkew(h) ? DEVICE : CLOCK) + steps.logLikelihoodRatio(h, size, deviation);
        }
        return againstFault(hypotheses.parameter(h).kind() == Parameter.Kind.ADMITTANCE ? IMPEDANCE : TAP_OR_CAPACITOR);
    }

    /** Of a device whose channels have these errors. */
    double logPrior(List<Ranking.Candidate> channels) {
        return againstFault(DEVICE) + channels.stream()
                .mapToDouble(meter -> steps.logLikelihoodRatio(meter.hypothesis(), meter.size(), meter.deviation()))
                .sum();
    }

    /** A fault has one sign. Every other cause has two, and half of its rate falls to the one that is seen. */
    private static double againstFault(double rate) {
        return Math.log(rate / 2 / (COST_OF_A_MISS * FAULT));
    }
}
