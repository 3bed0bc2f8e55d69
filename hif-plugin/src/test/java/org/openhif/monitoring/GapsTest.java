package org.openhif.monitoring;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.List;
import java.util.Map;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** A step with bridged gaps, against one on a factor that lacks those readings. */
class GapsTest {
    private static final Rig DENSE = Rig.of(Rig.feeder());
    private static final Rig PMUS = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L3", "L4", "L5");

    private static Linearisation madeFor(Rig rig, double[] values) {
        Linearisation problem = new Linearisation(rig.model());
        problem.fit().targets().load(values);
        problem.make(h -> problem.hypotheses().isMeter(h) ? 1 : 1e-4, List.of(), Map.of());
        return problem;
    }

    /** The load has grown by tens of deviations, so that the last estimate is a poor value for its gaps. */
    @ParameterizedTest
    @CsvSource({"false, P:L2/1:A", "false, P:L2/1:A P:L2/2:A P:L1/1:A Q:LD3:A", "true, I:L2:A", "true, IA:L1:A V:L3:A"})
    void theScoresAreThoseOfTheReadingsThatAreThere(boolean pmus, String missing) {
        Rig rig = pmus ? PMUS : DENSE;
        double[] whole = rig.model().nominalFrame().values();
        Frame frame = rig.frames(Rig.scenario(0.01, 60, Conditions.IDEAL,
                new Scenario.LoadChange("LD3", Phase.A, 0, 1, 1.6))).getFirst();
        rig.change(frame, value -> Double.NaN, missing.split(" "));
        Linearisation plain = madeFor(rig, frame.values());
        plain.fit().step();

        Linearisation kept = madeFor(rig, whole);
        Gaps gaps = new Gaps(rig.model());
        gaps.bridgeNone(whole);
        gaps.fill(whole);
        double[] filled = frame.values().clone();
        gaps.fill(filled);
        kept.fit().targets().load(filled);
        kept.fit().evaluate();
        assertTrue(Double.isFinite(gaps.step(kept)));

        for (int m = 0; m < whole.length; m++) {
            if (plain.hypotheses().isTestable(m)) {
                assertEquals(0, (kept.fit().mu()[m] - plain.fit().mu()[m]) * kept.testable()[m], 1,
                        rig.plan().measurements().get(m).id());
            }
        }
    }

    @Test
    void aMeterLeavesTheFactorAfterAnEighthOfASecondAndReturnsWithItsFirstReading() {
        double[] whole = DENSE.model().nominalFrame().values();
        double[] lacking = whole.clone();
        lacking[5] = Double.NaN;
        Gaps gaps = new Gaps(DENSE.model());
        gaps.bridgeNone(whole);
        gaps.hear(whole, 100);
        gaps.hear(lacking, 100.12);
        assertTrue(gaps.areFew() && !gaps.isOutdated());
        gaps.hear(lacking, 100.13);
        assertTrue(gaps.isOutdated());
        gaps.followAlive();
        gaps.hear(lacking, 100.2);
        assertFalse(gaps.isOutdated());
        gaps.hear(whole, 100.3);
        assertTrue(gaps.isOutdated());
    }
}
