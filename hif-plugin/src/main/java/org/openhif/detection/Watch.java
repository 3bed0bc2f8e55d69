package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.model.Alarm;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** All that a monitor does with one state of the network: from a frame to scores, causes, learning and status. */
final class Watch {
    private static final double SECONDS_A_DAY = 86_400;

    private final MonitorSettings settings;
    private final Announcer announcer;
    private final Tracker tracker;
    private final Hypotheses hypotheses;
    private final History history;
    private final Noise noise;
    private final Witness witness;
    private final Causes causes;
    private final ChangeDetector detector;
    private final Learner learner;
    private final Alarms alarms;
    private final PhaseTests phaseTests;
    private final Announcer.Condition dead;
    private final Announcer.Condition diverging;
    private final Announcer.Condition overwhelmed;
    private Announcer.@Nullable Condition condition;
    private long conditionVersion;
    private double start = Double.NaN;
    private double threshold;
    private double thresholdInterval;
    private int thresholdVersion;
    private boolean judged;

    Watch(PreparedModel prepared, MonitorSettings settings, Announcer announcer) {
        this.settings = settings;
        this.announcer = announcer;
        tracker = new Tracker(prepared);
        hypotheses = tracker.hypotheses();
        history = new History(hypotheses.size(), prepared.meters().size());
        noise = new Noise(hypotheses.size());
        witness = new Witness(tracker, history, noise);
        causes = new Causes(tracker);
        detector = new ChangeDetector(tracker, history, noise, causes);
        learner = new Learner(tracker, history, noise, witness, causes, settings.warmUpSeconds());
        alarms = new Alarms(tracker, history, noise, witness, causes, detector, announcer, settings.minimumCurrent());
        phaseTests = new PhaseTests(tracker.fit());
        List<Place> all = IntStream.range(0, hypotheses.faults()).mapToObj(k -> hypotheses.place(hypotheses.rows() + k))
                .toList();
        dead = blind("the meters read no voltage.", all);
        diverging = blind("the estimate does not converge. Check the switches and the meters.", all);
        overwhelmed = blind("the readings do not fit the network. Check the switches.", all);
    }

    private static Announcer.Condition blind(String reason, List<Place> places) {
        return new Announcer.Condition(MonitorStatus.Kind.BLIND, "Blind everywhere: " + reason, places);
    }

    /** @param interval the usual time between frames, in seconds */
    void push(Frame frame, double interval) {
        judged = tracker.follow(frame.values());
        if (!judged) {
            interrupt();
            announcer.observe(frame.time(), dead);
            return;
        }
        start = Double.isNaN(start) ? frame.time() : start;
        history.add(frame.time(), tracker.scores(), tracker.fit().targets().values());
        history.taint(tracker.converged() && !causes.isModelWrong() ? 0 : 1);
        double[] unexplained = causes.subtract();
        announcer.observe(frame.time(), condition());
        setThreshold(interval);
        ChangeDetector.Change change = learner.isArmed() && !causes.isModelWrong()
                ? detector.detect(unexplained, threshold) : null;
        int known = causes.version();
        alarms.review(threshold, interval);
        if (change != null && known == causes.version()) {
            alarms.open(change);
        }
        causes.forecast();
        learn(frame.time(), interval);
    }

    private void learn(double time, double interval) {
        boolean warm = learner.isWarm();
        for (int h : learner.learn(interval)) {
            detector.reset();
            alarms.open(h, warm ? Cause.Discovery.CREEPING : Cause.Discovery.AT_START, warm ? time : start);
        }
        if (warm != learner.isWarm()) {
            condition = null;
        }
    }

    private void setThreshold(double interval) {
        if (thresholdVersion != tracker.version() || Math.abs(interval / thresholdInterval - 1) > 0.2) {
            thresholdVersion = tracker.version();
            thresholdInterval = interval;
            threshold = hypotheses.threshold(falseAlarmProbability(settings, interval));
        }
    }

    /** In one frame. */
    static double falseAlarmProbability(MonitorSettings settings, double interval) {
        return Math.min(0.01, interval / (settings.daysBetweenFalseAlarms() * SECONDS_A_DAY));
    }

    private Announcer.Condition condition() {
        if (!tracker.converged()) {
            return diverging;
        }
        long version = causes.version() + announcer.nextId();
        if (condition == null || conditionVersion != version) {
            conditionVersion = version;
            condition = causes.isModelWrong() ? overwhelmed : learner.isWarm()
                    ? Announcer.Condition.blindAt(causes.blind().mapToObj(hypotheses::place).toList())
                    : new Announcer.Condition(MonitorStatus.Kind.WARMING_UP, "Warming up: learning standing errors and "
                            + "noise from " + Sentences.number(learner.warmUpSeconds()) + " s of frames.", List.of());
        }
        return condition;
    }

    /** Drops the evidence so far, as the next frame does not follow on from it. */
    void interrupt() {
        history.forget();
        detector.reset();
    }

    @Nullable MonitorTrace trace(double time) {
        if (!judged || !tracker.converged()) {
            return null;
        }
        double leading = causes.all().stream().filter(cause -> cause.alarm != null).mapToDouble(cause -> cause.score)
                .reduce(detector.leadingScore(), Math::max);
        return new MonitorTrace(time, leading, threshold, phaseTests.test(
                m -> hypotheses.isTestable(m) ? tracker.scores()[m] : Double.NaN,
                AnalysisSettings.DEFAULT.chiSquareConfidence()));
    }

    private Map<String, double[]> columns() {
        Map<String, double[]> columns = new TreeMap<>(tracker.errors().columns());
        columns.putAll(noise.columns());
        columns.putAll(witness.columns());
        return columns;
    }

    /** What was learned. It shares its arrays with this watch. */
    Memory memory() {
        List<Memory.OpenAlarm> open = new ArrayList<>();
        for (Cause cause : causes.all()) {
            if (cause.alarm != null) {
                open.add(new Memory.OpenAlarm(cause.hypothesis, cause.doubtful, cause.switching, cause.alarm));
            }
        }
        return new Memory(Identity.of(hypotheses), learner.isWarm() ? 0 : learner.warmUpSeconds(),
                noise.baselineFrames(), columns(), open);
    }

    /**
     * Takes over what was learned with another state of the same network, before the first frame.
     *
     * @return the alarms that end with the old topology
     */
    List<Alarm> recall(Memory memory) {
        Identity identity = Identity.of(hypotheses);
        identity.requireSameAs(memory.identity());
        int[] now = memory.identity().indicesIn(identity);
        columns().forEach((name, column) -> {
            double[] saved = memory.column(name);
            IntStream.range(0, saved.length).filter(h -> now[h] >= 0 && now[h] < column.length)
                    .forEach(h -> column[now[h]] = saved[h]);
        });
        tracker.errors().correct(tracker.fit());
        noise.baselineFrames(memory.baselineFrames());
        noise.refresh();
        // Other paths for the flows show errors that were hidden so far.
        boolean switched = !identity.hasTopologyOf(memory.identity());
        learner.warmUpFor(Math.max(memory.warmUpSeconds(), switched ? settings.warmUpSeconds() / 3 : 0));
        List<Alarm> lost = new ArrayList<>();
        for (Memory.OpenAlarm open : memory.alarms()) {
            boolean ofOldTopology = switched && open.alarm().finding().kind() == FindingKind.PARAMETER_ERROR;
            if (now[open.hypothesis()] < 0 || ofOldTopology) {
                lost.add(open.alarm());
            } else {
                Cause cause = new Cause(now[open.hypothesis()], Cause.Discovery.AT_START, open.alarm().onset(), 1);
                cause.alarm = open.alarm();
                cause.doubtful = open.doubtful();
                cause.switching = open.switching();
                causes.recall(cause);
            }
        }
        return lost;
    }
}
