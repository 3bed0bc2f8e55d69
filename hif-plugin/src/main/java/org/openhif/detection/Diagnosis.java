package org.openhif.detection;

import org.openhif.model.FindingKind;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The fewest causes that explain a set of scores: the strongest is added as an unknown, and the rest tested again. */
final class Diagnosis {
    /** With more causes than this the model is wrong as a whole. */
    static final int MOST_CAUSES = 10;
    /** From this score on, the ways in which a real cause departs from its hypothesis leave traces of their own. */
    static final double LARGE = 20;
    /** A cause that stays in the estimate leaves up to this share of its score in others. */
    private static final double REMAINDER = 0.05;

    private final Hypotheses hypotheses;
    private final double[] scores;
    private final List<Cause> causes = new ArrayList<>();
    private double leadingScore;

    /** One cause and its rivals, with all other causes taken out. */
    record Cause(Ranking ranking, Ranking.Candidate chosen, List<Signature> signatures) {
        List<Ranking.Candidate> peers() {
            return ranking.peers(chosen);
        }
    }

    Diagnosis(Hypotheses hypotheses, double[] scores, double threshold) {
        this.hypotheses = hypotheses;
        this.scores = scores;
        for (int h = 0; h < scores.length; h++) {
            leadingScore = Math.max(leadingScore, hypotheses.evidence(h, scores[h]));
        }
        int rounds = leadingScore > threshold ? 2 * MOST_CAUSES : 0;
        if (rounds > 0) {
            hypotheses.widen(scores, leadingScore);
        }
        for (int round = 0; round < rounds && causes.size() < MOST_CAUSES; round++) {
            Ranking rest = rank(causes);
            double remainder = causes.stream().map(Cause::chosen)
                    .filter(chosen -> !hypotheses.canBeTakenOff(chosen.hypothesis()))
                    .mapToDouble(chosen -> REMAINDER * chosen.score()).max().orElse(0);
            if (rest.score() <= Math.max(threshold, remainder)) {
                break;
            }
            causes.add(cause(rest));
            // A first pick may lie between two true causes. Each is chosen anew given the others, until none changes.
            for (int sweep = 0; causes.size() > 1 && sweep < 4 && reconsider(threshold); sweep++) {
                causes.sort(Comparator.comparingDouble(cause -> -cause.chosen().score()));
            }
        }
        causes.sort(Comparator.comparingDouble(cause -> -cause.chosen().score()));
    }

    private boolean reconsider(double threshold) {
        boolean changed = false;
        for (Cause old : List.copyOf(causes)) {
            causes.remove(old);
            Ranking ranking = rank(causes);
            if (ranking.score() <= threshold) {
                changed = true;
            } else if (ranking.leader().hypothesis() == old.chosen().hypothesis()) {
                causes.add(new Cause(ranking, ranking.leader(), old.signatures()));
            } else {
                causes.add(cause(ranking));
                changed = true;
            }
        }
        return changed;
    }

    private Ranking rank(List<Cause> known) {
        return new Ranking(hypotheses, IntStream.range(0, scores.length), h -> scores[h], projection(known), 1);
    }

    private Cause cause(Ranking ranking) {
        Ranking.Candidate chosen = ranking.leader();
        List<Signature> signatures = new ArrayList<>(List.of(hypotheses.signature(chosen.hypothesis())));
        if (chosen.score() > LARGE || hypotheses.kind(chosen.hypothesis()) == FindingKind.PARAMETER_ERROR) {
            signatures.addAll(hypotheses.companions(chosen.hypothesis()));
        }
        return new Cause(ranking, chosen, signatures);
    }

    private static Projection projection(List<Cause> known) {
        return new Projection(known.stream().flatMap(cause -> cause.signatures().stream()).toList());
    }

    /** The strongest first. */
    List<Cause> causes() {
        return causes;
    }

    /** The highest score before any cause was taken out. */
    double leadingScore() {
        return leadingScore;
    }

    /** What all causes do to the rows. */
    double[] moves() {
        return moves(causes);
    }

    /** What those causes do to the rows that have left the linear range, and can be taken off the readings. */
    double[] largeMoves() {
        double least = Math.max(LARGE / 2, causes.isEmpty() ? 0 : causes.getFirst().chosen().score() / 20);
        return moves(causes.stream().filter(cause -> hypotheses.canBeTakenOff(cause.chosen().hypothesis())
                && (cause.chosen().score() >= least || isParameter(cause))).toList());
    }

    /** Whether the estimate should be made again without some cause. */
    boolean leavesLinearRange() {
        return causes.stream().anyMatch(cause -> cause.chosen().score() > LARGE || isParameter(cause));
    }

    private boolean isParameter(Cause cause) {
        return hypotheses.kind(cause.chosen().hypothesis()) == FindingKind.PARAMETER_ERROR;
    }

    private double[] moves(List<Cause> chosen) {
        Projection projection = projection(chosen);
        double[] moves = new double[hypotheses.rows()];
        projection.addMoves(projection.fit(h -> scores[h]), moves);
        return moves;
    }
}
