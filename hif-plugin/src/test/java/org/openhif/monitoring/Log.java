package org.openhif.monitoring;

import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Rig;

import java.util.ArrayList;
import java.util.List;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** A monitor and all that it has said. */
final class Log implements MonitorListener {
    final List<Alarm> alarms = new ArrayList<>();
    final List<MonitorStatus> statuses = new ArrayList<>();
    final Monitor monitor;
    private final List<String> lines = new ArrayList<>();

    Log(Rig rig) {
        this(rig, MonitorSettings.DEFAULT);
    }

    Log(Rig rig, MonitorSettings settings) {
        monitor = new Monitor(rig.model(), settings, this);
    }

    Log(Rig rig, Background background) {
        monitor = new Monitor(rig.model(), MonitorSettings.DEFAULT, this, background);
    }

    /** Of a scenario in field conditions at 60 frames a second. */
    static Log of(Rig rig, double seconds, Scenario.Event... events) {
        return new Log(rig).push(rig.frames(Rig.scenario(seconds, 60, Conditions.FIELD, events)));
    }

    Log push(List<Frame> frames) {
        frames.forEach(monitor::push);
        return this;
    }

    /** Pushes the frames from one time up to another. */
    Log push(List<Frame> frames, double from, double to) {
        return push(frames.stream().filter(frame -> frame.time() >= from && frame.time() < to).toList());
    }

    @Override
    public void onAlarm(Alarm alarm) {
        alarms.add(alarm);
        lines.add("%.2f %s %d %s".formatted(alarm.time(), alarm.event(), alarm.id(), alarm.finding().description()));
    }

    @Override
    public void onStatus(MonitorStatus status) {
        statuses.add(status);
        lines.add("%.2f %s".formatted(status.time(), status.message()));
    }

    List<Alarm> all(Alarm.Event event) {
        return alarms.stream().filter(alarm -> alarm.event() == event).toList();
    }

    /** The one alarm that was raised, which must be of this kind. */
    Alarm only(FindingKind kind) {
        assertEquals(List.of(kind), all(Alarm.Event.RAISED).stream().map(alarm -> alarm.finding().kind()).toList(),
                this::toString);
        return alarms.getFirst();
    }

    /** The one fault, whose last word must name this place. */
    Alarm onlyFault(String element, Phase phase) {
        Alarm raised = only(FindingKind.HIGH_IMPEDANCE_FAULT);
        assertEquals(phase, lastWord().phase());
        assertTrue(lastWord().suspects().contains(element), this::toString);
        return raised;
    }

    /** The kind of each alarm, and whether it was raised or cleared, in order. */
    List<String> story() {
        return alarms.stream().filter(alarm -> alarm.event() != Alarm.Event.UPDATED)
                .map(alarm -> alarm.event() + " " + alarm.finding().kind()).toList();
    }

    Finding lastWord() {
        return alarms.getLast().finding();
    }

    void assertQuiet() {
        assertTrue(alarms.isEmpty(), this::toString);
    }

    /** All that was said, in order, for the message of a failed test. */
    @Override
    public String toString() {
        return String.join("\n", lines);
    }

    boolean hasSaid(String words) {
        return statuses.stream().anyMatch(status -> status.message().contains(words));
    }
}
