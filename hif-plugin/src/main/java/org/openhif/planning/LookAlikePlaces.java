package org.openhif.planning;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Ranking;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.model.Place;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The places that the meters cannot tell from a given one. A fault of score t gives another place the score c t, c
 * being the correlation of the two, and both are named while t^2 (1 - c^2) stays within the rule's margin.
 *
 * <p>Each place's signature is its score under a set of probes, and c is the cosine of two signatures. That is exact
 * where each reading has a probe of its own. In a larger plan readings share probes (a count sketch), which puts an
 * error of about (1 - c^2) / sqrt(probes) on c, and saves a solve for every place.
 */
final class LookAlikePlaces {
    private static final int MOST_NAMED = 100;
    /** A prime, so that a plan's regular pattern does not send like readings to one probe. */
    private static final int MOST_PROBES = 601;
    /** Buses and lines alternate along a feeder, so the search looks past a few that differ. */
    private static final int REACH = 3;

    private final List<Place> places;
    private final Map<Place, Integer> indices = new HashMap<>();
    private final Map<String, List<String>> neighbours = new HashMap<>();
    private final float[][] signatures;
    private final double[] norms;
    private final double leastCosine;

    private record Step(String element, int reach) {
    }

    /** @param score of the fault, in noise floors */
    LookAlikePlaces(Grid grid, Probes probes, double score) {
        places = probes.sensitivity().places();
        places.forEach(place -> indices.put(place, indices.size()));
        for (Branch branch : grid.branches()) {
            for (Branch.Terminal terminal : branch.terminals()) {
                String bus = grid.buses().get(terminal.bus()).id();
                neighbours.computeIfAbsent(bus, key -> new ArrayList<>()).add(branch.id());
                neighbours.computeIfAbsent(branch.id(), key -> new ArrayList<>()).add(bus);
            }
        }
        int count = Math.min(MOST_PROBES, probes.readings());
        signatures = new float[places.size()][count];
        probes.run(count, (probe, scores, energy) -> {
            for (int place = 0; place < scores.length; place++) {
                signatures[place][probe] = (float) scores[place];
            }
        });
        norms = IntStream.range(0, places.size()).mapToDouble(place -> Math.sqrt(dot(place, place))).toArray();
        leastCosine = Math.sqrt(Math.max(0, 1 - Ranking.MARGIN / (score * score)));
    }

    /** Those on the same phase, the nearest first. */
    List<String> of(int index) {
        Place place = places.get(index);
        List<String> found = new ArrayList<>();
        Map<String, Integer> reached = new HashMap<>(Map.of(place.element(), REACH));
        Deque<Step> open = new ArrayDeque<>(List.of(new Step(place.element(), REACH)));
        while (!open.isEmpty() && found.size() < MOST_NAMED) {
            Step step = open.remove();
            for (String next : neighbours.getOrDefault(step.element(), List.of())) {
                int before = reached.getOrDefault(next, 0);
                boolean alike = before == 0 && alike(index, indices.get(new Place(next, place.phase())));
                int reach = alike ? REACH : step.reach() - 1;
                if (reach > before) {
                    reached.put(next, reach);
                    open.add(new Step(next, reach));
                }
                if (alike && found.size() < MOST_NAMED) {
                    found.add(next);
                }
            }
        }
        return found;
    }

    /** False where either is blind, as its signature is NaN. */
    private boolean alike(int place, @Nullable Integer other) {
        return other != null && dot(place, other) > leastCosine * norms[place] * norms[other];
    }

    private double dot(int place, int other) {
        double sum = 0;
        for (int probe = 0; probe < signatures[place].length; probe++) {
            sum += (double) signatures[place][probe] * signatures[other][probe];
        }
        return sum;
    }
}
