package org.openhif.planning;

import org.openhif.model.Placement;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses PMUs among candidates: greedily, then by exchanges while any helps. Every figure comes from the full linear
 * analysis of that set. Where the candidates are too many to try all, a step tries those at the worst places, those
 * that did best before and a seeded sample of the rest, then walks from the winner through its neighbours.
 */
final class PmuSearch {
    private static final int EXCHANGE_ROUNDS = 3;

    private final Problem problem;
    private final int budget;
    private final Comparator<Placement.Floors> order;
    private final Map<Set<Integer>, Placement.Floors> known = new HashMap<>();
    private final Random random = new Random(1);
    private List<Integer> runnersUp = List.of();

    /** Candidates by index, and what sets of them achieve. */
    interface Problem {
        int candidates();

        List<Placement.Floors> floors(List<Set<Integer>> sets);

        /** The candidates at the blindest and noisiest places that remain under a set, the worst first. */
        List<Integer> atWorstPlaces(Set<Integer> set);

        List<Integer> neighbours(int candidate);

        /** All candidates, in the order that decides between equals. */
        default List<Integer> preferred() {
            return IntStream.range(0, candidates()).boxed().toList();
        }
    }

    /** @param budget how many candidates one step may try before its walk */
    PmuSearch(Problem problem, Placement.Objective objective, int budget) {
        this.problem = problem;
        this.budget = budget;
        // Floats, so that rounding does not decide where two places share the worst floor and the mean could.
        order = objective == Placement.Objective.BREAKS
                ? Comparator.comparingInt(Placement.Floors::unseenBreaks).thenComparing(Placement.Floors::meanPatrol)
                : Comparator.comparingInt(Placement.Floors::blind)
                .thenComparing(floors -> (float) floors.of(objective)).thenComparing(floors -> (float) floors.mean());
    }

    /** The chosen candidates, each the most useful after those before it. */
    List<Integer> choose(int count) {
        List<Integer> chosen = new ArrayList<>();
        while (chosen.size() < count) {
            chosen.add(next(chosen));
        }
        boolean improved = count > 1 && problem.candidates() <= budget;
        for (int round = 0; improved && round < EXCHANGE_ROUNDS; round++) {
            Placement.Floors before = floors(chosen);
            for (int k = 0; k < count; k++) {
                chosen.removeFirst();
                chosen.add(next(chosen));
            }
            improved = order.compare(floors(chosen), before) < 0;
        }
        List<Integer> ranked = new ArrayList<>();
        while (ranked.size() < count) {
            ranked.add(rank(ranked, problem.preferred().stream().filter(chosen::contains)).getFirst());
        }
        return ranked;
    }

    Placement.Floors floors(List<Integer> set) {
        return known.computeIfAbsent(Set.copyOf(set), key -> problem.floors(List.of(key)).getFirst());
    }

    private int next(List<Integer> chosen) {
        List<Integer> all = problem.preferred().stream().filter(c -> !chosen.contains(c))
                .collect(Collectors.toCollection(ArrayList::new));
        if (all.size() <= budget) {
            return rank(chosen, all.stream()).getFirst();
        }
        Collections.shuffle(all, random);
        runnersUp = rank(chosen, Stream.of(problem.atWorstPlaces(Set.copyOf(chosen)).stream().limit(budget / 3),
                runnersUp.stream().limit(budget / 3), all.stream()).flatMap(part -> part).distinct().limit(budget));
        int best = runnersUp.getFirst();
        for (int from = -1; from != best;) {
            from = best;
            best = rank(chosen, Stream.concat(Stream.of(from), problem.neighbours(from).stream().limit(budget)))
                    .getFirst();
        }
        return best;
    }

    /** The options that are not chosen yet, from the one that would help most; equals keep their order. */
    private List<Integer> rank(List<Integer> chosen, Stream<Integer> options) {
        Map<Integer, Set<Integer>> sets = new LinkedHashMap<>();
        options.filter(option -> !chosen.contains(option)).forEachOrdered(option -> sets.put(option,
                Stream.concat(chosen.stream(), Stream.of(option)).collect(Collectors.toUnmodifiableSet())));
        List<Set<Integer>> fresh = sets.values().stream().filter(set -> !known.containsKey(set)).toList();
        List<Placement.Floors> floors = problem.floors(fresh);
        IntStream.range(0, fresh.size()).forEach(k -> known.put(fresh.get(k), floors.get(k)));
        return sets.keySet().stream().sorted(Comparator.comparing(option -> known.get(sets.get(option)), order))
                .toList();
    }
}
