package org.openhif.planning;

import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.grid.Wire;
import org.openhif.metering.Meter;
import org.openhif.metering.MeterSite;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Placement;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the terminals at which new PMUs help most against leaks or breaks, at the network's own loads. */
public final class PmuPlacement implements PmuSearch.Problem {
    /** A step of the search may work out about so many floors, which decides how many candidates it tries. */
    private static final int FLOORS_A_STEP = 250_000;
    private static final int LEAST_TRIED = 12;
    /** A: the resolution of a current, which keeps the angle of a vanishing one from counting as precise. */
    private static final double LEAST_CURRENT = 0.001;

    private final Grid grid;
    private final List<Candidate> candidates = new ArrayList<>();
    private final Map<String, List<Integer>> candidatesAt = new HashMap<>();
    /** The present meters, then those of every candidate. A set is tried by leaving the others' readings out. */
    private final List<Meter> meters;
    private final int present;
    private final PreparedModel model;
    private final double[] readings;
    private final int threads;
    private final LoadFlow loadFlow;
    private final List<Integer> alongSupply;

    /**
     * A PMU's precision, as standard deviations.
     *
     * @param percent of a magnitude
     * @param degrees of an angle
     */
    public record Precision(double percent, double degrees) {
    }

    /** Its meters are those from one index up to another. */
    private record Candidate(Port port, String element, int side, String bus, int from, int to) {
    }

    public PmuPlacement(Grid grid, List<Meter> plan, Precision precision, int threads) {
        this.grid = grid;
        this.threads = threads;
        meters = new ArrayList<>(plan);
        present = plan.size();
        loadFlow = new LoadFlow(grid);
        OperatingPoint point = loadFlow.solve()
                .orElseThrow(() -> new InputException("PMUs cannot be placed: the load flow does not converge"));
        Set<String> taken = plan.stream().map(meter -> meter.measurement().id()).collect(Collectors.toSet());
        IntStream.range(0, grid.buses().size())
                .filter(bus -> grid.buses().get(bus).physical() || grid.buses().get(bus).internal())
                .mapToObj(grid::ports).flatMap(List::stream)
                .forEach(port -> offer(MeterSite.of(grid, port), precision, point, taken));
        model = PreparedModel.of(grid, meters);
        readings = model.nominalFrame().values();
        int[] ranks = new int[grid.buses().size()];
        int[] order = new SupplyTree(grid).buses().toArray();
        IntStream.range(0, order.length).forEach(rank -> ranks[order[rank]] = rank);
        alongSupply = IntStream.range(0, candidates.size()).boxed().sorted(Comparator
                .comparing((Integer k) -> candidates.get(k).port() instanceof Port.OfInjection)
                .thenComparing(k -> ranks[grid.bus(candidates.get(k).port())])).toList();
    }

    private void offer(MeterSite terminal, Precision precision, OperatingPoint point, Set<String> taken) {
        Port port = terminal.port();
        Bus bus = grid.buses().get(grid.bus(port));
        List<Meter> pmu = new ArrayList<>();
        for (Phase phase : terminal.phases()) {
            MeasuredPhase measured = grid.balanced() ? MeasuredPhase.ALL : MeasuredPhase.of(phase);
            double blur = Math.toDegrees(Math.atan2(LEAST_CURRENT, point.current(port, phase).abs()));
            for (MeasurementType type : List.of(MeasurementType.V, MeasurementType.VA, MeasurementType.I,
                    MeasurementType.IA)) {
                boolean atBus = type.isVoltage();
                double stdDev = type.isAngle() ? Math.hypot(precision.degrees(), atBus ? 0 : blur)
                        : atBus ? 0 : LEAST_CURRENT;
                pmu.add(new Meter(new Measurement("PMU:" + terminal.name() + ":" + type + ":" + measured,
                        atBus ? bus.id() : terminal.element(), atBus ? 0 : terminal.side(), measured, type, stdDev,
                        type.isAngle() ? 0 : precision.percent()), grid.bus(port), atBus ? List.of() : List.of(port)));
            }
        }
        if (!pmu.isEmpty() && pmu.stream().noneMatch(meter -> taken.contains(meter.measurement().id()))) {
            Stream.of(terminal.element(), bus.id())
                    .forEach(id -> candidatesAt.computeIfAbsent(id, key -> new ArrayList<>()).add(candidates.size()));
            candidates.add(new Candidate(port, terminal.element(), terminal.side(), bus.id(), meters.size(),
                    meters.size() + pmu.size()));
            meters.addAll(pmu);
        }
    }

    public Placement place(int count, Placement.Objective objective) {
        return place(count, objective, Math.max(LEAST_TRIED, FLOORS_A_STEP / (6 * grid.buses().size())));
    }

    Placement place(int count, Placement.Objective objective, int budget) {
        if (count > candidates.size()) {
            throw new InputException(count + " PMUs cannot be placed: the network has " + candidates.size()
                    + " free terminals");
        }
        if (objective == Placement.Objective.BREAKS && grid.balanced()) {
            throw new InputException("PMUs cannot be placed for breaks: the meters read no single phases, so the"
                    + " problem is a balanced one");
        }
        PmuSearch.Problem problem = objective == Placement.Objective.BREAKS ? new BreakPlacement(this, threads) : this;
        List<Integer> chosen = new PmuSearch(problem, objective, budget).choose(count);
        // A model of just these meters, as the map has it: that of all candidates lacks the priors of unmetered loads.
        List<Placement.Floors> floors = Workers.map(count + 1, threads, () -> this, (self, k) -> {
            PreparedModel own = modelWith(Set.copyOf(chosen.subList(0, k)));
            return BreakPlacement.withBreaks(summary(floorsAt(own, own.nominalFrame())), own);
        });
        List<Placement.Pmu> pmus = new ArrayList<>();
        List<Measurement> measurements = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            Candidate pmu = candidates.get(chosen.get(k));
            Placement.Floors after = floors.get(k + 1);
            pmus.add(new Placement.Pmu(pmu.element(), pmu.side(), pmu.bus(), after,
                    floors.get(k).of(objective) - after.of(objective)));
            meters.subList(pmu.from(), pmu.to()).forEach(meter -> measurements.add(meter.measurement()));
        }
        return new Placement(objective, floors.getFirst(), pmus, measurements);
    }

    /** Of the present meters and a set of candidates. */
    PreparedModel modelWith(Set<Integer> set) {
        return PreparedModel.of(grid, Stream.concat(meters.subList(0, present).stream(), set.stream().sorted()
                .map(candidates::get).flatMap(pmu -> meters.subList(pmu.from(), pmu.to()).stream())).toList());
    }

    /** The candidates on branches from the source on, then the others. */
    List<Integer> alongSupply() {
        return alongSupply;
    }

    /** The wires whose current a candidate reads. */
    List<Wire> wires(int candidate) {
        return candidates.get(candidate).port() instanceof Port.OfBranch end ? grid.wires(end.branch()) : List.of();
    }

    @Override
    public int candidates() {
        return candidates.size();
    }

    @Override
    public List<Placement.Floors> floors(List<Set<Integer>> sets) {
        return Workers.map(sets.size(), threads, () -> this, (self, k) -> summary(floorsUnder(sets.get(k))));
    }

    private static Placement.Floors summary(Map<Place, Double> floors) {
        double[] seen = floors.values().stream().mapToDouble(floor -> floor).filter(Double::isFinite).toArray();
        return new Placement.Floors(floors.size() - seen.length, Arrays.stream(seen).max().orElse(Double.NaN),
                Arrays.stream(seen).average().orElse(Double.NaN));
    }

    /** A fresh analysis each time, so that no figure depends on what a thread did before. */
    private Map<Place, Double> floorsUnder(Set<Integer> set) {
        double[] values = readings.clone();
        Arrays.fill(values, present, values.length, Double.NaN);
        set.stream().map(candidates::get)
                .forEach(pmu -> System.arraycopy(readings, pmu.from(), values, pmu.from(), pmu.to() - pmu.from()));
        return floorsAt(model, new Frame(0, values));
    }

    private Map<Place, Double> floorsAt(PreparedModel prepared, Frame frame) {
        Sensitivity sensitivity = new Sensitivity(prepared);
        boolean converged = sensitivity.linearise(frame) != Status.NOT_CONVERGED;
        Map<Place, Double> floors = new LinkedHashMap<>();
        for (Place place : sensitivity.places()) {
            int index = floors.size();
            floors.put(place, converged && !loadFlow.isInsulated(EarthLoops.buses(grid, sensitivity.fault(index))[0])
                    ? sensitivity.noiseFloor(index) : Double.NaN);
        }
        return floors;
    }

    @Override
    public List<Integer> atWorstPlaces(Set<Integer> set) {
        // NaN sorts above every number, so the blind places come first.
        return floorsUnder(set).entrySet().stream().sorted(Map.Entry.<Place, Double>comparingByValue().reversed())
                .flatMap(place -> at(place.getKey().element())).distinct().toList();
    }

    @Override
    public List<Integer> neighbours(int candidate) {
        return at(candidates.get(candidate).element()).flatMap(end -> at(candidates.get(end).bus())).toList();
    }

    private Stream<Integer> at(String element) {
        return candidatesAt.getOrDefault(element, List.of()).stream();
    }
}
