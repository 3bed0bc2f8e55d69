package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The hypotheses that compete to explain one anomaly, the likeliest first. */
public final class Ranking {
    /** A {@link #lead} under which two hypotheses cannot be told apart: odds of 90 to 1. */
    public static final double MARGIN = 9;
    /** No prior makes up for a lower share of the highest score. */
    private static final double RIVAL = 0.5;
    /** No model is exact: a lead under this share of the squared score means nothing. */
    private static final double MODEL_ERROR = 0.01;
    /** An estimate may lie outside the possible sizes by so many deviations, and by this share of itself. */
    private static final double OUTSIDE_DEVIATIONS = 2;
    private static final double OUTSIDE_SHARE = 0.1;
    private final List<Candidate> candidates = new ArrayList<>();
    private double score;

    /**
     * One hypothesis with its evidence.
     *
     * @param score     in standard deviations, not negative
     * @param size      in SI units, signed
     * @param deviation of the size
     * @param logPrior  see {@link Odds#logPrior}
     */
    public record Candidate(int hypothesis, double score, double size, double deviation, double logPrior) {
        double squared() {
            return score * score;
        }

        /** The same evidence for another size. */
        public Candidate sized(double other, double otherDeviation) {
            return new Candidate(hypothesis, score, other, otherDeviation, logPrior);
        }
    }

    /**
     * @param among the hypotheses to consider
     * @param known causes that are taken out first
     */
    Ranking(Hypotheses hypotheses, IntStream among, IntToDoubleFunction scores, Projection known, Odds odds) {
        double[] sizes = known.fit(scores);
        for (PrimitiveIterator.OfInt next = among.iterator(); next.hasNext();) {
            int h = next.nextInt();
            double stretch = hypotheses.isTestable(h) ? known.stretch(h) : 0;
            double left = (scores.applyAsDouble(h) - known.explained(h, sizes)) * stretch;
            double evidence = hypotheses.evidence(h, left);
            if (evidence > RIVAL * score) {
                double deviation = stretch * hypotheses.deviation(h);
                double size = odds.sizes(h).clamp(left * deviation);
                if (Math.abs(size / deviation - left) <= OUTSIDE_DEVIATIONS + OUTSIDE_SHARE * evidence) {
                    candidates.add(new Candidate(h, evidence, size, deviation, 0));
                    score = Math.max(score, evidence);
                }
            }
        }
        candidates.removeIf(candidate -> candidate.score() < RIVAL * score);
        candidates.replaceAll(one -> new Candidate(one.hypothesis(), one.score(), one.size(), one.deviation(),
                odds.logPrior(one.hypothesis(), one.size(), one.deviation())));
        // Twins differ by rounding only, which must not decide their order.
        double top = score * score;
        candidates.sort(Comparator
                .<Candidate>comparingDouble(one -> Math.rint(1e4 * (lead(top, one.squared()) - 2 * one.logPrior())))
                .thenComparingDouble(one -> -Math.rint(1e7 * one.squared() / top)));
    }

    /** The highest score of a possible cause; 0 if nothing can be tested. */
    double score() {
        return score;
    }

    Candidate leader() {
        return candidates.getFirst();
    }

    /** The likeliest candidate that meets a condition on its hypothesis. */
    Optional<Candidate> best(IntPredicate condition) {
        return candidates.stream().filter(candidate -> condition.test(candidate.hypothesis())).findFirst();
    }

    /** Twice the logarithm of the odds of one candidate against another. */
    static double lead(Candidate one, Candidate other) {
        return lead(one.squared(), other.squared()) + 2 * (one.logPrior() - other.logPrior());
    }

    /** By how much one explained sum of squares exceeds another, beyond what model errors could do. */
    static double lead(double one, double other) {
        return lead(one, other, MODEL_ERROR);
    }

    /** The same where they could do this share. */
    static double lead(double one, double other, double share) {
        return Math.copySign(Math.max(0, Math.abs(one - other) - share * Math.max(one, other)), one - other);
    }

    /** Those that explain the anomaly about as well as a candidate, or better; it comes first. */
    List<Candidate> peers(Candidate chosen) {
        return Stream.concat(Stream.of(chosen), candidates.stream()
                .filter(other -> other.hypothesis() != chosen.hypothesis() && lead(chosen, other) < MARGIN)).toList();
    }
}
