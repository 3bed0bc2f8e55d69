package org.openhif.simulation;

import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Place;

import java.util.List;

/**
 * Scores what a detector says of one planted fault or break.
 *
 * @param place as the detectors name it
 */
record Trial(FindingKind kind, Place place, Tally.Cell cell) {
    /** A healthy frame, on which any hazard that is found is a false fault. */
    static void healthy(Tally.Cell cell, boolean alarmed, List<Finding> findings) {
        cell.count(Tally.Outcome.TRIALS, true);
        cell.count(Tally.Outcome.ALARMED, alarmed);
        cell.count(Tally.Outcome.DETECTED, findings.stream().anyMatch(finding -> finding.kind().isHazard()));
    }

    /** By the findings of one frame. */
    void judge(boolean alarmed, List<Finding> findings) {
        List<Finding> hits = findings.stream().filter(this::tells).toList();
        cell.count(Tally.Outcome.TRIALS, true);
        cell.count(Tally.Outcome.ALARMED, alarmed);
        cell.count(Tally.Outcome.DETECTED, !hits.isEmpty());
        cell.count(Tally.Outcome.LOCATED, hits.stream().anyMatch(hit -> hit.suspects().contains(place.element())));
        cell.count(Tally.Outcome.RANKED_FIRST,
                !hits.isEmpty() && hits.getFirst().suspects().indexOf(place.element()) == 0);
        if (kind == FindingKind.OPEN_CONDUCTOR && !hits.isEmpty()) {
            cell.observe(Tally.Figure.PATROL, hits.getFirst().suspiciousBranches().size());
        }
    }

    /**
     * The monitor is timed by its first word on the cause, and judged by its last one.
     *
     * @param start of the cause, in seconds
     */
    void judge(List<Alarm> alarms, double start, double frameRate) {
        List<Alarm> spoken = alarms.stream().filter(alarm -> alarm.event() != Alarm.Event.CLEARED).toList();
        List<Alarm> words = spoken.stream().filter(alarm -> tells(alarm.finding())).toList();
        judge(!spoken.isEmpty(), words.isEmpty() ? List.of() : List.of(words.getLast().finding()));
        if (!words.isEmpty()) {
            cell.observe(Tally.Figure.DELAY, (int) Math.round((words.getFirst().time() - start) * frameRate));
        }
    }

    /** A break may be one of two that a finding names; a fault between phases is not the earth fault planted. */
    private boolean tells(Finding finding) {
        return finding.kind() == kind && (kind == FindingKind.OPEN_CONDUCTOR
                ? place.phase() == null || finding.phases().contains(place.phase())
                : finding.phase() == place.phase() && finding.phases().size() < 2);
    }
}
