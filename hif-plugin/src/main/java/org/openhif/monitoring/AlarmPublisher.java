package org.openhif.monitoring;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

/** Speaks to the listener: numbers the alarms, and says each status once it has lasted. */
final class AlarmPublisher {
    /** A reading that is missing for less is not worth a line. */
    private static final double PERSISTENCE_SECONDS = 0.25;

    private final Consumer<Alarm> alarms;
    private final Consumer<MonitorStatus> statuses;
    private long nextId = 1;
    private @Nullable Condition said;
    private @Nullable Condition pending;
    private double pendingSince;
    private boolean interrupted;

    /** A status without its time. */
    record Condition(MonitorStatus.Kind kind, String message, List<Place> places) {
    }

    AlarmPublisher(Consumer<Alarm> alarms, Consumer<MonitorStatus> statuses) {
        this.alarms = alarms;
        this.statuses = statuses;
    }

    /** Raises an alarm, or updates the last word on one. */
    Alarm announce(@Nullable Alarm last, double time, double onset, Finding finding) {
        Alarm alarm = last == null ? new Alarm(nextId++, time, Alarm.Event.RAISED, onset, finding)
                : new Alarm(last.id(), time, Alarm.Event.UPDATED, onset, finding);
        alarms.accept(alarm);
        return alarm;
    }

    void clear(Alarm last, double time) {
        alarms.accept(new Alarm(last.id(), time, Alarm.Event.CLEARED, last.onset(), last.finding()));
    }

    /** Says something in the present status. */
    void note(double time, String message) {
        if (said != null) {
            statuses.accept(new MonitorStatus(time, said.kind(), message, said.places()));
        }
    }

    /** Takes the condition at a frame. The start and end of a warm-up are said at once. */
    void observe(double time, Condition condition) {
        if (!condition.equals(pending) || time < pendingSince) {
            pendingSince = time;
        }
        boolean due = said == null || interrupted || time - pendingSince >= PERSISTENCE_SECONDS
                || condition.kind() == MonitorStatus.Kind.WARMING_UP
                || said.kind() == MonitorStatus.Kind.WARMING_UP && condition.kind() == MonitorStatus.Kind.WATCHING;
        pending = condition;
        interrupted = false;
        if (due) {
            boolean news = !condition.equals(said);
            said = condition;
            if (news) {
                note(time, condition.message());
            }
        }
    }

    /** Says at once a condition between frames, and then at once that of the next frame. */
    void interrupt(double time, Condition condition) {
        interrupted = true;
        observe(time, condition);
        interrupted = true;
    }

    long nextId() {
        return nextId;
    }

    void nextId(long id) {
        nextId = id;
    }
}
