package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.IntList;
import org.openhif.math.MinimumFill;
import org.openhif.math.PairLu;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The three-phase load flow: Newton's method on the currents that leave each node.
 *
 * <p>A source at each island's slack bus holds balanced voltages and takes up the balance. Other regulating injections
 * hold balanced voltages and their active power, with no reactive limits. A solve starts from the last solution and
 * keeps its factors while they serve; failing that, it raises all powers from zero in steps. Use one instance a thread.
 */
public final class LoadFlow {
    /** The last step, in per unit. */
    private static final double TOLERANCE = 1e-10;
    /** Volts that may be left across a path beyond Ohm's law; more means unequal voltages are short-circuited. */
    private static final double OHM_TOLERANCE = 1e-2;
    private static final int MAX_ITERATIONS = 30;
    /** Factors are renewed after a step above this in per unit, or above this part of the step before. */
    private static final double STALE = 0.1;
    private static final double MIN_RISE = 1.0 / 64;
    /** The part of its rated admittance that a load keeps at no load, so that a phase fed through it has a voltage. */
    private static final double IDLE = 1e-3;
    /** Siemens to earth in the Newton step only, so that a floating conductor stays where it is. */
    private static final double ANCHOR = 1e-9;
    /** Amperes with which a Thevenin impedance is found. */
    private static final double PROBE = 0.1;

    private final Grid grid;
    private final PassiveNetwork network;
    private final Sources sources;
    private final List<LoadLeg> legs = new ArrayList<>();
    private final int[] liveNodes;
    private final PairLu jacobian;
    private final double[][] unitFactors;
    private final double[] voltages;
    private final double[] step;
    private final List<double[]> state = new ArrayList<>();
    private List<Shunt> shunts = List.of();
    private double idleShare;
    private boolean warm;

    /** A fixed current in A from a node to earth; it is part of no port's current. */
    public record Draw(int node, Complex current) {
    }

    /**
     * An admittance in S across a weighted sum of voltages, which draws its current in the same shares. Like a draw, it
     * is part of no port's current.
     *
     * @param shares real weights on nodes of one bus, or of the two ends of a branch
     */
    public record Shunt(List<Draw> shares, Complex admittance) {
    }

    public LoadFlow(Grid grid) {
        this.grid = grid;
        network = new PassiveNetwork(grid);
        sources = new Sources(grid);
        unitFactors = new double[grid.injections().size()][];
        for (int i = 0; i < unitFactors.length; i++) {
            Injection injection = grid.injections().get(i);
            unitFactors[i] = new double[injection.legs().size()];
            Arrays.fill(unitFactors[i], 1);
            for (int leg = 0; !sources.holds(i) && leg < unitFactors[i].length; leg++) {
                if (grid.live(Grid.node(injection.bus(), injection.legs().get(leg).from()))) {
                    legs.add(new LoadLeg(grid, i, leg));
                }
            }
        }
        int[][] neighbours = IntStream.range(0, grid.buses().size()).mapToObj(this::neighbours).toArray(int[][]::new);
        liveNodes = liveNodes(MinimumFill.order(neighbours));
        int[][] near = Arrays.stream(neighbours).map(this::liveNodes).toArray(int[][]::new);
        jacobian = new PairLu(liveNodes,
                IntStream.range(0, 3 * near.length).mapToObj(node -> near[node / 3]).toArray(int[][]::new));
        voltages = new double[6 * near.length];
        step = new double[voltages.length];
        state.add(voltages);
        state.add(network.currents());
        sources.ideal().forEach(source -> state.add(source.state()));
    }

    /** A bus and those that share a branch with it. */
    private int[] neighbours(int bus) {
        IntList buses = new IntList();
        buses.add(bus);
        for (Port port : grid.ports(bus)) {
            if (port instanceof Port.OfBranch(int branch, int terminal)) {
                List<Branch.Terminal> ends = grid.branches().get(branch).terminals();
                buses.add(ends.get((terminal + 1) % ends.size()).bus());
            }
        }
        return buses.toArray();
    }

    private int[] liveNodes(int[] buses) {
        return IntStream.range(0, 3 * buses.length).map(k -> 3 * buses[k / 3] + k % 3).filter(grid::live).toArray();
    }

    /** The grid as it is; empty if no solution is found. */
    public Optional<OperatingPoint> solve() {
        return solve(List.of());
    }

    /** The grid with its own loads, and further currents to earth. */
    public Optional<OperatingPoint> solve(List<Draw> draws) {
        return solve(unitFactors, draws);
    }

    /** The factors that leave every power as it is. */
    public double[][] unitFactors() {
        return Arrays.stream(unitFactors).map(double[]::clone).toArray(double[][]::new);
    }

    /**
     * Empty if no solution is found, or if a current is drawn where it has no way back from earth.
     *
     * @param factors on the power of each leg, by injection and leg
     */
    public Optional<OperatingPoint> solve(double[][] factors, List<Draw> draws) {
        return solve(factors, draws, List.of());
    }

    /** The same with further admittances, which may be as large as that of a bolted fault. */
    public Optional<OperatingPoint> solve(double[][] factors, List<Draw> draws, List<Shunt> further) {
        shunts = further.stream().filter(shunt -> shunt.admittance().abs() > 0).toList();
        if (!canFlow(draws) || !shunts.stream().allMatch(shunt -> canFlow(shunt.shares()))) {
            return Optional.empty();
        }
        warm = warm && iterate(factors, draws, 1) || raise(factors, draws) || relax(factors, draws);
        if (!warm) {
            return Optional.empty();
        }
        double[] injectionCurrents = new double[6 * unitFactors.length];
        for (LoadLeg leg : legs) {
            leg.draw(voltages, step);
            leg.report(injectionCurrents);
        }
        sources.ideal().forEach(source -> source.report(injectionCurrents));
        return Optional.of(new SolvedGrid(grid, voltages, network, injectionCurrents));
    }

    /** Whether the conductors are live, and all that leaves insulated ones comes back by them. */
    public boolean canFlow(List<Draw> draws) {
        return draws.stream().allMatch(draw -> draw.current().abs() == 0 || grid.live(draw.node()))
                && draws.stream().filter(draw -> sources.insulated(draw.node() / 3)).map(Draw::current)
                        .reduce(Complex.ZERO, Complex::add).abs() < 1e-9;
    }

    /**
     * The Thevenin impedance in ohms that a resistive leak meets, with the loads answering as they do at their own
     * powers. A leak along a line is two shares, one at each end; the part p (1 - p) Z within the line is not included.
     *
     * @param shares real weights that add up to 1 for a leak to earth, and to 0 for one between phases
     */
    public Complex impedance(List<Draw> shares) {
        Complex open = voltage(shares, solve()
                .orElseThrow(() -> new InputException("The load flow of the network does not converge")));
        // A conductance, as a fixed current could drive an unearthed zone far beyond its voltage: E / V = 1 + Z G.
        double probe = PROBE / open.abs();
        OperatingPoint loaded = solve(unitFactors, List.of(), List.of(new Shunt(shares, new Complex(probe))))
                .orElseThrow(() -> new InputException("A current from '"
                        + grid.buses().get(shares.getFirst().node() / 3).id()
                        + "' to earth has no way back to a source"));
        return open.divide(voltage(shares, loaded)).subtract(1).divide(probe);
    }

    /** Whether a current from a bus to earth has no way back: its zone has no earthing and no capacitance. */
    public boolean isInsulated(int bus) {
        return sources.insulated(bus);
    }

    private static Complex voltage(List<Draw> shares, OperatingPoint point) {
        return shares.stream()
                .map(at -> point.voltage(at.node() / 3, Phase.ALL.get(at.node() % 3)).multiply(at.current()))
                .reduce(Complex.ZERO, Complex::add);
    }

    /** Solves the linear network in which each load is a share of its rated admittance. */
    private boolean start(double[][] factors, List<Draw> draws, double share) {
        idleShare = share;
        warm = false;
        state.forEach(part -> Arrays.fill(part, 0));
        for (int node : liveNodes) {
            Complex noLoad = grid.noLoadVoltage(node);
            voltages[2 * node] = noLoad.getReal();
            voltages[2 * node + 1] = noLoad.getImaginary();
        }
        return iterate(factors, draws, 0);
    }

    /** From the loads as impedances: light ones that feed an open phase may resonate with its capacitance. */
    private boolean relax(double[][] factors, List<Draw> draws) {
        return start(factors, draws, 1) && iterate(factors, draws, 1);
    }

    /** From no load to full load, in one step if that converges; this keeps to the solution of high voltages. */
    private boolean raise(double[][] factors, List<Draw> draws) {
        if (!start(factors, draws, IDLE)) {
            return false;
        }
        double level = 0;
        double rise = 1;
        while (level < 1 && rise >= MIN_RISE) {
            List<double[]> saved = state.stream().map(double[]::clone).toList();
            if (iterate(factors, draws, level + rise)) {
                level += rise;
            } else {
                rise /= 2;
                for (int k = 0; k < saved.size(); k++) {
                    System.arraycopy(saved.get(k), 0, state.get(k), 0, saved.get(k).length);
                }
            }
        }
        return level == 1;
    }

    private boolean iterate(double[][] factors, List<Draw> draws, double level) {
        legs.forEach(leg -> leg.scale(factors, level, idleShare));
        sources.ideal().forEach(source -> source.scale(factors, level));
        // At no load the first step may have to turn a voltage right round, as behind a centre tap.
        double longest = level == 0 ? 10 : 0.5;
        boolean stale = !warm;
        double last = 1;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            if (stale) {
                factor();
            }
            double size = advance(draws, level);
            if (!(size < longest)) {
                return false;
            }
            if (size < TOLERANCE && network.mismatch() < OHM_TOLERANCE) {
                return true;
            }
            stale = size > STALE * last;
            last = size;
        }
        return false;
    }

    private void factor() {
        jacobian.clear();
        for (int node : liveNodes) {
            jacobian.addComplex(node, node, ANCHOR, 0);
        }
        network.linearise(jacobian);
        legs.forEach(leg -> leg.linearise(voltages, jacobian));
        sources.ideal().forEach(source -> source.linearise(jacobian));
        for (Shunt shunt : shunts) {
            for (Draw row : shunt.shares()) {
                for (Draw column : shunt.shares()) {
                    Complex entry = shunt.admittance().multiply(row.current()).multiply(column.current());
                    jacobian.addComplex(row.node(), column.node(), entry.getReal(), entry.getImaginary());
                }
            }
        }
        jacobian.factor();
    }

    private void draw(List<Draw> draws, Complex factor) {
        for (Draw draw : draws) {
            Complex current = draw.current().multiply(factor);
            step[2 * draw.node()] += current.getReal();
            step[2 * draw.node() + 1] += current.getImaginary();
        }
    }

    /** Takes one step and returns its size in per unit. */
    private double advance(List<Draw> draws, double level) {
        Arrays.fill(step, 0);
        network.draw(voltages, step);
        legs.forEach(leg -> leg.draw(voltages, step));
        sources.ideal().forEach(source -> source.draw(voltages, step));
        draw(draws, new Complex(level));
        for (Shunt shunt : shunts) {
            draw(shunt.shares(), shunt.shares().stream().map(share -> share.current()
                            .multiply(new Complex(voltages[2 * share.node()], voltages[2 * share.node() + 1])))
                    .reduce(Complex.ZERO, Complex::add).multiply(shunt.admittance()));
        }
        jacobian.solve(step);
        double size = 0;
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            double volts = 0;
            for (int k = 6 * bus; k < 6 * bus + 6; k++) {
                step[k] = -step[k];
                voltages[k] += step[k];
                volts = Math.max(volts, Math.abs(step[k]));
            }
            size = Math.max(size, volts / grid.buses().get(bus).nominalVoltage());
        }
        network.follow(step);
        sources.ideal().forEach(source -> source.follow(step));
        return size;
    }
}
