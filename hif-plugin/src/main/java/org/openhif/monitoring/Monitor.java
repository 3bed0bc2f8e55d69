package org.openhif.monitoring;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.PartedNetwork;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.estimation.Targets;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

/** Follows frames in time, and raises, updates and clears one alarm for each cause. A workspace for one thread. */
public final class Monitor {
    /** Frames further apart than a second and than so many intervals have a gap between them. */
    private static final int GAP_INTERVALS = 10;
    /** Until two frames have come. */
    private static final double FIRST_INTERVAL = 1 / 60.0;

    private final MonitorSettings settings;
    private final MonitorListener listener;
    private final AlarmPublisher publisher;
    private PreparedModel prepared;
    private ReferenceAngles angles;
    private OpenConductors breaks;
    private Pipeline pipeline;
    private double time = Double.NaN;
    private double interval = Double.NaN;
    private double lastStep = Double.POSITIVE_INFINITY;
    private List<Alarm> lost = List.of();

    public Monitor(PreparedModel prepared, MonitorSettings settings, MonitorListener listener) {
        this.prepared = prepared;
        this.settings = settings;
        this.listener = listener;
        publisher = new AlarmPublisher(this::say, listener::onStatus);
        angles = new ReferenceAngles(prepared);
        breaks = new OpenConductors(prepared, publisher, List.of());
        pipeline = new Pipeline(prepared, settings, publisher);
    }

    private void say(Alarm alarm) {
        Optional.ofNullable(breaks.translate(alarm)).ifPresent(listener::onAlarm);
    }

    /** Takes the next frame. The listener is called from here. */
    public void push(Frame frame) {
        if (!Double.isFinite(frame.time())) {
            throw new InputException("A frame's time must be a finite number, got " + frame.time());
        }
        Targets.requireLength(frame.values(), prepared);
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
        lost.forEach(alarm -> publisher.clear(alarm, time));
        lost = List.of();
        PartedNetwork network = breaks.network();
        Set<Long> leaks = breaks.leaks();
        Frame sifted = angles.sift(frame, message -> publisher.note(time, message));
        if (breaks.admit(sifted, pipeline::badMeters)) {
            if (!network.equals(breaks.network())) {
                followBreaks(leaks);
            }
            pipeline.push(new Frame(time, breaks.network().usable(sifted.values())), usualInterval());
        }
    }

    /** Goes on at once in the network with other wires open. A leak that outlasts its break is found anew. */
    private void followBreaks(Set<Long> leaks) {
        LearnedState state = pipeline.save()
                .without(leaks.stream().filter(id -> !breaks.leaks().contains(id)).collect(Collectors.toSet()));
        pipeline = new Pipeline(breaks.network().model(), settings, publisher);
        pipeline.restore(state, usualInterval(), false).forEach(alarm -> publisher.clear(alarm, time));
    }

    /** Says that it is blind everywhere until the next frame. */
    public void stop(double since, String reason) {
        pipeline.stop(since, reason);
    }

    /** Whether the last frame was judged after the warm-up, with any place in sight. */
    public boolean isWatching() {
        return pipeline.isWatching();
    }

    private double usualInterval() {
        return Double.isNaN(interval) ? FIRST_INTERVAL : interval;
    }

    /** Goes on with other switch or tap positions of the same network, and the same meters. */
    public void reconfigure(PreparedModel changed) {
        lost = Stream.concat(lost.stream(), replace(changed, pipeline.save(), breaks.save(), usualInterval()).stream())
                .toList();
    }

    /** Gives the alarms that end with the old topology. */
    private List<Alarm> replace(PreparedModel model, LearnedState state, List<OpenConductors.Saved> open,
                                double savedInterval) {
        OpenConductors nextBreaks = new OpenConductors(model, publisher, open);
        List<OpenConductors.Saved> gone = open.stream().filter(one -> !nextBreaks.alarms().contains(one.alarm()))
                .toList();
        Pipeline next = new Pipeline(nextBreaks.network().model(), settings, publisher);
        List<Alarm> ended = next.restore(state.without(gone.stream().flatMap(one -> one.leaks().stream())
                .collect(Collectors.toSet())), savedInterval, true);
        prepared = model;
        angles = new ReferenceAngles(model);
        breaks = nextBreaks;
        pipeline = next;
        return Stream.concat(ended.stream(), gone.stream().map(OpenConductors.Saved::alarm)).toList();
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
        Set<Long> leaks = breaks.leaks();
        return Stream.concat(breaks.alarms().stream(), pipeline.openAlarms().stream()
                .filter(alarm -> !leaks.contains(alarm.id()))).toList();
    }

    /** Writes what was learned, and the open alarms. The stream stays open. */
    public void save(OutputStream stream) throws IOException {
        new SavedState(time, interval, publisher.nextId(), pipeline.save(), breaks.save()).write(stream);
    }

    /**
     * Goes on from a saved state.
     *
     * @throws InputException if it is damaged, or of another network, meter plan or format; nothing has changed then
     */
    public void restore(InputStream stream) throws IOException {
        SavedState state = SavedState.read(stream);
        lost = replace(prepared, state.memory(), Objects.requireNonNullElse(state.breaks(), List.of()),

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
