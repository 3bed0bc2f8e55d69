package org.openhif.iidm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.iidm.Estimates.flow;
import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.IA;
import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.Q;
import static org.openhif.model.MeasurementType.V;

import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.LineFortescueAdder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.Area;
import org.openhif.model.BadData;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.StateEstimate;

/** Exact readings return the load flow's state on awkward equipment, though the estimator's file has no loads. */
class EquipmentEstimationTest {
    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;
    private final Scan scan = Scan.ofFeeder();

    @ParameterizedTest
    @CsvSource({"YN, YN, 0", "YN, YN, 6", "D, YN, 5", "D, YN, 11", "YN, D, 1", "Y, D, 11", "D, Y, 5", "D, D, 0",
        "Y, Y, 0", "YN, Y, 0"})
    void vectorGroupsUnderUnbalance(String first, String second, int clock) {
        TransformerTest.group(feeder.buses(0.4, "L").transformer("T", "B", "L", 0.002, 0.01), first, second, clock);
        feeder.load("LL", "L", 0.1, 0.03).addExtension(PhaseConnection.class,
                second.equals("YN") ? PhaseConnection.wye(Phase.A) : PhaseConnection.delta(Phase.A));
        scan.power("T/2", 0, 0).add(V, "L", MeasuredPhase.AB, 0, 0.001);
        assertState();
    }

    @Test
    void anOpenPhase() {
        network.getLine("A-B").newExtension(LineFortescueAdder.class).withRz(3).withXz(7).withOpenPhaseB(true).add();
        assertEquals(List.of(new Place("B", Phase.B)), assertState().observability().deEnergized());
    }

    @Test
    void twoLiveIslandsAndADeadOne() {
        feeder.buses(10, "S2", "C", "D").source("G2", "S2");
        feeder.line("S2-C", "S2", "C", 1, 1);
        feeder.load("LC", "C", 0.4, 0.1);
        feeder.load("LD", "D", 0.4, 0.1);
        scan.volts("S2", 0, 10).power("LC", 0, 0);
        assertEquals(Estimates.phasesOf("D"), assertState().observability().deEnergized());
    }

    @Test
    void anUnmeteredIslandDoesNotSpoilTheOther() {
        feeder.buses(10, "S2").source("G2", "S2");
        StateEstimate estimate = Estimates.estimate(network, scan);
        assertEquals(Estimates.phasesOf("S2"), estimate.observability().unobservable());
        assertEquals(5.55476, Estimates.voltage(estimate, "B", Phase.A).v(), 1e-5);
    }

    @Test
    void aPartThatIsCutOffFromTheSlackIsEstimatedAgainstABusOfItsOwn() {
        scan.without("S", "S-A/1", "LA").volts("A", 5645.49, 10).volts("B", 5554.76, 10);
        StateEstimate estimate = Estimates.estimate(network, scan);
        assertEquals(Estimates.phasesOf("S"), estimate.observability().unobservable());
        assertTrue(estimate.message().contains("Angles are against A."), estimate.message());
        assertEquals(5.55476, Estimates.voltage(estimate, "B", Phase.A).v(), 1e-5);
        assertEquals(-2.056 + 1.143, Estimates.voltage(estimate, "B", Phase.A).angle(), 1e-3);
        assertEquals(0.3, flow(estimate, "LB", 0, Phase.C).p(), 1e-5);
    }

    @Test
    void voltageMagnitudesSayNothingOfAnAngle() {
        feeder.buses(10, "C", "D").line("B-C", "B", "C", 1, 2);
        feeder.line("C-D", "C", "D", 1, 2);
        feeder.load("LC", "C", 0.3, 0.1);
        feeder.load("LD", "D", 0.6, 0.1);
        scan.without("LB").volts("C", 0, 10).volts("D", 0, 10).power("LD", 0, 0).solvedOn(network);
        assertEquals(List.of(new Area("C", List.of("C", "D"))),
                Estimates.estimate(network, scan).observability().areas());
    }

    @Test
    void aCurrentThatCirculatesBetweenTapsIsNoAngleReference() {
        feeder.buses(0.4, "L").transformer("T1", "B", "L", 0.002, 0.01);
        feeder.transformer("T2", "B", "L", 0.002, 0.01).setRatedU2(0.41);
        feeder.load("LL", "L", 0.1, 0.03);
        scan.volts("A", 0, 10).without("A-B/1", "LA", "LB").volts("B", 0, 10).power("T1/1", 0, 0).power("T2/1", 0, 0);
        assertEquals(List.of(new Area("B", List.of("B", "L"))),
                Estimates.estimate(network, scan.solvedOn(network)).observability().areas());
    }

    @Test
    void aCurrentsAngleCanBeTheOnlyReference() {
        scan.each(I, "A-B/1", 0, 0.1).each(IA, "A-B/1", 0, 0.1);
        assertEquals(27 + 6 - 18, assertState().finalTest().degreesOfFreedom());
    }

    @Test
    void meteredSwitchesAndBusbars() {
        NetworkModelTest.addYard(feeder);
        scan.power("tie/1", 0, 0).power("bay 1/2", 0, 0).power("bar 1", 0, 0).each(I, "tie/2", 0, 0.1);
        assertEquals(0.1 / 3, flow(assertState(), "load 2", 0, Phase.A).p(), 1e-7);
    }

    @Test
    void aLoopOfZeroImpedance() {
        feeder.buses(10, "B2").line("one", "B", "B2", 0, 0);
        feeder.line("two", "B", "B2", 0, 0);
        feeder.load("LB2", "B2", 0.3, 0.1);
        StateEstimate estimate = assertState();
        // Nothing says how the two share the current.
        assertTrue(estimate.flows().stream().noneMatch(flow -> flow.element().equals("one")));
    }

    @Test
    void aMeteredSwitchBesideAClosedOne() {
        feeder.buses(10, "B2").coupler("metered", "B", "B2");
        feeder.coupler("plain", "B", "B2");
        scan.each(P, "metered/1", 0, 0.002);
        assertState();
    }

    @Test
    void aLineOpenAtOneEndWithCharging() {
        feeder.line("spare", "S", "B", 1, 2).setB1(1e-4).setB2(1e-4).getTerminal2().disconnect();
        scan.power("spare/1", 0, 0).power("spare/2", 0, 0).each(I, "spare/2", 0, 0.1);
        assertState();
    }

    @Test
    void currentMagnitudesWithoutAngles() {
        scan.without("A-B/1", "S-A/1").each(I, "A-B/1", 0, 0.1).each(I, "S-A/2", 0, 0.1).each(I, "LB", 0, 0.1);
        assertState();
    }

    @Test
    void currentMagnitudesDoNotKeepTheDirectionOfTheFile() {
        network.getLoad("LB").setP0(-0.9).setQ0(-0.3);
        scan.each(I, "A-B/1", 0, 0.05).each(I, "LB", 0, 0.05).solvedOn(network);
        Solved exporting = Solved.of(network);
        network.getLoad("LB").setP0(0.9).setQ0(0.3);
        Estimates.assertLoadFlowState(exporting, Estimates.estimate(network, scan));
    }

    @Test
    void aCurrentMagnitudeInPlaceOfAPower() {
        scan.without("LB", "A-B/1", "S-A/1").each(Q, "LB", 0, 0.002).each(I, "LB", 0, 0.1).solvedOn(network);
        // A magnitude leaves the direction open; the file's load gives it.
        network.getLoad("LB").setP0(0.5);
        assertEquals(0.3, flow(Estimates.estimate(network, scan), "LB", 0, Phase.A).p(), 1e-5);
    }

    @Test
    void aCurrentMagnitudeThatFitsNoStateCostsOnlyItsOwnBus() {
        // 100 kvar alone take 18 A.
        scan.without("LB", "A-B/1", "LA").each(Q, "LB", 0.1, 0.002).each(I, "LB", 10, 0.1);
        StateEstimate estimate = Estimates.estimate(network, scan);
        assertEquals(Estimates.phasesOf("B"), estimate.observability().unobservable(), estimate.message());
        assertTrue(estimate.message().contains("were left out"), estimate.message());
        assertEquals(5.64549, Estimates.voltage(estimate, "A", Phase.A).v(), 1e-5);
    }

    @Test
    void generationBesideADeltaLoadAndACapacitor() {
        network.getLoad("LB").addExtension(PhaseConnection.class, PhaseConnection.<Load>delta(Phase.A, Phase.B));
        feeder.solar("PV", "B", 2);
        feeder.capacitor("C", "B", 0.002);
        scan.power("B", 0, 0).each(Q, "C", 0, 0.002);
        assertEquals(-2.0 / 3, flow(assertState(), "PV", 0, Phase.B).p(), 1e-6);
    }

    @Test
    void severalMetersAtOnePlace() {
        scan.volts("G", 5783.503, 10).volts("S-A/1", 5763.503, 10);
        assertEquals(5.773503, Estimates.voltage(Estimates.estimate(network, scan), "S", Phase.A).v(), 1e-6);
    }

    @Test
    void badReadingsAreRemovedOneAfterAnother() {
        scan.power("S-A/2", -403.241, -156.482).reading("P:LB:A", 0.4).reading("Q:S-A/1:B", 0.1)
                .reading("P:LA:C", 0.13);
        assertEquals(List.of("P:LB:A", "Q:S-A/1:B", "P:LA:C"), Estimates.estimate(network, scan).badData().stream()
                .filter(BadData::removed).map(bad -> bad.suspects().getFirst().id()).toList());
    }

    private StateEstimate assertState() {
        scan.solvedOn(network);
        Solved truth = Solved.of(network);
        network.getLoads().forEach(load -> load.setP0(0).setQ0(0));
        StateEstimate estimate = Estimates.estimate(network, scan);
        Estimates.assertLoadFlowState(truth, estimate);
        return estimate;
    }
}
