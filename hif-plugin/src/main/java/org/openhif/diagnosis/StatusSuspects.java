package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.BadData;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.StatusError;

/** Picks the statuses that could be behind the errors of an estimate. Only these are worth an estimate of their own. */
final class StatusSuspects {
    /** A current or power flows if its reading is so many standard deviations from zero. */
    private static final double FLOWING = 4;
    /** Of the usual reading: a voltage under this is that of a dead bus. */
    private static final double DEAD = 0.1;
    /** A status needs this much evidence. Each error beside it gives 1, and one that points at it this much. */
    private static final int ENOUGH = 2;

    private final PreparedModel prepared;
    private final double[] values;
    private final Map<String, Integer> meters = new HashMap<>();
    private final Map<String, List<Integer>> flowMeters = new HashMap<>();
    private final Map<StatusError, Integer> evidence = new LinkedHashMap<>();

    private StatusSuspects(PreparedModel prepared, double[] values) {
        this.prepared = prepared;
        this.values = values;
        for (int m = 0; m < values.length; m++) {
            Measurement meter = prepared.measurement(m);
            meters.put(meter.id(), m);
            if (!Double.isNaN(values[m]) && meter.origin() == Origin.METER && meter.phase() != MeasuredPhase.N
                    && (meter.type().isPower() || meter.type() == MeasurementType.I)) {
                flowMeters.computeIfAbsent(meter.element(), element -> new ArrayList<>()).add(m);
            }
        }
    }

    /**
     * The likeliest first, each with the ways in which it could be wrong: at all sides, or at one.
     *
     * @param doubted      branches that might explain an error by being open
     * @param alternatives by element or bus, the statuses there that could be the other way
     */
    static List<List<StatusError>> find(PreparedModel prepared, double[] values, StateEstimate estimate,
                                        List<String> doubted, Map<String, List<StatusError>> alternatives) {
        StatusSuspects suspects = new StatusSuspects(prepared, values);
        Function<Stream<String>, Stream<StatusError>> at = places -> places
                .flatMap(place -> alternatives.getOrDefault(place, List.of()).stream()).distinct();
        // A shunt that is off is a linear error, which the search for bad data has already weighed.
        Set<String> shunts = prepared.grid().branches().stream().filter(branch -> branch.kind() == Branch.Kind.SHUNT)
                .map(Branch::id).collect(Collectors.toSet());
        for (BadData error : estimate.badData()) {
            suspects.add(at.apply(suspects.meters(error).flatMap(suspects::surroundings))
                    .filter(status -> !shunts.contains(status.element())), 1);
            suspects.add(at.apply(suspects.meters(error).flatMap(suspects::pointedAt)), ENOUGH);
        }
        suspects.add(at.apply(doubted.stream().filter(id -> !suspects.flowMeters.containsKey(id))), ENOUGH);
        if (estimate.status() == Status.NOT_CONVERGED) {
            suspects.add(at.apply(IntStream.range(0, values.length).filter(suspects::beliesTheFile).boxed()
                    .flatMap(suspects::pointedAt)), ENOUGH);
        }
        return suspects.ranked();
    }

    private void add(Stream<StatusError> statuses, int amount) {
        statuses.forEach(status -> evidence.merge(status, amount, Integer::sum));
    }

    private List<List<StatusError>> ranked() {
        return evidence.keySet().stream()
                .filter(status -> evidence.getOrDefault(status, 0) >= needed(status) && isPossible(status))
                .collect(Collectors.groupingBy(status -> List.of(status.element(), status.open()), LinkedHashMap::new,
                        Collectors.toList())).values().stream()
                .sorted(Comparator.comparingInt(ways -> -evidence.getOrDefault(ways.getFirst(), 0))).toList();
    }

    /**
     * Little equipment is out of service, so one error beside it will do where no meter of its own can speak. Many
     * branches carry next to nothing, so reading zero where the file has that too takes more.
     */
    private int needed(StatusError status) {
        List<Integer> own = flowMeters.getOrDefault(status.element(), List.of());
        if (own.isEmpty()) {
            return status.open() || status.switches().contains(status.element()) ? ENOUGH : 1;
        }
        return own.stream().anyMatch(this::beliesTheFile) ? ENOUGH : ENOUGH + 1;
    }

    private Stream<Integer> meters(BadData error) {
        return error.suspects().stream().map(Residual::id).filter(meters::containsKey).map(meters::get);
    }

    /** The bus of a meter, and for one on a branch the bus at the other end. */
    private Stream<String> surroundings(int m) {
        Meter meter = prepared.meters().get(m);
        Grid grid = prepared.grid();
        return Stream.concat(Stream.of(meter.bus()), meter.ports().stream().flatMap(port ->
                        port instanceof Port.OfBranch(int branch, int terminal)
                                ? grid.branches().get(branch).terminals().stream().map(Branch.Terminal::bus)
                                : Stream.empty()))
                .filter(bus -> bus != Meter.DISCONNECTED).flatMap(bus -> grid.buses().get(bus).ids().stream());
    }

    /** A bad flow points at its own element, and a voltage that is dead or live against the file at its bus. */
    private Stream<String> pointedAt(int m) {
        Measurement meter = prepared.measurement(m);
        return meter.type().isVoltage() ? beliesTheFile(m) ? surroundings(m) : Stream.empty()
                : Stream.of(meter.element()).filter(element -> !isOfBus(m));
    }

    private boolean isOfBus(int m) {
        int bus = prepared.meters().get(m).bus();
        return bus != Meter.DISCONNECTED
                && prepared.grid().buses().get(bus).ids().contains(prepared.measurement(m).element());
    }

    /** Whether a meter reads nothing where the file's load flow has something, or the reverse. */
    private boolean beliesTheFile(int m) {
        double filed = prepared.nominal(m) / Meter.unit(prepared.type(m));
        double least = Math.min(Math.abs(filed), Math.abs(values[m]));
        double most = Math.max(Math.abs(filed), Math.abs(values[m]));
        return !prepared.type(m).isAngle() && least < DEAD * most && flows(m, most);
    }

    /** Nothing is open if over a third of its own meters read a flow. An open side stops the other side's P too. */
    private boolean isPossible(StatusError status) {
        return !status.open() || Stream.concat(Stream.of(status.element()), status.switches().stream()).distinct()
                .flatMap(element -> flowMeters.getOrDefault(element, List.of()).stream())
                .filter(m -> status.side() == 0 || prepared.measurement(m).side() == status.side()
                        || prepared.type(m) == MeasurementType.P)
                .mapToInt(m -> flows(m, values[m]) ? 2 : -1).sum() <= 0;
    }

    private boolean flows(int m, double value) {
        return Math.abs(value) > FLOWING * prepared.measurement(m).sigma(value);
    }
}
