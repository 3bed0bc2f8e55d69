package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Follows frames in time, and raises, updates and clears one alarm for each cause. A workspace for one thread. */
public final class Monitor {
    /** Frames further apart than a second and than so many intervals have a gap between them. */
    private static final int GAP_INTERVALS = 10;
    /** Until two frames have come. */
    private static final double FIRST_INTERVAL = 1 / 60.0;

    private final MonitorSettings settings;
    private final AlarmPublisher publisher;
    private PreparedModel prepared;
    private Pipeline pipeline;
    private double time = Double.NaN;
    private double interval = Double.NaN;
    private double lastStep = Double.POSITIVE_INFINITY;
    private List<Alarm> lost = List.of();

    public Monitor(PreparedModel prepared, MonitorSettings settings, MonitorListener listener) {
        this.prepared = prepared;
        this.settings = settings;
        publisher = new AlarmPublisher(listener);
        pipeline = new Pipeline(prepared, settings, publisher);
    }

    /** Takes the next frame. The listener is called from here. */
    public void push(Frame frame) {
        if (!Double.isFinite(frame.time())) {
            throw new InputException("A frame's time must be a finite number, got " + frame.time());
        }
        double step = frame.time() - time;
        if (step <= 0 || step > Math.max(1, GAP_INTERVALS * interval)) {
            publisher.note(frame.time(), step > 0 ? "No frames for " + Sentences.number(step) + " s."
                    : "Time has gone back by " + Sentences.number(-step) + " s.");
        }
        if (step > 0) {
            // The mean of the steps. A gap changes it by a tenth at most, and one at the start is soon forgotten.
            interval = Double.isNaN(interval) ? step
                    : Math.min(0.9 * interval + 0.1 * Math.min(step, 2 * interval),
                            GAP_INTERVALS * Math.max(step, lastStep));
            lastStep = step;
        }
        time = frame.time();
        for (Alarm alarm : lost) {
            publisher.clear(alarm, time);
        }
        lost = List.of();
        pipeline.push(frame, usualInterval());
    }

    private double usualInterval() {
        return Double.isNaN(interval) ? FIRST_INTERVAL : interval;
    }

    /** Goes on with other switch or tap positions of the same network, and the same meters. */
    public void reconfigure(PreparedModel changed) {
        lost = Stream.concat(lost.stream(), replacePipeline(changed, pipeline.save(), usualInterval()).stream())
                .toList();
    }

    private List<Alarm> replacePipeline(PreparedModel model, LearnedState state, double savedInterval) {
        Pipeline next = new Pipeline(model, settings, publisher);
        List<Alarm> ended = next.restore(state, savedInterval);
        prepared = model;
        pipeline = next;
        return ended;
    }

    /** The evidence at the last frame; null if it could not be judged. */
    public @Nullable MonitorTrace trace() {
        return pipeline.trace();
    }

    /** By place, the smallest fault in A that can be found there now; infinite where none can. */
    public Map<Place, Double> detectableCurrents() {
        return pipeline.detectableCurrents();
    }

    /** The last word on each alarm that has not been cleared. */
    public List<Alarm> openAlarms() {
        return pipeline.openAlarms();
    }

    /** Writes what was learned, and the open alarms. The stream stays open. */
    public void save(OutputStream stream) throws IOException {
        new SavedState(time, interval, publisher.nextId(), pipeline.save()).write(stream);
    }

    /**
     * Goes on from a saved state.
     *
     * @throws InputException if it is damaged, or of another network, meter plan or format; nothing has changed then
     */
    public void restore(InputStream stream) throws IOException {
        SavedState state = SavedState.read(stream);
        lost = replacePipeline(prepared, state.memory(),
                Double.isNaN(state.interval()) ? FIRST_INTERVAL : state.interval());
        time = state.time();
        interval = state.interval();
        publisher.nextId(state.nextId());
    }

    /**
     * The steady fault, in noise floors, that a monitor just warmed up finds within a window with a probability, where
     * the noise is white and as the meters state it. NaN if the window has too few frames for any alarm.
     */
    public static double detectableScore(PreparedModel prepared, MonitorSettings settings, double frameRate,
                                         double windowSeconds, double probability) {
        double frames = Math.rint(frameRate * windowSeconds) - SpikeFilter.DELAY;
        LeastSquares fit = new LeastSquares(prepared);
        Hypotheses hypotheses = new Hypotheses(fit);
        fit.begin(prepared.nominalFrame().values());
        fit.linearise();
        hypotheses.update();
        return frames < AlarmRules.LEAST_FRAMES ? Double.NaN : DetectionLimits.detectableScore(
                hypotheses.threshold(settings.falseAlarmProbability(1 / frameRate)), frames, probability);
    }
}
