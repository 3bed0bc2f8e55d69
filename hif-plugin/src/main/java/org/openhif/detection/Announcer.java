package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

import java.util.List;

/** Speaks to the listener: numbers the alarms, and says each status once it has lasted. */
final class Announcer {
    /** A reading that is missing for less is not worth a line. */
    private static final double PERSISTENCE_SECONDS = 0.25;

    private final MonitorListener listener;
    private long nextId = 1;
    private @Nullable Condition said;
    private @Nullable Condition pending;
    private double pendingSince;

    /** A status without its time. */
    record Condition(MonitorStatus.Kind kind, String message, List<Place> places) {
        static Condition blindAt(List<Place> places) {
            return places.isEmpty() ? new Condition(MonitorStatus.Kind.WATCHING, "Watching every place.", places)
                    : new Condition(MonitorStatus.Kind.BLIND, "Blind at " + Findings.list(places) + ".", places);
        }
    }

    Announcer(MonitorListener listener) {
        this.listener = listener;
    }

    /** Raises a cause's alarm, or updates it. */
    void announce(Cause cause, double time, Finding finding) {
        Alarm last = cause.alarm;
        cause.alarm = last == null ? new Alarm(nextId++, time, Alarm.Event.RAISED, cause.onset, finding)
                : new Alarm(last.id(), time, Alarm.Event.UPDATED, cause.onset, finding);
        listener.onAlarm(cause.alarm);
    }

    /** Clears a cause's alarm, if it has one. */
    void clear(Cause cause, double time) {
        Alarm last = cause.alarm;
        cause.alarm = null;
        if (last != null) {
            clear(last, time);
        }
    }

    void clear(Alarm last, double time) {
        listener.onAlarm(new Alarm(last.id(), time, Alarm.Event.CLEARED, last.onset(), last.finding()));
    }

    /** Says once that a tap or capacitor is not where the network has it. */
    void mention(Cause cause, double time, Finding finding) {
        if (!cause.mentioned) {
            cause.mentioned = true;
            note(time, finding.description() + " The monitor allows for it.");
        }
    }

    /** Says something in the present status. */
    void note(double time, String message) {
        if (said != null) {
            listener.onStatus(new MonitorStatus(time, said.kind(), message, said.places()));
        }
    }

    /** Takes the condition at a frame. The start and end of a warm-up are said at once. */
    void observe(double time, Condition condition) {
        if (!condition.equals(pending) || time < pendingSince) {
            pendingSince = time;
        }
        boolean due = said == null || time - pendingSince >= PERSISTENCE_SECONDS
                || condition.kind() == MonitorStatus.Kind.WARMING_UP
                || said.kind() == MonitorStatus.Kind.WARMING_UP && condition.kind() == MonitorStatus.Kind.WATCHING;
        pending = condition;
        if (due) {
            boolean news = !condition.equals(said);
            said = condition;
            if (news) {
                note(time, condition.message());
            }
        }
    }

    long nextId() {
        return nextId;
    }

    void nextId(long id) {
        nextId = id;
    }
}
