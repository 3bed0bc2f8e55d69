package org.openhif.simulation;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Conditions;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Turns exact readings into what real meters report: standing errors, noise, a turning clock and planted errors. */
final class Instruments {
    /** In kV or A: no magnitude is read more finely, so a phasor that is zero has no angle. */
    private static final double RESOLUTION = 1e-9;

    private final List<Measurement> measurements;
    private final Conditions conditions;
    private final List<Planted> planted = new ArrayList<>();
    /** Each meter's standing error and its last noise, both of unit variance. */
    private final double[] standing;
    private final double[] noise;
    private final RandomGenerator random;
    private final List<Phasor> phasors;
    /** Each phasor's last noise at right angles to it, of unit variance. */
    private final double[] across;
    private final RandomGenerator quadrature;
    private double @Nullable [] last;

    private record Planted(int meter, Scenario.MeterError error) {
    }

    /** The two meters of one voltage or current. */
    private record Phasor(int magnitude, int angle) {
    }

    Instruments(MeterPlan plan, Scenario scenario, RandomGenerator random, RandomGenerator quadrature) {
        this.measurements = plan.measurements();
        this.conditions = scenario.conditions();
        this.random = random;
        this.quadrature = quadrature;
        for (Scenario.MeterError error : scenario.meterErrors()) {
            int meter = plan.indexOf(error.measurement());
            if (meter < 0) {
                throw new InputException("meterErrors[" + planted.size() + "].measurement: the meter plan has no '"
                        + error.measurement() + "'");
            }
            planted.add(new Planted(meter, error));
        }
        standing = DoubleStream.generate(random::nextGaussian).limit(plan.size()).toArray();
        noise = DoubleStream.generate(() -> draw(random)).limit(plan.size()).toArray();
        phasors = phasors(measurements);
        across = DoubleStream.generate(() -> draw(quadrature)).limit(phasors.size()).toArray();
    }

    private static List<Phasor> phasors(List<Measurement> measurements) {
        Map<List<?>, Integer> magnitudes = new HashMap<>();
        Map<List<?>, Integer> angles = new LinkedHashMap<>();
        for (int m = 0; m < measurements.size(); m++) {
            Measurement meter = measurements.get(m);
            if (!meter.type().isPower() && meter.origin() != Origin.PSEUDO) {
                (meter.type().isAngle() ? angles : magnitudes).putIfAbsent(
                        List.of(meter.element(), meter.side(), meter.phase(), meter.type().isVoltage()), m);
            }
        }
        return angles.entrySet().stream().flatMap(angle -> Stream.ofNullable(magnitudes.get(angle.getKey()))
                .map(magnitude -> new Phasor(magnitude, angle.getValue()))).toList();
    }

    /** The same meters in the same state, going on with other noise and no planted error. */
    Instruments(Instruments other, RandomGenerator random, RandomGenerator quadrature) {
        this.measurements = other.measurements;
        this.conditions = other.conditions;
        this.standing = other.standing;
        this.noise = other.noise.clone();
        this.phasors = other.phasors;
        this.across = other.across.clone();
        this.random = random;
        this.quadrature = quadrature;
    }

    /** Gaussian, or Student by Bailey's polar method; of unit variance either way. */
    private double draw(RandomGenerator stream) {
        double degrees = conditions.tailDegrees();
        if (degrees == 0) {
            return stream.nextGaussian();
        }
        return Math.sqrt((degrees - 2) * Math.expm1(2 * stream.nextExponential() / degrees))
                * Math.cos(2 * Math.PI * stream.nextDouble());
    }

    private double next(double before, RandomGenerator stream) {
        double memory = conditions.correlation();
        return memory * before + Math.sqrt(1 - memory * memory) * draw(stream);
    }

    double[] read(double time, double[] exact) {
        double turn = 360 * conditions.frequencyOffset() * time;
        double[] values = new double[exact.length];
        for (int m = 0; m < values.length; m++) {
            Measurement meter = measurements.get(m);
            noise[m] = next(noise[m], random);
            double biased = meter.type().isAngle() ? exact[m] + turn + conditions.angleError() * standing[m]
                    : exact[m] * (1 + conditions.gainError() / 100 * standing[m]);
            values[m] = meter.origin() == Origin.PSEUDO ? meter.value()
                    : biased + conditions.noise() * Math.max(RESOLUTION, meter.sigma(biased)) * noise[m];
        }
        scatterAcross(values);
        planted.stream().filter(p -> p.error().activeAt(time)).forEach(p -> values[p.meter()] = spoil(p, time, values));
        for (int m = 0; m < values.length; m++) {
            MeasurementType type = measurements.get(m).type();
            if (type.isAngle()) {
                values[m] = Math.IEEEremainder(values[m], 360);
            } else if (!type.isPower()) {
                // A meter of a magnitude shows no sign, however much noise it has beside a small reading.
                values[m] = Math.abs(values[m]);
            }
        }
        last = values.clone();
        return values;
    }

    /** A magnitude's absolute deviation also holds at right angles to its phasor, and so turns a small one. */
    private void scatterAcross(double[] values) {
        for (int k = 0; k < across.length; k++) {
            Phasor phasor = phasors.get(k);
            across[k] = next(across[k], quadrature);
            double along = values[phasor.magnitude()];
            double aside = conditions.noise() * Math.max(RESOLUTION, measurements.get(phasor.magnitude()).stdDev())
                    * across[k];
            values[phasor.magnitude()] = Math.hypot(along, aside);
            values[phasor.angle()] += Math.toDegrees(Math.atan2(aside, along));
        }
    }

    private double spoil(Planted fault, double time, double[] values) {
        Scenario.MeterError error = fault.error();
        double value = values[fault.meter()];
        return switch (error.kind()) {
            case OFFSET -> value + error.size();
            case GAIN -> value * (1 + error.size() / 100);
            case DRIFT -> value + error.size() * (time - error.start());
            case STUCK -> last == null ? value : last[fault.meter()];
            case DROPOUT -> Double.NaN;
        };
    }

    List<String> badMeters(double time) {
        return planted.stream().map(Planted::error).filter(error -> error.activeAt(time))
                .map(Scenario.MeterError::measurement).distinct().toList();
    }
}
