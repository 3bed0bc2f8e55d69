package org.openhif.planning;

import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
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
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the terminals at which new PMUs lower the noise floors most, at the network's own loads. */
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

    /**
     * A PMU's precision, as standard deviations.
     *
     * @param percent of a magnitude
     * @param degrees of an angle
     */
    public record Precision(double percent, double degrees) {
    }

    /** Its meters are those from one index up to another. */
    private record Candidate(String element, int side, String bus, int from, int to) {
    }

    public PmuPlacement(Grid grid, List<Meter> plan, Precision precision, int threads) {
        this.grid = grid;
        this.threads = threads;
        meters = new ArrayList<>(plan);
        present = plan.size();
        OperatingPoint point = new LoadFlow(grid).solve()
                .orElseThrow(() -> new InputException("PMUs cannot be placed: the load flow does not converge"));
        Set<String> taken = plan.stream().map(meter -> meter.measurement().id()).collect(Collectors.toSet());
        IntStream.range(0, grid.buses().size())
                .filter(bus -> grid.buses().get(bus).physical() || grid.buses().get(bus).internal())
                .mapToObj(grid::ports).flatMap(List::stream)
                .forEach(port -> offer(MeterSite.of(grid, port), precision, point, taken));
        model = PreparedModel.of(grid, meters);
        readings = model.nominalFrame().values();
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
            candidates.add(new Candidate(terminal.element(), terminal.side(), bus.id(), meters.size(),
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
        PmuSearch search = new PmuSearch(this, objective, budget);
        List<Integer> chosen = search.choose(count);
        List<Placement.Pmu> pmus = new ArrayList<>();
        List<Measurement> measurements = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            Candidate pmu = candidates.get(chosen.get(k));
            Placement.Floors after = search.floors(chosen.subList(0, k + 1));
            pmus.add(new Placement.Pmu(pmu.element(), pmu.side(), pmu.bus(), after,
                    search.floors(chosen.subList(0, k)).of(objective) - after.of(objective)));
            meters.subList(pmu.from(), pmu.to()).forEach(meter -> measurements.add(meter.measurement()));
        }
        return new Placement(objective, search.floors(List.of()), pmus, measurements);
    }

    @Override
    public int candidates() {
        return candidates.size();
    }

    @Override
    public List<Placement.Floors> floors(List<Set<Integer>> sets) {
        return Workers.map(sets.size(), threads, () -> this, (self, k) -> {
            Collection<Double> floors = floorsUnder(sets.get(k)).values();
            double[] seen = floors.stream().mapToDouble(floor -> floor).filter(Double::isFinite).toArray();
            return new Placement.Floors(floors.size() - seen.length, Arrays.stream(seen).max().orElse(Double.NaN),
                    Arrays.stream(seen).average().orElse(Double.NaN));
        });
    }

    /** A fresh analysis each time, so that no figure depends on what a thread did before. */
    private Map<Place, Double> floorsUnder(Set<Integer> set) {
        double[] values = readings.clone();
        Arrays.fill(values, present, values.length, Double.NaN);
        set.stream().map(candidates::get)
                .forEach(pmu -> System.arraycopy(readings, pmu.from(), values, pmu.from(), pmu.to() - pmu.from()));
        Sensitivity sensitivity = new Sensitivity(model);
        boolean converged = sensitivity.linearise(new Frame(0, values)) != Status.NOT_CONVERGED;
        Map<Place, Double> floors = new LinkedHashMap<>();
        for (Place place : sensitivity.places()) {
            floors.put(place, converged ? sensitivity.noiseFloor(floors.size()) : Double.NaN);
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
