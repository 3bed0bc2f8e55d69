package org.openhif.diagnosis;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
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

/** Puts the calibrated verdict on a cause into the user's ids, units and words. */
public final class Findings {
    /** Half the width of a 95 % interval, in standard deviations. */
    private static final double INTERVAL = 1.96;
    /** Nominal voltages within this factor are one level. */
    private static final double SAME_LEVEL = 1.2;
    /** The admittance of an open branch is given as this share of the file's. */
    private static final double OPEN = 1e-3;
    private final Hypotheses hypotheses;
    private final CauseTable table;
    private final Grid grid;

    public Findings(Hypotheses hypotheses, CauseTable table) {
        this.hypotheses = hypotheses;
        this.table = table;
        grid = hypotheses.prepared().grid();
    }

    public Finding of(Cause cause) {
        Ranking.Candidate chosen = cause.chosen();
        int h = chosen.hypothesis();
        boolean device = !cause.channels().isEmpty() && !hypotheses.isFault(h);
        List<Ranking.Candidate> same = !device
                ? cause.peers().stream().filter(peer -> isAlike(h, peer.hypothesis())).toList() : cause.channels();
        List<Ranking.Candidate> others = cause.peers().stream().filter(peer -> !same.contains(peer)).toList();
        List<String> suspects = same.stream().flatMap(peer -> ids(peer.hypothesis())).distinct().toList();
        List<String> lookAlikes = others.stream().map(Ranking.Candidate::hypothesis)
                .flatMap(other -> hypotheses.isFault(h) && hypotheses.isFault(other)
                        ? Stream.of(hypotheses.place(other).toString()) : ids(other))
                .distinct().toList();
        Magnitude size = magnitude(chosen);
        List<Phase> phases = cause.terms().stream().map(Ranking.Candidate::hypothesis).map(hypotheses::phase)
                .filter(Objects::nonNull).distinct().sorted().toList();
        Magnitude resistance = hypotheses.isFault(h) ? resistance(cause, size) : null;
        String description = device ? "The device at " + grid.buses().get(hypotheses.device(h)).id()
                + " reads wrongly on " + Sentences.list(suspects) + "."
                : hypotheses.isFault(h) ? describe(size, phases, suspects) : describe(h, size, suspects);
        if (hypotheses.isFault(h) && size.low() <= 0 && chosen.score() > INTERVAL) {
            description += " The neutral is displaced, but the currents hardly show where or how large the fault is.";
        }
        if (!others.isEmpty()) {
            description += " It could also be " + Sentences.choice(others.stream().map(this::name).distinct().toList())
                    + ".";
        }
        if (resistance != null) {
            description += " The fault's resistance is " + Sentences.ohms(resistance.value()) + ".";
        }
        boolean onePhase = cause.terms().stream().map(Ranking.Candidate::hypothesis).map(hypotheses::phase)
                .distinct().count() == 1;
        return new Finding(hypotheses.kind(h), onePhase ? hypotheses.phase(h) : null, suspects,
                same.stream().flatMap(peer -> branches(peer.hypothesis())).distinct().toList(), size, chosen.score(),
                lookAlikes, description, phases, resistance);
    }

    /** The voltage across a fault over its current. */
    private @Nullable Magnitude resistance(Cause cause, Magnitude current) {
        double volts = cause.terms().stream().map(term -> hypotheses.voltage(term.hypothesis()))
                .reduce(Complex::subtract).orElseThrow().abs();
        return current.value() > 0 ? new Magnitude(volts / current.value(), volts / current.high(),
                current.low() > 0 ? volts / current.low() : Double.NaN, "ohm") : null;
    }

    private static String describe(Magnitude size, List<Phase> phases, List<String> suspects) {
        return "High-impedance fault of " + Sentences.number(size.value()) + " A (" + Sentences.number(size.low())
                + " to " + Sentences.number(size.high()) + ")" + (phases.size() > 1
                ? " between phases " + Sentences.list(phases) : onPhase(phases.isEmpty() ? null : phases.getFirst()))
                + " at " + Sentences.choice(suspects) + ".";
    }

    /** Whether two hypotheses share one statement and one size: faults must be on one phase and voltage level. */
    private boolean isAlike(int h, int other) {
        if (hypotheses.isFault(h) && hypotheses.isFault(other)) {
            double ratio = hypotheses.nominalVoltage(h) / hypotheses.nominalVoltage(other);
            return hypotheses.phase(h) == hypotheses.phase(other) && Math.max(ratio, 1 / ratio) < SAME_LEVEL;
        }
        return hypotheses.kind(h) == hypotheses.kind(other) && !hypotheses.isClock(h) && !hypotheses.isClock(other)
                || h == other;
    }

    /** A clock is named by the meters that it times. */
    private Stream<String> ids(int h) {
        return (hypotheses.isClock(h) ? hypotheses.rowsOf(h) : IntStream.of(h)).mapToObj(hypotheses::id);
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

    /** The size and its interval, both within what is possible. */
    Magnitude magnitude(Ranking.Candidate candidate) {
        int h = candidate.hypothesis();
        DoubleUnaryOperator stated = size -> inUsersUnit(h, table.sizes(h).clamp(size));
        double one = stated.applyAsDouble(candidate.size() - INTERVAL * candidate.deviation());
        double other = stated.applyAsDouble(candidate.size() + INTERVAL * candidate.deviation());
        String unit = hypotheses.isFault(h) ? "A" : hypotheses.isParameter(h) ? "%" : type(h).unit();
        return new Magnitude(stated.applyAsDouble(candidate.size()), Math.min(one, other), Math.max(one, other), unit);
    }

    private MeasurementType type(int h) {
        return hypotheses.isClock(h) ? MeasurementType.VA : hypotheses.prepared().type(h);
    }

    private double inUsersUnit(int h, double size) {
        if (!hypotheses.isParameter(h)) {
            return hypotheses.isFault(h) ? size : size / Meter.unit(type(h));
        }
        if (hypotheses.parameter(h).kind() != Parameter.Kind.ADMITTANCE) {
            return 100 * size;
        }
        // Outside a mesh the estimate keeps the current, and the error of an admittance is minus that of the impedance.
        return 100 * (hypotheses.canBeTakenOff(h) ? 1 / Math.max(OPEN, 1 + size) - 1 : Math.max(-1, -size));
    }

    private String describe(int h, Magnitude size, List<String> suspects) {
        String amount = Sentences.number(Math.abs(size.value())) + " " + size.unit();
        if (hypotheses.isSkew(h)) {
            return "The device at " + hypotheses.id(h) + " turns its currents against its voltages by " + amount + ".";
        }
        if (hypotheses.isClock(h)) {
            return "The clock of the device at " + hypotheses.id(h) + " is off, and turns its angles by "
                    + amount + ".";
        }
        if (hypotheses.isMeter(h)) {
            return "Meter " + suspects.getFirst() + " reads " + amount + (size.value() > 0 ? " too high" : " too low")
                    + orElse(suspects);
        }
        return (size.value() > 50 / OPEN ? suspects.getFirst() + " seems to be open"
                : "The " + used(h) + " of " + suspects.getFirst() + " is about " + amount
                + (size.value() > 0 ? " higher" : " lower") + " than in the network file") + orElse(suspects);
    }

    private static String orElse(List<String> suspects) {
        return suspects.size() == 1 ? "."
                : ", or the error is in " + Sentences.choice(suspects.subList(1, suspects.size())) + ".";
    }

    /** Places in words; an element stands for its three phases. */
    public static String list(List<Place> places) {
        Map<String, Long> phases = places.stream()
                .collect(Collectors.groupingBy(Place::element, Collectors.counting()));
        return Sentences.list(places.stream().map(place -> phases.getOrDefault(place.element(), 0L) == 3
                ? place.element() : place.toString()).distinct().toList());
    }

    static String onPhase(@Nullable Phase phase) {
        return phase == null ? "" : " on phase " + phase;
    }

    private String name(Ranking.Candidate candidate) {
        int h = candidate.hypothesis();
        return switch (hypotheses.kind(h)) {
            case HIGH_IMPEDANCE_FAULT -> "a fault of " + Sentences.number(candidate.size()) + " A at "
                    + hypotheses.id(h) + onPhase(hypotheses.phase(h));
            case BAD_MEASUREMENT -> (hypotheses.isClock(h) ? "an error of timing at " : "an error of meter ")
                    + hypotheses.id(h);
            case PARAMETER_ERROR, OPEN_CONDUCTOR -> "an error in the " + used(h) + " of " + hypotheses.id(h);
        };
    }

    /** What the model uses for a parameter, in words. */
    String used(int h) {
        Parameter parameter = hypotheses.parameter(h);
        String setting = grid.branches().get(parameter.branch()).setting();
        return switch (parameter.kind()) {
            case ADMITTANCE -> "impedance";
            case RATIO -> setting.isEmpty() ? "ratio" : setting;
            case EARTH_ADMITTANCE, ASYMMETRY -> "admittance to earth";
            case STAR_POINT -> "admittance of the star point";
            case MAGNETISING -> "magnetising current";
            case SHUNT -> setting.isEmpty() ? "admittance" : "admittance (" + setting + ")";
        };
    }
}
