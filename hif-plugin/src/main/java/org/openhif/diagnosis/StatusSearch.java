package org.openhif.diagnosis;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Frame;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.StatusError;

/**
 * Estimates frames, and corrects the statuses that the network file has wrong. Such an error is far outside the linear
 * range, so the frame is estimated again with each suspect status the other way. A workspace for one thread.
 */
public final class StatusSearch {
    /** Models of other statuses are kept for later frames, up to so many rows in all. */
    public static final int CACHED_ROWS = 10_000;
    /** What each error and each unknown costs, in J. */
    private static final double PRICE = Ranking.MARGIN;
    /** Costs that differ by less are a tie. */
    private static final double TIE = PRICE / 2;
    /** So many suspects are tried for each correction. */
    private static final int MOST_TRIED = 8;

    private final PreparedModel filed;
    private final EstimatorSettings settings;
    private final Networks networks;
    private final StateEstimator estimator;
    private final Cache<PreparedModel, StateEstimator> others = cache();

    /** The network with other statuses. */
    public interface Networks {
        /** By element or bus, the statuses there that could be the other way. */
        Map<String, List<StatusError>> alternatives();

        /** Empty if that network cannot be modelled. */
        Optional<PreparedModel> with(List<StatusError> corrections, Frame frame);
    }

    /**
     * @param misfit  J without the errors; infinite if there is no estimate
     * @param excuses the errors and corrections, less the degrees of freedom that they leave
     */
    private record Trial(List<StatusError> corrections, PreparedModel model, StateEstimate estimate,
                         List<String> doubted, double misfit, int excuses) {
        double cost() {
            return misfit + PRICE * excuses;
        }

        /** Chance moves J too, so that alone counts only where it is far beyond chance. */
        boolean beats(Trial other) {
            return cost() < other.cost() - (excuses < other.excuses ? TIE : 2 * PRICE);
        }

        Stream<String> suspects() {
            return estimate.badData().stream().flatMap(error -> error.suspects().stream()).map(Residual::id);
        }

        boolean isClean() {
            return estimate.badData().isEmpty() && estimate.status() != Status.NOT_CONVERGED;
        }
    }

    public StatusSearch(PreparedModel filed, EstimatorSettings settings, Networks networks) {
        this.filed = filed;
        this.settings = settings;
        this.networks = networks;
        estimator = new StateEstimator(filed, settings, BadDataSearch::new);
    }

    private static Cache<PreparedModel, StateEstimator> cache() {
        return CacheBuilder.newBuilder().concurrencyLevel(1).softValues().maximumWeight(CACHED_ROWS)
                .weigher((PreparedModel model, StateEstimator unused) -> model.model().rows().size()).build();
    }

    public StateEstimate estimate(Frame frame) {
        Trial first = trial(List.of(), filed, estimator, frame);
        if (first.isClean() || !settings.removeBadData()) {
            return first.estimate();
        }
        // Synthetic readings would vouch for the network that they were made on.
        Trial best = settings.targetRedundancy() > 0 ? trial(List.of(), filed, frame) : first;
        List<StatusError> found = new ArrayList<>();
        while (!best.isClean()) {
            List<Trial> better = better(best, frame);
            if (better.isEmpty()) {
                break;
            }
            StatusError error = better.getFirst().corrections().getLast();
            found.add(new StatusError(error.element(), error.side(), error.open(), error.switches(), Stream.concat(
                    better.stream().skip(1).map(rival -> rival.corrections().getLast().element()),
                    rivalReadings(best, better.getFirst())).toList()));
            best = better.getFirst();
        }
        // An early correction may only have stood in for a later one.
        for (int k = found.size() - 2; k >= 0; k--) {
            List<StatusError> rest = new ArrayList<>(best.corrections());
            rest.remove(k);
            Optional<Trial> without = trial(rest, frame);
            if (without.isPresent() && !best.beats(without.get())) {
                best = without.get();
                found.remove(k);
            }
        }
        return found.isEmpty() ? first.estimate() : corrected(best.estimate(), found);
    }

    /** Where a correction wins only because it has no size to choose, one bad reading would do as well. */
    private static Stream<String> rivalReadings(Trial before, Trial after) {
        Set<String> still = after.suspects().collect(Collectors.toSet());
        return before.suspects().filter(id -> before.cost() - after.cost() < PRICE + TIE && !still.contains(id));
    }

    /** The best of the trials with one more correction, and those that tie with it; none unless it pays. */
    private List<Trial> better(Trial base, Frame frame) {
        Set<String> done = base.corrections().stream().map(StatusError::element).collect(Collectors.toSet());
        List<Trial> trials = StatusSuspects.find(base.model(), frame.values(), base.estimate(), base.doubted(),
                        networks.alternatives()).stream()
                .filter(ways -> !done.contains(ways.getFirst().element())).limit(MOST_TRIED)
                .flatMap(ways -> bestWay(base, ways, frame).stream()).sorted(Comparator.comparingDouble(Trial::cost))
                .toList();
        return trials.stream().filter(trial -> trial.cost() < trials.getFirst().cost() + TIE).toList();
    }

    /** The sides of an element differ by its charging only, so they are tried singly only if the first way pays. */
    private Optional<Trial> bestWay(Trial base, List<StatusError> ways, Frame frame) {
        Trial best = null;
        for (StatusError way : ways) {
            List<StatusError> all = Stream.concat(base.corrections().stream(), Stream.of(way)).toList();
            double bound = best == null ? Double.POSITIVE_INFINITY : best.cost() - TIE;
            best = trial(all, frame).filter(trial -> trial.beats(base) && trial.cost() < bound).orElse(best);
            if (best == null) {
                break;
            }
        }
        return Optional.ofNullable(best);
    }

    private Optional<Trial> trial(List<StatusError> corrections, Frame frame) {
        return networks.with(corrections, frame).map(model -> trial(corrections, model, frame));
    }

    private Trial trial(List<StatusError> corrections, PreparedModel model, Frame frame) {
        EstimatorSettings plain = new EstimatorSettings(settings.maxIterations(), settings.badDataProbability(), true,
                0, settings.tables());
        return trial(corrections, model,
                others.asMap().computeIfAbsent(model, key -> new StateEstimator(key, plain, BadDataSearch::new)),
                frame);
    }

    private static Trial trial(List<StatusError> corrections, PreparedModel model, StateEstimator on, Frame frame) {
        StateEstimate estimate = on.estimate(frame);
        Optional<ChiSquareTest> test = on.testWithoutErrors();
        return new Trial(corrections, model, estimate, on.doubtedBranches(),
                test.map(ChiSquareTest::objective).orElse(Double.POSITIVE_INFINITY),
                estimate.badData().size() + corrections.size() - test.map(ChiSquareTest::degreesOfFreedom).orElse(0));
    }

    private static StateEstimate corrected(StateEstimate estimate, List<StatusError> errors) {
        String words = errors.stream().map(StatusSearch::describe).collect(Collectors.joining(" "));
        // That an estimate may be wrong is always said first.
        String message = estimate.status() == Status.INCONSISTENT ? estimate.message() + " " + words
                : words + " " + estimate.message();
        return estimate.withStatusErrors(errors, message);
    }

    private static String describe(StatusError error) {
        List<String> switches = error.switches();
        return "The status of " + error.element() + " is wrong in the network file, and is taken as "
                + (error.open() ? "open" : "closed") + (error.side() == 0 ? "" : " at side " + error.side())
                + (switches.isEmpty() || switches.contains(error.element()) ? ""
                : " (switch " + (error.open() ? Sentences.choice(switches) : Sentences.list(switches)) + ")") + "."
                + (error.lookAlikes().isEmpty() ? ""
                : " The error could also be in " + Sentences.choice(error.lookAlikes()) + ".");
    }
}
