package org.openhif.monitoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The meters that report at about one pace.
 *
 * @param pace        that of the slowest, in seconds
 * @param meanSeconds the length of their means; 0 if they read instants
 * @param members     their positions in the meter plan
 * @param faster      those of the meters in the groups before it
 */
record PaceGroup(double pace, double meanSeconds, int[] members, int[] faster) {
    /** Means whose lengths differ by this factor are not of the same interval. */
    private static final double UNLIKE = 1.1;

    /** The groups, the fastest first. */
    static List<PaceGroup> of(@Nullable Cadence[] cadences) {
        IntFunction<Cadence> cadence = m -> Objects.requireNonNull(cadences[m]);
        List<List<Integer>> groups = new ArrayList<>();
        IntStream.range(0, cadences.length).filter(m -> cadences[m] != null).boxed()
                .sorted(Comparator.comparingDouble(m -> cadence.apply(m).pace()))
                .forEach(m -> groups.stream()
                        .filter(group -> isAlike(cadence.apply(group.getFirst()), cadence.apply(m)))
                        .findFirst().orElseGet(() -> {
                            groups.add(new ArrayList<>());
                            return groups.getLast();
                        }).add(m));
        // Means come after the scans of their pace, which they can use.
        groups.sort(Comparator.comparingDouble(group -> cadence.apply(group.getLast()).pace()
                * (cadence.apply(group.getLast()).isMean() ? UNLIKE : 1)));
        List<PaceGroup> result = new ArrayList<>();
        int[] faster = {};
        for (List<Integer> group : groups) {
            Cadence slowest = cadence.apply(group.getLast());
            int[] members = group.stream().mapToInt(Integer::intValue).sorted().toArray();
            result.add(new PaceGroup(slowest.pace(), slowest.reporting().meanSeconds(), members, faster));
            faster = IntStream.concat(Arrays.stream(faster), Arrays.stream(members)).toArray();
        }
        return result;
    }

    private static boolean isAlike(Cadence fastest, Cadence other) {
        return isNear(fastest.reporting().meanSeconds(), other.reporting().meanSeconds(), UNLIKE)
                && isNear(fastest.pace(), other.pace(), fastest.isMean() ? UNLIKE : Cadences.APART);
    }

    private static boolean isNear(double one, double other, double factor) {
        return Math.max(one, other) <= factor * Math.min(one, other);
    }

    /** Whether what was learned from frames so many seconds apart holds for this group's. */
    boolean suits(double interval) {
        return isNear(pace, interval, Cadences.APART);
    }
}
