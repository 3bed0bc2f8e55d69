package org.openhif.benchmark;

import org.openhif.estimation.PreparedModel;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;

import java.util.function.Supplier;

/** A monitor that has finished learning, so that each step does the whole work. */
final class WarmMonitor implements MonitorListener {
    /** Frames within which a monitor must be ready. */
    private static final int WARM_UP = 10 * Workload.RATE;

    private final Monitor monitor;
    private MonitorStatus.Kind state = MonitorStatus.Kind.WARMING_UP;
    private long slowestWarmUpStep;
    private int alarms;

    WarmMonitor(PreparedModel prepared, Supplier<Frame> frames) {
        this(prepared, MonitorSettings.DEFAULT, frames);
    }

    WarmMonitor(PreparedModel prepared, MonitorSettings settings, Supplier<Frame> frames) {
        monitor = new Monitor(prepared, settings, this);
        for (int n = 0; n < WARM_UP && state == MonitorStatus.Kind.WARMING_UP; n++) {
            slowestWarmUpStep = Math.max(slowestWarmUpStep, timedPush(frames.get()));
        }
        if (state == MonitorStatus.Kind.WARMING_UP) {
            throw new IllegalStateException("The monitor is still warming up after " + WARM_UP + " frames");
        }
    }

    void push(Frame frame) {
        monitor.push(frame);
    }

    /** Returns the step's time in nanoseconds. */
    long timedPush(Frame frame) {
        long start = System.nanoTime();
        monitor.push(frame);
        return System.nanoTime() - start;
    }

    /** In nanoseconds. */
    long slowestWarmUpStep() {
        return slowestWarmUpStep;
    }

    int alarms() {
        return alarms;
    }

    @Override
    public void onAlarm(Alarm alarm) {
        alarms += alarm.event() == Alarm.Event.RAISED ? 1 : 0;
    }

    @Override
    public void onStatus(MonitorStatus status) {
        state = status.kind();
    }
}
