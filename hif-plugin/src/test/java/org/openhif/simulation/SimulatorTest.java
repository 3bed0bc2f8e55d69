package org.openhif.simulation;

import com.google.common.collect.Lists;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.grid.Branch;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.Scenario.MeterError;
import org.openhif.model.SimulatedFrame;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

/** On a source at S and a load at E, joined by one coupled line, or by its two parts with a bus M between them. */
class SimulatorTest {
    private static final double VOLTS = 7200;
    private static final double FOREVER = Double.POSITIVE_INFINITY;
    private static final Arc SETTLED = new Arc(0.3, 0.4, 0, 0, 1, 0.4, 0, 0);
    private static final List<Meter> METERS = List.of(
            meter("sent", MeasurementType.P, 0, new Port.OfBranch(0, 0)),
            meter("current", MeasurementType.I, 0, new Port.OfBranch(0, 0)),
            meter("load", MeasurementType.P, 1, new Port.OfInjection(1)),
            meter("voltage", MeasurementType.V, 1), meter("angle", MeasurementType.VA, 1));
    private static final int SENT = 0;
    private static final int CURRENT = 1;
    private static final int LOAD = 2;
    private static final int ANGLE = 4;

    private static Meter meter(String id, MeasurementType type, int bus, Port... ports) {
        return new Meter(new Measurement(id, id, 0, MeasuredPhase.A, type, type.isAngle() ? 0.1 : 0,
                type.isAngle() ? 0 : 1), bus, List.of(ports));
    }

    private static Branch line(String id, int from, int to, double length) {
        ZMatrixRMaj impedance = new ZMatrixRMaj(3, 3);
        for (int k = 0; k < 9; k++) {
            impedance.set(k / 3, k % 3, length * (k % 4 == 0 ? 3 : 1), length * (k % 4 == 0 ? 4 : 2));
        }
        return Branch.line(id, from, to, Phase.ALL, impedance, new ZMatrixRMaj(3, 3), new ZMatrixRMaj(3, 3));
    }

    private static Injection injection(String id, int bus, double watts, double target) {
        return new Injection(id, bus,
                Phase.ALL.stream().map(phase -> new Injection.Leg(phase, null, new Complex(watts))).toList(),
                Injection.Response.CONSTANT_POWER, target > 0, target);
    }

    private static Grid grid(double watts, Branch... lines) {
        return new Grid(Stream.of("S", "E", "M").limit(lines.length + 1).map(id -> new Bus(id, VOLTS)).toList(),
                List.of(lines), List.of(injection("G", 0, 0, VOLTS), injection("LD", 1, watts, Double.NaN)),
                List.of(0), false);
    }

    private static List<SimulatedFrame> play(Grid grid, Scenario scenario) {
        return Lists.newArrayList(new Simulator(grid, METERS, scenario));
    }

    private static List<SimulatedFrame> play(Scenario scenario) {
        return play(grid(1e5, line("L", 0, 1, 1)), scenario);
    }

    private static Scenario events(List<Scenario.LoadChange> changes, MeterError... errors) {
        return new Scenario(1, 3, 1, 60, Conditions.EXACT, List.of(), changes, List.of(errors));
    }

    private static double[] readings(List<SimulatedFrame> frames, int meter) {
        return frames.stream().mapToDouble(frame -> frame.frame().values()[meter]).toArray();
    }

    private static double[] noise(Conditions conditions) {
        return play(Scenario.of(1, 100).withConditions(conditions)).stream()
                .mapToDouble(frame -> 100 * (frame.frame().values()[LOAD] / frame.exact()[LOAD] - 1)).toArray();
    }

    @Test
    void aFaultAlongALineReadsAsOneAtABusThatCutsTheLineThere() {
        double[] along = play(Scenario.of(1, 0.1, new Scenario.Fault("L", Phase.A, 0.3, 0, 1, 40, SETTLED)))
                .getLast().exact();
        double[] atBus = play(grid(1e5, line("SM", 0, 2, 0.3), line("ME", 2, 1, 0.7)),
                Scenario.of(1, 0.1, new Scenario.Fault("M", Phase.A, 0.5, 0, 1, 40, SETTLED))).getLast().exact();

        for (int meter = 0; meter < along.length; meter++) {
            assertThat(along[meter]).isCloseTo(atBus[meter], withinPercentage(0.01));
        }
        assertThat(along[CURRENT]).isGreaterThan(1e5 / VOLTS + 35);
    }

    @Test
    void theSourceDeliversThePowerThatTheWaveformBurnsAndTheLinesLoss() {
        SimulatedFrame last = play(grid(0, line("L", 0, 1, 1)),
                Scenario.of(1, 0.1, new Scenario.Fault("E", Phase.A, 0.5, 0, 1, 50, SETTLED))).getLast();
        SimulatedFrame.FaultState fault = last.faults().getFirst();

        assertThat(fault.rms()).isCloseTo(50, withinPercentage(1));
        assertThat(fault.current()).isCloseTo(last.exact()[CURRENT], within(1e-6)).isLessThan(fault.rms());
        double burnt = fault.waveform().stream().mapToDouble(s -> s.voltage() * s.current()).average().orElseThrow();
        // The line's loss is 2 % of it; the Euler steps themselves damp away 0.1 %.
        assertThat(1e6 * last.exact()[SENT]).isCloseTo(burnt + 3 * fault.rms() * fault.rms(), withinPercentage(0.2));
    }

    @Test
    void aSteadyFaultFlowsForItsSpanAndPassesTheLoadsMeterBy() {
        List<SimulatedFrame> frames = play(Scenario.of(1, 0.05,
                new Scenario.Fault("E", Phase.A, 0.5, 1 / 60.0, 1 / 60.0, 2, null)).withConditions(Conditions.EXACT));
        double[] current = readings(frames, CURRENT);

        assertThat(frames).extracting(frame -> frame.faults().size()).containsExactly(0, 1, 0);
        assertThat(current[1] - current[0]).isCloseTo(2, withinPercentage(1));
        assertThat(current[2]).isCloseTo(current[0], within(1e-6));
        assertThat(readings(frames, LOAD)).containsExactly(new double[] {0.1, 0.1, 0.1}, within(1e-9));
    }

    @Test
    void anArcLeavesThePhasorOneCycleAfterItsEnd() {
        List<SimulatedFrame> frames = play(Scenario.of(1, 0.5, new Scenario.Fault("E", Phase.A, 0.1, 0.2, 2)));

        assertThat(frames.get(5).faults()).isEmpty();
        assertThat(frames.get(19).exact()[CURRENT]).isCloseTo(frames.get(5).exact()[CURRENT], within(1e-6));
        assertThat(frames.get(21).faults()).isEmpty();
    }

    @Test
    void aLoadChangeScalesItsOwnPhase() {
        assertThat(readings(play(events(List.of(new Scenario.LoadChange("LD", null, 1, 1, 1.5),
                new Scenario.LoadChange("LD", Phase.B, 2, FOREVER, 2)))), LOAD))
                .containsExactly(new double[] {0.1, 0.15, 0.1}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"OFFSET, 0.21, 0.21", "GAIN, 0.20002, 0.20002", "DRIFT, 0.2, 0.21", "STUCK, 0.1, 0.1"})
    void aMeterGoesWrongAsAsked(MeterError.Kind kind, double first, double second) {
        List<SimulatedFrame> frames = play(events(List.of(new Scenario.LoadChange("LD", null, 1, FOREVER, 2)),
                new MeterError("load", kind, 1, FOREVER, 0.01)));

        assertThat(readings(frames, LOAD)).containsExactly(new double[] {0.1, first, second}, within(1e-9));
        assertThat(frames.getLast().badMeters()).containsExactly("load");
    }

    @Test
    void aDropoutIsAMissingReading() {
        assertThat(readings(play(events(List.of(), new MeterError("load", MeterError.Kind.DROPOUT, 1, 1, 0))), LOAD)[1])
                .isNaN();
    }

    @Test
    void noiseHasThePlansDeviationWithTheTailsAndMemoryAskedFor() {
        double[] white = noise(Conditions.IDEAL);
        double[] heavy = noise(new Conditions(1, 5, 0, 0, 0, 0, 0, 0));
        double[] slow = noise(new Conditions(1, 0, 0.7, 0, 0, 0, 0, 0));

        assertThat(List.of(white, heavy, slow))
                .allSatisfy(noise -> assertThat(StatUtils.variance(noise)).isCloseTo(1, within(0.1)));
        // Beyond three deviations lie 0.27 % of a Gaussian and 1.17 % of Student's law: 16 and 70 of 6,000.
        assertThat(Arrays.stream(white).filter(e -> Math.abs(e) > 3).count()).isBetween(4L, 30L);
        assertThat(Arrays.stream(heavy).filter(e -> Math.abs(e) > 3).count()).isBetween(45L, 97L);
        assertThat(new PearsonsCorrelation().correlation(Arrays.copyOf(slow, 5999), Arrays.copyOfRange(slow, 1, 6000)))
                .isCloseTo(0.7, within(0.04));
    }

    @Test
    void anOffNominalFrequencyTurnsAndWrapsTheAngles() {
        List<SimulatedFrame> frames = play(events(List.of())
                .withConditions(new Conditions(0, 0, 0, 0, 0, 0, 0, 0.3)));
        double start = frames.getFirst().exact()[ANGLE];

        assertThat(readings(frames, ANGLE))
                .containsExactly(new double[] {start, start + 108, start + 216 - 360}, within(1e-6));
    }

    @Test
    void standingErrorsStayThroughARecordingAndSpreadAsAskedOverSeeds() {
        double[] gains = new double[400];
        double[] losses = new double[gains.length];
        for (int seed = 0; seed < gains.length; seed++) {
            List<SimulatedFrame> frames = play(events(List.of()).withSeed(seed)
                    .withConditions(new Conditions(0, 0, 0, 2, 0, 5, 0, 0)));
            double[] exact = frames.getFirst().exact();
            assertThat(readings(frames, LOAD)[2]).isCloseTo(readings(frames, LOAD)[0], within(1e-9));
            gains[seed] = 100 * readings(frames, LOAD)[0] / exact[LOAD];
            losses[seed] = 100 * Math.log(exact[SENT] - exact[LOAD]);
        }

        assertThat(Math.sqrt(StatUtils.variance(gains))).isCloseTo(2, withinPercentage(12));
        assertThat(Math.sqrt(StatUtils.variance(losses))).isCloseTo(5, withinPercentage(12));
    }

    @Test
    void loadsWanderByTheStatedShareInASecond() {
        double[] load = readings(play(new Scenario(1, 2000, 1, 60, new Conditions(0, 0, 0, 0, 0, 0, 1, 0), List.of(),
                List.of(), List.of())), LOAD);
        double[] steps = IntStream.range(1, load.length).mapToDouble(k -> 100 * load[k] / load[k - 1]).toArray();

        assertThat(Math.sqrt(StatUtils.variance(steps))).isCloseTo(1, withinPercentage(8));
    }

    @Test
    void theSeedAloneDecidesAndAFaultLeavesTheNoiseAsItWas() {
        Scenario healthy = Scenario.of(7, 1).withConditions(Conditions.FIELD);
        Scenario faulted = Scenario.of(7, 1, new Scenario.Fault("E", Phase.A, 0.5, 1, 2))
                .withConditions(Conditions.FIELD);

        assertThat(readings(play(faulted), SENT)).isEqualTo(readings(play(faulted), SENT))
                .isNotEqualTo(readings(play(faulted.withSeed(8)), SENT));
        assertThat(readings(play(faulted), LOAD)).containsExactly(readings(play(healthy), LOAD), within(1e-9));
    }

    @Test
    void whatTheNetworkLacksIsRefusedByItsField() {
        assertThatThrownBy(() -> play(Scenario.of(1, 1, new Scenario.Fault("X", Phase.A, 0, 1, 1))))
                .hasMessage("faults[0].element: the network has no bus or line 'X'");
        assertThatThrownBy(() -> play(Scenario.of(1, 1, new Scenario.Fault("E", Phase.A, 0, 1, 5000))))
                .hasMessageStartingWith("faults[0].current must be below");
        assertThatThrownBy(() -> play(events(List.of(new Scenario.LoadChange("L", null, 0, 1, 2)))))
                .hasMessageStartingWith("loadChanges[0].element: ");
        assertThatThrownBy(() -> play(events(List.of(), new MeterError("X", MeterError.Kind.GAIN, 0, 1, 2))))
                .hasMessageStartingWith("meterErrors[0].measurement: ");
        assertThatThrownBy(() -> play(events(List.of(new Scenario.LoadChange("LD", null, 1, 1, 1000)))))
                .hasMessageStartingWith("The load flow does not converge at 1.000 s");
    }
}
