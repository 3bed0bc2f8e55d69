package org.openhif.api;

import com.powsybl.iidm.network.Network;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;
import org.openhif.monitoring.Monitor;

/**
 * Follows one network's frames in time, and raises, updates and clears alarms. Any thread may call it; the calls take
 * turns, and the listener is called within {@link #push} and {@link #finish}.
 *
 * <pre>{@code
 * HifMonitor monitor = HifMonitor.start(network, plan, alarm -> System.out.println(alarm.finding().description()));
 * frames.forEach(monitor::push);
 * }</pre>
 */
public final class HifMonitor {
    private final Network network;
    private final String variantId;
    private final MeterPlan plan;
    private final Intake intake;
    private final Monitor monitor;
    private final Map<String, Double> waiting = new HashMap<>();
    private double waitingTime;
    private PreparedModel model;
    private @Nullable Watchdog watchdog;
    private double lastTime = Double.NaN;
    private boolean watched;

    private HifMonitor(Network network, String variantId, MeterPlan plan, RunParameters<HifMonitorParameters> run,
                       MonitorListener listener) {
        this.network = network;
        this.variantId = variantId;
        this.plan = plan;
        this.intake = new Intake(plan, run.getWarningListener());
        this.model = prepare(network, variantId, plan);
        this.monitor = new Monitor(model, run.getParameters().settings(), listener);
    }

    /** On the working variant, with the parameters of the platform configuration. */
    public static HifMonitor start(Network network, MeterPlan plan, MonitorListener listener) {
        return start(network, plan, HifMonitorParameters.load(), listener);
    }

    public static HifMonitor start(Network network, MeterPlan plan, HifMonitorParameters parameters,
                                   MonitorListener listener) {
        return start(network, Variants.working(network), plan, RunParameters.of(parameters), listener);
    }

    public static HifMonitor start(Network network, String variantId, MeterPlan plan,
                                   RunParameters<HifMonitorParameters> run, MonitorListener listener) {
        return new HifMonitor(network, variantId, plan, run, listener);
    }

    private static PreparedModel prepare(Network network, String variantId, MeterPlan plan) {
        return Variants.on(network, variantId, () -> Snapshots.prepare(network, plan));
    }

    /**
     * Takes one reading as it arrives. Those of one time are judged together: when all meters have given theirs, when
     * another time comes, or at a {@link #flush}.
     *
     * @param time  in seconds, on the clock of the other readings
     * @param value in the unit of the meter's type; NaN if the meter has marked it as bad
     */
    public synchronized void push(double time, String meterId, double value) {
        if (plan.indexOf(meterId) < 0 || !Double.isFinite(time) || Double.isInfinite(value)) {
            throw new InputException("A reading needs a meter of the plan, a finite time and a value that is not "
                    + "infinite, got '" + meterId + "', " + time + " and " + value);
        }
        if (time != waitingTime) {
            flush();
        }
        waitingTime = time;
        waiting.put(meterId, Double.isNaN(value) ? Frame.INVALID : value);
        if (waiting.size() == plan.size()) {
            flush();
        }
    }

    /** The same for a reading with a date. */
    public void push(Instant time, String meterId, double value) {
        push(time.getEpochSecond() + time.getNano() / 1e9, meterId, value);
    }

    /** Hands on the single readings that wait for more of their time. Call it at the end of a batch. */
    public synchronized void flush() {
        if (!waiting.isEmpty()) {
            Frame frame = plan.frame(waitingTime, waiting);
            waiting.clear();
            push(frame);
        }
    }

    /** Takes the readings of the next time, which may be of any of the meters. */
    public synchronized void push(Frame frame) {
        flush();
        intake.check(frame, model);
        monitor.push(frame);
        lastTime = frame.time();
        watched = watched || monitor.isWatching();
        if (watchdog != null) {
            watchdog.heard(frame);
        }
    }

    /**
     * Says what the frames so far show. Call it after the last: on a large network, the examination of a change runs in
     * the background and is otherwise heard some frames later.
     */
    public synchronized void finish() {
        flush();
        monitor.finish();
    }

    /**
     * For live data: until it is closed, the listener hears from its thread when frames have stopped coming. From now
     * on, work in the background is taken when it is ready, and not at a fixed frame as in a replay.
     */
    public synchronized Watchdog startWatchdog() {
        if (watchdog != null) {
            watchdog.close();
        }
        monitor.goLive();
        watchdog = Watchdog.start(this, plan);
        return watchdog;
    }

    /**
     * Tells the listener that the monitor is blind everywhere, until the next frame. The status has the time of the
     * last frame, or before the first that of this machine's clock.
     *
     * @param reason the end of a sentence, such as "the link is down."
     */
    public synchronized void dataStopped(String reason) {
        monitor.stop(Double.isNaN(lastTime) ? System.currentTimeMillis() / 1e3 : lastTime, reason);
    }

    /** Whether any place was ever watched after a warm-up. If none was, the lack of an alarm says nothing. */
    public synchronized boolean hasWatched() {
        return watched;
    }

    /** Reads the variant again: call it after switching or moving a tap there, before the first frame that shows it. */
    public synchronized void networkChanged() {
        flush();
        PreparedModel changed = prepare(network, variantId, plan);
        monitor.reconfigure(changed);
        model = changed;
    }

    /** The evidence at the last frame; empty if that frame could not be judged. */
    public synchronized Optional<MonitorTrace> trace() {
        return Optional.ofNullable(monitor.trace());
    }

    /**
     * By place, the smallest steady fault in amperes that is found with 95 % probability, from what has been learned.
     * That is within a second, or within 32 frames if those take longer. It is infinite where a fault would leave no
     * trace, and everywhere during a warm-up and while frames cannot be judged.
     */
    public synchronized Map<Place, Double> detectableCurrents() {
        return monitor.detectableCurrents();
    }

    /** The last word on each alarm that has not been cleared, also from before a {@link #resume}. */
    public synchronized List<Alarm> openAlarms() {
        return monitor.openAlarms();
    }

    /** Saves what was learned, and the open alarms. The file is replaced whole or not at all. */
    public synchronized void save(Path stateFile) {
        AtomicFile.write(stateFile, monitor::save);
    }

    /** Goes on from a saved state. One of another network, meter plan or format version is refused. */
    public synchronized void resume(Path stateFile) {
        try (InputStream stream = new BufferedInputStream(Files.newInputStream(stateFile))) {
            monitor.restore(stream);
        } catch (IOException e) {
            throw FileErrors.cannotRead(stateFile, e);
        } catch (InputException e) {
            throw new InputException(stateFile + ": " + e.getMessage(), e);
        }
    }
}
