package org.openhif.diagnosis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A current between two phases first shows as a fault to earth or a bad meter. This tests whether it is more. */
final class PhaseFaults {
    /** So many of the likeliest faults to earth are tried as its first half. */
    private static final int MOST_PLACES = 6;
    /** A reactive leak on one phase must not pass for it, so the other phase's half needs this score. */
    private static final double SECOND_HALF = 3;

    private final Hypotheses hypotheses;
    private final double[] scores;

    private record Pair(Ranking.Candidate first, int second, Signature signature) {
    }

    PhaseFaults(Hypotheses hypotheses, double[] scores) {
        this.hypotheses = hypotheses;
        this.scores = scores;
    }

    /**
     * The fault between phases that explains the scores better than a cause, else that cause.
     *
     * @param known the traces of the other causes
     */
    Cause widen(Cause cause, List<Signature> known) {
        double base = explained(known, List.of());
        double single = explained(known, cause.signatures()) - base;
        // On three wires each half alone fits badly, since no current returns through earth, and a meter may lead.
        Stream<Integer> firstHalves = hypotheses.isFault(cause.hypothesis())
                ? cause.peers().stream().map(Ranking.Candidate::hypothesis).filter(hypotheses::isFault)
                : IntStream.range(hypotheses.rows(), hypotheses.rows() + hypotheses.faults())
                        .filter(h -> scores[h] > SECOND_HALF).boxed()
                        .sorted(Comparator.comparingDouble(h -> -scores[h]));
        List<Pair> pairs = firstHalves.limit(MOST_PLACES).flatMap(h -> hypotheses.otherPhases(h).boxed()
                        .filter(other -> scores[other] > SECOND_HALF).flatMap(other -> pair(h, other, known, base)))
                .sorted(Comparator.comparingDouble(pair -> -pair.first().score())).toList();
        if (pairs.isEmpty() || Ranking.lead(pairs.getFirst().first().squared(), single) < SECOND_HALF * SECOND_HALF) {
            return cause;
        }
        Pair best = pairs.getFirst();
        Ranking.Candidate first = best.first();
        // Two faults to earth at one place would leave much of their traces beside this one.
        List<Signature> halves = Stream.of(first.hypothesis(), best.second()).flatMap(h -> Stream.concat(
                Stream.of(hypotheses.signature(h)), hypotheses.companions(h).stream())).toList();
        if (Ranking.lead(explained(known, halves) - base, first.squared()) > 2 * Ranking.MARGIN) {
            return cause;
        }
        List<Ranking.Candidate> peers = pairs.stream().filter(pair -> Ranking.lead(first, pair.first()) < Ranking.MARGIN
                && hypotheses.phase(pair.second()) == hypotheses.phase(best.second())).map(Pair::first).toList();
        return new Cause(peers, List.of(first, new Ranking.Candidate(best.second(), first.score(), first.size(),
                first.deviation(), 0)), cause.lead() + Ranking.lead(first.squared(), single), halves);
    }

    private Stream<Pair> pair(int from, int to, List<Signature> known, double base) {
        return Stream.ofNullable(hypotheses.between(from, to)).map(signature -> {
            double score = Math.sqrt(Math.max(0, explained(known, List.of(signature)) - base));
            double[] sizes = new Projection(Stream.concat(known.stream(), Stream.of(signature)).toList())
                    .fit(h -> scores[h]);
            double size = sizes.length == 0 ? 0 : sizes[sizes.length - 1] * signature.size();
            return new Pair(new Ranking.Candidate(from, score, size, size / score, 0), to, signature);
        }).filter(pair -> pair.first().size() > 0 && pair.first().score() > 0);
    }

    private double explained(List<Signature> known, List<Signature> more) {
        return new Projection(Stream.concat(known.stream(), more.stream()).toList()).explainedSquares(h -> scores[h]);
    }
}
