package org.openhif.metering;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;

/**
 * What is known without a meter, as soft rows: two for each phasor.
 *
 * <p>A load draws its current in the network file, give or take a few times its rating. Without that, free injections
 * could explain any voltage between the meters. A fit uses these rows where its readings leave the current open,
 * or tell little more of it.
 *
 * <p>The three windings of a star are nearly equal. Their small common voltage drives the coil or resistor too, and a
 * tuned coil magnifies it in the neutral displacement.
 */
public final class Priors {
    /** The standard deviation of an unmetered load, in ratings. One that is metered in part has one. */
    private static final double RATINGS = 3;
    /** That of the windings' common voltage, as a share of the phase voltage. */
    private static final double UNEQUAL_WINDINGS = 0.002;

    private final int first;
    private final int firstOfLoads;
    private final double[] deviations;
    /** By pair of rows, the meters on its load. */
    private final List<List<Integer>> loadMeters;
    private final BitSet coils = new BitSet();

    Priors(Grid grid, List<Meter> meters, StateLayout layout, Circuit circuit, Rows.Builder rows) {
        Map<Integer, Double> byPhasor = new LinkedHashMap<>();
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            if (layout.starVoltage(branch) != StateLayout.NONE) {
                int row = rows.size() + 2 * byPhasor.size();
                coils.set(row, row + 2, grid.branches().get(branch).hasCoil());
                byPhasor.put(layout.starVoltage(branch),
                        UNEQUAL_WINDINGS * layout.drive(grid.branches().get(branch), 0) / Math.sqrt(2));
            }
        }
        first = rows.size();
        firstOfLoads = first + 2 * byPhasor.size();
        Map<Integer, List<Integer>> metersByPhasor = new HashMap<>();
        byPhasor.putAll(ratings(grid, meters, circuit, metersByPhasor));
        loadMeters = byPhasor.keySet().stream().map(phasor -> metersByPhasor.getOrDefault(phasor, List.of())).toList();
        byPhasor.keySet().forEach(phasor -> rows.row(Rows.Kind.LINEAR).term(phasor, Complex.ONE)
                .row(Rows.Kind.LINEAR).term(phasor, Complex.I));
        deviations = byPhasor.values().stream().flatMapToDouble(both -> DoubleStream.of(both, both)).toArray();
    }

    /** In A, by the current of each conductor of the loads that are not metered in full, or not in every frame. */
    private static Map<Integer, Double> ratings(Grid grid, List<Meter> meters, Circuit circuit,
                                                Map<Integer, List<Integer>> metersByPhasor) {
        Map<Port, List<Integer>> byPort = new HashMap<>();
        IntStream.range(0, meters.size()).forEach(m -> meters.get(m).ports()
                .forEach(port -> byPort.computeIfAbsent(port, key -> new ArrayList<>()).add(m)));
        // A load that the file has at little or nothing may be as large as the others.
        double usual = usualLoad(grid);
        Map<Integer, Double> ratings = new LinkedHashMap<>();
        for (int index = 0; index < grid.injections().size(); index++) {
            Injection injection = grid.injections().get(index);
            Port port = new Port.OfInjection(index);
            double power = injection.legs().stream().mapToDouble(leg -> leg.power().abs()).reduce(usual, Math::max);
            List<Integer> own = byPort.getOrDefault(port, List.of());
            Set<MeasurementType> read = own.stream().map(m -> meters.get(m).measurement())
                    .filter(meter -> !meter.reporting().isStated()).map(Measurement::type).collect(Collectors.toSet());
            double amperes = isBounded(injection) && !isWhole(read) && power > 0
                    ? power / grid.buses().get(injection.bus()).nominalVoltage() : Double.POSITIVE_INFINITY;
            injection.legs().stream().flatMap(leg -> Stream.concat(Stream.of(leg.from()), Stream.ofNullable(leg.to())))
                    .distinct().filter(phase -> grid.live(Grid.node(injection.bus(), phase)))
                    .map(phase -> circuit.current(port, phase)).forEach(phasor -> {
                        ratings.merge(phasor, amperes, Double::sum);
                        metersByPhasor.computeIfAbsent(phasor, key -> new ArrayList<>()).addAll(own);
                    });
        }
        ratings.values().removeIf(rating -> rating.isInfinite());
        return ratings;
    }

    /** The mean power of the loads' legs, in VA; 0 if the network file has none. */
    static double usualLoad(Grid grid) {
        return grid.injections().stream().filter(Priors::isBounded).flatMap(load -> load.legs().stream())
                .mapToDouble(leg -> leg.power().abs()).average().orElse(0);
    }

    /** Whether readings of these types give a load's current. */
    public static boolean isWhole(Set<MeasurementType> types) {
        return types.containsAll(List.of(MeasurementType.P, MeasurementType.Q))
                || types.containsAll(List.of(MeasurementType.I, MeasurementType.IA));
    }

    /** A source or a regulator delivers whatever the network asks of it. */
    private static boolean isBounded(Injection injection) {
        return !injection.source() && !(injection.targetVoltage() > 0);
    }

    public IntStream ofLoads() {
        return IntStream.range(firstOfLoads, first + deviations.length);
    }

    /** The rows of the star points that are more coil than resistor. */
    public IntStream ofCoils() {
        return coils.stream();
    }

    public IntStream ofStarPoints() {
        return IntStream.range(first, firstOfLoads);
    }

    public boolean isOfStarPoint(int row) {
        return row >= first && row < firstOfLoads;
    }

    public boolean has(int row) {
        return row >= first && row < first + deviations.length;
    }

    public List<Integer> metersOfLoad(int row) {
        return loadMeters.get((row - first) / 2);
    }

    /** Whether a row is of a load that has a reading, given the meters that have one. */
    public boolean isOfMeteredLoad(int row, IntPredicate present) {
        return metersOfLoad(row).stream().anyMatch(present::test);
    }

    /** Of one of its rows, in A or V, given the meters that have a reading. */
    public double deviation(int row, IntPredicate present) {
        return deviations[row - first] * (isOfStarPoint(row) || isOfMeteredLoad(row, present) ? 1 : RATINGS);
    }
}
