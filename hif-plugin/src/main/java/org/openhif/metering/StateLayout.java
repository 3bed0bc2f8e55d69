package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.math.IntList;
import org.openhif.math.SparsePattern;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The unknowns of the estimate, in blocks of up to three phasors: the live voltages of each bus, the series currents of
 * each stiff branch, the currents of injections that are metered apart from others on their bus, and the common voltage
 * of the windings at each coil or resistor.
 */
public final class StateLayout {
    /** VA that sets the scale of a current: this power over the voltage. */
    static final double POWER_SCALE = 1e9;
    static final int NONE = -1;
    /**
     * A branch whose short-circuit power is over so many usual loads, and over {@link #POWER_SCALE}, is stiff: its
     * current is an unknown of its own, since a difference of voltages would lose it in rounding. Being powers, these
     * bounds are the same on every base of voltage.
     */
    private static final double STIFF = 1e4;
    /** In per unit: the least drop of voltage that a meter could show. */
    private static final double LEAST_DROP = 3e-5;
    /** In per unit: the drop on the weakest branch that stands for a usual load where the file has none. */
    private static final double USUAL_DROP = 0.01;

    private final Grid grid;
    private final double usualLoad;
    private final IntList sizes = new IntList();
    private final List<Double> blockScales = new ArrayList<>();
    private final int[] voltages;
    private final int[] seriesCurrents;
    private final int[] starVoltages;
    private final List<InjectionGroups> groups = new ArrayList<>();
    private final Map<Integer, Integer> groupCurrents = new HashMap<>();

    StateLayout(Grid grid, List<Meter> meters) {
        this.grid = grid;
        double filed = Priors.usualLoad(grid);
        usualLoad = filed > 0 ? filed : USUAL_DROP * grid.branches().stream().mapToDouble(this::shortCircuitPower)
                .filter(power -> power > 0 && Double.isFinite(power)).min().orElse(0);
        Map<Integer, Set<List<Port>>> watchers = new HashMap<>();
        for (Meter meter : meters) {
            for (Port port : meter.ports()) {
                if (port instanceof Port.OfInjection(int injection)) {
                    watchers.computeIfAbsent(injection, key -> new HashSet<>()).add(meter.ports());
                }
            }
        }
        voltages = new int[3 * grid.buses().size()];
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            int[] live = IntStream.range(3 * bus, 3 * bus + 3).filter(grid::live).toArray();
            Arrays.fill(voltages, 3 * bus, 3 * bus + 3, NONE);
            int first = block(live.length, nominalVoltage(bus));
            for (int k = 0; k < live.length; k++) {
                voltages[live[k]] = first + 2 * k;
            }
            groups.add(InjectionGroups.of(grid, bus, watchers));
            for (InjectionGroups.Group group : groups.getLast().explicit()) {
                groupCurrents.put(group.injections().getFirst(),
                        block(group.basis().size(), POWER_SCALE / nominalVoltage(bus)));
            }
        }
        seriesCurrents = grid.branches().stream()
                .mapToInt(branch -> stiff(branch) ? block(branch.paths(), POWER_SCALE / drive(branch, 0)) : NONE)
                .toArray();
        starVoltages = grid.branches().stream().mapToInt(branch -> branch.hasStarPointImpedance() && !stiff(branch)
                ? block(1, drive(branch, 0)) : NONE).toArray();
    }

    private int block(int phasors, double scale) {
        if (phasors == 0) {
            return NONE;
        }
        if (2 * phasors > SparsePattern.WIDTH) {
            throw new IllegalArgumentException("A block holds three phasors, not " + phasors);
        }
        sizes.add(2 * phasors);
        blockScales.add(scale);
        return SparsePattern.WIDTH * (sizes.size() - 1);
    }

    private boolean stiff(Branch branch) {
        return shortCircuitPower(branch) > Math.max(POWER_SCALE, STIFF * usualLoad);
    }

    /** Whether a usual load makes a drop across a branch that a meter could show. */
    boolean hasDrop(Branch branch) {
        return usualLoad > LEAST_DROP * shortCircuitPower(branch);
    }

    /** In VA, of its strongest series path with the nominal voltage across it. */
    private double shortCircuitPower(Branch branch) {
        return IntStream.range(0, branch.paths()).mapToDouble(path -> Math.pow(drive(branch, path), 2) / 2
                / Math.hypot(branch.impedance().getReal(path, path), branch.impedance().getImag(path, path)))
                .max().orElse(0);
    }

    /** The size of the voltage that drives a series path, in V: the norm of its row of T at nominal voltages. */
    double drive(Branch branch, int path) {
        double sum = 0;
        for (int c = 0; c < branch.conductors(); c++) {
            double part = branch.incidence(path, c).abs() * nominalVoltage(branch.node(c) / 3);
            sum += part * part;
        }
        return Math.sqrt(sum);
    }

    private double nominalVoltage(int bus) {
        return grid.buses().get(bus).nominalVoltage();
    }

    /** The number of real unknowns in each block. */
    public int[] sizes() {
        return sizes.toArray();
    }

    public int length() {
        return SparsePattern.WIDTH * sizes.size();
    }

    /** For each slot, the value that counts as one per unit, in V or A. */
    public double[] scales() {
        return IntStream.range(0, length()).mapToDouble(slot -> blockScales.get(slot / SparsePattern.WIDTH)).toArray();
    }

    /** The slot of a node's voltage, or a negative number if the node is dead. */
    public int voltage(int node) {
        return voltages[node];
    }

    /** The slot of a stiff branch's first series current, else {@link #NONE}. */
    int seriesCurrent(int branch) {
        return seriesCurrents[branch];
    }

    /** The slot of the common voltage of a transformer's windings, else {@link #NONE}. */
    int starVoltage(int branch) {
        return starVoltages[branch];
    }

    InjectionGroups groups(int bus) {
        return groups.get(bus);
    }

    int groupCurrent(InjectionGroups.Group group) {
        return groupCurrents.getOrDefault(group.injections().getFirst(), NONE);
    }

    /** The state with no load. */
    public double[] noLoadState() {
        double[] state = new double[length()];
        for (int node = 0; node < voltages.length; node++) {
            if (voltages[node] != NONE) {
                set(state, voltages[node], grid.noLoadVoltage(node));
            }
        }
        return state;
    }

    /** The state of a solved grid. */
    public double[] stateAt(OperatingPoint point) {
        double[] state = new double[length()];
        for (int node = 0; node < voltages.length; node++) {
            if (voltages[node] != NONE) {
                set(state, voltages[node], point.voltage(node / 3, Phase.ALL.get(node % 3)));
            }
        }
        for (int b = 0; b < seriesCurrents.length; b++) {
            Branch branch = grid.branches().get(b);
            for (int path = 0; seriesCurrents[b] != NONE && path < branch.paths(); path++) {
                // The terminal currents projected on the path: exact for a line, and near enough for a start.
                Complex sum = Complex.ZERO;
                double norm = 0;
                for (int c = 0; c < branch.conductors(); c++) {
                    if (branch.carries(path, c)) {
                        Complex current = point.current(new Port.OfBranch(b, c / 3), Phase.ALL.get(c % 3));
                        sum = sum.add(branch.incidence(path, c).multiply(current));
                        norm += Math.pow(branch.incidence(path, c).abs(), 2);
                    }
                }
                set(state, seriesCurrents[b] + 2 * path, sum.divide(norm));
            }
        }
        groups.stream().flatMap(bus -> bus.explicit().stream()).forEach(group -> {
            for (int k = 0; k < group.basis().size(); k++) {
                Complex sum = Complex.ZERO;
                for (int injection : group.injections()) {
                    for (Phase phase : Phase.ALL) {
                        double share = group.basis().get(k)[phase.ordinal()];
                        sum = share == 0 ? sum
                                : sum.add(point.current(new Port.OfInjection(injection), phase).multiply(share));
                    }
                }
                set(state, groupCurrent(group) + 2 * k, sum);
            }
        });
        return state;
    }

    private static void set(double[] state, int slot, Complex value) {
        state[slot] = value.getReal();
        state[slot + 1] = value.getImaginary();
    }
}
