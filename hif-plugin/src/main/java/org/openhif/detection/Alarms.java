package org.openhif.detection;

import org.openhif.model.Alarm;
import org.openhif.model.Finding;
import org.openhif.model.Magnitude;

import java.util.Objects;
import java.util.Set;

/** The life of the causes: each is reviewed from time to time, and its one alarm is raised, updated and cleared. */
final class Alarms {
    /** Frames between the reviews of a cause that awaits its verdict, of a young one and of an old one. */
    private static final int WAITING = 2;
    private static final int YOUNG = 6;
    private static final int OLD = 30;
    /** A cause has ended when its evidence stays under this score for so long; an arc goes out for less. */
    private static final double ENDED = 3;
    private static final double QUIET_SECONDS = 1;
    /** A size must change by this factor to be worth an update. */
    private static final double GROWN = 1.15;
    /** The score without the wild frames confirms a cause even this far under the threshold. */
    private static final double SLACK = 1;
    private static final int MOST_SWAPS = 4;

    private final Tracker tracker;
    private final Hypotheses hypotheses;
    private final History history;
    private final Noise noise;
    private final Witness witness;
    private final Causes causes;
    private final ChangeDetector detector;
    private final Judge judge;
    private final Announcer announcer;
    private final double minimumCurrent;
    private double threshold;
    private double interval;

    Alarms(Tracker tracker, History history, Noise noise, Witness witness, Causes causes, ChangeDetector detector,
           Announcer announcer, double minimumCurrent) {
        this.tracker = tracker;
        this.history = history;
        this.noise = noise;
        this.witness = witness;
        this.causes = causes;
        this.detector = detector;
        this.announcer = announcer;
        this.minimumCurrent = minimumCurrent;
        hypotheses = tracker.hypotheses();
        judge = new Judge(hypotheses, history, witness);
    }

    /** Reviews the causes that are due after a frame, given the alarm threshold and the seconds between frames. */
    void review(double newThreshold, double newInterval) {
        threshold = newThreshold;
        interval = newInterval;
        if (!causes.isEmpty()) {
            causes.all().stream().filter(cause -> cause.nextReview <= history.frames()).forEach(this::review);
        }
    }

    /** Makes a cause of a change, unless a better hypothesis for a known cause explains it. */
    void open(ChangeDetector.Change change) {
        int h = change.hypothesis();
        boolean explained = false;
        for (Cause known : causes.all()) {
            explained |= !known.signatures.isEmpty()
                    && Math.abs(known.signatures.getFirst().correlations()[h]) > ChangeDetector.RELATED
                    && review(known);
        }
        if (!explained && !causes.isModelWrong()) {
            Cause cause = new Cause(h, Cause.Discovery.CHANGE, history.time(change.frames() - 1),
                    history.frames() - change.frames() + 1);
            causes.add(cause);
            history.taint(change.frames() + ChangeDetector.LEAST_FRAMES);
            review(cause);
            detector.reset(cause);
        }
    }

    /** Makes a cause of what was too large for a standing error. */
    void open(int h, Cause.Discovery discovery, double onset) {
        causes.follow();
        if (hypotheses.isTestable(h) && causes.stretch(h) > 0 && !causes.isModelWrong()) {
            causes.add(new Cause(h, discovery, onset, history.frames() + 1));
        }
    }

    /** Says whether the cause's signatures have changed. */
    private boolean review(Cause cause) {
        int frames = (int) Math.min(history.size(), history.frames() - cause.firstFrame + 1);
        if (cause.signatures.isEmpty() || frames < ChangeDetector.LEAST_FRAMES) {
            return false;
        }
        cause.nextReview = history.frames() + (frames == history.depth() ? OLD : cause.alarm == null ? WAITING : YOUNG);
        Projection others = causes.of(other -> other != cause);
        for (int swaps = 0; swaps < MOST_SWAPS; swaps++) {
            Review review = new Review(cause, frames, hypotheses, history, noise, others);
            cause.score = review.score(frames);
            cause.peak = Math.max(cause.peak, review.mean(frames));
            if (hasEnded(cause, review)) {
                close(cause);
                return true;
            }
            Ranking ranking = review.isPresent() && !causes.isModelWrong() ? review.rank() : null;
            if (ranking == null || ranking.score() == 0) {
                return swaps > 0;
            }
            Judge.Verdict verdict = judge.judge(cause, review, ranking, threshold);
            if (!adopt(cause, verdict, ranking)) {
                speak(cause, verdict, frames);
                return swaps > 0;
            }
        }
        return true;
    }

    private boolean hasEnded(Cause cause, Review review) {
        // A small cause is missed only over as many frames as it takes to show.
        double needed = Math.pow(threshold * noise.spread(cause.hypothesis) / cause.peak, 2);
        int quiet = (int) Math.min(history.depth(), Math.max(needed, Math.max(1, QUIET_SECONDS / interval)));
        double score = review.score(quiet);
        return review.frames() >= quiet && (score < ENDED || score < threshold && review.mean(quiet) < cause.peak / 4)
                && !(cause.hypothesis < hypotheses.rows() && witness.isFrozen(cause.hypothesis));
    }

    private void close(Cause cause) {
        causes.remove(cause);
        history.taint(history.size());
        detector.reset(cause);
        announcer.clear(cause, history.time(0));
    }

    /** Makes the verdict's hypothesis the cause's own where it is another kind or clearly better; says if it did. */
    private boolean adopt(Cause cause, Judge.Verdict verdict, Ranking ranking) {
        Ranking.Candidate chosen = verdict.chosen();
        int h = cause.hypothesis;
        boolean better = chosen.hypothesis() != h && (hypotheses.kind(chosen.hypothesis()) != hypotheses.kind(h)
                || !hypotheses.isFault(h)
                || ranking.best(other -> other == h).map(own -> Ranking.lead(chosen, own) > 1).orElse(true));
        boolean large = cause.large || cause.peak > Diagnosis.LARGE / 2;
        boolean learnable = judge.isOrdinary(chosen) && !judge.isSetting(chosen);
        if (!better && large == cause.large && learnable == cause.learnable) {
            return false;
        }
        detector.reset(cause);
        cause.hypothesis = better ? chosen.hypothesis() : h;
        cause.large = large;
        cause.learnable = learnable;
        causes.update(cause);
        return true;
    }

    private void speak(Cause cause, Judge.Verdict verdict, int frames) {
        Ranking.Candidate chosen = verdict.chosen();
        boolean isFault = hypotheses.isFault(chosen.hypothesis());
        boolean proven = cause.alarm != null || chosen.score() > threshold - SLACK;
        if (!proven || !verdict.ripe() || isFault && (chosen.size() < minimumCurrent || !tracker.converged())) {
            return;
        }
        double time = history.time(0);
        Finding finding = new Findings(hypotheses).of(verdict.peers());
        cause.doubtful = verdict.doubtful();
        Alarm last = cause.alarm;
        if (last != null && (last.finding().kind() != finding.kind() || judge.isOrdinary(chosen))) {
            announcer.clear(cause, time);
        }
        if (judge.isSetting(chosen)) {
            announcer.mention(cause, time, finding);
        } else if (!judge.isOrdinary(chosen) && (cause.alarm == null
                || isNews(finding, cause.alarm, frames < history.depth(), time))) {
            announcer.announce(cause, time, finding);
        }
        if (judge.isSwitching(cause, chosen)) {
            cause.switching = true;
            causes.update(cause);
        }
    }

    /** While evidence still grows, every change of the suspects is news; later, only the fall of the first. */
    private static boolean isNews(Finding now, Alarm last, boolean growing, double time) {
        Finding said = last.finding();
        if (now.phase() != said.phase() || !now.suspects().contains(said.suspects().getFirst())) {
            return true;
        }
        Magnitude size = Objects.requireNonNull(now.size());
        Magnitude old = Objects.requireNonNull(said.size());
        double ratio = size.value() / old.value();
        boolean resized = ratio > GROWN || ratio < 1 / GROWN;
        if (growing) {
            return resized && (old.value() < size.low() || old.value() > size.high())
                    || !Set.copyOf(now.suspects()).equals(Set.copyOf(said.suspects()));
        }
        return resized && (size.low() > old.high() || size.high() < old.low()) && time - last.time() >= QUIET_SECONDS;
    }
}
