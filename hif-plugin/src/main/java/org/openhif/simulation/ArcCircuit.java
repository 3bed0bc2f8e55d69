package org.openhif.simulation;

import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.complex.Complex;
import org.openhif.model.Arc;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * An {@link Arc} behind the network's Thevenin equivalent, stepped in time.
 *
 * <pre>
 * L di/dt + (R + Rf(t)) i = e(t) - Vp   while Dp conducts, i &gt; 0
 *                         = e(t) + Vn   while Dn conducts, i &lt; 0
 * </pre>
 *
 * <p>Samples lie on a grid that starts at time 0, so a phasor over the last cycle is on the frames' own clock.
 */
final class ArcCircuit {
    static final int SAMPLES = 128;
    private static final double[] COS = IntStream.range(0, SAMPLES).mapToDouble(k -> Math.cos(angle(k))).toArray();
    private static final double[] SIN = IntStream.range(0, SAMPLES).mapToDouble(k -> Math.sin(angle(k))).toArray();

    private final Scenario.Fault fault;
    private final Arc arc;
    private final RandomGenerator random;
    private final double step;
    private final double peak;
    private final double networkResistance;
    private final double inductance;
    private final double settledResistance;
    private final PolynomialFunction progress;
    private final double[] lastCycle = new double[SAMPLES];
    private long sample;
    private double current;
    private double polarity;
    private double positiveVoltage;
    private double negativeVoltage;
    private double nextExtinction;

    /**
     * @param voltage   V RMS at the fault before it starts
     * @param impedance of the network seen from the fault, in ohms
     */
    ArcCircuit(Scenario.Fault fault, Arc arc, double frequency, double voltage, Complex impedance,
               RandomGenerator random) {
        this.fault = fault;
        this.arc = arc;
        this.random = random;
        step = 1 / (frequency * SAMPLES);
        peak = Math.sqrt(2) * voltage;
        networkResistance = Math.max(0, impedance.getReal());
        double reactance = Math.max(0, impedance.getImaginary());
        inductance = reactance / (2 * Math.PI * frequency);
        double drive = peak * Math.sqrt(meanSquare(arc.positiveVoltage()) + meanSquare(arc.negativeVoltage()));
        double loop = drive / fault.current();
        settledResistance = Math.sqrt(loop * loop - reactance * reactance) - networkResistance;
        if (!(settledResistance > 0)) {
            throw new InputException(String.format(Locale.ROOT, "current must be below the %.4g A that an arc at '%s'"
                    + " can draw, got %s", drive / impedance.abs(), fault.element(), fault.current()));
        }
        progress = progress(arc.shoulder());
        sample = (long) Math.ceil(fault.start() / step - 1e-6);
        nextExtinction = fault.start() + burningTime();
    }

    private static double angle(int sample) {
        return 2 * Math.PI * sample / SAMPLES;
    }

    /** The mean over a cycle of max(0, cos x - v) squared. */
    private static double meanSquare(double v) {
        double conduction = Math.acos(v);
        return (conduction * (1 + 2 * v * v) - 3 * v * Math.sin(conduction)) / (2 * Math.PI);
    }

    /** The quartic that rises from 0 to 1 with slope (x - s)^2 (1 - x): level at the shoulder s and at the end. */
    private static PolynomialFunction progress(double s) {
        PolynomialFunction rise = new PolynomialFunction(
                new double[] {0, s * s, -(2 * s + s * s) / 2, (1 + 2 * s) / 3, -0.25});
        return rise.multiply(new PolynomialFunction(new double[] {1 / rise.value(1)}));
    }

    private double burningTime() {
        return arc.extinctionRate() > 0 ? random.nextExponential() / arc.extinctionRate() : Double.POSITIVE_INFINITY;
    }

    /** Steps up to a time under an open-circuit voltage phasor, in V RMS, and returns the new samples. */
    List<SimulatedFrame.Sample> advance(double until, Complex voltage) {
        List<SimulatedFrame.Sample> samples = new ArrayList<>();
        for (; sample <= until / step + 1e-6; sample++) {
            int k = (int) (sample % SAMPLES);
            double time = sample * step;
            double source = Math.sqrt(2) * (voltage.getReal() * COS[k] - voltage.getImaginary() * SIN[k]);
            if (Math.signum(source) != polarity) {
                polarity = Math.signum(source);
                positiveVoltage = drawn(arc.positiveVoltage());
                negativeVoltage = drawn(arc.negativeVoltage());
            }
            double resistance = resistance(time);
            current = Double.isInfinite(resistance) ? 0 : next(source, resistance);
            lastCycle[k] = current;
            double across = current == 0 ? source : resistance * current + counterVoltage(current);
            samples.add(new SimulatedFrame.Sample(time, across, current, resistance));
        }
        return samples;
    }

    private double drawn(double share) {
        return peak * share * (1 + arc.variation() * random.nextDouble(-1, 1));
    }

    private double counterVoltage(double direction) {
        return direction > 0 ? positiveVoltage : -negativeVoltage;
    }

    /** Rf(t). An arc goes out only at a zero of its current. */
    private double resistance(double time) {
        double outFor = arc.extinctionCycles() * SAMPLES * step;
        if (time >= nextExtinction + outFor) {
            nextExtinction = time + burningTime();
        }
        if (!fault.activeAt(time) || time >= nextExtinction && current == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double elapsed = Math.max(0, time - fault.start());
        double left = elapsed >= arc.buildUp() ? 0 : 1 - progress.value(elapsed / arc.buildUp());
        return settledResistance * (1 + (arc.initialResistance() - 1) * left);
    }

    /** A backward Euler step, which stays stable though L/R is usually far shorter than the step. */
    private double next(double source, double resistance) {
        double drive = source + inductance / step * current;
        double conducted = (drive - counterVoltage(drive)) / (networkResistance + resistance + inductance / step);
        return conducted * drive > 0 ? conducted : 0;
    }

    /** The fundamental over the last cycle, in A RMS. */
    Complex phasor() {
        double real = 0;
        double imaginary = 0;
        for (int k = 0; k < SAMPLES; k++) {
            real += lastCycle[k] * COS[k];
            imaginary -= lastCycle[k] * SIN[k];
        }
        return new Complex(real, imaginary).multiply(Math.sqrt(2) / SAMPLES);
    }

    double rms() {
        return Math.sqrt(Arrays.stream(lastCycle).map(i -> i * i).sum() / SAMPLES);
    }
}
