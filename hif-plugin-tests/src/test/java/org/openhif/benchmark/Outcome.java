package org.openhif.benchmark;

import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.MonitorListener;
import org.openhif.model.Scenario;

import java.util.function.Predicate;

/** What a monitor made of a run. Giving up is quick, so its speed counts only beside this. */
final class Outcome implements MonitorListener {
    private final Scenario.Event planted;
    private final Predicate<Finding> isPlanted;
    private long id = -1;
    private double raised = Table.NEVER;
    private double cleared = Table.NEVER;
    private int others;

    /** @param fault null in a healthy run */
    Outcome(Scenario.Fault fault) {
        this(fault, finding -> finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT && finding.phase() == fault.phase()
                && finding.suspects().contains(fault.element()));
    }

    Outcome(Scenario.Event planted, Predicate<Finding> isPlanted) {
        this.planted = planted;
        this.isPlanted = isPlanted;
    }

    /** An alarm counts from when it first names the planted place. */
    @Override
    public void onAlarm(Alarm alarm) {
        others += alarm.event() == Alarm.Event.RAISED ? 1 : 0;
        if (id < 0 && planted != null && planted.activeAt(alarm.time()) && isPlanted.test(alarm.finding())) {
            id = alarm.id();
            raised = alarm.time() - planted.start();
            others--;
        } else if (alarm.id() == id && alarm.event() == Alarm.Event.CLEARED) {
            cleared = alarm.time() - planted.start() - planted.duration();
        }
    }

    /** Seconds from the start of what was planted. */
    double raised() {
        return raised;
    }

    /** Seconds from its end. */
    double cleared() {
        return cleared;
    }

    int others() {
        return others;
    }
}
