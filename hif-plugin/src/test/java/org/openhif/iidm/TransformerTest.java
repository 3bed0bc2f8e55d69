package org.openhif.iidm;

import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerPhaseAngleClockAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerPhaseAngleClockAdder;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import com.powsybl.iidm.network.util.BranchData;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.iidm.extensions.PhaseWindings.Unit;
import org.openhif.iidm.extensions.PhaseWindings.Winding;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** <pre>G - S --- H -(T)- L      20 kV to 10 kV; the line is 2 + j4 ohm, T is 0.1 + j1 ohm at L</pre> */
class TransformerTest {
    private static final Complex LINE_AT_L = new Complex(0.5, 1);
    private static final Complex SERIES = new Complex(0.1, 1);

    private final Sketch sketch = new Sketch().buses(20, "S", "H").buses(10, "L");
    private final TwoWindingsTransformer transformer = sketch.transformer("T", "H", "L", 0.1, 1);

    TransformerTest() {
        sketch.source("G", "S");
        sketch.line("S-H", "S", "H", 2, 4);
    }

    @ParameterizedTest
    @CsvSource({"YN, YN, 0", "YN, YN, 6", "YN, YN, 4", "D, YN, 1", "D, YN, 5", "D, YN, 11", "YN, D, 1", "YN, D, 7",
        "Y, D, 11", "D, Y, 5", "D, D, 0", "D, D, 2", "Y, Y, 0", "Y, YN, 0", "YN, Y, 6"})
    void side2LagsByTheClockNumber(String first, String second, int clock) {
        group(first, second, clock);
        Solved solved = Solved.of(sketch.network);
        for (Phase phase : Phase.ALL) {
            assertClose(ComplexUtils.polar2Complex(1e4 / Math.sqrt(3), phase.angle() - Math.toRadians(30 * clock)),
                    solved.voltage("L", phase));
        }
    }

    /** The windings are those on the limb of side 1's phase A, from their dotted ends; N is earth. */
    @ParameterizedTest
    @CsvSource({"YN, YN, 0, AN, AN", "YN, YN, 6, AN, NA", "YN, YN, 4, AN, CN", "YN, YN, 2, AN, NB",
        "YN, YN, 10, AN, NC",
        "D, YN, 11, AB, AN", "D, YN, 1, AC, AN", "D, YN, 5, AB, NA", "D, YN, 7, AC, NA",
        "YN, D, 1, AN, AB", "YN, D, 11, AN, AC", "YN, D, 5, AN, CA", "D, D, 0, AB, AB", "D, D, 6, AB, BA"})
    void aVectorGroupEqualsItsBankOfSinglePhaseUnits(String first, String second, int clock, String primary,
                                                     String secondary) {
        group(first, second, clock);
        sketch.load("upstream", "H", 0.5, 0.1).addExtension(PhaseConnection.class, PhaseConnection.wye(Phase.B));
        sketch.load("downstream", "L", 0.8, 0.3).addExtension(PhaseConnection.class,
                second.equals("D") ? PhaseConnection.delta(Phase.A) : PhaseConnection.wye(Phase.A));
        Solved group = Solved.of(sketch.network);
        // On 1 MVA a unit, the base impedance of each phase at 10 kV is 100/3 ohm.
        transformer.addExtension(PhaseWindings.class, new PhaseWindings(IntStream.range(0, 3).mapToObj(limb ->
                new Unit(1, 0, 0, List.of(winding(TwoSides.ONE, primary, limb, 20, Complex.ZERO),
                        winding(TwoSides.TWO, secondary, limb, 10, SERIES.multiply(0.03))))).toList()));
        Solved bank = Solved.of(sketch.network);
        for (Phase phase : Phase.ALL) {
            assertClose(bank.voltage("H", phase), group.voltage("H", phase));
            assertClose(bank.voltage("L", phase), group.voltage("L", phase));
        }
        assertClose(bank.residualCurrent("T", 1), group.residualCurrent("T", 1));
    }

    @Test
    void aDynEarthsItsWyeSideThroughItsZeroSequenceImpedanceAndNeutral() {
        TwoWindingsTransformerFortescue data = group("D", "YN", 11);
        data.setRz(0.2);
        data.setXz(0.8);
        data.setGroundingR2(5);
        assertEarthLoop(new Complex(0.2 + 3 * 5, 0.8));
    }

    @Test
    void aYnynPassesTheZeroSequenceThroughBothNeutrals() {
        TwoWindingsTransformerFortescue data = group("YN", "YN", 0);
        data.setGroundingX1(8);
        data.setGroundingR2(1);
        assertEarthLoop(LINE_AT_L.add(SERIES).add(new Complex(3, 3 * 8 / 4.0)));
    }

    @Test
    void aYynIsEarthedOnlyByAThreeLimbCore() {
        TwoWindingsTransformerFortescue data = group("Y", "YN", 0);
        data.setRz(2);
        data.setXz(9);
        assertEquals(1, Solved.of(sketch.network).model().grid().unearthedZones().size());
        data.setFreeFluxes(false);
        assertEarthLoop(new Complex(2, 9));
    }

    @Test
    void anOddClockNumberAloneMeansDyn() {
        transformer.newExtension(TwoWindingsTransformerPhaseAngleClockAdder.class).withPhaseAngleClock(5).add();
        assertEarthLoop(SERIES);
    }

    @Test
    void tapsAndMagnetisingFollowPowsyblsEquations() {
        transformer.setG(1e-4).setB(-5e-4).setRatedU2(10.4);
        transformer.newRatioTapChanger().setTapPosition(0)
                .beginStep().setRho(0.97).setR(5).setX(-4).setG(20).setB(10).endStep().add();
        transformer.newPhaseTapChanger().setTapPosition(0)
                .beginStep().setAlpha(7).setRho(1.01).setR(3).setX(12).setG(-5).setB(8).endStep().add();
        sketch.load("load", "L", 2, 1);
        Solved solved = Solved.of(sketch.network);
        for (String bus : List.of("H", "L")) {
            sketch.network.getBusBreakerView().getBus(bus)
                    .setV(solved.read(MeasurementType.V, bus, 0, MeasuredPhase.ALL))
                    .setAngle(solved.read(MeasurementType.VA, bus, 0, MeasuredPhase.ALL));
        }
        BranchData reference = new BranchData(transformer, 0, false, false);
        assertEquals(reference.getComputedP1(), solved.read(MeasurementType.P, "T", 1, MeasuredPhase.ALL), 1e-7);
        assertEquals(reference.getComputedQ1(), solved.read(MeasurementType.Q, "T", 1, MeasuredPhase.ALL), 1e-7);
        assertEquals(-2, reference.getComputedP2(), 1e-7);
        assertEquals(-1, reference.getComputedQ2(), 1e-7);
    }

    @Test
    void onlyARegulatingTapChangerIsAtItsSolvedPosition() {
        transformer.newRatioTapChanger().setTapPosition(0).setSolvedTapPosition(1).setLoadTapChangingCapabilities(true)
                .setTargetV(10).setTargetDeadband(0).setRegulationTerminal(transformer.getTerminal2())
                .beginStep().setRho(1).endStep().beginStep().setRho(1.05).endStep().add();
        assertEquals(10, Solved.of(sketch.network).read(MeasurementType.V, "L", 0, MeasuredPhase.ALL), 1e-7);
        transformer.getRatioTapChanger().setRegulating(true);
        assertEquals(10.5, Solved.of(sketch.network).read(MeasurementType.V, "L", 0, MeasuredPhase.ALL), 1e-7);
    }

    @Test
    void aDeltaTertiaryEarthsTheStarOfThreeWindings() {
        transformer.remove();
        sketch.buses(5, "tertiary");
        ThreeWindingsTransformer three = sketch.substation().newThreeWindingsTransformer().setId("T3").setRatedU0(10)
                .newLeg1().setBus("H").setRatedU(20).setR(0).setX(0.4).add()
                .newLeg2().setBus("L").setRatedU(10).setR(0.1).setX(0.6).add()
                .newLeg3().setBus("tertiary").setRatedU(5).setR(0).setX(2).add().add();
        three.newExtension(ThreeWindingsTransformerPhaseAngleClockAdder.class).withPhaseAngleClockLeg2(0)
                .withPhaseAngleClockLeg3(11).add();
        three.newExtension(ThreeWindingsTransformerFortescueAdder.class)
                .leg1().withConnectionType(WindingConnectionType.Y_GROUNDED).add();
        Complex upstream = LINE_AT_L.add(new Complex(0, 0.4));
        assertEarthLoop(new Complex(0.1, 0.6)
                .add(upstream.reciprocal().add(new Complex(0, 2).reciprocal()).reciprocal()));
        assertEquals(30, Math.toDegrees(Solved.of(sketch.network).voltage("tertiary", Phase.A).getArgument()), 1e-7);
    }

    /** Seen from one phase of L, the network is (z0 + 2 z1) / 3. */
    private void assertEarthLoop(Complex zeroSequence) {
        NetworkModel model = Solved.of(sketch.network).model();
        Complex thevenin = new LoadFlow(model.grid()).impedance(
                List.of(new LoadFlow.Draw(Grid.node(model.bus("L").orElseThrow(), Phase.B), Complex.ONE)));
        assertClose(zeroSequence.add(LINE_AT_L.add(SERIES).multiply(2)).divide(3), thevenin);
    }

    private TwoWindingsTransformerFortescue group(String first, String second, int clock) {
        return group(transformer, first, second, clock);
    }

    static TwoWindingsTransformerFortescue group(TwoWindingsTransformer transformer, String first, String second,
                                                 int clock) {
        Map<String, WindingConnectionType> types = Map.of("Y", WindingConnectionType.Y,
                "YN", WindingConnectionType.Y_GROUNDED, "D", WindingConnectionType.DELTA);
        transformer.newExtension(TwoWindingsTransformerPhaseAngleClockAdder.class).withPhaseAngleClock(clock).add();
        return transformer.newExtension(TwoWindingsTransformerFortescueAdder.class)
                .withConnectionType1(types.get(first)).withConnectionType2(types.get(second)).add();
    }

    private static Winding winding(TwoSides side, String ends, int limb, double kilovolts, Complex perUnit) {
        Phase[] phases = ends.chars().mapToObj(end -> end == 'N' ? null : Phase.ALL.get((end - 'A' + limb) % 3))
                .toArray(Phase[]::new);
        return new Winding(side, phases[0], phases[1], ends.contains("N") ? kilovolts / Math.sqrt(3) : kilovolts, 1,
                perUnit.getReal(), perUnit.getImaginary());
    }

    private static void assertClose(Complex expected, Complex actual) {
        assertEquals(0, expected.subtract(actual).abs(), 1e-4, () -> expected + " but " + actual);
    }
}
