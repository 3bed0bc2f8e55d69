package org.openhif.estimation;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Readings made from earlier estimates, which raise the redundancy of consecutive frames to a target.
 *
 * <p>The model is extended by a candidate for each bus voltage and for P and Q of each bus and branch. A candidate
 * remembers its value in the last clean estimate from real meters alone, so synthetic readings never feed themselves.
 */
public final class SyntheticMeasurements {
    /** The share of its value by which a reading is taken to drift from one frame to the next. */
    private static final double DRIFT = 0.01;

    private final PreparedModel extended;
    private final double targetRedundancy;
    private final int real;
    private final double[] values;
    private final double[] variances;
    private final long[] ages;
    private final double[] sigmas;
    private final double[] latestValues;
    private final double[] latestVariances;

    /** With a target of 0 it adds nothing. */
    public SyntheticMeasurements(PreparedModel prepared, double targetRedundancy) {
        this.targetRedundancy = targetRedundancy;
        real = prepared.meters().size();
        List<Meter> meters = new ArrayList<>(prepared.meters());
        Grid grid = prepared.grid();
        for (int node = 0; targetRedundancy > 0 && node < 3 * grid.buses().size(); node++) {
            if (grid.live(node) && !grid.buses().get(node / 3).internal()) {
                addCandidates(grid, node / 3, Phase.ALL.get(node % 3), meters);
            }
        }
        extended = meters.size() == real ? prepared : PreparedModel.of(grid, meters);
        values = new double[meters.size()];
        Arrays.fill(values, Double.NaN);
        variances = new double[values.length];
        ages = new long[values.length];
        sigmas = new double[values.length];
        latestValues = values.clone();
        latestVariances = new double[values.length];
    }

    private static void addCandidates(Grid grid, int bus, Phase phase, List<Meter> meters) {
        MeasuredPhase measured = grid.balanced() ? MeasuredPhase.ALL : MeasuredPhase.of(phase);
        String name = grid.buses().get(bus).id();
        List<Port> injections = grid.ports(bus).stream().filter(Port.OfInjection.class::isInstance).toList();
        for (MeasurementType type : List.of(MeasurementType.P, MeasurementType.Q)) {
            if (!injections.isEmpty()) {
                meters.add(new Meter(candidate(name, 0, measured, type), bus, injections));
            }
            for (Port port : grid.ports(bus)) {
                if (port instanceof Port.OfBranch(int index, int terminal)) {
                    Branch branch = grid.branches().get(index);
                    int side = branch.terminals().get(terminal).side();
                    if (side > 0 && IntStream.range(0, branch.paths())
                            .anyMatch(path -> branch.carries(path, 3 * terminal + phase.ordinal()))) {
                        meters.add(new Meter(candidate(branch.id(), side, measured, type), bus, List.of(port)));
                    }
                }
            }
        }
        meters.add(new Meter(candidate(name, 0, measured, MeasurementType.V), bus, List.of()));
    }

    private static Measurement candidate(String element, int side, MeasuredPhase phase, MeasurementType type) {
        String id = "synthetic:" + type + ":" + element + (side > 0 ? ":" + side : "")
                + (phase == MeasuredPhase.ALL ? "" : ":" + phase);
        return new Measurement(id, element, side, phase, type, 0, 100 * DRIFT, Double.NaN, Origin.SYNTHETIC);
    }

    /** The real meters, followed by the candidates. */
    public PreparedModel model() {
        return extended;
    }

    /**
     * The next frame with synthetic readings added, as a frame of {@link #model()}.
     *
     * @param fit a workspace on that model
     */
    public double[] supplement(double[] readings, LeastSquares fit, int maxIterations) {
        if (values.length == real) {
            return readings;
        }
        double[] frame = Arrays.copyOf(readings, readings.length + values.length - real);
        Arrays.fill(frame, readings.length, frame.length, Double.NaN);
        Arrays.setAll(ages, m -> ages[m] + 1);
        Arrays.fill(latestValues, Double.NaN);
        fit.begin(frame);
        if (fit.solve(maxIterations)) {
            fit.gain().invert();
            for (int m = real; m < values.length; m++) {
                latestValues[m] = isOpen(m, fit.coverage()) ? Double.NaN : fit.value(m);
                latestVariances[m] = Math.max(0, fit.gain().variance(m));
            }
            addTo(frame, fit);
        }
        return frame;
    }

    /** First where the frame is unobservable, then at critical meters and sets, then by descending VI. */
    private void addTo(double[] frame, LeastSquares fit) {
        Coverage coverage = fit.coverage();
        double[] need = new Residuals(fit).vulnerabilities();
        Arrays.setAll(need, bus -> Double.isNaN(need[bus]) ? 1 : need[bus]);
        Set<String> weak = new HashSet<>(coverage.observability().criticalMeasurements());
        coverage.observability().criticalSets().forEach(weak::addAll);
        extended.meters().stream()
                .filter(meter -> meter.bus() != Meter.DISCONNECTED && weak.contains(meter.measurement().id()))
                .mapToInt(Meter::bus).distinct().forEach(bus -> need[bus]++);
        long wanted = (long) Math.ceil(targetRedundancy * coverage.freeStates())
                - fit.targets().present().cardinality();
        IntStream.range(real, values.length).filter(m -> !Double.isNaN(values[m])).boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(m -> !isOpen(m, coverage))
                        .thenComparingDouble(m -> -need[extended.meters().get(m).bus()]))
                .limit(Math.max(0, wanted))
                .forEach(m -> {
                    frame[m] = values[m] / Meter.unit(extended.type(m));
                    sigmas[m] = Math.sqrt(variances[m] + Math.pow(DRIFT * values[m], 2) * (double) ages[m]);
                });
    }

    private boolean isOpen(int candidate, Coverage coverage) {
        return extended.model().rows().phasors(candidate).anyMatch(coverage.openPhasors()::get);
    }

    /** The deviations of a frame, given those of its real meters. */
    public IntToDoubleFunction sigmas(IntToDoubleFunction ofRealMeters) {
        return m -> m < real ? ofRealMeters.applyAsDouble(m) : sigmas[m];
    }

    /** The ids of the synthetic readings in a frame. */
    public List<String> ids(double[] frame) {
        return IntStream.range(real, frame.length).filter(m -> !Double.isNaN(frame[m]))
                .mapToObj(m -> extended.measurement(m).id()).toList();
    }

    /** Takes the last frame, which proved clean, as the source of later synthetic readings. */
    public void remember() {
        for (int m = real; m < values.length; m++) {
            if (!Double.isNaN(latestValues[m])) {
                values[m] = latestValues[m];
                variances[m] = latestVariances[m];
                ages[m] = 0;
            }
        }
    }
}
