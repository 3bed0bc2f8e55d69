package org.openhif.diagnosis;

import org.junit.jupiter.api.Test;
import org.openhif.model.Conditions;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.HifVerdict;
import org.openhif.model.MeterPlan;
import org.openhif.model.PhaseTest;
import org.openhif.model.Scenario;
import org.openhif.model.Status;
import org.openhif.simulation.Rig;

import java.util.List;
import java.util.Set;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;

class PublishedRuleTest {
    private static final Rig RIG = Rig.of(Rig.feeder());

    private static HifVerdict last(Rig rig, double targetRedundancy, Scenario.Event event) {
        HifAnalyzer analyzer = new HifAnalyzer(rig.model(),
                new AnalysisSettings(DecisionRule.PUBLISHED, 0.001, 0.95, 3, 30, targetRedundancy));
        return rig.frames(Rig.scenario(3, 1, Conditions.EXACT, event)).stream().map(analyzer::analyze).toList()
                .getLast();
    }

    @Test
    void aSpreadOfResidualsMarksTheBusAndItsPhaseAlone() {
        HifVerdict verdict = last(RIG, 0, Rig.steady("B2", B, 2, 1, 6));
        assertEquals(List.of(false, true, false), verdict.phases().stream().map(PhaseTest::exceeded).toList());
        Finding finding = verdict.findings().getFirst();
        assertEquals(List.of("B2"), finding.suspects());
        assertEquals(Set.of("L2", "L3"), Set.copyOf(finding.suspiciousBranches()));
    }

    @Test
    void syntheticMeasurementsRestoreDetectionOnAThinnedPlan() {
        // One flow for each line and the source's voltage determine the state, and no reading checks another.
        Rig thinned = Rig.of(Rig.feeder(), new MeterPlan(RIG.plan().measurements().stream()
                .filter(meter -> meter.side() == 1 || meter.type().isVoltage()).toList()));
        Scenario.Fault fault = Rig.steady("B2", A, 2, 1, 6);
        assertEquals(Status.BLIND, last(thinned, 0, fault).status());

        HifVerdict verdict = last(thinned, 3, fault);
        assertEquals(List.of(true, false, false), verdict.phases().stream().map(PhaseTest::exceeded).toList());
        assertEquals(FindingKind.HIGH_IMPEDANCE_FAULT, verdict.findings().getFirst().kind());
        assertEquals(List.of("B2"), verdict.findings().getFirst().suspects());
        assertEquals(List.of(), last(thinned, 3, Rig.steady("B2", A, 2.5, 1, 6)).findings());
    }
}
