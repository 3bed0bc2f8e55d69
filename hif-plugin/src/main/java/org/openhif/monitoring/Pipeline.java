package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.PhaseTests;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.metering.Parameter;
import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The stages that a frame passes through, for one state of the network. */
final class Pipeline {
    /** So many of the latest frames are saved as the baseline that a later run begins with. */
    private static final int SAVED_FRAMES = 128;
    /** A phasor follows a step within so many seconds. The first of faster frames are not worth a second estimate. */
    private static final double SETTLING_SECONDS = 0.05;
    private final MonitorSettings settings;
    private final AlarmPublisher publisher;
    private final Background background;
    private final Agenda agenda;
    private final Hypotheses hypotheses;
    private final MeterNoise noise;
    private final StandingErrors errors;
    private final FrameEstimator estimator;
    private final ScoreScatter scatter;
    private final ReadingWander wander;
    private final PastResiduals past;
    private final ChangeDetector detector;
    private final Incidents incidents;
    private final Calibration calibration;
    private final DetectionLimits limits;
    private final Deque<Frame> latest = new ArrayDeque<>();
    private Moment now = new Moment(Double.NaN, Double.NaN, Double.NaN);
    private AlarmPublisher.@Nullable Condition watching;
    private long watchingVersion;
    private int thresholdVersion;
    private boolean judged;
    /** Of the newest frame, in seconds. */
    private double time;

    Pipeline(PreparedModel prepared, MonitorSettings settings, IntToDoubleFunction deadbands,
             AlarmPublisher publisher, Background background) {
        this.settings = settings;
        this.publisher = publisher;
        this.background = background;
        agenda = new Agenda(background.executor(), background.live()::get);
        Linearisation linearisation = new Linearisation(prepared);
        LeastSquares fit = linearisation.fit();
        hypotheses = linearisation.hypotheses();
        noise = new MeterNoise(hypotheses, deadbands);
        errors = new StandingErrors(fit, hypotheses, noise);
        estimator = new FrameEstimator(linearisation, noise, errors, agenda);
        scatter = new ScoreScatter(hypotheses.size());
        wander = new ReadingWander(prepared.meters().size(), linearisation::sigma);
        past = new PastResiduals(estimator, errors, scatter);
        detector = new ChangeDetector(estimator, past.history(), scatter, wander);
        WindowTest test = new WindowTest(estimator, noise, errors, scatter);
        incidents = new Incidents(past, estimator,
                new Examiner(past, errors, test, new ReadingSteps(estimator, noise, wander), agenda),
                new Corrections(estimator, errors, past, test.hypotheses()),
                new AlarmRules(hypotheses, publisher, settings.minimumCurrent(), () -> time), agenda);
        calibration = new Calibration(estimator, noise, errors, scatter, past, test, incidents, agenda);
        calibration.warmUpFor(settings.warmUpSeconds(), 1);
        limits = new DetectionLimits(fit, hypotheses, scatter, settings);
    }

    /** @param interval the usual time between frames, in seconds */
    void push(Frame frame, double interval) {
        judged = false;
        time = frame.time();
        int framesEach = background.frames(hypotheses.rows(), interval);
        agenda.nextFrame(estimator.hear(frame) ? framesEach : 0);
        if (!estimator.align()) {
            publisher.observe(frame.time(), blindEverywhere("the meters read no voltage."));
            return;
        }
        if (!noise.countRepeats(frame.values(), !calibration.isWarm())) {
            publisher.observe(frame.time(), blindEverywhere("all readings repeat themselves."));
            return;
        }
        if (estimator.fit().coverage().degreesOfFreedom() == 0) {
            publisher.observe(frame.time(), blindEverywhere("there are too few readings to check each other."));
            return;
        }
        estimator.estimate(past.next(), framesEach > 0);
        judged = true;
        now = new Moment(frame.time(), interval, threshold(interval));
        noise.learn(estimator.fit().mu(), estimator.samples().clockPulls(), estimator.linearisation().testable(),
                incidents.disturbed(), estimator.fit().coverage().critical(), estimator.readings().gaps().rows());
        publisher.observe(frame.time(), condition());
        if (past.add(frame.time(), interval)) {
            if (agenda.isBusy()) {
                detector.watch(now.threshold(), interval, incidents.disturbed());
            } else {
                attend(detector.detect(now.threshold(), interval, incidents.disturbed()));
            }
            calibration.endWarmUp(now);
        }
        if (interval > SETTLING_SECONDS && agenda.isInline()) {
            reviseWith(frame);
        }
    }

    private void attend(ChangeDetector.@Nullable Change change) {
        if (change != null) {
            incidents.explain(change.window(), change.baseline(), now, (evidence, found) -> {
                if (evidence.causes().isEmpty()) {
                    detector.excuse(change, evidence.leadingScore() / now.threshold());
                }
            });
        }
        agenda.then(() -> incidents.review(now));
        agenda.then(() -> calibration.learn(now));
        agenda.then(estimator.renewals()::keepUp);
        agenda.run();
    }

    /** Where a large cause has cost the latest frames, they are estimated again with it set aside. */
    private void reviseWith(Frame newest) {
        latest.add(new Frame(newest.time(), newest.values().clone()));
        while (latest.size() > 2 * now.frames(SpikeFilter.DELAY) + 1) {
            latest.remove();
        }
        if (past.hasJustDropped()) {
            for (Frame frame : latest) {
                estimator.hear(frame);
                estimator.align();
                estimator.estimate(past.next(), false);
                if (past.add(frame.time(), now.interval())) {
                    incidents.review(now);
                    agenda.run();
                }
            }
        }
    }

    /** Ends the work that is under way, and says what it finds. */
    void finish() {
        agenda.finish();
    }

    /** Nothing is judged from now until the next frame. */
    void stop(double since, String reason) {
        finish();
        judged = false;
        publisher.interrupt(since, blindEverywhere(reason));
    }

    /** Whether the last frame was judged after the warm-up, with any place in sight. */
    boolean isWatching() {
        return judged && calibration.isWarm() && !estimator.isLost() && watching != null
                && watching.places().size() < hypotheses.faults();
    }

    boolean isWarm() {
        return calibration.isWarm();
    }

    Set<Place> supplySide() {
        return limits.supplySide();
    }

    private double threshold(double interval) {
        if (thresholdVersion == estimator.renewals().version()
                && History.level(1 / interval) == History.level(1 / now.interval())) {
            return now.threshold();
        }
        thresholdVersion = estimator.renewals().version();
        return hypotheses.threshold(settings.falseAlarmProbability(interval));
    }

    private AlarmPublisher.Condition condition() {
        if (!calibration.isWarm()) {
            return new AlarmPublisher.Condition(MonitorStatus.Kind.WARMING_UP, "Warming up: learning standing errors "
                    + "and noise from at least " + Sentences.number(calibration.warmUpSeconds()) + " s of frames.",
                    List.of());
        }
        if (estimator.isLost()) {
            return blindEverywhere("the readings do not fit the network. Check the switches and the meters.");
        }
        long version = (long) estimator.renewals().version() + incidents.version() + publisher.raised();
        if (watching == null || watchingVersion != version) {
            watchingVersion = version;
            watching = limits.condition(incidents.all(), now,
                    Examiner.LENGTH * background.frames(hypotheses.rows(), now.interval()));
        }
        return watching;
    }

    private AlarmPublisher.Condition blindEverywhere(String reason) {
        return new AlarmPublisher.Condition(MonitorStatus.Kind.BLIND, "Blind everywhere: " + reason, limits.places());
    }

    /** In A by place; infinite where a fault would leave no trace, and everywhere while nothing is judged. */
    Map<Place, Double> detectableCurrents() {
        boolean watched = judged && !estimator.isLost() && calibration.isWarm();
        double[] currents = watched ? limits.currents(now) : new double[0];
        Map<Place, Double> byPlace = new LinkedHashMap<>();
        IntStream.range(0, hypotheses.faults()).forEach(k -> byPlace.put(hypotheses.place(hypotheses.rows() + k),
                watched ? currents[k] : Double.POSITIVE_INFINITY));
        return Collections.unmodifiableMap(byPlace);
    }

    @Nullable MonitorTrace trace() {
        if (!judged || estimator.isLost()) {
            return null;
        }
        double leading = incidents.all().stream().filter(incident -> incident.alarm != null)
                .mapToDouble(incident -> incident.leader().score()).reduce(detector.leadingScore(), Math::max);
        double[] errorsRead = estimator.linearisation().normalisedResiduals();
        estimator.readings().gaps().rows().stream().forEach(m -> errorsRead[m] = Double.NaN);
        return new MonitorTrace(now.time(), leading, now.threshold(), new PhaseTests(estimator.fit())
                .test(m -> errorsRead[m], AnalysisSettings.DEFAULT.chiSquareConfidence()));
    }

    List<Alarm> openAlarms() {
        return incidents.all().stream().flatMap(incident -> Stream.ofNullable(incident.alarm)).toList();
    }

    /** The meters that have an alarm, on themselves or on their clock. */
    BitSet badMeters() {
        BitSet meters = new BitSet();
        incidents.all().stream().filter(incident -> incident.alarm != null).flatMap(incident -> incident.terms.stream())
                .mapToInt(Ranking.Candidate::hypothesis).filter(h -> hypotheses.kind(h) == FindingKind.BAD_MEASUREMENT)
                .flatMap(hypotheses::rowsOf).forEach(meters::set);
        return meters;
    }

    LearnedState save() {
        Columns columns = new Columns();
        errors.save(columns);
        noise.save(columns);
        scatter.save(columns);
        wander.save(columns);
        int meters = hypotheses.prepared().meters().size();
        // What has begun and is not yet confirmed must show as a change again.
        long pending = incidents.all().stream().filter(incident -> incident.alarm == null)
                .mapToLong(incident -> incident.firstFrame).min().orElse(Long.MAX_VALUE);
        Block baseline = past.history().sum(0, pending, SAVED_FRAMES, past.history().newBlock());
        columns.put("baseline", baseline, meters);
        List<LearnedState.OpenAlarm> open = new ArrayList<>();
        for (Incident incident : incidents.all()) {
            if (incident.alarm != null) {
                open.add(new LearnedState.OpenAlarm(incident.terms, incident.baseline == null ? 0
                        : incident.baseline.frames(), incident.state == Incident.State.CORRECTED, incident.alarm));
                if (incident.baseline != null) {
                    columns.put(open.getLast().baselineName(), incident.baseline, meters);
                }
            }
        }
        return new LearnedState(ModelFingerprint.of(hypotheses), calibration.warmUpSeconds(), baseline.frames(),
                columns.values(), open);
    }

    /**
     * Takes over what was learned with another state of the same network, before the first frame.
     *
     * @param operated false if the topology differs by open conductors alone, which is no time for a warm-up
     * @return the alarms that end with the old topology
     */
    List<Alarm> restore(LearnedState state, double interval, boolean operated) {
        ModelFingerprint identity = ModelFingerprint.of(hypotheses);
        identity.requireSameAs(state.identity());
        int[] indices = state.identity().indicesIn(identity);
        Columns columns = new Columns(state.columns(), h -> h < indices.length ? indices[h] : -1);
        boolean switched = operated && !identity.hasTopologyOf(state.identity());
        IntPredicate told = h -> hypotheses.parameter(h).kind() == Parameter.Kind.ADMITTANCE ? switched
                : !identity.hasSettingOf(state.identity(), hypotheses.id(h));
        errors.restore(columns, told);
        noise.restore(columns);
        wander.restore(columns);
        scatter.restore(columns, estimator.fit().coverage().degreesOfFreedom());
        estimator.renewals().linearise();
        // Other paths for the flows show errors that were hidden so far.
        double warmUp = Math.max(state.warmUpSeconds(), switched ? settings.warmUpSeconds() / 3 : 0);
        if (warmUp == 0 && state.baselineFrames() > 0) {
            past.history().add(columns.copy("baseline", estimator.samples().newSample()), state.baselineFrames(), 0,
                    interval);
        }
        calibration.warmUpFor(warmUp, interval);
        List<Alarm> lost = new ArrayList<>();
        for (LearnedState.OpenAlarm open : state.alarms()) {
            List<Ranking.Candidate> terms = open.terms().stream().map(term -> new Ranking.Candidate(
                    indices[term.hypothesis()], term.score(), term.size(), term.deviation(), 0)).toList();
            if (terms.stream().map(Ranking.Candidate::hypothesis)
                    .anyMatch(h -> h < 0 || hypotheses.isParameter(h) && told.test(h))) {
                lost.add(open.alarm());
            } else {
                incidents.resume(incident(open, terms, columns), interval);
                agenda.run();
            }
        }
        return lost;
    }

    private Incident incident(LearnedState.OpenAlarm open, List<Ranking.Candidate> terms, Columns columns) {
        Block baseline = open.baselineFrames() == 0 ? null : past.history().newBlock()
                .set(columns.copy(open.baselineName(), estimator.samples().newSample()), open.baselineFrames(), 0, 0);
        Incident incident = new Incident(terms, open.alarm().onset(), past.history().frames() + 1, baseline, null);
        incident.alarm = open.alarm();
        incident.peakScore = open.alarm().finding().score();
        incident.state = open.corrected() ? Incident.State.CORRECTED : Incident.State.EXPLAINED;
        // The steps at the onset are not saved, but the alarm says whether they left any doubt.
        Finding finding = open.alarm().finding();
        incident.mayBeFault = finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT || !finding.lookAlikes().isEmpty();
        terms.forEach(term -> incident.steps.put(term.hypothesis(), incident.mayBeFault ? 0 : Ranking.MARGIN));
        return incident;
    }
}
