package org.openhif.detection;

import org.openhif.metering.Parameter;
import org.openhif.model.FindingKind;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Chooses between a fault and the other explanations of a cause.
 *
 * <p>Each candidate weighs its squared score, which is twice its log-likelihood. A meter adds the testimony of its own
 * reading, and a tap, capacitor or plausible impedance error adds its being ordinary.
 */
final class Judge {
    /** An advantage that settles the matter at once: a likelihood ratio of 400. */
    private static final double DECISIVE = 12;
    /** What a fault needs once the wait is over. */
    private static final double SUFFICIENT = 4;
    /** What a fault needs to overturn a meter's alarm while evidence still grows. */
    private static final double OVERTURNING = 7;
    /** What overturns any alarm later: a lasting cause is reviewed so often that less would come by chance. */
    private static final double OVERWHELMING = 40;
    /** The most that a stepped reading can add, since a fault moves the readings around it a little. */
    private static final double STEPPED = 4;
    private static final double FROZEN = 25;
    private static final double ORDINARY = 5;
    private static final double WAIT_SECONDS = 0.35;
    /** The relative error up to which an admittance is merely inexact. */
    private static final double PLAUSIBLE_ADMITTANCE = 0.2;

    private final Hypotheses hypotheses;
    private final History history;
    private final Witness witness;

    /**
     * The likeliest explanation.
     *
     * @param ripe     whether it may be announced
     * @param doubtful whether it is a meter of which nothing but the want of evidence for a fault speaks
     * @param peers    it, then the others that could be true
     */
    record Verdict(List<Ranking.Candidate> peers, boolean ripe, boolean doubtful) {
        Ranking.Candidate chosen() {
            return peers.getFirst();
        }
    }

    Judge(Hypotheses hypotheses, History history, Witness witness) {
        this.hypotheses = hypotheses;
        this.history = history;
        this.witness = witness;
    }

    /** @param ranking of at least one candidate */
    Verdict judge(Cause cause, Review review, Ranking ranking, double threshold) {
        Ranking.Candidate top = ranking.best(h -> true).orElseThrow();
        ranking.all(this::isMeter).forEach(meter -> hear(cause, review, meter.hypothesis()));
        ToDoubleFunction<Ranking.Candidate> weight = one -> Ranking.lead(one, top) + bonus(cause, one);
        Ranking.Candidate fault = ranking.best(hypotheses::isFault).orElse(null);
        Ranking.Candidate other = ranking.all(h -> !hypotheses.isFault(h)).max(Comparator.comparingDouble(weight))
                .orElse(null);
        if (fault == null || other == null) {
            Ranking.Candidate only = Objects.requireNonNullElse(other, top);
            return new Verdict(peers(ranking, only, weight), isRipe(cause, review, only, true), false);
        }
        double advantage = weight.applyAsDouble(fault) - weight.applyAsDouble(other);
        int rival = other.hypothesis();
        double testimony = cause.testimony.getOrDefault(rival, Double.NaN);
        // Where no reading can speak, the fault wins a tie, since missing it costs more.
        boolean unheard = isMeter(rival) && (Double.isNaN(testimony) || mayCarryFault(other))
                && cause.discovery != Cause.Discovery.CREEPING;
        boolean growing = review.frames() < history.depth() && cause.discovery == Cause.Discovery.CHANGE;
        boolean isFault = cause.alarm == null ? advantage >= (unheard ? 0 : SUFFICIENT)
                : cause.alarm.finding().kind() == FindingKind.HIGH_IMPEDANCE_FAULT
                ? advantage > -(growing ? DECISIVE : OVERWHELMING)
                : advantage > (growing ? OVERTURNING : OVERWHELMING)
                        || advantage > -DECISIVE && cause.doubtful && hasGrown(review, rival, threshold);
        boolean ripe = isRipe(cause, review, isFault ? fault : other, Math.abs(advantage) > DECISIVE);
        boolean doubtful = !isFault && isMeter(rival) && advantage > -DECISIVE && !(testimony > STEPPED);
        return new Verdict(peers(ranking, isFault ? fault : other, weight), ripe, doubtful);
    }

    /** A bad meter is in no hurry, and must outlast the fading of one wild reading. */
    private boolean isRipe(Cause cause, Review review, Ranking.Candidate chosen, boolean decisive) {
        boolean waited = history.time(0) - cause.onset >= WAIT_SECONDS;
        return isMeter(chosen.hypothesis()) ? waited && review.frames() >= Witness.BLOCK : waited || decisive;
    }

    private boolean isMeter(int h) {
        return h < hypotheses.rows();
    }

    private void hear(Cause cause, Review review, int meter) {
        long since = history.frames() - cause.firstFrame + 1;
        if (cause.discovery == Cause.Discovery.CHANGE && since < history.size()
                && (since <= 2 * Witness.BLOCK || !cause.testimony.containsKey(meter))) {
            cause.testimony.put(meter, witness.testimony(meter, (int) since, review.others()));
        }
    }

    /** Whether a cause has just stepped beyond all chance while the meter's own reading stayed. */
    private boolean hasGrown(Review review, int meter, double threshold) {
        return witness.testimony(meter, Witness.BLOCK, review.others()) < -threshold * threshold;
    }

    private double bonus(Cause cause, Ranking.Candidate candidate) {
        int h = candidate.hypothesis();
        if (isMeter(h)) {
            double testimony = cause.testimony.getOrDefault(h, Double.NaN);
            return witness.isFrozen(h) ? FROZEN : Double.isNaN(testimony) ? 0
                    : Math.min(testimony, mayCarryFault(candidate) ? 0 : STEPPED);
        }
        return hypotheses.isFault(h) ? 0 : isOrdinary(candidate) ? ORDINARY : -ORDINARY;
    }

    /** A reading that has grown says nothing against a fault, whose current it may be carrying. */
    private boolean mayCarryFault(Ranking.Candidate meter) {
        int h = meter.hypothesis();
        return !hypotheses.prepared().type(h).isAngle() && meter.size() * history.readings(0)[h] > 0;
    }

    /** A tap or capacitor that has moved, or an impedance that is a little off. */
    boolean isOrdinary(Ranking.Candidate candidate) {
        return isSetting(candidate) || hypotheses.kind(candidate.hypothesis()) == FindingKind.PARAMETER_ERROR
                && Math.abs(candidate.size()) < PLAUSIBLE_ADMITTANCE;
    }

    /** An impedance does not jump, but a switch in its loop may have opened. */
    boolean isSwitching(Cause cause, Ranking.Candidate candidate) {
        return cause.discovery == Cause.Discovery.CHANGE && !isOrdinary(candidate)
                && hypotheses.kind(candidate.hypothesis()) == FindingKind.PARAMETER_ERROR
                && (cause.large || hypotheses.canBeTakenOff(candidate.hypothesis()));
    }

    boolean isSetting(Ranking.Candidate candidate) {
        return hypotheses.kind(candidate.hypothesis()) == FindingKind.PARAMETER_ERROR
                && hypotheses.parameter(candidate.hypothesis()).kind() != Parameter.Kind.ADMITTANCE;
    }

    private static List<Ranking.Candidate> peers(Ranking ranking, Ranking.Candidate chosen,
                                                 ToDoubleFunction<Ranking.Candidate> weight) {
        double least = weight.applyAsDouble(chosen) - Ranking.MARGIN;
        return Stream.concat(Stream.of(chosen), ranking.all(h -> h != chosen.hypothesis())
                .filter(other -> weight.applyAsDouble(other) > least)).toList();
    }
}
