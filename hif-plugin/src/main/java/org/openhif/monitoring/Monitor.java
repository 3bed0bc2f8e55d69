package org.openhif.monitoring;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

/**
 * Follows readings in time, and raises, updates and clears one alarm for each cause. A workspace for one thread.
 *
 * <p>While all meters are in step with the frames, one lane judges these as they come. Else each pace has a lane, with
 * frames of its own meters and the faster ones.
 */
public final class Monitor {
    /** A warm-up takes about so many frames, however slow they are. */
    private static final int WARM_UP_FRAMES = 48;

    private final MonitorSettings settings;
    private final Background background;
    private final JointAlarms alarms;
    private final JointStatus status;
    private final LatestReadings latest;
    private PreparedModel prepared;
    private Cadences cadences;
    private List<Lane> lanes;
    /** One for each lane, or none while the frames pass as they are. */
    private List<FrameAssembler> assemblers = List.of();
    private double time = Double.NEGATIVE_INFINITY;
    /** The times, in seconds, before which the lanes stay as they are, and at which to say what was assumed. */
    private double plannedUntil = Double.NEGATIVE_INFINITY;
    private double assumptionsDue = Double.POSITIVE_INFINITY;
    private List<String> assumptions = List.of();
    private final Set<String> saidAssumptions = new HashSet<>();

    public Monitor(PreparedModel prepared, MonitorSettings settings, MonitorListener listener) {
        this(prepared, settings, listener, Background.onThreads());
    }

    Monitor(PreparedModel prepared, MonitorSettings settings, MonitorListener listener, Background background) {
        this.background = background;
        this.prepared = prepared;
        this.settings = settings;
        alarms = new JointAlarms(listener::onAlarm);
        status = new JointStatus(listener::onStatus);
        latest = new LatestReadings(prepared.meters().size());
        cadences = new Cadences(prepared, Map.of());
        lanes = cadences.hasChanged() ? List.of() : List.of(newLane(Double.NaN));
        status.follow(lanes);
        if (lanes.isEmpty()) {
            plan(time);
        }
    }

    private Lane newLane(double pace) {
        double warmUp = settings.warmUpSeconds() > 0 && pace > 0
                ? Math.max(settings.warmUpSeconds(), WARM_UP_FRAMES * pace) : settings.warmUpSeconds();
        return new Lane(prepared, new MonitorSettings(settings.daysBetweenFalseAlarms(), warmUp,
                settings.minimumCurrent(), settings.blindCurrent()), pace, latest::deadband, alarms, status,
                background);
    }

    /** Takes the readings of one time, which may be of any of the meters. The listener is called from here. */
    public void push(Frame frame) {
        if (!Double.isFinite(frame.time())) {
            throw new InputException("A frame's time must be a finite number, got " + frame.time());
        }
        Targets.requireLength(frame.values(), prepared);
        Frame sifted = cadences.sift(frame);
        if (cadences.hasChanged() && (frame.time() >= plannedUntil || frame.time() < time || assemblers.isEmpty())) {
            plan(frame.time());
        }
        if (assemblers.isEmpty()) {
            lanes.getFirst().push(sifted);
        } else {
            assemble(sifted);
        }
        if (frame.time() >= assumptionsDue) {
            assumptionsDue = Double.POSITIVE_INFINITY;
            assumptions.stream().filter(saidAssumptions::add).forEach(text -> status.note(frame.time(), text + "."));
        }
    }

    /** Gives each pace its lane. A lane that has learned at about that pace goes on. */
    private void plan(double now) {
        @Nullable Cadence[] settled = cadences.settle();
        List<PaceGroup> groups = PaceGroup.of(settled);
        if (groups.isEmpty() || assemblers.isEmpty() && lanes.size() == 1
                && Arrays.stream(settled).allMatch(cadence -> cadence == null || cadence.inStep())) {
            return;
        }
        latest.follow(settled);
        List<Lane> left = new ArrayList<>(lanes);
        List<FrameAssembler> next = groups.stream().map(group -> assemblerFor(group, left)).toList();
        left.forEach(lane -> alarms.drop(lane, now));
        assemblers = next;
        lanes = assemblers.stream().map(FrameAssembler::lane).toList();
        status.follow(lanes);
        status.update(now);
        plannedUntil = now + groups.getFirst().pace() / 2;
        assumptions = cadences.assumptions(settled);
        assumptionsDue = now + Cadences.APART * groups.getLast().pace();
    }

    private FrameAssembler assemblerFor(PaceGroup group, List<Lane> left) {
        // Frames that passed as they came taught their lane nothing, if each had just a few of the meters.
        boolean whole = !assemblers.isEmpty() || Arrays.stream(group.members()).mapToObj(latest::cadence)
                .anyMatch(Cadence::inStep);
        Lane lane = left.stream().filter(old -> group.suits(old.usualInterval()) && (whole || old.isWarm()))
                .findFirst().orElseGet(() -> newLane(group.pace()));
        left.remove(lane);
        FrameAssembler assembler = assemblers.stream().filter(old -> old.lane().equals(lane)).findFirst()
                .orElseGet(() -> new FrameAssembler(prepared, latest, group, lane));
        assembler.regroup(group);
        return assembler;
    }

    /** Readings that are late by less than their pace count as of now. With any others, time has gone back. */
    private void assemble(Frame frame) {
        double late = time - frame.time();
        if (late > 0 && assemblers.stream().map(FrameAssembler::group).anyMatch(group -> late >= group.pace()
                && Arrays.stream(group.members()).anyMatch(m -> !Double.isNaN(frame.values()[m])))) {
            latest.clear();
            assemblers.forEach(FrameAssembler::restart);
            time = frame.time();
        }
        time = Math.max(time, frame.time());
        assemblers.forEach(assembler -> assembler.advance(time));
        latest.take(time, frame.values());
        assemblers.forEach(assembler -> assembler.take(time));
    }

    /** From now on the frames come by the clock. Work in the background is then taken as soon as it is ready. */
    public void goLive() {
        background.live().set(true);
    }

    /** Waits for the work in the background, and says what that has found in the frames so far. */
    public void finish() {
        lanes.forEach(Lane::finish);
    }

    /** Says that it is blind everywhere until the next frame. */
    public void stop(double since, String reason) {
        status.atOnce(since, () -> lanes.forEach(lane -> lane.stop(since, reason)));
    }

    /** Whether the last frame of any lane was judged after the warm-up, with any place in sight. */
    public boolean isWatching() {
        for (int k = 0; k < lanes.size(); k++) {
            if (lanes.get(k).isWatching()) {
                return true;
            }
        }
        return false;
    }

    /** Goes on with other switch or tap positions of the same network, and the same meters. */
    public void reconfigure(PreparedModel changed) {
        lanes.forEach(lane -> lane.reconfigure(changed));
        prepared = changed;
        assemblers.forEach(FrameAssembler::restart);
    }

    /** The evidence at the last frame of the fastest lane that could judge its own; null if none could. */
    public @Nullable MonitorTrace trace() {
        return lanes.stream().map(Lane::trace).filter(Objects::nonNull).findFirst().orElse(null);
    }

    /** By place, the smallest fault in A that any lane can find there now; infinite where none can. */
    public Map<Place, Double> detectableCurrents() {
        Map<Place, Double> least = new LinkedHashMap<>();
        lanes.forEach(lane -> lane.detectableCurrents().forEach((place, size) -> least.merge(place, size, Math::min)));
        return Collections.unmodifiableMap(least);
    }

    /** The last word on each alarm that has not been cleared. */
    public List<Alarm> openAlarms() {
        return alarms.open(lanes);
    }

    /** Writes what was learned, and the open alarms. The stream stays open. */
    public void save(OutputStream stream) throws IOException {
        SavedState.of(lanes.stream().map(Lane::save).toList(), alarms.nextId(),
                assemblers.isEmpty() && lanes.size() == 1 ? Map.of() : cadences.save(), alarms.joined()).write(stream);
    }

    /**
     * Goes on from a saved state.
     *
     * @throws InputException if it is damaged, or of another network, meter plan or format; nothing has changed then
     */
    public void restore(InputStream stream) throws IOException {
        SavedState state = SavedState.read(stream);
        lanes = state.lanes().stream().map(saved -> {
            Lane lane = newLane(state.cadences().isEmpty() ? Double.NaN : saved.interval());
            lane.restore(saved);
            return lane;
        }).toList();
        assemblers = List.of();
        cadences = new Cadences(prepared, state.cadences());
        time = Double.NEGATIVE_INFINITY;
        latest.clear();
        alarms.restore(lanes, state.nextId(), state.joined());
        status.follow(lanes);
    }

}
