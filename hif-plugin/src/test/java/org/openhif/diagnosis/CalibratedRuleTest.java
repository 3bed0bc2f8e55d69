package org.openhif.diagnosis;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.openhif.model.Conditions;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.planning.Sensitivity;
import org.openhif.simulation.Rig;
import org.openhif.tools.Itools;

import java.util.List;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

class CalibratedRuleTest {
    private static final Rig RIG = Rig.of(Rig.feeder());

    private static Frame exact(Rig truth, Scenario.Event... events) {
        return truth.frames(Rig.scenario(0.01, 60, Conditions.EXACT, events)).getFirst();
    }

    private static List<Finding> findings(Rig believed, Frame frame) {
        return new HifAnalyzer(believed.model(), AnalysisSettings.DEFAULT).analyze(frame).findings();
    }

    private static void assertFault(Finding finding, String element, Phase phase, double current) {
        assertEquals(FindingKind.HIGH_IMPEDANCE_FAULT, finding.kind(), finding::toString);
        assertEquals(element, finding.suspects().getFirst());
        assertEquals(phase, finding.phase());
        assertEquals(current, finding.current(), 0.02 * current);
    }

    @Test
    void holdsTheFalseAlarmProbability() {
        HifAnalyzer analyzer = new HifAnalyzer(RIG.model(),
                new AnalysisSettings(DecisionRule.CALIBRATED, 0.05, 0.95, 3, 30, 0));
        long alarms = RIG.frames(Rig.scenario(50, 60, Conditions.IDEAL)).stream()
                .filter(frame -> !analyzer.analyze(frame).findings().isEmpty()).count();
        // 150 of 3,000 at most, with a deviation of 12. Bonferroni's bound gives away a part, but not most.
        assertTrue(alarms < 150 + 2 * 12 && alarms > 75, alarms + " alarms");
    }

    @Test
    void ordinaryErrorsOfTheLineDataAreNoFinding() {
        Rig rig = Rig.of(Rig.equipped()).withVoltages("B5", "B6");
        HifAnalyzer analyzer = new HifAnalyzer(rig.model(),
                new AnalysisSettings(DecisionRule.CALIBRATED, 0.01, 0.95, 3, 30, 0));
        // In a mesh, impedances that are 7 % off move the flows by many deviations of their meters.
        Conditions wrongLines = new Conditions(1, 0, 0, 0, 0, 7, 0, 0);
        long alarms = IntStream.range(0, 200).filter(seed -> !analyzer.analyze(rig.frames(
                Scenario.of(seed, 0.01).withConditions(wrongLines)).getFirst()).findings().isEmpty()).count();
        assertTrue(alarms <= 6, alarms + " alarms");
    }

    @Test
    void aPlaceOnAnotherVoltageLevelGetsItsOwnCurrent() {
        Rig all = Rig.of(Rig.equipped());
        Rig rig = Rig.of(all.network(), new MeterPlan(all.plan().measurements().stream()
                .filter(meter -> !meter.element().equals("T")).toList()));
        Finding finding = findings(rig, exact(rig, Rig.steady("B5", B, 0, 1, 3))).getFirst();
        assertFault(finding, "B5", B, 3);
        // The same power at 4 kV, not 12.
        assertFalse(finding.suspects().contains("B6"));
        assertTrue(finding.description().matches(".*a fault of (8\\.9|9)[.0-9]* A at B6 on phase B.*"),
                finding.description());
    }

    @Test
    void theIntervalHoldsTheCurrentInNineteenFramesOfTwenty() {
        double current = 12 * RIG.floor("B3", A);
        HifAnalyzer analyzer = new HifAnalyzer(RIG.model(), AnalysisSettings.DEFAULT);
        long held = RIG.frames(Rig.scenario(10, 60, Conditions.IDEAL, Rig.steady("B3", A, 0, 10, current))).stream()
                .map(frame -> analyzer.analyze(frame).findings().getFirst().size())
                .filter(size -> size.low() < current && current < size.high()).count();
        assertEquals(570, held, 18);
    }

    @Test
    void aFaultAtALoadNamesItsMeterAsALookAlike() {
        List<Finding> findings = findings(RIG, exact(RIG, Rig.steady("B3", B, 0, 1, 2)));
        assertEquals(1, findings.size());
        assertFault(findings.getFirst(), "B3", B, 2);
        assertEquals(List.of(RIG.power("LD3", B)), findings.getFirst().lookAlikes());
    }

    @Test
    void theBranchesToPatrolAreThoseWithTheFaultedPhase() {
        Rig rig = Rig.of(Network.read(Itools.EXAMPLES.resolve("feeder.dss")));
        assertFalse(findings(rig, exact(rig, Rig.steady("mill", A, 0, 1, 10))).getFirst().suspiciousBranches()
                .contains("line.lateral"));
        assertTrue(findings(rig, exact(rig, Rig.steady("mill", C, 0, 1, 10))).getFirst().suspiciousBranches()
                .contains("line.lateral"));
    }

    @Test
    void theInnerBusOfAnEquivalentSourceIsNoPlaceForAFault() {
        List<Place> places = new Sensitivity(Rig.of(Network.read(Itools.EXAMPLES.resolve("feeder.dss"))).model())
                .places();
        assertTrue(places.contains(new Place("mill", A)));
        assertFalse(places.contains(new Place("vsource.source.emf", A)));
    }

    @Test
    void separatesTwoFaultsAndABadMeter() {
        String meter = RIG.power("L2", A);
        List<Finding> findings = findings(RIG, exact(RIG, Rig.steady("B5", A, 0, 1, 40), Rig.steady("L3", A, 0, 1, 4),
                new Scenario.MeterError(meter, Scenario.MeterError.Kind.OFFSET, 0, 1, 0.02)));
        assertEquals(3, findings.size(), findings::toString);
        assertFault(findings.get(0), "B5", A, 40);
        assertFault(findings.get(1), "L3", A, 4);
        assertEquals(List.of(meter), findings.get(2).suspects());
        assertEquals(0.02, findings.get(2).size().value(), 4e-4);
    }

    @Test
    void findsAFaultUnderReverseFlowOnAMesh() {
        Network network = Rig.equipped();
        network.getVoltageLevel("VL").newGenerator().setId("PV").setBus("B3").setMinP(0).setMaxP(3).setTargetP(3)
                .setTargetQ(0).setVoltageRegulatorOn(false).add();
        Rig rig = Rig.of(network);
        Frame frame = exact(rig, Rig.steady("L2", C, 0, 1, 10));
        assertTrue(frame.values()[rig.plan().indexOf(rig.power("G", C))] > 0, "the feeder exports");
        List<Finding> findings = findings(rig, frame);
        assertEquals(1, findings.size(), findings::toString);
        assertFault(findings.getFirst(), "L2", C, 10);
    }

    @Test
    void namesAWrongImpedanceAndAWrongTapWithTheirSizes() {
        Rig believed = Rig.of(Rig.equipped()).withVoltages("B5", "B6");
        Network longer = Rig.equipped();
        longer.getLine("L4").setR(0.6).setX(0.3);
        assertParameter(findings(believed, exact(believed.on(longer))), "L4", 200, 10);
        Network tapped = Rig.equipped();
        tapped.getTwoWindingsTransformer("T").getRatioTapChanger().setTapPosition(2);
        assertParameter(findings(believed, exact(believed.on(tapped))), "T", 5, 0.2);
    }

    @Test
    void anImpedanceThatOnlyItsLossesShowIsNoFault() {
        Network mistyped = Rig.feeder();
        mistyped.getLine("L4").setR(10).setX(5);
        // The size is of first order, and the losses of this line move its own current by a tenth.
        assertParameter(findings(RIG, exact(RIG.on(mistyped))), "L4", 4900, 750);
    }

    private static void assertParameter(List<Finding> findings, String element, double percent, double tolerance) {
        assertEquals(List.of(FindingKind.PARAMETER_ERROR), findings.stream().map(Finding::kind).toList());
        assertEquals(element, findings.getFirst().suspects().getFirst());
        assertEquals(percent, findings.getFirst().size().value(), tolerance);
    }
}
