package org.openhif.model;

/**
 * A change in one of the monitor's alarms.
 *
 * @param id    the same through the alarm's life
 * @param time  of the frame at which the monitor spoke, in seconds
 * @param onset when the cause began, in seconds
 */
public record Alarm(long id, double time, Event event, double onset, Finding finding) {
    /** The step in an alarm's life. */
    public enum Event {
        RAISED, UPDATED, CLEARED
    }
}
