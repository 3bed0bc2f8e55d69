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
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Turns exact readings into what real meters report: standing errors, noise, a turning clock and planted errors. */
final class Instruments {
    private final List<Measurement> measurements;
    private final Conditions conditions;
    private final List<Planted> planted = new ArrayList<>();
    /** Each meter's standing error and its last noise, both of unit variance. */
    private final double[] standing;
    private final double[] noise;
    private final RandomGenerator random;
    private double @Nullable [] last;

    private record Planted(int meter, Scenario.MeterError error) {
    }

    Instruments(MeterPlan plan, Scenario scenario, RandomGenerator random) {
        this.measurements = plan.measurements();
        this.conditions = scenario.conditions();
        this.random = random;
        for (Scenario.MeterError error : scenario.meterErrors()) {
            int meter = plan.indexOf(error.measurement());
            if (meter < 0) {
                throw new InputException("meterErrors[" + planted.size() + "].measurement: the meter plan has no '"
                        + error.measurement() + "'");
            }
            planted.add(new Planted(meter, error));
        }
        standing = DoubleStream.generate(random::nextGaussian).limit(plan.size()).toArray();
        noise = DoubleStream.generate(this::draw).limit(plan.size()).toArray();
    }

    /** The same meters in the same state, going on with other noise and no planted error. */
    Instruments(Instruments other, RandomGenerator random) {
        this.measurements = other.measurements;
        this.conditions = other.conditions;
        this.standing = other.standing;
        this.noise = other.noise.clone();
        this.random = random;
    }

    /** Gaussian, or Student by Bailey's polar method; of unit variance either way. */
    private double draw() {
        double degrees = conditions.tailDegrees();
        if (degrees == 0) {
            return random.nextGaussian();
        }
        return Math.sqrt((degrees - 2) * Math.expm1(2 * random.nextExponential() / degrees))
                * Math.cos(2 * Math.PI * random.nextDouble());
    }

    double[] read(double time, double[] exact) {
        double memory = conditions.correlation();
        double turn = 360 * conditions.frequencyOffset() * time;
        double[] values = new double[exact.length];
        for (int m = 0; m < values.length; m++) {
            Measurement meter = measurements.get(m);
            noise[m] = memory * noise[m] + Math.sqrt(1 - memory * memory) * draw();
            double biased = meter.type().isAngle() ? exact[m] + turn + conditions.angleError() * standing[m]
                    : exact[m] * (1 + conditions.gainError() / 100 * standing[m]);
            values[m] = meter.origin() == Origin.PSEUDO ? meter.value()
                    : biased + conditions.noise() * meter.sigma(biased) * noise[m];
        }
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
