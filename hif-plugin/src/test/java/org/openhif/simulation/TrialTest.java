package org.openhif.simulation;

import org.junit.jupiter.api.Test;
import org.openhif.model.Alarm;
import org.openhif.model.Detector;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.List;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;

/** Conductor B of the line L2 breaks, and the detectors' words are made up here. */
class TrialTest {
    private final Tally.Cell cell = new Tally().faulted(0, Detector.MONITOR, 0);
    private final Trial trial = new Trial(FindingKind.OPEN_CONDUCTOR, new Place("L2", Phase.B), cell);

    private static Finding finding(FindingKind kind, List<Phase> phases, String... lines) {
        return new Finding(kind, phases.getFirst(), List.of(lines), List.of(lines), null, 9, List.of(), "", phases,
                null);
    }

    private static Finding open(Phase phase, String... lines) {
        return finding(FindingKind.OPEN_CONDUCTOR, List.of(phase), lines);
    }

    private List<Long> trialsAlarmedDetectedAndLocated() {
        return Stream.of(Tally.Outcome.TRIALS, Tally.Outcome.ALARMED, Tally.Outcome.DETECTED, Tally.Outcome.LOCATED)
                .map(outcome -> cell.rate(outcome).count()).toList();
    }

    @Test
    void aBreakIsDetectedByItsKindAndPhaseAndLocatedByItsLine() {
        trial.judge(false, List.of());
        trial.judge(true, List.of(open(Phase.A, "L2")));
        trial.judge(true, List.of(finding(FindingKind.HIGH_IMPEDANCE_FAULT, List.of(Phase.B), "L2")));
        assertThat(cell.median(Tally.Figure.PATROL)).isNaN();
        trial.judge(true, List.of(open(Phase.B, "L3")));
        trial.judge(true, List.of(open(Phase.B, "L1", "L2", "L3")));
        trial.judge(true, List.of(finding(FindingKind.OPEN_CONDUCTOR, List.of(Phase.A, Phase.B), "L2", "L3")));

        assertThat(trialsAlarmedDetectedAndLocated()).containsExactly(6L, 5L, 3L, 2L);
        assertThat(cell.median(Tally.Figure.PATROL)).isEqualTo(2);
    }

    @Test
    void theMonitorIsTimedByItsFirstWordAndJudgedByItsLast() {
        for (double delay : new double[] {0.04, 0.4, 0.18}) {
            trial.judge(List.of(new Alarm(1, 10, Alarm.Event.RAISED, 10, open(Phase.C, "L9")),
                    new Alarm(2, 10 + delay, Alarm.Event.RAISED, 10, open(Phase.B, "L3", "L4", "L5")),
                    new Alarm(2, 10.5, Alarm.Event.UPDATED, 10, open(Phase.B, "L2"))), 10, 50);
        }
        trial.judge(List.of(new Alarm(1, 10, Alarm.Event.CLEARED, 9, open(Phase.B, "L2"))), 10, 50);

        assertThat(trialsAlarmedDetectedAndLocated()).containsExactly(4L, 3L, 3L, 3L);
        assertThat(cell.median(Tally.Figure.DELAY)).isEqualTo(9);
        assertThat(cell.median(Tally.Figure.PATROL)).isEqualTo(1);
    }

    @Test
    void anOpenConductorOnAHealthyFrameIsAFalseFault() {
        Trial.healthy(cell, true, List.of(open(Phase.A, "L1")));
        Trial.healthy(cell, true, List.of(finding(FindingKind.BAD_MEASUREMENT, List.of(Phase.A), "V")));

        assertThat(trialsAlarmedDetectedAndLocated()).containsExactly(2L, 2L, 1L, 0L);
    }
}
