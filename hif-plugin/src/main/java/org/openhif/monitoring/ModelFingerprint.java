package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.metering.Meter;
import org.openhif.model.InputException;
import org.openhif.model.Origin;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which network and meter plan a monitor has learned, whatever the switches and taps.
 *
 * @param meters     by id, what each reads and how precisely
 * @param branches   the lines and transformers by id
 * @param settings   by id, the taps and sections in use
 * @param hypotheses a name for each that holds in every topology; empty for a constraint
 */
record ModelFingerprint(Map<String, String> meters, Map<String, Data> branches, Map<String, String> settings,
                        List<String> hypotheses) {

    /**
     * What identifies a branch.
     *
     * @param paths     the number that can carry current
     * @param impedance a line's sum of magnitudes, in ohms; 0 for a transformer, whose taps change it
     * @param ends      its buses
     */
    record Data(int paths, double impedance, String ends) {
    }

    static ModelFingerprint of(Hypotheses hypotheses) {
        Grid grid = hypotheses.prepared().grid();
        Map<String, String> meters = new TreeMap<>();
        hypotheses.prepared().meters().stream().map(Meter::measurement).filter(m -> m.origin() == Origin.METER)
                .forEach(m -> meters.put(m.id(), Stream.of(m.element(), m.side(), m.phase(), m.type(), m.stdDev(),
                        m.stdDevPercent()).map(String::valueOf).collect(Collectors.joining(" "))));
        Map<String, Data> branches = new TreeMap<>();
        Map<String, String> settings = new TreeMap<>();
        for (Branch branch : grid.branches()) {
            if (!branch.setting().isEmpty()) {
                settings.merge(branch.id(), branch.setting(), String::concat);
            }
            if (branch.kind() == Branch.Kind.LINE || branch.kind() == Branch.Kind.TRANSFORMER) {
                double impedance = branch.kind() != Branch.Kind.LINE ? 0 : Arrays.stream(branch.impedance().getData(),
                        0, branch.impedance().getDataLength()).map(Math::abs).sum();
                branches.put(branch.id(), new Data(branch.paths(), impedance, branch.terminals().stream()
                        .map(end -> end.bus() < 0 ? "" : grid.buses().get(end.bus()).id())
                        .collect(Collectors.joining(" "))));
            }
        }
        return new ModelFingerprint(meters, branches, settings,
                IntStream.range(0, hypotheses.size()).mapToObj(h -> name(hypotheses, h)).toList());
    }

    private static String name(Hypotheses hypotheses, int h) {
        if (h < hypotheses.rows()) {
            return h < hypotheses.prepared().meters().size() ? "METER " + hypotheses.id(h) : "";
        }
        return (hypotheses.isParameter(h) ? hypotheses.parameter(h).kind() : hypotheses.disturbance(h).kind()) + " "
                + hypotheses.place(h);
    }

    /** Refuses a state that was learned elsewhere, and says why. */
    void requireSameAs(ModelFingerprint learned) {
        requireSame("network", "branch", learned.branches, branches, (then, now) -> then.paths() != now.paths()
                || Math.abs(then.impedance() - now.impedance()) <= 1e-6 * now.impedance());
        requireSame("meter plan", "meter", learned.meters, meters, String::equals);
    }

    private static <T> void requireSame(String whole, String part, Map<String, T> then, Map<String, T> now,
                                        BiPredicate<T, T> same) {
        Stream.concat(then.keySet().stream(), now.keySet().stream()).forEach(id -> {
            T old = then.get(id);
            T present = now.get(id);
            if (old == null || present == null || !same.test(old, present)) {
                throw new InputException("The monitor's state was learned with another " + whole + ": " + part + " '"
                        + id + (old == null ? "' is new" : present == null ? "' is gone" : "' has other data")
                        + ". Start without the state to learn anew.");
            }
        });
    }

    boolean hasTopologyOf(ModelFingerprint other) {
        return branches.equals(other.branches);
    }

    boolean hasSettingOf(ModelFingerprint other, String branch) {
        return Objects.equals(settings.get(branch), other.settings.get(branch));
    }

    /** For each of its hypotheses the index in another topology, or -1. Namesakes are paired in order. */
    int[] indicesIn(ModelFingerprint other) {
        Map<String, Deque<Integer>> indices = new HashMap<>();
        for (int h = 0; h < other.hypotheses.size(); h++) {
            indices.computeIfAbsent(other.hypotheses.get(h), name -> new ArrayDeque<>(1)).add(h);
        }
        indices.remove("");
        return hypotheses.stream().map(indices::get)
                .mapToInt(free -> free == null || free.isEmpty() ? -1 : free.remove()).toArray();
    }
}
