package org.openhif.estimation;

import org.openhif.grid.Grid;
import org.openhif.math.DisjointSets;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Phasors;
import org.openhif.metering.Rows;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.Observability;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the {@link Coverage} of a set of readings.
 *
 * <p>It factorises the <em>generic</em> problem: the same connections with admittances of one size, rows of unit norm
 * and no load. There a zero pivot is a lack of meters, never an effect of weights or impedances. A random null vector
 * shows what is left open. The residuals of random readings are zero at a critical meter and proportional within a
 * critical set.
 */
final class ObservabilityAnalysis {
    private static final double ZERO_PIVOT = 1e-10;
    private static final double ZERO = 1e-7;
    private static final int PROBES = 3;

    private final PreparedModel prepared;
    private final MeasurementModel model;
    private final Phasors generic;
    private final Targets targets;
    private final Gain gain;
    private final double[] noLoad;
    private final double[] slopes;
    private final double[] weights;
    private final SplittableRandom random = new SplittableRandom(1);

    /** The gain is used as a workspace, and must be factorised anew afterwards. */
    ObservabilityAnalysis(PreparedModel prepared, Targets targets, Gain gain) {
        this.prepared = prepared;
        this.targets = targets;
        this.gain = gain;
        model = prepared.model();
        generic = model.genericPhasors();
        Rows rows = model.rows();
        noLoad = Arrays.copyOf(model.layout().noLoadState(), model.phasors().length());
        generic.propagate(noLoad);
        double[] wanted = targets.values().clone();
        IntStream.range(0, model.meters().size()).filter(prepared::isRectangular).forEach(m -> {
            // A current takes its direction from the start. With no load it does not turn with the voltages.
            System.arraycopy(prepared.start(), rows.phasor(m), noLoad, rows.phasor(m), 2);
            wanted[m] = prepared.type(m) == MeasurementType.V ? wanted[m] : Double.NaN;
        });
        model.references().select(wanted);
        slopes = rows.newSlopes();
        weights = new double[rows.size()];
        rows.evaluate(noLoad, weights, slopes);
        rows.dropVoltageSlopes(slopes);
        for (int row = 0; row < weights.length; row++) {
            if (targets.isPaired(row)) {
                rows.project(row, model.isAngle(row) ? 0 : 1, model.isAngle(row) ? 1 : 0, noLoad, slopes);
            }
            double reach = rows.reach(row, generic, slopes, prepared.scales());
            boolean on = row < model.meters().size() ? targets.isOn(row) : !Double.isNaN(wanted[row]);
            weights[row] = !on ? 0 : reach > 0 ? 1 / (reach * reach) : 1;
        }
    }

    Coverage run() {
        gain.factorise(generic, slopes, weights, new BitSet(), ZERO_PIVOT, null);
        int meters = model.meters().size();
        int stateLength = model.phasors().stateLength();
        BitSet pins = gain.deficient();
        int redundant = (int) IntStream.range(prepared.model().firstConstraint(), weights.length)
                .filter(row -> targets.isOn(row) && gain.isRedundant(row)).count();
        int constraints = (int) IntStream.range(meters, weights.length).filter(targets::isOn).count() - redundant;
        int freeStates = Arrays.stream(model.layout().sizes()).sum() - constraints;
        int present = targets.present().cardinality();

        double[] moved = pins.isEmpty() ? new double[noLoad.length] : nullVector();
        BitSet open = openPhasors(moved);
        Areas areas = new Areas(model, moved, ZERO);
        BitSet held = (BitSet) pins.clone();
        // Pins alone would fix the rest of an open part wherever the readings then put it, or where they cannot.
        open.stream().filter(phasor -> phasor < stateLength).forEach(phasor -> held.set(phasor, phasor + 2));
        areas.pin(held, prepared.start());
        boolean voltageMissing = openIslandsWithoutVoltage(open);
        double[][] probes = Stream.generate(this::probe).limit(PROBES).toArray(double[][]::new);
        BitSet critical = new BitSet();
        IntStream.range(0, meters).filter(m -> targets.isOn(m) && length(probes, m) * Math.sqrt(1 / weights[m]) < ZERO)
                .forEach(critical::set);
        Grid grid = model.grid();
        Observability observability = new Observability(
                places(node -> grid.live(node) && open.get(model.layout().voltage(node))),
                places(node -> grid.exists(node) && !grid.live(node)), ids(critical.stream()),
                criticalSets(probes, critical), freeStates > 0 ? (double) present / freeStates : 0);
        BitSet blindFaults = blindFaults(probes);
        BitSet weakLoads = WeakLoads.find(prepared, targets.present(), held, open, gain);
        return new Coverage(held, open, weakLoads, critical, blindFaults, freeStates,
                Math.max(0, present - freeStates + pins.cardinality()), voltageMissing, areas, observability);
    }

    /** A random one, refined once against rounding. */
    private double[] nullVector() {
        double[] moved = gain.nullVector(() -> random.nextDouble(1, 2)).clone();
        double[] left = new double[weights.length];
        Arrays.setAll(left, row -> weights[row] > 0 ? model.rows().change(row, slopes, moved) : 0);
        gain.weigh(left, new double[left.length]);
        Vectors.add(-1, gain.change(), moved);
        return moved;
    }

    private BitSet openPhasors(double[] moved) {
        BitSet open = new BitSet();
        for (int phasor = 0; phasor < moved.length; phasor += 2) {
            open.set(phasor, Math.hypot(moved[phasor], moved[phasor + 1])
                    > ZERO * generic.reach(phasor, prepared.scales()));
        }
        return open;
    }

    /** Losses and shunts say a little about the voltage level, but too little to count. */
    private boolean openIslandsWithoutVoltage(BitSet open) {
        Grid grid = model.grid();
        BitSet without = new BitSet();
        without.set(0, grid.slackBuses().size());
        targets.present().stream().mapToObj(model.meters()::get)
                .filter(meter -> meter.measurement().type() == MeasurementType.V && meter.isLive(grid)
                        && meter.measurement().phase() != MeasuredPhase.N)
                .forEach(meter -> without.clear(grid.island(meter.bus())));
        IntStream.range(0, 3 * grid.buses().size())
                .filter(node -> grid.live(node) && without.get(grid.island(node / 3)))
                .forEach(node -> open.set(model.layout().voltage(node)));
        return !without.isEmpty();
    }

    /** The weighted residuals of random readings, refined once against rounding. */
    private double[] probe() {
        double[] residuals = new double[weights.length];
        Arrays.setAll(residuals, row -> row < model.meters().size() && weights[row] > 0
                ? random.nextGaussian() / Math.sqrt(weights[row]) : 0);
        double[] mu = new double[weights.length];
        gain.weigh(residuals, mu);
        Arrays.setAll(residuals, row -> residuals[row] - model.rows().change(row, slopes, gain.change()));
        gain.weigh(residuals, mu);
        return mu;
    }

    private static double length(double[][] probes, int row) {
        double sum = 0;
        for (double[] probe : probes) {
            sum += probe[row] * probe[row];
        }
        return Math.sqrt(sum);
    }

    private List<List<String>> criticalSets(double[][] probes, BitSet critical) {
        int[] checked = targets.present().stream().filter(m -> !critical.get(m)).toArray();
        double[][] directions = new double[PROBES][checked.length];
        // The first part of a direction is between 0 and 1, and goes into the upper half of a key.
        long[] keys = new long[checked.length];
        for (int k = 0; k < checked.length; k++) {
            double scale = Math.copySign(length(probes, checked[k]), probes[0][checked[k]]);
            for (int p = 0; p < PROBES; p++) {
                directions[p][k] = probes[p][checked[k]] / scale;
            }
            keys[k] = (long) (directions[0][k] * Integer.MAX_VALUE) << Integer.SIZE | k;
        }
        Arrays.sort(keys);
        DisjointSets sets = new DisjointSets(checked.length);
        BitSet joined = new BitSet();
        for (int k = 0; k < keys.length; k++) {
            int one = (int) keys[k];
            for (int l = k - 1; l >= 0 && (keys[k] - keys[l]) >> Integer.SIZE < ZERO * Integer.MAX_VALUE; l--) {
                int other = (int) keys[l];
                if (Math.abs(directions[1][one] - directions[1][other])
                        + Math.abs(directions[2][one] - directions[2][other]) < 2 * ZERO) {
                    sets.join(one, other);
                    joined.set(one);
                    joined.set(other);
                    break;
                }
            }
        }
        return joined.stream().boxed()
                .collect(Collectors.groupingBy(sets::find, LinkedHashMap::new, Collectors.toList()))
                .values().stream().map(set -> ids(set.stream().mapToInt(k -> checked[k]))).toList();
    }

    private BitSet blindFaults(double[][] probes) {
        Disturbances disturbances = model.disturbances();
        double[] entries = disturbances.newEntries();
        BitSet blind = new BitSet();
        for (int d = 0; d < disturbances.faults(); d++) {
            disturbances.direction(d, Disturbances.Shape.PLAIN, model.phasors(), noLoad, slopes, entries);
            double seen = 0;
            for (double[] probe : probes) {
                seen += Math.abs(disturbances.dot(d, entries, probe));
            }
            blind.set(d, seen <= ZERO * Math.sqrt(gain.gross(d, entries)));
        }
        return blind;
    }

    private List<String> ids(IntStream meters) {
        return meters.mapToObj(m -> prepared.measurement(m).id()).toList();
    }

    private List<Place> places(IntPredicate nodes) {
        Grid grid = model.grid();
        return IntStream.range(0, 3 * grid.buses().size())
                .filter(node -> !grid.buses().get(node / 3).internal() && nodes.test(node)).boxed()
                .flatMap(node -> grid.buses().get(node / 3).ids().stream()
                        .map(id -> grid.place(id, Phase.ALL.get(node % 3))))
                .toList();
    }
}
