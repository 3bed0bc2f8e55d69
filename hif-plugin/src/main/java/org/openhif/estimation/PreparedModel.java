package org.openhif.estimation;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.metering.MeasurementModel;
import org.openhif.metering.Meter;
import org.openhif.metering.Rows;
import org.openhif.metering.StateLayout;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** All that the frames of one grid and meter plan have in common. It is immutable, and shared between threads. */
public final class PreparedModel {
    public static final int NONE = -1;
    /** In SI units. Beyond it the weight of a reading would underflow. */
    private static final double LARGEST_REACH = 1e100;
    private static final int CACHED_COVERAGES = 16;

    private final MeasurementModel model;
    private final Map<RandomEffects.Scope, Sparsity> sparsities = new ConcurrentHashMap<>();
    /** By meter. They are asked for so often that the way through the meters' objects would show. */
    private final MeasurementType[] types;
    private final MeasuredPhase[] phases;
    private final double[] scales;
    private final double[] start;
    private final double[] nominal;
    private final int[] partners;
    private final double[] reaches;
    private final double[] outwardAngles;
    private final Map<BitSet, Coverage> coverages = new LinkedHashMap<>(CACHED_COVERAGES, 1, true);

    private PreparedModel(MeasurementModel model) {
        this.model = model;
        types = model.meters().stream().map(meter -> meter.measurement().type()).toArray(MeasurementType[]::new);
        phases = model.meters().stream().map(meter -> meter.measurement().phase()).toArray(MeasuredPhase[]::new);
        StateLayout layout = model.layout();
        scales = layout.scales();
        start = Arrays.copyOf(new LoadFlow(model.grid()).solve().map(layout::stateAt).orElseGet(layout::noLoadState),
                model.phasors().length());
        model.phasors().propagate(start);
        Rows rows = model.rows();
        nominal = new double[rows.size()];
        double[] slopes = rows.newSlopes();
        rows.evaluate(start, nominal, slopes);
        partners = pairUp(model);
        SupplyTree tree = new SupplyTree(model.grid());
        // Where a power is read too, it tells the direction.
        Set<List<Port>> bare = model.meters().stream().filter(meter -> meter.measurement().type() == MeasurementType.I)
                .map(Meter::ports).collect(Collectors.toCollection(HashSet::new));
        IntStream.range(0, bare.isEmpty() ? 0 : types.length).filter(m -> types[m].isPower())
                .forEach(m -> bare.remove(meters().get(m).ports()));
        outwardAngles = model.meters().stream()
                .mapToDouble(meter -> bare.contains(meter.ports()) ? outwardAngle(meter, tree) : Double.NaN).toArray();
        reaches = new double[rows.size()];
        for (int row = 0; row < reaches.length; row++) {
            if (row < meters().size() && isRectangular(row) && !type(row).isAngle()) {
                rows.project(row, 1, 0, start, slopes);
            }
            reaches[row] = model.isAngle(row) ? 1 : Math.max(1, rows.reach(row, model.phasors(), slopes, scales));
            if (row < meters().size() && !(reaches[row] < LARGEST_REACH)) {
                throw new InputException("The admittances at '" + measurement(row).element()
                        + "' are too large to compute with");
            }
        }
    }

    public static PreparedModel of(Grid grid, List<Meter> meters) {
        return new PreparedModel(new MeasurementModel(grid, meters));
    }

    private double outwardAngle(Meter meter, SupplyTree tree) {
        Optional<Phase> phase = meter.measurement().phase().single();
        if (meter.measurement().type() != MeasurementType.I || phase.isEmpty() || !meter.isLive(grid())
                || meter.ports().stream().anyMatch(port -> port instanceof Port.OfBranch end
                && tree.isLooped(end.branch()))) {
            return Double.NaN;
        }
        int slot = model.layout().voltage(Grid.node(meter.bus(), phase.get()));
        boolean towardsSource = meter.ports().stream()
                .anyMatch(port -> port instanceof Port.OfBranch end && tree.fedBus(end.branch()) == meter.bus());
        return slot < 0 ? Double.NaN : Math.atan2(start[slot + 1], start[slot]) + (towardsSource ? Math.PI : 0);
    }

    private static int[] pairUp(MeasurementModel model) {
        int[] partners = new int[model.meters().size()];
        Arrays.fill(partners, NONE);
        Map<List<Object>, Deque<Integer>> waiting = new HashMap<>();
        for (int m = 0; m < partners.length; m++) {
            MeasurementType type = model.meters().get(m).measurement().type();
            if (!type.isPower()) {
                int phasor = model.rows().phasor(m);
                Deque<Integer> others = waiting.get(List.<Object>of(phasor, !type.isAngle()));
                if (others == null || others.isEmpty()) {
                    waiting.computeIfAbsent(List.of(phasor, type.isAngle()), key -> new ArrayDeque<>(1)).add(m);
                } else {
                    partners[m] = others.remove();
                    partners[partners[m]] = m;
                }
            }
        }
        return partners;
    }

    public Grid grid() {
        return model.grid();
    }

    public List<Meter> meters() {
        return model.meters();
    }

    public MeasurementModel model() {
        return model;
    }

    public Measurement measurement(int meter) {
        return meters().get(meter).measurement();
    }

    public MeasurementType type(int meter) {
        return types[meter];
    }

    public boolean isCurrent(int meter) {
        return type(meter) == MeasurementType.I || type(meter) == MeasurementType.IA;
    }

    /** Whether a meter reads the neutral displacement or a residual current. */
    public boolean isResidual(int meter) {
        return phases[meter] == MeasuredPhase.N;
    }

    /** Whether a meter's phasor may be near zero when all is well, so that its polar form is of no use. */
    public boolean isRectangular(int meter) {
        return isCurrent(meter) || isResidual(meter);
    }

    /** The other half of a phasor's magnitude or angle, else {@link #NONE}. */
    public int partner(int meter) {
        return partners[meter];
    }

    /** What the meters read at the network file's own load flow, or at no load if that has no solution. */
    public Frame nominalFrame() {
        return new Frame(0, IntStream.range(0, meters().size())
                .mapToDouble(m -> nominal[m] / Meter.unit(type(m))).toArray());
    }

    /** What a row reads in the {@link #nominalFrame}, in SI units. */
    public double nominal(int row) {
        return nominal[row];
    }

    /** Of the current that a resistance beyond a meter of one phase's current would draw, in radians; else NaN. */
    double outwardAngle(int meter) {
        return outwardAngles[meter];
    }

    /** The share of the voltage that a line takes at the network file's load flow; 0 for other branches. */
    public double nominalDrop(int branch) {
        List<Branch.Terminal> ends = grid().branches().get(branch).terminals();
        return grid().wires(branch).stream().mapToDouble(wire -> {
            int from = model.layout().voltage(Grid.node(ends.getFirst().bus(), wire.phase()));
            int to = model.layout().voltage(Grid.node(ends.getLast().bus(), wire.phase()));
            return from < 0 || to < 0 ? 0
                    : Math.hypot(start[from] - start[to], start[from + 1] - start[to + 1]) / scales[from];
        }).min().orElse(0);
    }

    /** The phasors from which every independent frame is solved. */
    double[] start() {
        return start;
    }

    double[] scales() {
        return scales;
    }

    /** How far a row moves when each unknown moves by one per unit. */
    double reach(int row) {
        return reaches[row];
    }

    Sparsity sparsity() {
        return sparsity(RandomEffects.Scope.NONE);
    }

    /** Analysed when it is first needed. */
    Sparsity sparsity(RandomEffects.Scope scope) {
        boolean clockless = model.disturbances().firstClock() == model.disturbances().size();
        return sparsities.computeIfAbsent(scope == RandomEffects.Scope.CLOCKS && clockless ? RandomEffects.Scope.NONE
                : scope, key -> new Sparsity(model, key));
    }

    /** What a set of readings determines. The latest sets are remembered. */
    Coverage coverage(BitSet present, Supplier<Coverage> analysis) {
        Coverage coverage;
        synchronized (coverages) {
            coverage = coverages.get(present);
        }
        if (coverage == null) {
            coverage = analysis.get();
            synchronized (coverages) {
                coverages.put(present, coverage);
                if (coverages.size() > CACHED_COVERAGES) {
                    coverages.remove(coverages.keySet().iterator().next());
                }
            }
        }
        return coverage;
    }
}
