package org.openhif.simulation;

import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.Complex;
import org.openhif.model.Arc;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * An {@link Arc} behind the network's Thevenin equivalent, stepped in time.
 *
 * <pre>
 * L di/dt + q / C + (R + Rf(t)) i = e(t) - Vp   while Dp conducts, i &gt; 0
 *                                 = e(t) + Vn   while Dn conducts, i &lt; 0
 * </pre>
 *
 * <p>Samples lie on a grid that starts at time 0, so a phasor over the last cycle is on the frames' own clock.
 */
final class ArcCircuit {
    static final int SAMPLES = 128;
    /** Cycles after which a loop counts as settled. */
    private static final int SETTLING = 12;
    private static final double[] COS = IntStream.range(0, SAMPLES).mapToDouble(k -> Math.cos(angle(k))).toArray();
    private static final double[] SIN = IntStream.range(0, SAMPLES).mapToDouble(k -> Math.sin(angle(k))).toArray();

    private final Scenario.Fault fault;
    private final Arc arc;
    private final RandomGenerator random;
    private final double step;
    private final double peak;
    private final PolynomialFunction progress;
    private final double[] lastCycle = new double[SAMPLES];
    private long sample;
    private Thevenin network = new Thevenin(0, Complex.ZERO);
    private ArcLoop loop = new ArcLoop(Complex.ZERO);
    private double settledResistance = Double.POSITIVE_INFINITY;
    private boolean atCurrentZero = true;
    private double polarity;
    private double positiveVoltage;
    private double negativeVoltage;
    private double nextExtinction;

    /**
     * The arc draws nothing until it is connected.
     *
     * @param voltage V RMS across the fault in the healthy network, of which the counter voltages are shares
     */
    ArcCircuit(Scenario.Fault fault, Arc arc, double frequency, double voltage, RandomGenerator random) {
        this.fault = fault;
        this.arc = arc;
        this.random = random;
        step = 1 / (frequency * SAMPLES);
        peak = Math.sqrt(2) * voltage;
        progress = progress(arc.shoulder());
        sample = (long) Math.ceil(fault.start() / step - 1e-6);
        nextExtinction = fault.start() + burningTime();
    }

    private static double angle(int sample) {
        return 2 * Math.PI * sample / SAMPLES;
    }

    /** Goes on behind this network, which must be able to feed the fault's current. */
    void connect(Thevenin behind) {
        network = behind;
        loop = new ArcLoop(behind.impedance());
        // The reciprocal of the current is nearly linear in Rf, and Rf = 2 E / I draws too little.
        settledResistance = fault.byResistance() ? fault.resistance() : new BrentSolver(1e-9, 1e-9).solve(200,
                ohms -> 1 / settledRms(behind, ohms) - 1 / fault.current(), 0, 2 * behind.voltage() / fault.current());
    }

    /** The A RMS that the arc draws from a network when it has no resistance. */
    double most(Thevenin behind) {
        return settledRms(behind, 0);
    }

    private double settledRms(Thevenin behind, double resistance) {
        ArcLoop trial = new ArcLoop(behind.impedance());
        double squares = 0;
        for (int k = 0; k < (SETTLING + 1) * SAMPLES; k++) {
            trial.step(Math.sqrt(2) * behind.voltage() * SIN[k % SAMPLES], resistance, peak * arc.positiveVoltage(),
                    peak * arc.negativeVoltage());
            squares += k < SETTLING * SAMPLES ? 0 : trial.current() * trial.current();
        }
        return Math.sqrt(squares / SAMPLES);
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
            double before = loop.current();
            double across = loop.step(source, resistance, positiveVoltage, negativeVoltage);
            atCurrentZero = loop.current() == 0 || before * loop.current() < 0;
            lastCycle[k] = loop.current();
            samples.add(new SimulatedFrame.Sample(time, across, loop.current(), resistance));
        }
        return samples;
    }

    private double drawn(double share) {
        return peak * share * (1 + arc.variation() * random.nextDouble(-1, 1));
    }

    /** Rf(t). An arc goes out only at a zero of its current. */
    private double resistance(double time) {
        double outFor = arc.extinctionCycles() * SAMPLES * step;
        if (time >= nextExtinction + outFor) {
            nextExtinction = time + burningTime();
        }
        if (!fault.activeAt(time) || time >= nextExtinction && atCurrentZero) {
            return Double.POSITIVE_INFINITY;
        }
        double elapsed = Math.max(0, time - fault.start());
        double left = elapsed >= arc.buildUp() ? 0 : 1 - progress.value(elapsed / arc.buildUp());
        return network.throttled(settledResistance * (1 + (arc.initialResistance() - 1) * left), fault.grownAt(time));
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
