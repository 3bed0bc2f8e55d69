package org.openhif.simulation;

import com.google.common.collect.Lists;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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
import org.openhif.model.Scenario.Break;
import org.openhif.model.Scenario.Fault;
import org.openhif.model.Scenario.Landing;
import org.openhif.model.SimulatedFrame;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

/**
 * Faults and breaks against the sequence networks. A source at S feeds E by the line L. On three wires the source is a
 * delta, and all admittance to earth is at S: 5 mS of capacitance, with a coil or resistor beside it.
 */
class DamageTest {
    private static final double VOLTS = 11_547;
    private static final double FOREVER = Double.POSITIVE_INFINITY;
    private static final Complex Z1 = new Complex(2, 2);
    private static final Complex Z0 = new Complex(5, 8);
    private static final Complex ISOLATED = new Complex(0, 5e-3);
    private static final Arc SETTLED = new Arc(0.3, 0.4, 0, 0, 1, 0.4, 0, 0);
    private static final Port SENDING = new Port.OfBranch(0, 0);
    private static final Port RECEIVING = new Port.OfBranch(0, 1);
    private static final List<Meter> METERS = List.of(meter(MeasuredPhase.N, MeasurementType.V, 0),
            meter(MeasuredPhase.N, MeasurementType.VA, 0), meter(MeasuredPhase.N, MeasurementType.I, 0, SENDING),
            meter(MeasuredPhase.A, MeasurementType.I, 0, SENDING),
            meter(MeasuredPhase.A, MeasurementType.I, 1, RECEIVING), meter(MeasuredPhase.A, MeasurementType.V, 1),
            meter(MeasuredPhase.A, MeasurementType.VA, 1));
    private static final int DISPLACEMENT = 0;
    private static final int RESIDUAL = 2;
    private static final int SENT = 3;
    private static final int RECEIVED = 4;
    private static final int FAR_VOLTAGE = 5;

    private static Meter meter(MeasuredPhase phase, MeasurementType type, int bus, Port... ports) {
        return new Meter(new Measurement(type + ":" + bus + phase, "bus" + bus, 0, phase, type, 0.01, 0), bus,
                List.of(ports));
    }

    private static ZMatrixRMaj matrix(Complex zero, Complex positive) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(3, 3);
        for (int k = 0; k < 9; k++) {
            Complex entry = zero.add(positive.multiply(k % 4 == 0 ? 2 : -1)).divide(3);
            matrix.set(k / 3, k % 3, entry.getReal(), entry.getImaginary());
        }
        return matrix;
    }

    private static Injection injection(String id, int bus, boolean delta, double watts, double target) {
        return new Injection(id, bus, Phase.ALL.stream()
                .map(phase -> new Injection.Leg(phase, delta ? phase.next() : null, new Complex(watts))).toList(),
                Injection.Response.CONSTANT_POWER, target > 0, target);
    }

    private static Grid grid(boolean earthedSource, Complex toEarth, boolean deltaLoad, double watts) {
        ZMatrixRMaj none = new ZMatrixRMaj(3, 3);
        return new Grid(List.of(new Bus("S", VOLTS), new Bus("E", VOLTS)),
                List.of(Branch.line("L", 0, 1, Phase.ALL, matrix(Z0, Z1), none, none),
                        Branch.shunt("Y", 0, matrix(toEarth.divide(3), Complex.ZERO), "")),
                List.of(injection("G", 0, !earthedSource, 0, VOLTS), injection("LD", 1, deltaLoad, watts, Double.NaN)),
                List.of(0), false);
    }

    private static Grid threeWire(Complex toEarth) {
        return grid(false, toEarth, true, 0);
    }

    private static Grid earthed(boolean deltaLoad, double watts) {
        return grid(true, Complex.ZERO, deltaLoad, watts);
    }

    /** (Z0 + 2 Z1) / 3 at a position along the line. */
    private static Complex loop(Complex toEarth, double position) {
        return toEarth.reciprocal().add(Z0.add(Z1.multiply(2)).multiply(position / 3));
    }

    /** Ten exact frames a second for three seconds. */
    private static List<SimulatedFrame> play(Grid grid, List<Break> breaks, Fault... faults) {
        return Lists.newArrayList(new Simulator(grid, METERS, new Scenario(1, 3, 10, 50, Conditions.EXACT,
                List.of(faults), List.of(), List.of(), breaks)));
    }

    private static List<SimulatedFrame> play(Grid grid, Fault... faults) {
        return play(grid, List.of(), faults);
    }

    private static Complex voltage(SimulatedFrame frame, int meter) {
        return ComplexUtils.polar2Complex(1e3 * frame.exact()[meter], Math.toRadians(frame.exact()[meter + 1]));
    }

    private static SimulatedFrame.FaultState fault(SimulatedFrame frame) {
        return frame.faults().getFirst();
    }

    /** Isolated, a coil that is too small, tuned and too large, and a resistor. */
    @ParameterizedTest
    @CsvSource({"0, 5e-3", "1e-4, 3e-4", "1e-4, 0", "1e-4, -3e-4", "2e-2, 5e-3"})
    void anEarthFaultFollowsTheSequenceNetworksFromItsFirstFrame(double conductance, double susceptance) {
        Complex toEarth = new Complex(conductance, susceptance);
        for (double ohms : new double[] {25_000, 3000, 100, 0}) {
            Complex current = new Complex(VOLTS).divide(loop(toEarth, 0.3).add(ohms));
            Fault byResistance = Fault.ofResistance("L", Phase.A, 1, 1, ohms).withPosition(0.3);
            Fault byCurrent = new Fault("L", Phase.A, 0.3, 1, 1, current.abs(), null);
            for (Fault planted : ohms == 0 ? List.of(byResistance) : List.of(byResistance, byCurrent)) {
                List<SimulatedFrame> frames = play(threeWire(toEarth), planted);

                assertThat(frames.subList(10, 20)).allSatisfy(frame -> {
                    assertThat(frame.exact()[RESIDUAL]).isCloseTo(current.abs(), withinPercentage(0.001));
                    assertThat(voltage(frame, DISPLACEMENT).add(current.divide(toEarth)).abs()).isLessThan(0.1);
                    assertThat(fault(frame).resistance()).isCloseTo(ohms, within(0.1));
                });
                assertThat(frames.get(20).exact()[DISPLACEMENT]).isCloseTo(0, within(1e-5));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 5e-3, 30", "0, 5e-3, 2", "1e-4, 3e-4, 1.5", "1e-4, 0, 0.6", "1e-4, -3e-4, 1.5"})
    void anArcDrawsItsCurrentAndNoReactivePowerAtAnyDisplacement(double conductance, double susceptance,
                                                                  double amperes) {
        Complex toEarth = new Complex(conductance, susceptance);
        SimulatedFrame last = play(threeWire(toEarth), new Fault("E", Phase.A, 0.5, 0, FOREVER, amperes, SETTLED))
                .getLast();
        Complex current = voltage(last, DISPLACEMENT).multiply(toEarth).negate();

        assertThat(fault(last).rms()).isCloseTo(amperes, withinPercentage(1));
        // The waveform's voltage has the fundamental that the load flow gives the conductor.
        List<SimulatedFrame.Sample> samples = fault(last).waveform();
        Complex fundamental = samples.stream().map(s -> ComplexUtils.polar2Complex(Math.sqrt(2) / samples.size(),
                -100 * Math.PI * s.time()).multiply(s.voltage())).reduce(Complex.ZERO, Complex::add);
        assertThat(fundamental.subtract(voltage(last, FAR_VOLTAGE)).abs()).isLessThan(0.002 * VOLTS);
        // A diode's voltage is not quite in phase with a current that a coil or capacitor has skewed.
        assertThat(Math.toDegrees(fundamental.divide(current).getArgument())).isCloseTo(0, within(8.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 200, 5000})
    void anArcWithoutCounterVoltagesIsItsResistance(double ohms) {
        SimulatedFrame last = play(threeWire(ISOLATED),
                Fault.ofResistance("E", Phase.A, 0, FOREVER, ohms).withArc(new Arc(0, 0, 0, 0, 1, 0, 0, 0))).getLast();

        Complex current = new Complex(VOLTS).divide(loop(ISOLATED, 1).add(ohms));
        assertThat(voltage(last, DISPLACEMENT).add(current.divide(ISOLATED)).abs()).isLessThan(1);
    }

    @Test
    void aGrowingFaultsCurrentRisesEvenly() {
        double full = VOLTS / loop(ISOLATED, 1).add(100).abs();
        List<SimulatedFrame> steady = play(threeWire(ISOLATED),
                Fault.ofResistance("E", Phase.A, 0, FOREVER, 100).withGrowth(2));
        List<SimulatedFrame> arcing = play(earthed(false, 1e5),
                new Fault("E", Phase.A, 0.5, 0, FOREVER, 4, SETTLED).withGrowth(2));

        for (int k = 0; k < 30; k++) {
            double share = Math.min(1, k / 20.0);
            assertThat(steady.get(k).exact()[RESIDUAL]).isCloseTo(share * full, within(1e-3));
            assertThat(fault(arcing.get(k)).rms()).isCloseTo(share * 4, within(0.03));
        }
    }

    @Test
    void aFaultBetweenPhasesNeedsNoEarth() {
        SimulatedFrame last = play(threeWire(Complex.ZERO),
                Fault.ofResistance("L", Phase.B, 0, FOREVER, 20).withOtherPhase(Phase.A)).getLast();

        assertThat(last.exact()[SENT]).isCloseTo(Math.sqrt(3) * VOLTS / Z1.add(20).abs(), withinPercentage(0.001));
        assertThat(last.exact()[RESIDUAL]).isCloseTo(0, within(1e-6));
        assertThat(last.exact()[RECEIVED]).isCloseTo(0, within(1e-6));
        assertThat(fault(last).otherPhase()).isEqualTo(Phase.A);
    }

    @Test
    void twoEarthFaultsOnAnIsolatedNetworkCloseTheirLoopThroughEachOther() {
        SimulatedFrame last = play(threeWire(ISOLATED), Fault.ofResistance("S", Phase.A, 0, FOREVER, 10),
                Fault.ofResistance("S", Phase.B, 1, FOREVER, 30)).getLast();

        // Millman: U0 = -(Ea / 10 + Eb / 30) / (1 / 10 + 1 / 30 + Y).
        Complex expected = ComplexUtils.polar2Complex(VOLTS / 30, Phase.B.angle()).add(VOLTS / 10)
                .divide(ISOLATED.add(4 / 30.0)).negate();
        assertThat(voltage(last, DISPLACEMENT).subtract(expected).abs()).isLessThan(0.01);
    }

    @Test
    void whatThePlaceCannotDrawIsRefusedWithTheMostThatItCan() {
        assertThatThrownBy(() -> play(threeWire(ISOLATED), new Fault("E", Phase.A, 0.5, 1, 1, 100, null)))
                .hasMessage(String.format(Locale.ROOT, "faults[0].current must be below the %.2f A that a fault at 'E'"
                        + " can draw, got 100.0", VOLTS / loop(ISOLATED, 1).abs()));
        assertThatThrownBy(() -> play(threeWire(ISOLATED), new Fault("E", Phase.A, 1, 1, 58)))
                .hasMessageContaining("that an arc at 'E' can draw");
        assertThatThrownBy(() -> play(threeWire(Complex.ZERO), Fault.ofResistance("E", Phase.A, 1, 1, 1000)))
                .hasMessageStartingWith("faults[0].element: 'E' can draw 0 A");
        assertThatThrownBy(() -> play(earthed(false, 1e6), Fault.ofResistance("E", Phase.A, 1, 1, 0)))
                .hasMessageStartingWith("faults[0].resistance must keep the current below the");
        assertThatThrownBy(() -> play(earthed(false, 0), Fault.ofResistance("S", Phase.A, 1, 1, 0)))
                .hasMessageContaining("the source has no impedance");
        assertThatThrownBy(() -> play(earthed(false, 0), List.of(new Break("E", Phase.A, 1))))
                .hasMessage("breaks[0].element: the network has no line 'E'");
        assertThatThrownBy(() -> play(threeWire(Complex.ZERO),
                List.of(new Break("L", Phase.A, 1).withLanding(new Landing(1, 100)))))
                .hasMessageStartingWith("breaks[0].landing.element: 'L' can draw 0 A");
    }

    @Test
    void onFourWiresTheFarEndIsDeadAndDrawsNothingUntilItIsMended() {
        List<SimulatedFrame> frames = play(earthed(false, 1e5),
                List.of(new Break("L", List.of(Phase.A), 0.5, 2, new Landing(2, 100))),
                new Fault("E", Phase.A, 0.5, 0, FOREVER, 2, null), new Fault("E", Phase.A, 0.5, 0, 9, 1, SETTLED));

        assertThat(frames.subList(5, 25)).allSatisfy(frame -> {
            assertThat(Arrays.copyOfRange(frame.exact(), SENT, FAR_VOLTAGE + 1)).containsOnly(0);
            assertThat(frame.faults()).extracting(SimulatedFrame.FaultState::rms).containsExactly(0.0, 0.0);
            assertThat(frame.breaks()).containsExactly(
                    new SimulatedFrame.BreakState(0, "L", Phase.A, frame.frame().time() > 1.85, 0));
        });
        assertThat(frames.get(25).breaks()).isEmpty();
        assertThat(frames.get(29).exact()[SENT]).isCloseTo(frames.get(4).exact()[SENT], within(1e-3));
    }

    @Test
    void theMeterOfTheSideThatLandsSeesTheLeak() {
        List<SimulatedFrame> frames = play(earthed(false, 1e5),
                List.of(new Break("L", Phase.ALL, 0, FOREVER, new Landing(1, 1, 500))));

        assertThat(frames.get(9).exact()[SENT]).isZero();
        assertThat(frames.get(10).exact()[SENT]).isCloseTo(VOLTS / 500, within(1e-6));
        assertThat(frames.get(10).exact()[RECEIVED]).isZero();
        assertThat(frames.get(10).breaks()).hasSize(3)
                .allSatisfy(open -> assertThat(open.current()).isCloseTo(VOLTS / 500, within(1e-6)));
    }

    @Test
    void onThreeWiresTheLoadsFeedTheFarEndBackAndItsLeak() {
        List<SimulatedFrame> frames = play(earthed(true, 1e4),
                List.of(new Break("L", Phase.A, 0).withLanding(new Landing(2, 20_000))));

        assertThat(voltage(frames.getFirst(), FAR_VOLTAGE).add(VOLTS / 2).abs()).isLessThan(5);
        // Two legs of 40 kilohms in parallel, were they impedances; at just over half their voltage they nearly are.
        assertThat(frames.getLast().exact()[RECEIVED]).isCloseTo(VOLTS / 2 / 40_000, withinPercentage(5))
                .isCloseTo(frames.getLast().breaks().getFirst().current(), within(1e-9));
        assertThat(frames.getLast().exact()[SENT]).isZero();
    }

    @Test
    void aPhasorNearZeroScattersEvenlyOverThePlane() {
        List<double[]> frames = Lists.newArrayList(new Simulator(threeWire(ISOLATED), METERS, Scenario.of(1, 50)))
                .stream().map(frame -> frame.frame().values()).toList();

        for (double turn : new double[] {0, 45, 90}) {
            double[] part = frames.stream().mapToDouble(v -> v[0] * Math.cos(Math.toRadians(v[1] + turn))).toArray();
            assertThat(StatUtils.mean(part)).isCloseTo(0, within(6e-4));
            assertThat(Math.sqrt(StatUtils.variance(part))).isCloseTo(0.01, withinPercentage(5));
        }
        double[] angles = frames.stream().mapToDouble(v -> v[FAR_VOLTAGE + 1]).toArray();
        assertThat(Math.sqrt(StatUtils.variance(angles)))
                .isCloseTo(Math.hypot(0.01, Math.toDegrees(10 / VOLTS)), withinPercentage(5));
    }
}
