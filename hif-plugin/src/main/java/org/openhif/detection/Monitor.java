package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorTrace;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

/** Follows frames in time, and raises, updates and clears one alarm for each cause. A workspace for one thread. */
public final class Monitor {
    /** Frames further apart than a second and than so many intervals have a gap between them. */
    private static final int GAP_INTERVALS = 10;
    /** Until two frames have come. */
    private static final double FIRST_INTERVAL = 1 / 60.0;

    private final MonitorSettings settings;
    private final Announcer announcer;
    private PreparedModel prepared;
    private Watch watch;
    private double time = Double.NaN;
    private double interval = Double.NaN;
    private List<Alarm> lost = List.of();

    public Monitor(PreparedModel prepared, MonitorSettings settings, MonitorListener listener) {
        this.prepared = prepared;
        this.settings = settings;
        announcer = new Announcer(listener);
        watch = new Watch(prepared, settings, announcer);
    }

    /** Takes the next frame. The listener is called from here. */
    public void push(Frame frame) {
        if (!Double.isFinite(frame.time())) {
            throw new InputException("A frame's time must be a finite number, got " + frame.time());
        }
        double step = frame.time() - time;
        if (step <= 0 || step > Math.max(1, GAP_INTERVALS * interval)) {
            watch.interrupt();
            announcer.note(frame.time(), step > 0 ? "No frames for " + Sentences.number(step) + " s."
                    : "Time has gone back by " + Sentences.number(-step) + " s.");
        }
        if (step > 0) {
            // The mean of the steps, of which a gap or a burst changes it by a tenth at most.
            interval = Double.isNaN(interval) ? Math.min(step, 1) : 0.9 * interval + 0.1 * Math.min(step, 2 * interval);
        }
        time = frame.time();
        for (Alarm alarm : lost) {
            announcer.clear(alarm, time);
        }
        lost = List.of();
        watch.push(frame, Double.isNaN(interval) ? FIRST_INTERVAL : interval);
    }

    /** Goes on with other switch or tap positions of the same network, and the same meters. */
    public void reconfigure(PreparedModel changed) {
        lost = Stream.concat(lost.stream(), replaceWatch(changed, watch.memory()).stream()).toList();
    }

    private List<Alarm> replaceWatch(PreparedModel model, Memory memory) {
        Watch next = new Watch(model, settings, announcer);
        List<Alarm> homeless = next.recall(memory);
        prepared = model;
        watch = next;
        return homeless;
    }

    /** The evidence at the last frame; null if it could not be judged. */
    public @Nullable MonitorTrace trace() {
        return watch.trace(time);
    }

    /** The last word on each alarm that has not been cleared. */
    public List<Alarm> openAlarms() {
        return watch.memory().alarms().stream().map(Memory.OpenAlarm::alarm).toList();
    }

    /** Writes what was learned, and the open alarms. The stream stays open. */
    public void save(OutputStream stream) throws IOException {
        new SavedState(time, interval, announcer.nextId(), watch.memory()).write(stream);
    }

    /**
     * Goes on from a saved state.
     *
     * @throws InputException if it is damaged, or of another network, meter plan or format; nothing has changed then
     */
    public void restore(InputStream stream) throws IOException {
        SavedState state = SavedState.read(stream);
        lost = replaceWatch(prepared, state.memory());
        time = state.time();
        interval = state.interval();
        announcer.nextId(state.nextId());
    }

    /**
     * The steady fault, in noise floors, that a monitor just warmed up finds within a window with a probability, where
     * the noise is white and as the meters state it. NaN if the window has too few frames for any alarm.
     */
    public static double detectableScore(PreparedModel prepared, MonitorSettings settings, double frameRate,
                                         double windowSeconds, double probability) {
        Tracker tracker = new Tracker(prepared);
        tracker.follow(prepared.nominalFrame().values());
        Hypotheses hypotheses = tracker.hypotheses();
        double frames = Math.min(Math.rint(frameRate * windowSeconds),
                History.depth(hypotheses.size(), prepared.meters().size()));
        if (frames < ChangeDetector.LEAST_FRAMES) {
            return Double.NaN;
        }
        double warmUp = frameRate * settings.warmUpSeconds();
        double baseline = Learner.baselineFrames(warmUp);
        double learned = Learner.noiseFrames(warmUp);
        // A spread learned from n frames is itself random. Its correlation, never taken below zero, adds
        // 1 / sqrt(2 pi n) on average; with the deviation's 1 / 2n, its relative variance is (1 - 1 / 2 pi) / n.
        double spread = Noise.widening(learned) * (1 + 1 / Math.sqrt(2 * Math.PI * learned));
        double level = hypotheses.threshold(Watch.falseAlarmProbability(settings, 1 / frameRate))
                * Math.sqrt(Noise.variance(spread, frames, baseline));
        return level + Quantiles.normal(1 - probability)
                * Math.sqrt(1 / frames + 1 / baseline + level * level * (1 - 0.5 / Math.PI) / learned);
    }
}
