package org.openhif.tools;

import org.jspecify.annotations.Nullable;
import org.openhif.api.HifMonitor;
import org.openhif.io.AtomicFile;
import org.openhif.io.EventsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** Keeps a monitor going: tells it of the network's changes, and saves its state and report now and then. */
final class Watch implements AutoCloseable {
    private static final Duration EVENTS_REFRESH = Duration.ofMillis(10);

    private final HifMonitor monitor;
    private final @Nullable EventsFile events;
    private final @Nullable Path stateFile;
    private final Duration saveInterval;
    private final @Nullable MonitorReporter reporter;
    private final Consumer<String> warnings;
    private long savedAt = System.nanoTime();
    private long refreshedAt = savedAt;
    private boolean started;
    private boolean ended;

    Watch(HifMonitor monitor, @Nullable EventsFile events, @Nullable Path stateFile, Duration saveInterval,
          @Nullable MonitorReporter reporter, Consumer<String> warnings) {
        this.monitor = monitor;
        this.events = events;
        this.stateFile = stateFile;
        this.saveInterval = saveInterval;
        this.reporter = reporter;
        this.warnings = warnings;
        if (stateFile != null) {
            AtomicFile.create(stateFile).close(); // refuses a path that cannot be written before anything is learned
        }
        resume();
        if (reporter != null) {
            monitor.openAlarms().forEach(reporter::onAlarm);
        }
    }

    private void resume() {
        if (stateFile != null && Files.exists(stateFile)) {
            monitor.resume(stateFile);
        }
    }

    synchronized void push(Frame frame) {
        if (ended) {
            return; // after Ctrl-C, so that the saved state and the output end at the same frame
        }
        long now = System.nanoTime();
        if (events != null) {
            if (now - refreshedAt >= EVENTS_REFRESH.toNanos()) {
                refreshedAt = now;
                events.refresh();
            }
            if (events.applyUntil(frame.time())) {
                monitor.networkChanged();
                if (reporter != null) {
                    reporter.networkChanged();
                }
                if (!started) {
                    resume(); // the state was learned after these changes, so they call for no new warm-up
                }
            }
        }
        try {
            monitor.push(frame);
        } catch (RuntimeException e) {
            ended = true; // the state may hold an alarm that was never written, and a restart must raise it
            throw e;
        }
        started = true;
        if (reporter != null) {
            reporter.onFrame(frame, monitor.trace());
        }
        if (now - savedAt >= saveInterval.toNanos()) {
            save();
        }
    }

    /** A full disk must not stop the watching, so a failure is a warning. */
    synchronized void save() {
        savedAt = System.nanoTime();
        if (reporter != null) {
            reporter.refresh();
        }
        if (stateFile != null && !ended) {
            try {
                monitor.save(stateFile);
            } catch (InputException e) {
                warnings.accept(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Ends a run that has not failed. */
    void finish() {
        close();
        if (reporter != null) {
            reporter.write();
        }
    }

    @Override
    public synchronized void close() {
        boolean due = started && !ended;
        ended = true;
        if (due && stateFile != null) {
            monitor.save(stateFile);
        }
    }
}
