package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.Findings;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.FindingKind;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The life of the incidents: each is opened at a change, reviewed as its evidence grows, and closed when it ends. */
final class Incidents {
    /** Hypotheses whose traces correlate by more are related. */
    private static final double RELATED = 0.3;
    /** More related causes at once are no coincidence, but a network that differs from its model. */
    private static final int MOST_RELATED = 3;
    /** An incident is reviewed whenever its age has grown by this share, or by half once it is raised. */
    private static final double AGED = 0.2;
    /** So it is when its size has changed by this share. */
    private static final double RESIZED = 0.25;
    /** In standard deviations: a change of size that is no noise. */
    private static final double CLEAR = 5;
    /** No alarm is raised on a cause that has fallen under this share of itself. */
    private static final double STEADY = 0.5;
    /** An incident must be gone for so long; an arc goes out for less. The last of the fewest frames is a baseline. */
    private static final double QUIET_SECONDS = 1;
    private static final int QUIET_FRAMES = 8;
    private static final int FEWEST_QUIET_FRAMES = 3;

    private final PastResiduals past;
    private final History history;
    private final FrameEstimator estimator;
    private final Examiner examiner;
    private final Hypotheses hypotheses;
    private final Corrections corrections;
    private final AlarmRules rules;
    private final Agenda agenda;
    private final List<Incident> all = new ArrayList<>();
    private final BitSet disturbed = new BitSet();
    private int version;

    Incidents(PastResiduals past, FrameEstimator estimator, Examiner examiner, Corrections corrections,
              AlarmRules rules, Agenda agenda) {
        this.agenda = agenda;
        this.past = past;
        this.estimator = estimator;
        this.examiner = examiner;
        this.corrections = corrections;
        this.rules = rules;
        history = past.history();
        hypotheses = examiner.hypotheses();
    }

    /**
     * Has a window examined, and opens an incident for its strongest new cause.
     *
     * @param baseline null to test the window against the network file
     * @param then     is given the evidence, and whether there was one
     */
    void explain(Block window, @Nullable Block baseline, Moment now, BiConsumer<Evidence, Boolean> then) {
        Block justBefore = baseline == null ? null : history.before(window, window.frames());
        examiner.examine(window, baseline, justBefore, all, now, evidence -> {
            boolean found = opensIncident(evidence, baseline, justBefore, now);
            agenda.then(() -> then.accept(evidence, found));
        });
    }

    private boolean opensIncident(Evidence evidence, @Nullable Block baseline, @Nullable Block justBefore, Moment now) {
        Block window = evidence.window();
        if (baseline != null && examiner.showsEndOfLeak(evidence, now)) {
            if (window.frames() >= now.frames(AlarmRules.LEAST_FRAMES)) {
                history.drop(0, window.first());
            }
            return false;
        }
        for (Cause cause : evidence.causes()) {
            Optional<Incident> known = uncorrected()
                    .filter(incident -> incident.related.get(cause.hypothesis()) || isSameDevice(incident, cause))
                    .findFirst();
            if (known.isEmpty()) {
                history.markOnset(window.first());
                if (now.isSlow()) {
                    // The cause may have begun late in the frame before, which is then no baseline.
                    history.drop(window.first() - 1, window.first());
                }
                judge(open(cause, window, baseline, justBefore, now), evidence, now);
                settle();
                return true;
            }
            known.get().nextReview = 0;
            if (!cause.channels().isEmpty() && isSameDevice(known.get(), cause)) {
                // A review would not see these channels beside others that are far more wrong.
                known.get().add(cause);
                settle();
            }
        }
        return false;
    }

    private Stream<Incident> uncorrected() {
        return all.stream().filter(incident -> incident.state != Incident.State.CORRECTED);
    }

    private boolean isSameDevice(Incident incident, Cause cause) {
        int device = hypotheses.device(cause.hypothesis());
        return device != PreparedModel.NONE && device == hypotheses.device(incident.leader().hypothesis());
    }

    private Incident open(Cause cause, Block window, @Nullable Block baseline, @Nullable Block justBefore, Moment now) {
        Incident incident = new Incident(cause.terms(), window.start(), window.first(), baseline, justBefore);
        incident.quietFrames = leastQuietFrames(now.interval());
        adopt(incident, List.of(cause), 0);
        all.add(incident);
        version++;
        return incident;
    }

    private void remove(Incident incident) {
        all.remove(incident);
        version++;
    }

    /** Has the incidents reviewed that are due. */
    void review(Moment now) {
        for (Incident incident : all.isEmpty() ? all : uncorrected().toList()) {
            agenda.then(() -> review(incident, now));
        }
    }

    private void review(Incident incident, Moment now) {
        if (all.contains(incident) && (incident.nextReview <= history.frames() || hasResized(incident))) {
            Block window = history.latest(2L * incident.quietFrames, incident.firstFrame);
            if (window.frames() > 0) {
                List<Incident> others = all.stream().filter(other -> !other.equals(incident)).toList();
                examiner.review(incident, window, others, now, evidence -> {
                    judge(incident, evidence, now);
                    settle();
                });
            }
        }
    }

    private boolean hasResized(Incident incident) {
        if (incident.gauge.length == 0 || history.frames() % Math.max(1, incident.quietFrames / 4) != 0) {
            return false;
        }
        double size = examiner.size(incident, history.latest(incident.quietFrames, incident.firstFrame));
        // A change that is no noise counts from half of that, or the size that is said could lag by twice as much.
        double share = Math.clamp(CLEAR / incident.leader().score(), RESIZED / 2, RESIZED);
        return Math.abs(size - incident.gauged) > share * Math.abs(incident.leader().size());
    }

    private long age(Incident incident) {
        return history.frames() - incident.firstFrame + 1;
    }

    private void judge(Incident incident, Evidence evidence, Moment now) {
        incident.nextReview = history.frames() + Math.max(1, (long) (AGED * age(incident)));
        List<Cause> related = evidence.causes().stream()
                .filter(cause -> incident.correlation(cause) > RELATED || isSameDevice(incident, cause))
                .sorted(Comparator.comparingDouble(cause -> -incident.correlation(cause) * cause.score())).toList();
        long lasting = related.stream().filter(cause -> !hypotheses.isParameter(cause.hypothesis())).count();
        // Frames of other voltages would hide a fault's trace, whether it has ended or not.
        if ((incident.alarm == null
                || estimator.readings().isNear(history.latest(incident.quietFrames, incident.firstFrame)))
                && examiner.hasEnded(incident, evidence, related.isEmpty())) {
            close(incident, now);
        } else if (incident.alarm == null && incident.baseline != null && examiner.showsEndOfLeak(evidence, now)) {
            remove(incident);
        } else if (incident.alarm != null && !estimator.readings().isNear(evidence.window())) {
            incident.nextReview = history.frames() + incident.quietFrames / 2;
        } else if (lasting > MOST_RELATED) {
            incident.state = Incident.State.MISFIT;
            incident.mayBeFault = false;
            follow(incident, related, evidence, now);
        } else if (!related.isEmpty()) {
            // Causes beside its own are incidents too. No change will show those that differ from the file.
            for (Cause other : incident.baseline == null ? evidence.causes() : related) {
                if (!other.equals(related.getFirst())
                        && uncorrected().noneMatch(known -> known.leader().hypothesis() == other.hypothesis())) {
                    open(other, evidence.window(), incident.baseline, incident.justBefore, now);
                }
            }
            explainBy(incident, rules.choose(incident, related.getFirst()), evidence, now);
        }
    }

    private void explainBy(Incident incident, Cause cause, Evidence evidence, Moment now) {
        incident.state = Incident.State.EXPLAINED;
        incident.mayBeFault = cause.peers().stream().anyMatch(peer -> hypotheses.isFault(peer.hypothesis()));
        boolean steady = examiner.lastingShare(cause, evidence) > (incident.alarm == null ? STEADY : 1 - RESIZED / 2);
        follow(incident, List.of(tracked(incident, cause)), evidence, now);
        if (incident.alarm == null) {
            Stream.concat(cause.peers().stream(), cause.channels().stream())
                    .filter(peer -> hypotheses.kind(peer.hypothesis()) == FindingKind.BAD_MEASUREMENT)
                    .forEach(peer -> incident.steps.put(peer.hypothesis(),
                            evidence.steps().logLikelihoodRatio(peer.hypothesis(), peer.size(), peer.deviation())));
        }
        if (steady && rules.isConfirmed(incident, cause, evidence, age(incident), now)) {
            if (corrections.suits(incident, cause)) {
                correct(incident, cause, evidence);
            } else if (estimator.fits(now)) {
                announce(incident, cause, evidence);
            }
        }
    }

    /** A fault is followed at one of its places for as long as that fits, or its trace would hop between rows. */
    private Cause tracked(Incident incident, Cause cause) {
        int last = incident.leader().hypothesis();
        boolean same = cause.channels().isEmpty() && hypotheses.isFault(last) && hypotheses.isFault(cause.hypothesis())
                && hypotheses.place(last).phase() == hypotheses.place(cause.hypothesis()).phase();
        return same ? cause.preferring(peer -> peer.hypothesis() == last) : cause;
    }

    /**
     * Makes these causes the incident's terms.
     *
     * @param least the score that a further channel needs; many reviews would else blame every one by chance
     */
    private void adopt(Incident incident, List<Cause> causes, double least) {
        Map<Integer, Ranking.Candidate> terms = new LinkedHashMap<>();
        causes.forEach(cause -> cause.terms().stream()
                .filter(term -> term.score() > least || term.equals(cause.chosen()) || incident.has(term))
                .forEach(term -> terms.put(term.hypothesis(), term)));
        // A device's channel that was wrong once stays set aside, as does all that was part of a misfit.
        Cause first = causes.getFirst();
        incident.terms.stream().filter(old -> causes.size() > 1
                        || (!first.channels().isEmpty() || incident.alarm != null) && isSameDevice(incident, first))
                .forEach(old -> terms.putIfAbsent(old.hypothesis(),
                        old.sized(0, Math.max(Math.abs(old.size()), old.deviation()))));
        incident.terms = List.copyOf(terms.values());
        incident.related.clear();
        for (Cause cause : causes) {
            for (int h = 0; h < hypotheses.size(); h++) {
                if (cause.correlation(h) > RELATED) {
                    incident.related.set(h);
                }
            }
        }
        past.distrust(incident.related);
    }

    private static boolean isRelated(int h, List<Cause> causes) {
        return causes.stream().anyMatch(cause -> cause.correlation(h) > RELATED);
    }

    private void follow(Incident incident, List<Cause> causes, Evidence evidence, Moment now) {
        Block window = evidence.window();
        boolean moved = incident.gauge.length == 0 || causes.getFirst().hypothesis() != incident.leader().hypothesis();
        if (incident.terms.stream().anyMatch(old -> old.score() > now.threshold()
                && !isRelated(old.hypothesis(), causes))) {
            // What is no longer set aside must leave the history.
            history.drop(incident.firstFrame, window.first());
        }
        adopt(incident, causes, incident.alarm == null ? 0 : now.threshold());
        incident.peakSize = Math.max(moved ? 0 : incident.peakSize, Math.abs(incident.leader().size()));
        double needed = window.frames() * Math.min(1, Math.pow(now.threshold() / causes.getFirst().score(), 2));
        incident.quietFrames = (int) Math.max(leastQuietFrames(now.interval()), needed);
        examiner.gauge(incident, window);
        incident.bent |= moved && past.leadingScore(window) > Diagnosis.LARGE;
    }

    private static int leastQuietFrames(double interval) {
        return (int) Math.max(Math.max(FEWEST_QUIET_FRAMES, Moment.frames(QUIET_FRAMES, interval)),
                QUIET_SECONDS / interval);
    }

    /** Raises or updates the alarm. A further channel of a failed device joins the alarm on that. */
    private void announce(Incident incident, Cause cause, Evidence evidence) {
        Optional<Incident> owner = uncorrected()
                .filter(other -> incident.alarm == null && other.alarm != null && isSameDevice(other, cause))
                .findFirst();
        if (owner.isPresent()) {
            owner.get().add(cause);
            remove(incident);
        } else {
            Cause present = examiner.grown(cause, evidence);
            rules.announce(incident, new Findings(hypotheses, evidence.table()).of(present));
            incident.nextReview = history.frames() + age(incident) / 2;
        }
    }

    /** Corrects the model. All corrections of one parameter are one incident, which lasts while it is far off. */
    private void correct(Incident incident, Cause cause, Evidence evidence) {
        if (incident.baseline == null) {
            // It was in the baselines of the others too, which began with a model that was wrong.
            all.removeIf(other -> other.alarm == null && other.baseline != null);
        }
        Cause absorbed = corrections.absorb(cause, incident.baseline == null ? 0 : incident.firstFrame,
                incident.bent || past.leadingScore(evidence.window()) > Diagnosis.LARGE);
        incident.terms = absorbed.terms();
        remove(incident);
        Incident first = all.stream().filter(other -> other.state == Incident.State.CORRECTED
                && other.leader().hypothesis() == absorbed.hypothesis()).findFirst().orElse(incident);
        remove(first);
        if (!first.equals(incident)) {
            rules.clear(incident);
        }
        if (!corrections.isNotable(absorbed.hypothesis())) {
            rules.clear(first);
        } else if (rules.announceParameter(first,
                new Findings(hypotheses, evidence.table()).of(corrections.whole(absorbed)))) {
            first.state = Incident.State.CORRECTED;
            all.add(first);
        }
    }

    private void close(Incident incident, Moment now) {
        // Its frames are no baseline. Those before it still are, unless errors have had time to drift since.
        long end = history.latest(incident.quietFrames / 3, incident.firstFrame).first();
        boolean brief = incident.justBefore != null
                && end - incident.firstFrame < 2L * History.BASELINE * leastQuietFrames(now.interval());
        history.drop(brief ? incident.firstFrame : 0, end);
        remove(incident);
        rules.clear(incident);
        all.stream().filter(later -> later.baseline != null && later.firstFrame > incident.firstFrame)
                .forEach(later -> later.baseline = incident.baseline);
    }

    /** Has the estimate follow the incidents. Frames that a large cause had bent say little, and are dropped. */
    private void settle() {
        disturbed.clear();
        uncorrected().forEach(incident -> disturbed.or(incident.related));
        past.keep(all.stream().flatMap(incident -> Stream.ofNullable(incident.baseline)).distinct().toList());
        estimator.renewals().setAside(Incident.setAside(all, hypotheses));
        agenda.then(() -> all.stream().filter(incident -> incident.bent).forEach(incident -> {
            incident.bent = false;
            past.dropSince(incident.firstFrame);
        }));
    }

    /** Goes on with an incident from another run or state of the network. */
    void resume(Incident incident, double interval) {
        incident.quietFrames = leastQuietFrames(interval);
        incident.nextReview = history.frames() + Moment.frames(QUIET_FRAMES, interval);
        Hypotheses inFrames = estimator.hypotheses();
        incident.terms.stream().map(Ranking.Candidate::hypothesis).filter(inFrames::isTestable).forEach(term -> {
            double[] correlations = inFrames.signature(term).correlations();
            IntStream.range(0, correlations.length).filter(h -> Math.abs(correlations[h]) > RELATED)
                    .forEach(incident.related::set);
        });
        all.add(incident);
        settle();
    }

    boolean hasFault() {
        return all.stream().anyMatch(incident -> hypotheses.isFault(incident.leader().hypothesis()));
    }

    /** The hypotheses whose scores some incident moves. */
    BitSet disturbed() {
        return disturbed;
    }

    List<Incident> all() {
        return all;
    }

    /** A number that changes when an incident is opened or closed. */
    int version() {
        return version;
    }
}
