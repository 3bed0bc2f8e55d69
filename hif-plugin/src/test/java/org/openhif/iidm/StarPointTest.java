package org.openhif.iidm;

import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.LoadAsymmetricalAdder;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import com.powsybl.iidm.network.extensions.ThreeWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.grid.Branch;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Phase;

import java.util.List;
import java.util.stream.Collectors;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.openhif.iidm.TransformerTest.group;
import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.V;
import static org.openhif.model.MeasurementType.VA;

/**
 * An earth fault of 500 ohm at the end of one of two feeders, against the three sequence networks in series.
 * <pre>G - HV -(T)- BAR --- FAULTY, and BAR --- SOUND      110 kV to 20 kV</pre>
 */
class StarPointTest {
    private static final double VOLTS = 20e3 / Math.sqrt(3);
    private static final double FAULT = 500;
    private static final Complex SUPPLY = new Complex(0.1, 2);
    private static final Complex LINE = new Complex(1.5, 1);
    /** Siemens of each phase of the feeders, all at the busbar's end: 104 A of earth-fault current. */
    private static final double FAULTY = 1e-3;
    private static final double SOUND = 2e-3;

    private final Sketch sketch = new Sketch().buses(110, "HV").buses(20, "BAR", "FAULTY", "SOUND");
    private final TwoWindingsTransformer supply = sketch.transformer("T", "HV", "BAR", 0.1, 2);

    StarPointTest() {
        sketch.source("G", "HV");
        sketch.line("F1", "BAR", "FAULTY", 1.5, 1).setB1(FAULTY);
        sketch.line("F2", "BAR", "SOUND", 1.5, 1).setB1(SOUND);
        // A single leg to earth has three times the admittance that IIDM states.
        sketch.level("FAULTY").newShuntCompensator().setId("fault").setBus("FAULTY").setSectionCount(1)
                .newLinearModel().setGPerSection(1 / (3 * FAULT)).setBPerSection(0).setMaximumSectionCount(1).add()
                .add().addExtension(PhaseConnection.class, PhaseConnection.wye(Phase.A));
    }

    /** Of a coil with these currents at nominal voltage, in ohms. */
    private static Complex coil(double inductive, double active) {
        return new Complex(VOLTS).divide(new Complex(active, -inductive));
    }

    private static Complex through(Complex transformer, Complex neutral) {
        return transformer.add(neutral.multiply(3)).reciprocal();
    }

    /** @param earthing the zero-sequence siemens of the transformers at the busbar */
    private void assertEarthFault(Complex earthing) {
        Complex cables = new Complex(0, FAULTY + SOUND);
        Complex positive = SUPPLY.reciprocal().add(cables).reciprocal();
        Complex zero = earthing.add(cables).reciprocal();
        Complex third = positive.divide(SUPPLY).multiply(VOLTS)
                .divide(positive.multiply(2).add(zero).add(LINE.multiply(3)).add(3 * FAULT));
        Complex displacement = third.multiply(zero).negate();
        Solved solved = Solved.of(sketch.network);
        assertEquals(3 * third.abs(), solved.read(I, "fault", 0, MeasuredPhase.A), 1e-5);
        assertEquals(displacement.abs() / 1e3, solved.read(V, "BAR", 0, MeasuredPhase.N), 1e-6);
        assertEquals(3 * SOUND * displacement.abs(), solved.read(I, "F2", 1, MeasuredPhase.N), 1e-5);
        assertEquals(3 * third.add(displacement.multiply(new Complex(0, FAULTY))).abs(),
                solved.read(I, "F1", 1, MeasuredPhase.N), 1e-5);
    }

    private static void earthSide1(TwoWindingsTransformerFortescue data, Complex ohms) {
        data.setGroundingR1(ohms.getReal());
        data.setGroundingX1(ohms.getImaginary());
    }

    private static void earthSide2(TwoWindingsTransformerFortescue data, Complex ohms) {
        data.setGroundingR2(ohms.getReal());
        data.setGroundingX2(ohms.getImaginary());
    }

    private List<Branch> branches(String id) {
        return Solved.of(sketch.network).model().grid().branches().stream().filter(it -> it.id().equals(id)).toList();
    }

    private String setting(String id) {
        return branches(id).stream().map(Branch::setting).collect(Collectors.joining("; "));
    }

    private void tell(String element, int side, double amperes) {
        new NetworkChange(element, NetworkChange.Action.COIL, side, null, amperes).prepare(sketch.network).run();
    }

    /** A zigzag of 3 + j30 ohm for each phase, stated as the manual says. */
    private TwoWindingsTransformer zigzag(Complex neutral) {
        group(supply, "YN", "D", 5);
        sketch.level("BAR").getBusBreakerView().newBus().setId("DELTA").setFictitious(true).add();
        TwoWindingsTransformer zigzag = sketch.transformer("ZZ", "BAR", "DELTA", 3, 30);
        earthSide1(group(zigzag, "YN", "D", 1), neutral);
        return zigzag;
    }

    @ParameterizedTest
    @CsvSource({"D, Y, 5", "YN, D, 11", "YN, Y, 0"})
    void anIsolatedNetworkHasOnlyItsCapacitance(String first, String second, int clock) {
        group(supply, first, second, clock);
        assertEarthFault(Complex.ZERO);
        assertEquals("rated ratio, no tap changer", setting("T"));
    }

    @ParameterizedTest
    @CsvSource({"38.49, 0, 300", "0, 106.92, 108", "2.138, 106.877, 108", "0, 0.5, 23090"})
    void aResistorOrCoilOnTheSupplyCountsThreeTimes(double r, double x, String amperes) {
        earthSide2(group(supply, "D", "YN", 5), new Complex(r, x));
        assertEarthFault(through(SUPPLY, new Complex(r, x)));
        assertEquals("rated ratio, no tap changer, star point " + amperes + " A", setting("T"));
    }

    @Test
    void aZigzagIsAYndOfRatioOne() {
        zigzag(coil(108, 3));
        assertEarthFault(through(new Complex(3, 30), coil(108, 3)));
        Branch branch = branches("ZZ").getFirst();
        assertEquals(Branch.Kind.TRANSFORMER, branch.kind());
        assertEquals(3, branch.paths());
    }

    @Test
    void theCoreOfAnEarthingTransformerDoesNotBypassItsCoil() {
        zigzag(coil(108, 3)).setG(1e-5).setB(-4e-5);
        Branch branch = branches("ZZ").getFirst();
        assertEquals(0, branch.shunt().getImag(0, 0) + 2 * branch.shunt().getImag(0, 1), 1e-15);
        assertEquals(-4e-5, branch.shunt().getImag(0, 0) - branch.shunt().getImag(0, 1), 1e-15);
    }

    /** The ohms of IIDM are those of side 2, where 400 V have 1/2500 of the impedance at 20 kV. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEarthingTransformerHasAnIdleDeltaWhichMayBeDisconnected(boolean connected) {
        group(supply, "D", "Y", 5);
        sketch.buses(0.4, "LV");
        TwoWindingsTransformer earthing = sketch.transformer("E", "BAR", "LV", 3 / 2500.0, 30 / 2500.0);
        earthSide1(group(earthing, "YN", "D", 11), new Complex(40));
        if (!connected) {
            earthing.getTerminal2().disconnect();
        }
        assertEarthFault(through(new Complex(3, 30), new Complex(40)));
        earthing.getTerminal1().disconnect();
        assertEarthFault(Complex.ZERO);
    }

    @Test
    void aBusbarWithAZigzagIsEstimated() {
        zigzag(coil(108, 3));
        sketch.load("load", "SOUND", 2, 1).newExtension(LoadAsymmetricalAdder.class)
                .withConnectionType(LoadConnectionType.DELTA).add();
        Scan scan = new Scan().volts("HV", 0, 10).each(VA, "HV", 0, 0.01).volts("BAR", 0, 10).each(VA, "BAR", 0, 0.01)
                .power("load", 0, 0).solvedOn(sketch.network);
        Estimates.assertLoadFlowState(Solved.of(sketch.network), Estimates.estimate(sketch.network, scan));
    }

    @Test
    void aCoilThatMovesKeepsItsQuality() {
        zigzag(coil(100, 2));
        tell("ZZ", 0, 80);
        tell("ZZ", 1, 112.5);
        assertEarthFault(through(new Complex(3, 30), coil(112.5, 2.25)));
        assertEquals("rated ratio, no tap changer, star point 112.5 A", setting("ZZ"));
    }

    @Test
    void aDampingResistorStaysWhenTheCoilMoves() {
        earthSide2(group(supply, "D", "YN", 5), coil(100, 2 + 10));
        supply.setProperty("starPointResistor2", Double.toString(VOLTS / 10));
        tell("T", 0, 5);
        assertEquals("rated ratio, no tap changer, star point 5 A", setting("T"));
        tell("T", 0, 150);
        assertEarthFault(through(SUPPLY, coil(150, 3 + 10)));
        supply.setProperty("starPointResistor2", "10");
        assertThatThrownBy(() -> setting("T")).isInstanceOf(InputException.class)
                .hasMessageContaining("starPointResistor2 of 'T' must be the ohms");
    }

    /** The zero sequence returns through the delta tertiary, whose leg is j5 ohm at 20 kV. */
    @Test
    void aCoilOnOneOfThreeWindingsMoves() {
        supply.remove();
        sketch.buses(10, "tertiary");
        ThreeWindingsTransformer three = sketch.substation().newThreeWindingsTransformer().setId("T3").setRatedU0(20)
                .newLeg1().setBus("HV").setRatedU(110).setR(0).setX(1.5).add()
                .newLeg2().setBus("BAR").setRatedU(20).setR(0.1).setX(0.5).add()
                .newLeg3().setBus("tertiary").setRatedU(10).setR(0).setX(5).add().add();
        three.newExtension(ThreeWindingsTransformerFortescueAdder.class)
                .leg1().withConnectionType(WindingConnectionType.Y)
                .leg2().withConnectionType(WindingConnectionType.Y_GROUNDED).withGroundingX(VOLTS / 90)
                .leg3().withConnectionType(WindingConnectionType.DELTA).add();
        assertEarthFault(through(new Complex(0.1, 5.5), coil(90, 0)));
        tell("T3", 0, 120);
        assertEarthFault(through(new Complex(0.1, 5.5), coil(120, 0)));
        assertEquals("rated ratio, no tap changer; rated ratio, no tap changer, star point 120 A;"
                + " rated ratio, no tap changer", setting("T3"));
    }

    @Test
    void twoCoilsOfOneTransformerAreToldApartByTheirSides() {
        TwoWindingsTransformerFortescue data = group(supply, "YN", "YN", 0);
        earthSide1(data, new Complex(0, 500));
        earthSide2(data, coil(100, 2));
        assertThatThrownBy(() -> tell("T", 0, 50)).hasMessage("'T' has several coils, so the side is needed");
        tell("T", 1, 50);
        assertEquals(110e3 / Math.sqrt(3) / 50, data.getGroundingX1(), 1e-9);
        assertEquals("rated ratio, no tap changer, star point 50 A at side 1, star point 100 A at side 2",
                setting("T"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ZZ   | 0 | 0   | 'ZZ' needs the coil's current in A, above 0, not 0.0
            ZZ   | 0 | NaN | 'ZZ' needs the coil's current in A, above 0
            ZZ   | 2 | 90  | 'ZZ' has no star point that is earthed through a coil at side 2
            T    | 0 | 90  | 'T' has no star point that is earthed through a coil
            F1   | 0 | 90  | 'F1' has no star point that is earthed through a coil
            coil | 0 | 90  | the network has no element 'coil'; name the transformer whose star point has the coil
            """)
    void refusesAMoveThatCannotBe(String element, int side, double amperes, String message) {
        zigzag(coil(100, 2));
        earthSide1(supply.getExtension(TwoWindingsTransformerFortescue.class), new Complex(40, 1));
        assertThatThrownBy(() -> tell(element, side, amperes)).isInstanceOf(InputException.class).hasMessage(message);
    }
}
