package org.openhif.planning;

import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Wire;
import org.openhif.model.DetectabilityMap.Break;
import org.openhif.model.Placement;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What sets of PMUs achieve against breaks. It leaves the noise floors out, which would cost far more. */
final class BreakPlacement implements PmuSearch.Problem {
    private final PmuPlacement pmus;
    private final int threads;

    BreakPlacement(PmuPlacement pmus, int threads) {
        this.pmus = pmus;
        this.threads = threads;
    }

    @Override
    public int candidates() {
        return pmus.candidates();
    }

    @Override
    public List<Placement.Floors> floors(List<Set<Integer>> sets) {
        return Workers.map(sets.size(), threads, () -> this, (self, k) ->
                withBreaks(new Placement.Floors(0, Double.NaN, Double.NaN), pmus.modelWith(sets.get(k))));
    }

    /** The same floors, with what a model's meters achieve against breaks. */
    static Placement.Floors withBreaks(Placement.Floors floors, PreparedModel model) {
        Collection<Break> breaks = BreakMap.of(model).values();
        return new Placement.Floors(floors.blind(), floors.worst(), floors.mean(),
                (int) breaks.stream().filter(one -> !one.seen()).count(),
                breaks.stream().filter(Break::seen).mapToInt(one -> one.patrol().size()).average().orElse(Double.NaN));
    }

    /** A PMU sees the way from the source to itself, so the far ends of what is unseen come first. */
    @Override
    public List<Integer> atWorstPlaces(Set<Integer> set) {
        Map<Wire, Break> breaks = BreakMap.of(pmus.modelWith(set));
        Stream<Integer> far = pmus.alongSupply().reversed().stream().filter(candidate ->
                pmus.wires(candidate).stream().map(breaks::get).anyMatch(one -> one != null && !one.seen()));
        return Stream.concat(pmus.alongSupply().stream().limit(1), far.sorted(Comparator.comparingInt(
                candidate -> -pmus.wires(candidate).size()))).toList();
    }

    @Override
    public List<Integer> neighbours(int candidate) {
        return pmus.neighbours(candidate);
    }

    /** One PMU alone sees no break. Among such equals the head of the feeder is best, for it checks all that follow. */
    @Override
    public List<Integer> preferred() {
        return pmus.alongSupply();
    }
}
