package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Arc;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

/** The paper's five characteristics of a high-impedance fault, and the circuit's own laws. */
class ArcCircuitTest {
    private static final double VOLTS = 7200;
    private static final int CYCLE = ArcCircuit.SAMPLES;
    private static final Complex NETWORK = new Complex(3, 4);
    private static final Arc SETTLED = new Arc(0.3, 0.4, 0, 0, 1, 0.4, 0, 0);

    private static ArcCircuit circuit(Arc arc, double amperes, Complex network) {
        ArcCircuit circuit = new ArcCircuit(new Scenario.Fault("B", Phase.A, 0.5, 0, 1000, amperes, arc), arc, 60,
                VOLTS, new SplittableRandom(1));
        circuit.connect(new Thevenin(VOLTS, network));
        return circuit;
    }

    private static List<SimulatedFrame.Sample> samples(Arc arc, double seconds) {
        return circuit(arc, 5, NETWORK).advance(seconds, new Complex(0, -VOLTS));
    }

    private static double[] rmsByCycle(Arc arc, int cycles) {
        ArcCircuit circuit = circuit(arc, 5, NETWORK);
        return IntStream.rangeClosed(1, cycles).mapToDouble(cycle -> {
            circuit.advance(cycle / 60.0, new Complex(0, -VOLTS));
            return circuit.rms();
        }).toArray();
    }

    private static double[] peaks(List<SimulatedFrame.Sample> samples, int sign) {
        return IntStream.range(0, samples.size() / CYCLE).mapToDouble(cycle -> samples
                .subList(CYCLE * cycle, CYCLE * (cycle + 1)).stream().mapToDouble(s -> sign * s.current()).max()
                .orElseThrow()).toArray();
    }

    @Test
    void drawsTheLowCurrentAskedForThoughTheNetworkCouldFeedHundredsOfTimesMore() {
        assertThat(rmsByCycle(SETTLED, 3)[2]).isCloseTo(5, withinPercentage(0.2));
    }

    @Test
    void goesOutForWholeCyclesAndStrikesAgain() {
        double[] rms = rmsByCycle(new Arc(0.3, 0.4, 0, 0, 1, 0.4, 2, 3), 6000);

        long strikes = IntStream.range(1, rms.length).filter(k -> rms[k - 1] == 0 && rms[k] > 0).count();
        // Burning for 0.5 s on average and out for 0.05 s: 182 times in 100 s, give or take 12.
        assertThat(strikes).isBetween(140L, 220L);
        assertThat(Arrays.stream(rmsByCycle(SETTLED, 600)).min().orElseThrow()).isGreaterThan(4.9);
    }

    @Test
    void hasUnequalHalfCyclesThatVaryAtRandom() {
        List<SimulatedFrame.Sample> fixed = samples(SETTLED, 1);
        assertThat(peaks(fixed, 1)[5] / peaks(fixed, -1)[5]).isCloseTo((1 - 0.3) / (1 - 0.4), withinPercentage(0.1));

        // Vp of 0.3 +- 15 % leaves 0.655 to 0.745 of the peak voltage to drive the current, against 0.7.
        double[] varied = peaks(samples(new Arc(0.3, 0.4, 0.15, 0, 1, 0.4, 0, 0), 10), 1);
        assertThat(Arrays.stream(varied).min().orElseThrow() / peaks(fixed, 1)[5])
                .isCloseTo(0.655 / 0.7, within(0.004));
        assertThat(Arrays.stream(varied).max().orElseThrow() / peaks(fixed, 1)[5])
                .isCloseTo(0.745 / 0.7, within(0.004));
    }

    @Test
    void conductsNothingBelowTheBreakdownVoltageAndSoHasHarmonics() {
        List<SimulatedFrame.Sample> cycle = samples(SETTLED, 1).subList(CYCLE, 2 * CYCLE);

        assertThat(cycle).filteredOn(s -> Math.abs(s.voltage()) < 0.29 * Math.sqrt(2) * VOLTS).hasSizeGreaterThan(20)
                .allMatch(s -> s.current() == 0);
        assertThat(harmonic(cycle, 3) / harmonic(cycle, 1)).isGreaterThan(0.15);
        assertThat(harmonic(cycle, 2) / harmonic(cycle, 1)).as("even, from the asymmetry").isGreaterThan(0.01);
    }

    private static double harmonic(List<SimulatedFrame.Sample> cycle, int order) {
        return cycle.stream().map(s -> new Complex(0, -2 * Math.PI * 60 * order * s.time()).exp().multiply(s.current()))
                .reduce(Complex.ZERO, Complex::add).abs();
    }

    @Test
    void buildsUpWithAShoulderAndThenSettles() {
        double[] rms = rmsByCycle(new Arc(0.3, 0.4, 0, 1, 2, 0.4, 0, 0), 70);

        assertThat(rms[0]).isCloseTo(2.5, withinPercentage(4));
        assertThat(Arrays.copyOf(rms, 60)).isSorted();
        assertThat(rms[26] - rms[21]).as("growth at the shoulder, cycle 24")
                .isLessThan((rms[7] - rms[2]) / 20).isLessThan((rms[50] - rms[45]) / 20);
        assertThat(rms[69]).isCloseTo(5, withinPercentage(0.2));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void withoutCounterVoltagesItsPhasorObeysOhmsLaw(int sign) {
        Complex voltage = ComplexUtils.polar2Complex(VOLTS, 1);
        ArcCircuit circuit = circuit(new Arc(0, 0, 0, 0, 1, 0, 0, 0), 100, new Complex(10, sign * 36));

        // Not a whole number of cycles, as at 50 frames a second. The loop is 72 ohms, 36 of them reactive.
        circuit.advance(0.22, voltage);

        assertThat(circuit.phasor().abs()).isCloseTo(100, withinPercentage(0.01));
        assertThat(Math.toDegrees(voltage.divide(circuit.phasor()).getArgument()))
                .isCloseTo(sign * 30, within(0.01));
    }
}
