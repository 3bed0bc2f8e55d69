package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.math.IntList;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Ohm's and Kirchhoff's laws for a grid: which phasor is which voltage or current, and which must be zero. */
final class Circuit {
    private final Grid grid;
    private final StateLayout layout;
    private final PhasorsBuilder phasors;
    private final List<Parameter> parameters = new ArrayList<>();
    private final int[][] terminalCurrents;
    /** The current that the branches leave at each node for its injections. */
    private final int[] netCurrents;
    /** For each injection the currents of its whole group. */
    private final int[][] groupCurrents;
    private final BitSet merged = new BitSet();
    private final IntList constraints = new IntList();

    Circuit(Grid grid, StateLayout layout, PhasorsBuilder phasors) {
        this.grid = grid;
        this.layout = layout;
        this.phasors = phasors;
        terminalCurrents = new int[grid.branches().size()][];
        netCurrents = new int[3 * grid.buses().size()];
        groupCurrents = new int[grid.injections().size()][];
        SplittableRandom random = new SplittableRandom(1);
        for (int branch = 0; branch < terminalCurrents.length; branch++) {
            addBranch(branch, random);
        }
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            addBus(bus);
        }
    }

    private void addBranch(int index, SplittableRandom random) {
        Branch branch = grid.branches().get(index);
        boolean transformer = branch.kind() == Branch.Kind.TRANSFORMER && branch.paths() > 0;
        int ratio = transformer ? parameter(index, Parameter.Kind.RATIO) : Phasors.FIXED;
        int[] shunts = shuntParameters(index);
        int toEarth = branch.kind() == Branch.Kind.LINE && Arrays.stream(shunts).anyMatch(one -> one != Phasors.FIXED)
                ? parameter(index, Parameter.Kind.EARTH_ADMITTANCE) : Phasors.FIXED;
        Complex core = transformer ? ratedAdmittance(branch) : Complex.ZERO;
        int magnetising = core.abs() > 0 ? parameter(index, Parameter.Kind.MAGNETISING) : Phasors.FIXED;
        Complex[] matches = IntStream.range(0, branch.paths()).mapToObj(path -> match(branch, path))
                .toArray(Complex[]::new);
        int[] drives = new int[branch.paths()];
        for (int path = 0; path < drives.length; path++) {
            drives[path] = phasors.begin();
            for (int c = 0; c < branch.conductors(); c++) {
                Complex turns = branch.incidence(path, c);
                phasors.add(voltage(branch.node(c)), turns, c < 3 ? turns.multiply(matches[path]) : turns,
                        c < 3 ? ratio : Phasors.FIXED);
            }
            if (layout.starVoltage(index) != StateLayout.NONE) {
                phasors.add(layout.starVoltage(index), Complex.ONE);
            }
        }
        int[] series = layout.seriesCurrent(index) == StateLayout.NONE
                ? currentsByAdmittance(index, drives, random) : currentsByConstraint(index, drives, random);
        terminalCurrents[index] = new int[branch.conductors()];
        for (int c = 0; c < branch.conductors(); c++) {
            terminalCurrents[index][c] = phasors.zero();
            if (grid.live(branch.node(c))) {
                terminalCurrents[index][c] = phasors.begin();
                for (int path = 0; path < series.length; path++) {
                    Complex turns = branch.incidence(path, c).conjugate();
                    phasors.add(series[path], turns, c < 3 ? turns.multiply(matches[path].conjugate()) : turns,
                            c < 3 ? ratio : Phasors.FIXED);
                }
                for (int other = 0; other < branch.conductors(); other++) {
                    phasors.add(voltage(branch.node(other)), entry(branch.shunt(), c, other), Complex.ZERO,
                            shunts[other % 3]);
                    if (toEarth != Phasors.FIXED) {
                        phasors.add(voltage(branch.node(other)), Complex.ZERO, Complex.ZERO, toEarth,
                                entry(branch.shunt(), c, other));
                    }
                    if (magnetising != Phasors.FIXED && c >= 3 && other >= 3) {
                        phasors.add(voltage(branch.node(other)), Complex.ZERO, Complex.ZERO, magnetising,
                                core.multiply(sharedTurns(branch, c, other)));
                    }
                }
            }
        }
    }

    /** By phase, the parameter of the shunt admittances that its voltage drives. */
    private int[] shuntParameters(int index) {
        Branch branch = grid.branches().get(index);
        int[] shunts = new int[3];
        Arrays.fill(shunts,
                branch.kind() == Branch.Kind.SHUNT ? parameter(index, Parameter.Kind.SHUNT) : Phasors.FIXED);
        for (int p = 0; p < 3 && branch.kind() == Branch.Kind.LINE; p++) {
            if (entry(branch.shunt(), p, p).abs() + entry(branch.shunt(), 3 + p, 3 + p).abs() > 0) {
                shunts[p] = parameters.size();
                parameters.add(new Parameter(index, Parameter.Kind.ASYMMETRY, Phase.ALL.get(p)));
            }
        }
        return shunts;
    }

    /** The inductive admittance across each winding of side 2 with which a transformer would draw its rating. */
    private Complex ratedAdmittance(Branch branch) {
        double squares = 0;
        for (int c = 3; c < 6; c++) {
            for (int other = 3; other < 6; other++) {
                squares += sharedTurns(branch, c, other).multiply(grid.noLoadVoltage(branch.node(c)).conjugate())
                        .multiply(grid.noLoadVoltage(branch.node(other))).getReal();
            }
        }
        return new Complex(0, squares > 0 ? -branch.rating() / (grid.balanced() ? 3 : 1) / squares : 0);
    }

    /** An entry of T* T. */
    private static Complex sharedTurns(Branch branch, int conductor, int other) {
        return IntStream.range(0, branch.paths())
                .mapToObj(path -> branch.incidence(path, conductor).conjugate().multiply(branch.incidence(path, other)))
                .reduce(Complex.ZERO, Complex::add);
    }

    /**
     * The factor on the turns of side 1 with which a path carries nothing at the no-load voltages. The generic network
     * has it, or a current that circulates between unequal taps would seem to show the voltage.
     */
    private Complex match(Branch branch, int path) {
        Complex[] sides = {Complex.ZERO, Complex.ZERO};
        for (int c = 0; c < branch.conductors(); c++) {
            sides[c / 3] = sides[c / 3].add(branch.incidence(path, c).multiply(grid.noLoadVoltage(branch.node(c))));
        }
        return Math.min(sides[0].abs(), sides[1].abs()) > 1e-3 * layout.drive(branch, path)
                ? sides[1].divide(sides[0]).negate() : Complex.ONE;
    }

    /** i = Z^-1 T v. */
    private int[] currentsByAdmittance(int index, int[] drives, SplittableRandom random) {
        if (drives.length == 0) {
            return drives;
        }
        Branch branch = grid.branches().get(index);
        ZMatrixRMaj admittance = branch.impedance().copy();
        if (!CommonOps_ZDRM.invert(admittance) || !Arrays.stream(admittance.data).allMatch(Double::isFinite)) {
            throw new InputException("The impedance matrix of '" + branch.id() + "' is singular");
        }
        int parameter = parameter(index, Parameter.Kind.ADMITTANCE);
        // Y0 / 3, which the star point adds to each entry.
        Complex neutral = !branch.hasStarPointImpedance() ? Complex.ZERO
                : entry(admittance, 0, 0).add(entry(admittance, 0, 1)).add(entry(admittance, 0, 2)).divide(3);
        int starPoint = neutral.abs() > 0 ? parameter(index, Parameter.Kind.STAR_POINT) : Phasors.FIXED;
        double size = random.nextDouble(1, 2) * StateLayout.POWER_SCALE;
        int[] currents = new int[drives.length];
        for (int path = 0; path < drives.length; path++) {
            currents[path] = phasors.begin();
            Complex generic = genericAdmittance(branch, path, size, entry(admittance, path, path).getArgument());
            for (int other = 0; other < drives.length; other++) {
                phasors.add(drives[other], entry(admittance, path, other), other == path ? generic : Complex.ZERO,
                        parameter, entry(admittance, path, other).subtract(neutral));
                phasors.add(drives[other], Complex.ZERO, Complex.ZERO, starPoint, neutral);
            }
        }
        return currents;
    }

    /** Of a given power in VA. It keeps the angle, which decides what P and Q say about magnitudes and angles. */
    private Complex genericAdmittance(Branch branch, int path, double size, double angle) {
        return ComplexUtils.polar2Complex(size / Math.pow(layout.drive(branch, path), 2), angle);
    }

    /** T v - Z i = 0. Being stiff changes the arithmetic only: the generic network and the parameter are the same. */
    private int[] currentsByConstraint(int index, int[] drives, SplittableRandom random) {
        Branch branch = grid.branches().get(index);
        int parameter = layout.hasDrop(branch) ? parameter(index, Parameter.Kind.ADMITTANCE) : Phasors.FIXED;
        double size = random.nextDouble(1, 2) * StateLayout.POWER_SCALE;
        int[] currents = IntStream.range(0, drives.length).map(k -> layout.seriesCurrent(index) + 2 * k).toArray();
        for (int path = 0; path < drives.length; path++) {
            constraints.add(phasors.begin());
            phasors.add(drives[path], Complex.ONE, Complex.ONE, parameter);
            for (int other = 0; other < drives.length; other++) {
                Complex ohms = entry(branch.impedance(), path, other);
                phasors.add(currents[other], ohms.negate(), other != path || ohms.abs() == 0 ? Complex.ZERO
                        : genericAdmittance(branch, path, size, -ohms.getArgument()).reciprocal().negate(),
                        Phasors.FIXED);
            }
        }
        return currents;
    }

    private void addBus(int bus) {
        InjectionGroups groups = layout.groups(bus);
        for (InjectionGroups.Group group : groups.explicit()) {
            int[] currents = new int[3];
            for (int phase = 0; phase < 3; phase++) {
                currents[phase] = phasors.begin();
                for (int k = 0; k < group.basis().size(); k++) {
                    phasors.add(layout.groupCurrent(group) + 2 * k, new Complex(group.basis().get(k)[phase]));
                }
            }
            assign(group.injections(), currents);
        }
        int[] left = new int[3];
        for (Phase phase : Phase.ALL) {
            int node = Grid.node(bus, phase);
            netCurrents[node] = grid.live(node) ? phasors.begin() : phasors.zero();
            for (Port port : grid.live(node) ? grid.ports(bus) : List.<Port>of()) {
                if (port instanceof Port.OfBranch) {
                    phasors.add(current(port, phase), Complex.ONE.negate());
                }
            }
            left[phase.ordinal()] = netCurrents[node];
            if (!groups.explicit().isEmpty()) {
                left[phase.ordinal()] = phasors.begin();
                phasors.add(netCurrents[node], Complex.ONE);
                groups.explicit().forEach(group -> phasors.add(
                        groupCurrents[group.injections().getFirst()][phase.ordinal()], Complex.ONE.negate()));
            }
        }
        assign(groups.remainder(), left);
        for (double[] blocked : groups.blocked()) {
            constraints.add(phasors.begin());
            for (int phase = 0; phase < 3; phase++) {
                phasors.add(left[phase], new Complex(blocked[phase]));
            }
        }
    }

    private void assign(List<Integer> injections, int[] currents) {
        for (int injection : injections) {
            groupCurrents[injection] = currents;
            merged.set(injection, injections.size() > 1);
        }
    }

    private int parameter(int branch, Parameter.Kind kind) {
        parameters.add(new Parameter(branch, kind, null));
        return parameters.size() - 1;
    }

    private static Complex entry(ZMatrixRMaj matrix, int row, int column) {
        return new Complex(matrix.getReal(row, column), matrix.getImag(row, column));
    }

    int voltage(int node) {
        return layout.voltage(node) == StateLayout.NONE ? phasors.zero() : layout.voltage(node);
    }

    /** The current into a port; for an injection that of its whole group. */
    int current(Port port, Phase phase) {
        return switch (port) {
            case Port.OfBranch(int branch, int terminal) -> terminalCurrents[branch][3 * terminal + phase.ordinal()];
            case Port.OfInjection(int injection) -> groupCurrents[injection][phase.ordinal()];
        };
    }

    /** Whether a port's current is known only together with that of others. */
    boolean merged(Port port) {
        return port instanceof Port.OfInjection(int injection) && merged.get(injection);
    }

    int netCurrent(int node) {
        return netCurrents[node];
    }

    List<Parameter> parameters() {
        return parameters;
    }

    /** Phasors that must be zero, up to three for each bus or stiff branch. */
    int[] constraints() {
        return constraints.toArray();
    }
}
