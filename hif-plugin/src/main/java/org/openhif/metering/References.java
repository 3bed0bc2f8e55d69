package org.openhif.metering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

/**
 * The conventions that fix what the readings of a frame leave open, as rows that are switched on when needed.
 *
 * <p>An island without an angle reading has its slack bus held at 0, -120 and 120 degrees. If only some phases have
 * one, the others are held 120 degrees from a phase that has. An unearthed zone without a phase-to-earth voltage
 * reading has no zero-sequence voltage at its first bus.
 */
public final class References {
    private final List<Angle> angles = new ArrayList<>();
    private final List<Earth> earths = new ArrayList<>();
    /** For each island, its meters of an angle. */
    private final List<List<Integer>> angleMeters = new ArrayList<>();
    private final List<Meter> meters;

    /** The angle of a phase, less that of a base phase if there is one. */
    private record Angle(int row, int island, Phase phase, @Nullable Phase base) {
    }

    private record Earth(int row, int[] voltageMeters) {
    }

    References(Grid grid, List<Meter> meters) {
        this.meters = meters;
        grid.slackBuses().forEach(bus -> angleMeters.add(new ArrayList<>()));
        for (int m = 0; m < meters.size(); m++) {
            Meter meter = meters.get(m);
            if (meter.measurement().type().isAngle() && meter.isLive(grid)) {
                angleMeters.get(grid.island(meter.bus())).add(m);
            }
        }
    }

    /** Adds the soft rows of the unearthed zones. */
    void addEarths(Grid grid, Circuit circuit, Rows.Builder rows) {
        Map<Integer, List<Integer>> toEarth = IntStream.range(0, meters.size()).boxed()
                .filter(m -> meters.get(m).measurement().type() == MeasurementType.V
                        && (meters.get(m).measurement().phase().single().isPresent()
                        || meters.get(m).measurement().phase() == MeasuredPhase.N))
                .collect(Collectors.groupingBy(m -> meters.get(m).bus()));
        for (List<Integer> zone : grid.unearthedZones()) {
            earths.add(new Earth(rows.size(), zone.stream()
                    .flatMap(bus -> toEarth.getOrDefault(bus, List.of()).stream())
                    .mapToInt(Integer::intValue).toArray()));
            int bus = zone.stream().max(Comparator.comparingLong(
                    b -> IntStream.range(3 * b, 3 * b + 3).filter(grid::live).count())).orElseThrow();
            for (Complex part : List.of(Complex.ONE, Complex.I)) {
                rows.row(Rows.Kind.LINEAR);
                Phase.ALL.forEach(phase -> rows.term(circuit.voltage(Grid.node(bus, phase)), part));
            }
        }
    }

    /** Adds the exact rows of one island's slack bus. */
    void addAngles(Grid grid, int island, Circuit circuit, Rows.Builder rows) {
        int bus = grid.slackBuses().get(island);
        List<Phase> phases = Phase.ALL.stream().filter(phase -> grid.live(Grid.node(bus, phase))).toList();
        for (Phase phase : phases) {
            angles.add(new Angle(rows.size(), island, phase, null));
            rows.row(Rows.Kind.ANGLE).term(circuit.voltage(Grid.node(bus, phase)), Complex.ONE);
            for (Phase base : angleMeters.get(island).isEmpty() ? List.<Phase>of() : phases) {
                if (base.compareTo(phase) < 0) {
                    angles.add(new Angle(rows.size(), island, phase, base));
                    rows.row(Rows.Kind.ANGLE).term(circuit.voltage(Grid.node(bus, phase)), Complex.ONE)
                            .term(circuit.voltage(Grid.node(bus, base)), Complex.ONE.negate());
                }
            }
        }
    }

    /** The meters of an angle on each island. */
    public List<List<Integer>> angleMeters() {
        return angleMeters;
    }

    /** Sets the targets of the reference rows, NaN where off, given those of the meters in the same array. */
    public void select(double[] targets) {
        int[] read = new int[angleMeters.size()];
        for (int island = 0; island < read.length; island++) {
            for (int m : angleMeters.get(island)) {
                // A reading of several phases stands for the first of them.
                Phase first = meters.get(m).measurement().phase().conductors().getFirst();
                read[island] |= Double.isNaN(targets[m]) ? 0 : 1 << first.ordinal();
            }
        }
        for (Angle angle : angles) {
            int phases = read[angle.island()];
            Phase base = angle.base();
            boolean on = base == null ? phases == 0
                    : ties(phases, base, angle.phase()) || ties(phases, angle.phase(), base);
            targets[angle.row()] = on ? angle.phase().angle() - (base == null ? 0 : base.angle()) : Double.NaN;
        }
        for (Earth earth : earths) {
            boolean on = Arrays.stream(earth.voltageMeters()).allMatch(m -> Double.isNaN(targets[m]));
            Arrays.fill(targets, earth.row(), earth.row() + 2, on ? 0 : Double.NaN);
        }
    }

    /** Whether a phase without a reading is tied to the anchor, which is the first phase with one. */
    private static boolean ties(int phasesRead, Phase anchor, Phase phase) {
        return Integer.numberOfTrailingZeros(phasesRead) == anchor.ordinal()
                && (phasesRead & 1 << phase.ordinal()) == 0;
    }
}
