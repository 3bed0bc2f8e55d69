package org.openhif.monitoring;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;

/** Speaks for a lane: numbers its alarms, and says each status once it has lasted. */
final class AlarmPublisher {
    /** A reading that is missing for less is not worth a line. */
    private static final double PERSISTENCE_SECONDS = 0.25;

    private final LongSupplier ids;
    private final Consumer<Alarm> alarms;
    private final BiConsumer<Double, Condition> conditions;
    private final BiConsumer<Double, String> notes;
    private int raised;
    private @Nullable Condition said;
    private @Nullable Condition pending;
    private double pendingSince;
    private boolean interrupted;

    /** A status without its time. */
    record Condition(MonitorStatus.Kind kind, String message, List<Place> places) {
    }

    AlarmPublisher(LongSupplier ids, Consumer<Alarm> alarms, BiConsumer<Double, Condition> conditions,
                   BiConsumer<Double, String> notes) {
        this.ids = ids;
        this.alarms = alarms;
        this.conditions = conditions;
        this.notes = notes;
    }

    /** Raises an alarm, or updates the last word on one. */
    Alarm announce(@Nullable Alarm last, double time, double onset, Finding finding) {
        raised += last == null ? 1 : 0;
        Alarm alarm = last == null ? new Alarm(ids.getAsLong(), time, Alarm.Event.RAISED, onset, finding)
                : new Alarm(last.id(), time, Alarm.Event.UPDATED, onset, finding);
        alarms.accept(alarm);
        return alarm;
    }

    void clear(Alarm last, double time) {
        alarms.accept(new Alarm(last.id(), time, Alarm.Event.CLEARED, last.onset(), last.finding()));
    }

    /** Says something in the present status. */
    void note(double time, String message) {
        notes.accept(time, message);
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
                conditions.accept(time, condition);
            }
        }
    }

    /** Says at once a condition between frames, and then at once that of the next frame. */
    void interrupt(double time, Condition condition) {
        interrupted = true;
        observe(time, condition);
        interrupted = true;
    }

    /** The number of alarms so far. */
    int raised() {
        return raised;
    }
}
