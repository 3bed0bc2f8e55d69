package org.openhif.detection;

import org.openhif.model.Origin;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The hypotheses that compete to explain one anomaly, the strongest first. */
final class Ranking {
    /** Two hypotheses whose squared scores differ by less cannot be told apart: a likelihood ratio of 90. */
    static final double MARGIN = 9;
    /** Rivals are kept further back than that, for the monitor's stricter choice between fault and meter. */
    private static final double KEPT = 25;
    /** No model is exact: a lead under this share of the squared score means nothing. */
    private static final double MODEL_ERROR = 0.01;

    private final Hypotheses hypotheses;
    private final List<Candidate> candidates = new ArrayList<>();

    /**
     * One hypothesis with its evidence.
     *
     * @param score in standard deviations, not negative
     * @param size  in SI units, signed
     */
    record Candidate(int hypothesis, double score, double size) {
        double squared() {
            return score * score;
        }
    }

    /**
     * @param among  the hypotheses to consider
     * @param scores of one frame, or their mean over several
     * @param known  causes that are taken out first
     * @param spread the standard deviation of those scores on a healthy network
     */
    Ranking(Hypotheses hypotheses, IntStream among, IntToDoubleFunction scores, Projection known, double spread) {
        this.hypotheses = hypotheses;
        double[] sizes = known.fit(scores);
        double best = 0;
        for (PrimitiveIterator.OfInt next = among.iterator(); next.hasNext();) {
            int h = next.nextInt();
            double stretch = hypotheses.isTestable(h) ? known.stretch(h) : 0;
            double left = (scores.applyAsDouble(h) - known.explained(h, sizes)) * stretch;
            double score = hypotheses.evidence(h, left) / spread;
            best = Math.max(best, score * score);
            if (score > 0 && score * score >= best * (1 - MODEL_ERROR) - KEPT) {
                candidates.add(new Candidate(h, score, left * stretch * hypotheses.deviation(h)));
            }
        }
        double least = best * (1 - MODEL_ERROR) - KEPT;
        candidates.removeIf(candidate -> candidate.squared() < least);
        // Twins differ by rounding only, which must not decide their order.
        double top = best;
        candidates.sort(Comparator.comparingDouble(candidate -> -Math.rint(1e7 * candidate.squared() / top)));
    }

    /** The highest score; 0 if nothing can be tested. */
    double score() {
        return candidates.isEmpty() ? 0 : candidates.getFirst().score();
    }

    /** The strongest candidate that meets a condition on its hypothesis. */
    Optional<Candidate> best(IntPredicate condition) {
        return candidates.stream().filter(candidate -> condition.test(candidate.hypothesis())).findFirst();
    }

    /**
     * The verdict of a single frame. A fault wins a tie, since missing it costs more, unless the tie is with a
     * pseudo-measurement, which is no evidence.
     */
    Candidate leader() {
        Candidate first = candidates.getFirst();
        return best(this::isPseudo).filter(pseudo -> lead(first, pseudo) < 1)
                .or(() -> best(hypotheses::isFault).filter(fault -> lead(first, fault) < 1)).orElse(first);
    }

    boolean isPseudo(int h) {
        return h < hypotheses.rows() && hypotheses.prepared().measurement(h).origin() != Origin.METER;
    }

    /** By how much one candidate's squared score exceeds another's, beyond what model errors could do. */
    static double lead(Candidate one, Candidate other) {
        double lead = one.squared() - other.squared();
        double doubt = MODEL_ERROR * Math.max(one.squared(), other.squared());
        return Math.copySign(Math.max(0, Math.abs(lead) - doubt), lead);
    }

    /** Those that explain the anomaly about as well as a candidate, or better; it comes first. */
    List<Candidate> peers(Candidate chosen) {
        return Stream.concat(Stream.of(chosen), candidates.stream()
                .filter(other -> other.hypothesis() != chosen.hypothesis() && lead(chosen, other) < MARGIN)).toList();
    }

    /** The candidates whose hypothesis meets a condition. */
    Stream<Candidate> all(IntPredicate condition) {
        return candidates.stream().filter(candidate -> condition.test(candidate.hypothesis()));
    }
}
