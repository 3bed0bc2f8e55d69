package org.openhif.tools;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.api.HifMonitor;
import org.openhif.io.AtomicFile;
import org.openhif.io.EventsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;

/** Keeps a monitor going: tells it of the network's changes, and saves its state and report now and then. */
final class Watch implements AutoCloseable {
    private static final Duration EVENTS_REFRESH = Duration.ofMillis(10);

    private final HifMonitor monitor;
    private final @Nullable EventsFile events;
    private final Runnable onNetworkChange;
    private final @Nullable Path stateFile;
    private final Duration saveInterval;
    private final BooleanSupplier settleLog;
    private final @Nullable MonitorReporter reporter;
    private final Consumer<String> warnings;
    private long savedAt = System.nanoTime();
    private long refreshedAt = savedAt;
    private boolean warnedOfClock;
    private boolean started;
    private boolean ended;

    /** @param settleLog puts the log on the disk, and says whether that worked */
    Watch(HifMonitor monitor, @Nullable EventsFile events, Runnable onNetworkChange, @Nullable Path stateFile,
          Duration saveInterval, BooleanSupplier settleLog, @Nullable MonitorReporter reporter,
          Consumer<String> warnings) {
        this.monitor = monitor;
        this.events = events;
        this.onNetworkChange = onNetworkChange;
        this.settleLog = settleLog;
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

    /** Before the first frame. */
    void setTimeFormat(TimeFormat format) {
        if (events != null) {
            events.setFramesFormat(format);
        }
        if (reporter != null) {
            reporter.setTimeFormat(format);
        }
    }

    /** @param trustedTime that of the frame, less what a wrong clock may have added: events apply up to it */
    synchronized void push(Frame frame, double trustedTime) {
        if (ended) {
            return; // after Ctrl-C, so that the saved state and the output end at the same frame
        }
        long now = System.nanoTime();
        if (events != null) {
            if (now - refreshedAt >= EVENTS_REFRESH.toNanos()) {
                refreshedAt = now;
                events.refresh();
            }
            if (frame.time() - trustedTime > 1 && !warnedOfClock) {
                warnedOfClock = true;
                warnings.accept("the frames' clock seems to be ahead; the events wait for the true time");
            }
            if (events.applyUntil(trustedTime)) {
                monitor.networkChanged();
                onNetworkChange.run();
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
        if (!ended) {
            try {
                saveState();
            } catch (InputException e) {
                warnings.accept(String.valueOf(e.getMessage()));
            }
        }
    }

    /** The state never gets ahead of the log: after a kill, an alarm that only the state knew would never be raised. */
    private void saveState() {
        if (stateFile != null && settleLog.getAsBoolean()) {
            monitor.save(stateFile);
        }
    }

    /** Takes no more frames, and saves the state. False if it had ended before. */
    synchronized boolean end() {
        boolean running = !ended;
        ended = true;
        if (running && started) {
            saveState();
        }
        return running;
    }

    @Override
    public void close() {
        end();
    }
}
