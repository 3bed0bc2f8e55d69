package org.openhif.model;

/** Hears from a monitor, on the thread that pushed the frame. */
@FunctionalInterface
public interface MonitorListener {
    void onAlarm(Alarm alarm);

    default void onStatus(MonitorStatus status) {
        // Most listeners want alarms only.
    }
}
