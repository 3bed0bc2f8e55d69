package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Sentences;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.metering.Parameter;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Magnitude;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the calibrated verdict on a cause into the user's ids, units and words. */
final class Findings {
    /** Half the width of a 95 % interval, in standard deviations. */
    private static final double INTERVAL = 1.96;

    private final Hypotheses hypotheses;
    private final Grid grid;

    Findings(Hypotheses hypotheses) {
        this.hypotheses = hypotheses;
        grid = hypotheses.prepared().grid();
    }

    /** @param peers the chosen cause, then those that explain the readings about as well */
    Finding of(List<Ranking.Candidate> peers) {
        Ranking.Candidate chosen = peers.getFirst();
        int h = chosen.hypothesis();
        FindingKind kind = hypotheses.kind(h);
        Phase phase = hypotheses.phase(h);
        Map<Boolean, List<Integer>> alike = peers.stream().map(Ranking.Candidate::hypothesis)
                .collect(Collectors.partitioningBy(other -> hypotheses.kind(other) == kind
                        && (kind != FindingKind.HIGH_IMPEDANCE_FAULT || hypotheses.phase(other) == phase)));
        List<Integer> same = alike.getOrDefault(true, List.of());
        List<Integer> others = alike.getOrDefault(false, List.of());
        List<String> suspects = same.stream().map(hypotheses::id).distinct().toList();
        List<String> lookAlikes = others.stream()
                .map(other -> hypotheses.kind(other) == kind ? hypotheses.place(other).toString()
                        : hypotheses.id(other))
                .distinct().toList();
        Magnitude size = magnitude(chosen);
        String description = describe(h, size, suspects) + (others.isEmpty() ? "" : " It could also be "
                + Sentences.choice(others.stream().map(this::name).distinct().toList()) + ".");
        return new Finding(kind, phase, suspects, same.stream().flatMap(this::branches).distinct().toList(), size,
                chosen.score(), lookAlikes, description);
    }

    private Stream<String> branches(int h) {
        if (hypotheses.kind(h) == FindingKind.BAD_MEASUREMENT) {
            return Stream.empty();
        }
        Disturbance disturbance = hypotheses.disturbance(h);
        return disturbance.kind() == Disturbance.Kind.BUS_FAULT
                ? branchesAt(grid, disturbance.index(), disturbance.phase())
                        .mapToObj(branch -> grid.branches().get(branch).id())
                : Stream.of(disturbance.element());
    }

    /** The lines and transformers of a bus that have a phase there, or all of them. */
    static IntStream branchesAt(Grid grid, int bus, @Nullable Phase phase) {
        return grid.ports(bus).stream().filter(Port.OfBranch.class::isInstance).map(Port.OfBranch.class::cast)
                .filter(end -> {
                    Branch branch = grid.branches().get(end.branch());
                    return branch.kind() != Branch.Kind.SHUNT && (phase == null || branch.paths() == 0
                            || IntStream.range(0, branch.paths())
                                    .anyMatch(path -> branch.carries(path, 3 * end.terminal() + phase.ordinal())));
                }).mapToInt(Port.OfBranch::branch);
    }

    Magnitude magnitude(Ranking.Candidate candidate) {
        int h = candidate.hypothesis();
        double size = candidate.size();
        double width = INTERVAL * Math.abs(size) / candidate.score();
        return switch (hypotheses.kind(h)) {
            case HIGH_IMPEDANCE_FAULT -> new Magnitude(size, Math.max(0, size - width), size + width, "A");
            case BAD_MEASUREMENT -> {
                MeasurementType type = hypotheses.prepared().type(h);
                double unit = Meter.unit(type);
                yield new Magnitude(size / unit, (size - width) / unit, (size + width) / unit, type.unit());
            }
            case PARAMETER_ERROR -> hypotheses.parameter(h).kind() == Parameter.Kind.ADMITTANCE
                    ? impedanceError(h, size, width)
                    : new Magnitude(100 * size, 100 * (size - width), 100 * (size + width), "%");
        };
    }

    /**
     * From the relative error of the admittance; that of an open branch is given as a thousandfold. Where it is weakly
     * seen, the estimate keeps the current and the old voltage drop, and its error is minus that of the impedance.
     */
    private Magnitude impedanceError(int h, double size, double width) {
        DoubleUnaryOperator percent = error -> hypotheses.canBeTakenOff(h) ? 100 * (1 / Math.max(1e-3, 1 + error) - 1)
                : -100 * error;
        return new Magnitude(percent.applyAsDouble(size), percent.applyAsDouble(size + width),
                percent.applyAsDouble(size - width), "%");
    }

    private String describe(int h, Magnitude size, List<String> suspects) {
        String amount = Sentences.number(Math.abs(size.value())) + " " + size.unit();
        return switch (hypotheses.kind(h)) {
            case HIGH_IMPEDANCE_FAULT -> "High-impedance fault of " + amount + " (" + Sentences.number(size.low())
                    + " to " + Sentences.number(size.high()) + ")" + onPhase(hypotheses.phase(h)) + " at "
                    + Sentences.choice(suspects) + ".";
            case BAD_MEASUREMENT -> "Meter " + suspects.getFirst() + " reads " + amount
                    + (size.value() > 0 ? " too high" : " too low") + orElse(suspects);
            case PARAMETER_ERROR -> "The true value is " + amount + (size.value() > 0 ? " above the " : " below the ")
                    + used(h) + " of " + suspects.getFirst() + orElse(suspects);
        };
    }

    private static String orElse(List<String> suspects) {
        return suspects.size() == 1 ? "."
                : ", or the error is in " + Sentences.choice(suspects.subList(1, suspects.size())) + ".";
    }

    /** Places in words; an element stands for its three phases. */
    static String list(List<Place> places) {
        Map<String, Long> phases = places.stream()
                .collect(Collectors.groupingBy(Place::element, Collectors.counting()));
        return Sentences.list(places.stream().map(place -> phases.getOrDefault(place.element(), 0L) == 3
                ? place.element() : place.toString()).distinct().toList());
    }

    static String onPhase(@Nullable Phase phase) {
        return phase == null ? "" : " on phase " + phase;
    }

    private String name(int h) {
        return switch (hypotheses.kind(h)) {
            case HIGH_IMPEDANCE_FAULT -> "a fault at " + hypotheses.id(h) + onPhase(hypotheses.phase(h));
            case BAD_MEASUREMENT -> "an error of meter " + hypotheses.id(h);
            case PARAMETER_ERROR -> "an error in the " + used(h) + " of " + hypotheses.id(h);
        };
    }

    /** What the model uses for a parameter, in words. */
    String used(int h) {
        Parameter parameter = hypotheses.parameter(h);
        String setting = grid.branches().get(parameter.branch()).setting();
        return switch (parameter.kind()) {
            case ADMITTANCE -> "impedance";
            case RATIO -> setting.isEmpty() ? "ratio" : setting;
            case SHUNT -> setting.isEmpty() ? "admittance" : "admittance (" + setting + ")";
        };
    }
}
