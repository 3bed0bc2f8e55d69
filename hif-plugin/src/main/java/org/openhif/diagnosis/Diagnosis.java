package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openhif.estimation.PreparedModel;
import org.openhif.metering.Parameter;

/**
 * The likeliest set of causes behind a set of scores. The likeliest single cause is added as an unknown and the rest is
 * tested again, until nothing passes the threshold. That set then competes with one that begins with a failed device.
 */
public final class Diagnosis {
    /** From this score on, a cause is beyond the linear range. */
    public static final double LARGE = 20;
    /** With more causes than this the model is wrong as a whole. */
    private static final int MOST_CAUSES = 10;
    /** A cause that bends the estimate leaves up to this share of its score in others. */
    private static final double REMAINDER = 0.05;
    /** Once a device has failed, this score is enough to blame another of its channels. */
    private static final double CHANNEL_THRESHOLD = 3;
    private static final int MOST_DEVICES = 8;
    private final Hypotheses hypotheses;
    private final double[] scores;
    private final double threshold;
    private final CauseTable table;
    private final IntPredicate bends;
    private List<Cause> causes = List.of();
    private double leadingScore;

    /** @param bends whether a cause stays in the estimate, so that small causes beside it may be its remainder */
    public Diagnosis(Hypotheses hypotheses, double[] scores, double threshold, CauseTable table, IntPredicate bends) {
        this.hypotheses = hypotheses;
        this.scores = scores;
        this.threshold = threshold;
        this.table = table;
        this.bends = bends;
        leadingScore = hypotheses.leadingScore(scores);
        if (leadingScore > threshold) {
            hypotheses.widen(scores, leadingScore);
            causes = complete(List.of());
            likeliestDevice().ifPresent(device -> compete(complete(List.of(device))));
            causes = List.copyOf(causes.stream().collect(Collectors.toMap(this::owner, cause -> cause,
                    (one, other) -> owner(one) < 0 ? one.and(other) : one,
                    LinkedHashMap::new)).values());
        }
    }

    /**
     * Adds the likeliest earth fault, however low its score, if a neutral is displaced and no cause explains that.
     *
     * @param excess see {@link NeutralDisplacement#excess}
     */
    public Diagnosis explainingDisplacement(IntToDoubleFunction excess) {
        if (causes.stream().flatMap(cause -> cause.terms().stream()).noneMatch(hypotheses::mayDisplaceNeutral)) {
            Ranking faults = new Ranking(hypotheses, IntStream.range(0, scores.length).filter(hypotheses::isFault)
                    .filter(h -> excess.applyAsDouble(hypotheses.bus(h)) > 1), h -> scores[h], projection(causes),
                    table);
            if (faults.score() > 0) {
                double score = threshold * excess.applyAsDouble(hypotheses.bus(faults.leader().hypothesis()));
                causes = Stream.concat(Stream.of(cause(faults, signatures(faults.leader())).scoring(score)),
                        causes.stream()).toList();
                leadingScore = Math.max(leadingScore, score);
            }
        }
        return this;
    }

    /** All that is wrong with one device is one cause. */
    private int owner(Cause cause) {
        int device = hypotheses.device(cause.hypothesis());
        return device == PreparedModel.NONE ? cause.hypothesis() : -1 - device;
    }

    private List<Cause> complete(List<Cause> first) {
        List<Cause> found = new ArrayList<>(first);
        for (int round = 0; round < 2 * MOST_CAUSES && found.size() < MOST_CAUSES; round++) {
            Ranking rest = rank(found);
            double remainder = found.stream().filter(cause -> bends.test(cause.hypothesis()))
                    .mapToDouble(cause -> REMAINDER * cause.score()).max().orElse(0);
            if (rest.score() <= Math.max(threshold, remainder)) {
                break;
            }
            Cause single = cause(rest, signatures(rest.leader()));
            found.add(new PhaseFaults(hypotheses, scores).widen(single, traces(found)));
            // A first pick may lie between two true causes. Each is chosen anew given the others, until none changes.
            boolean changed = found.size() > 1;
            for (int sweep = 0; changed && sweep < 4; sweep++) {
                changed = reconsider(found);
            }
        }
        found.sort(Comparator.comparingDouble(cause -> -cause.score()));
        return found;
    }

    private boolean reconsider(List<Cause> found) {
        boolean changed = false;
        for (Cause old : found.stream().filter(cause -> cause.channels().isEmpty()).toList()) {
            found.remove(old);
            Ranking ranking = rank(found);
            boolean stays = ranking.score() > threshold;
            boolean same = stays && ranking.leader().hypothesis() == old.hypothesis();
            if (stays) {
                found.add(cause(ranking, same ? old.signatures() : signatures(ranking.leader())));
            }
            changed |= !same;
        }
        return changed;
    }

    private Ranking rank(List<Cause> known) {
        return new Ranking(hypotheses, IntStream.range(0, scores.length), h -> scores[h], projection(known), table);
    }

    private Cause cause(Ranking ranking, List<Signature> signatures) {
        Ranking.Candidate chosen = ranking.leader();
        double lead = ranking.best(h -> hypotheses.kind(h) != hypotheses.kind(chosen.hypothesis()))
                .map(rival -> Ranking.lead(chosen, rival)).orElse(Double.POSITIVE_INFINITY);
        return new Cause(ranking.peers(chosen), List.of(), lead, signatures);
    }

    private List<Signature> signatures(Ranking.Candidate chosen) {
        return Stream.concat(Stream.of(hypotheses.signature(chosen.hypothesis())),
                hypotheses.companions(chosen.hypothesis()).stream()).toList();
    }

    /** A device is all meters at one bus. Those with the highest scores are tried. */
    private Optional<Cause> likeliestDevice() {
        int meters = hypotheses.prepared().meters().size();
        return IntStream.range(0, meters).filter(m -> hypotheses.evidence(m, scores[m]) > CHANNEL_THRESHOLD).boxed()
                .sorted(Comparator.comparingDouble(m -> -Math.abs(scores[m]))).map(hypotheses::device)
                .filter(bus -> bus != PreparedModel.NONE).distinct().limit(MOST_DEVICES)
                .flatMap(bus -> device(IntStream.range(0, meters).filter(m -> hypotheses.device(m) == bus).toArray())
                        .stream())
                .reduce((one, other) -> lead(List.of(other), List.of(one)) > 0 ? other : one);
    }

    private Optional<Cause> device(int[] meters) {
        List<Signature> signatures = new ArrayList<>();
        for (Ranking rest = channels(meters, signatures); rest.score() > CHANNEL_THRESHOLD;
                rest = channels(meters, signatures)) {
            signatures.add(hypotheses.signature(rest.leader().hypothesis()));
        }
        if (signatures.size() < 2) {
            return Optional.empty();
        }
        List<Ranking.Candidate> channels = new ArrayList<>(signatures.stream()
                .flatMap(own -> channels(own.rows(), signatures.stream().filter(other -> !other.equals(own)).toList())
                        .best(h -> true).stream())
                .sorted(Comparator.comparingDouble(channel -> -channel.score())).toList());
        if (channels.isEmpty()) {
            return Optional.empty();
        }
        // A clock, a tap or a switch makes the readings step just as well as their device does.
        boolean stepsTell = !causes.stream().map(Cause::hypothesis).allMatch(h -> hypotheses.isClock(h)
                || hypotheses.isParameter(h)
                        && (hypotheses.canBeTakenOff(h) || hypotheses.parameter(h).kind() == Parameter.Kind.RATIO));
        // The first channel stands for the device, with the evidence and the odds of all.
        Ranking.Candidate first = channels.getFirst();
        channels.set(0, new Ranking.Candidate(first.hypothesis(),
                Math.sqrt(new Projection(signatures).explainedSquares(h -> scores[h])), first.size(), first.deviation(),
                table.logPrior(stepsTell ? channels : List.of())
                        - signatures.size() * CHANNEL_THRESHOLD * CHANNEL_THRESHOLD / 2));
        return Optional.of(new Cause(channels.subList(0, 1), channels, Double.POSITIVE_INFINITY, signatures));
    }

    private Ranking channels(int[] meters, List<Signature> known) {
        IntStream others = Arrays.stream(meters).filter(m -> known.stream().noneMatch(one -> one.hypothesis() == m));
        return new Ranking(hypotheses, others, h -> scores[h], new Projection(known), Odds.EVEN);
    }

    /** Takes the likelier set. If a fault in the other remains a serious rival, a device names it. */
    private void compete(List<Cause> withDevice) {
        double lead = lead(withDevice, causes);
        Optional<Ranking.Candidate> fault = causes.stream().map(Cause::chosen)
                .filter(chosen -> hypotheses.isFault(chosen.hypothesis()) && lead < Ranking.MARGIN).findFirst();
        causes = (lead > 0 ? withDevice : causes).stream().map(cause -> {
            if (!cause.channels().isEmpty() && !hypotheses.isFault(cause.hypothesis())) {
                return new Cause(Stream.concat(Stream.of(cause.chosen()), fault.stream()).toList(), cause.channels(),
                        lead, cause.signatures());
            }
            return lead > 0 || !hypotheses.isFault(cause.hypothesis()) ? cause
                    : new Cause(cause.peers(), cause.channels(), Math.min(cause.lead(), -lead), cause.signatures());
        }).toList();
    }

    /** Twice the logarithm of the odds of one set against another. Each cause has to earn the squared threshold. */
    private double lead(List<Cause> one, List<Cause> other) {
        ToDoubleFunction<List<Cause>> prior = set -> set.stream()
                .mapToDouble(cause -> 2 * cause.chosen().logPrior() - threshold * threshold).sum();
        // Enough channels explain anything, also the remainder of a cause that bends the estimate.
        return Ranking.lead(projection(one).explainedSquares(h -> scores[h]),
                projection(other).explainedSquares(h -> scores[h]), REMAINDER)
                + prior.applyAsDouble(one) - prior.applyAsDouble(other);
    }

    /** Whether the end of a leak, which has this score, is likelier than a set of causes. */
    public static boolean isBeatenBy(List<Cause> set, double score, double threshold) {
        double others = threshold * threshold + set.stream()
                .mapToDouble(cause -> cause.chosen().squared() + 2 * cause.chosen().logPrior() - threshold * threshold)
                .sum();
        return score < 0 && Ranking.lead(score * score + 2 * CauseTable.END_OF_LEAK, others) > 0;
    }

    private static Projection projection(List<Cause> known) {
        return new Projection(traces(known));
    }

    private static List<Signature> traces(List<Cause> causes) {
        return causes.stream().flatMap(cause -> cause.signatures().stream()).toList();
    }

    /** The strongest first. */
    public List<Cause> causes() {
        return causes;
    }

    /** The highest score before any cause was taken out. */
    public double leadingScore() {
        return leadingScore;
    }

    /** What those causes do to the rows that have left the linear range, and can be taken off the readings. */
    double[] largeMoves() {
        double least = Math.max(LARGE / 2, causes.isEmpty() ? 0 : causes.getFirst().score() / 20);
        Projection projection = projection(causes.stream().filter(cause -> hypotheses.canBeTakenOff(cause.hypothesis())
                && (cause.score() >= least || hypotheses.isParameter(cause.hypothesis()))).toList());
        double[] moves = new double[hypotheses.rows()];
        projection.addMoves(projection.fit(h -> scores[h]), moves);
        return moves;
    }

    /** Whether the estimate should be made again without some cause. */
    boolean leavesLinearRange() {
        return causes.stream().anyMatch(cause -> cause.score() > LARGE || hypotheses.isParameter(cause.hypothesis()));
    }
}
