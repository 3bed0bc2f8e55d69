package org.openhif.monitoring;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.PartedNetwork;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

/** Judges frames that come at one pace: their reference angles, the signs of a break, and then the residuals. */
final class Lane {
    /** Frames further apart than a second and than so many intervals have a gap between them. */
    private static final int GAP_INTERVALS = 10;
    /** Until two frames have come. */
    private static final double FIRST_INTERVAL = 1 / 60.0;

    private final MonitorSettings settings;
    private final Consumer<Alarm> alarms;
    private final IntToDoubleFunction deadbands;
    private final AlarmPublisher publisher;
    private final Background background;
    private final Dropouts dropouts = new Dropouts();
    private PreparedModel prepared;
    private ReferenceAngles angles;
    private OpenConductors breaks;
    private Pipeline pipeline;
    private double time = Double.NaN;
    private double pace;
    private double interval;
    private double lastStep = Double.POSITIVE_INFINITY;
    private List<Alarm> lost = List.of();

    /**
     * A lane as it is stored.
     *
     * @param time     of the last frame, in seconds; NaN before the first
     * @param interval between frames, in seconds
     */
    record Saved(double time, double interval, LearnedState memory, List<OpenConductors.Saved> breaks) {
    }

    /** @param pace the seconds between its frames; NaN if they are to show it */
    Lane(PreparedModel prepared, MonitorSettings settings, double pace, IntToDoubleFunction deadbands,
         JointAlarms joint, JointStatus status, Background background) {
        this.background = background;
        this.deadbands = deadbands;
        this.prepared = prepared;
        this.settings = settings;
        this.pace = pace;
        interval = pace;
        alarms = alarm -> joint.hear(this, alarm);
        publisher = new AlarmPublisher(joint::newId, this::say, (at, condition) -> status.hear(this, at, condition),
                status::note);
        angles = new ReferenceAngles(prepared);
        breaks = new OpenConductors(prepared, publisher, List.of());
        pipeline = new Pipeline(prepared, settings, deadbands, publisher, background);
    }

    private void say(Alarm alarm) {
        Optional.ofNullable(breaks.translate(alarm)).ifPresent(alarms);
    }

    void push(Frame frame) {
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
        if (dropouts.isBrief(frame)) {
            return;
        }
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
        pipeline = new Pipeline(breaks.network().model(), settings, deadbands, publisher, background);
        pipeline.restore(state, usualInterval(), false).forEach(alarm -> publisher.clear(alarm, time));
    }

    void finish() {
        pipeline.finish();
    }

    /** Says that it is blind everywhere until the next frame. */
    void stop(double since, String reason) {
        pipeline.stop(since, reason);
    }

    /** Whether the last frame was judged after the warm-up, with any place in sight. */
    boolean isWatching() {
        return pipeline.isWatching();
    }

    /** The seconds between frames that it was made for, or else that they have shown. */
    double pace() {
        pace = Double.isNaN(pace) ? usualInterval() : pace;
        return pace;
    }

    boolean isWarm() {
        return pipeline.isWarm();
    }

    Set<Place> supplySide() {
        return pipeline.supplySide();
    }

    /** In seconds. */
    double usualInterval() {
        return Double.isNaN(interval) ? FIRST_INTERVAL : interval;
    }

    /** Goes on with other switch or tap positions of the same network, and the same meters. */
    void reconfigure(PreparedModel changed) {
        lost = Stream.concat(lost.stream(), replace(changed, pipeline.save(), breaks.save(), usualInterval()).stream())
                .toList();
    }

    /** Gives the alarms that end with the old topology. */
    private List<Alarm> replace(PreparedModel model, LearnedState state, List<OpenConductors.Saved> open,
                                double savedInterval) {
        OpenConductors nextBreaks = new OpenConductors(model, publisher, open);
        List<OpenConductors.Saved> gone = open.stream().filter(one -> !nextBreaks.alarms().contains(one.alarm()))
                .toList();
        Pipeline next = new Pipeline(nextBreaks.network().model(), settings, deadbands, publisher, background);
        List<Alarm> ended = next.restore(state.without(gone.stream().flatMap(one -> one.leaks().stream())
                .collect(Collectors.toSet())), savedInterval, true);
        prepared = model;
        angles = new ReferenceAngles(model);
        breaks = nextBreaks;
        pipeline = next;
        return Stream.concat(ended.stream(), gone.stream().map(OpenConductors.Saved::alarm)).toList();
    }

    /** The evidence at the last frame; null if it could not be judged. */
    @Nullable MonitorTrace trace() {
        return pipeline.trace();
    }

    /** By place, the smallest fault in A that can be found there now; infinite where none can. */
    Map<Place, Double> detectableCurrents() {
        return pipeline.detectableCurrents();
    }

    /** The last word on each alarm that has not been cleared. */
    List<Alarm> openAlarms() {
        Set<Long> leaks = breaks.leaks();
        return Stream.concat(breaks.alarms().stream(), pipeline.openAlarms().stream()
                .filter(alarm -> !leaks.contains(alarm.id()))).toList();
    }

    /** The alarms that it has yet to clear: the open ones, and those that have ended with a topology. */
    List<Alarm> unclearedAlarms() {
        return Stream.concat(openAlarms().stream(), lost.stream()).toList();
    }

    Saved save() {
        return new Saved(time, interval, pipeline.save(), breaks.save());
    }

    /** @throws InputException if the state is of another network or meter plan */
    void restore(Saved state) {
        time = state.time();
        interval = state.interval();
        lost = replace(prepared, state.memory(), state.breaks(), usualInterval());
    }
}
