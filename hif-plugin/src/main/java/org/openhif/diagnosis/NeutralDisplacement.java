package org.openhif.diagnosis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.model.MeasurementType;

/**
 * Tells of each compensated network whether its neutral is displaced further than it can be without an earth fault.
 *
 * <p>The scores alone cannot. Ordinary errors of the capacitances and the coil would allow a network that is exactly
 * in tune and has no losses, in which any displacement needs no current. A real one has losses.
 */
public final class NeutralDisplacement {
    /** Shares of the phase voltage. A rise under the first is never a fault, and one over the second always is. */
    static final double LEAST_RISE = 0.05;
    private static final double FAULT_RISE = 0.3;
    /** Tuning the coil magnifies a standing displacement by at most its detuning over its damping: 20 % over 2 %. */
    private static final double MAGNIFICATION = 10;
    /** The standing displacement of a network of cables, for which a sensitivity is promised. */
    private static final double USUAL_STANDING = 0.003;

    private final PreparedModel prepared;
    private final List<Zone> zones = new ArrayList<>();

    /**
     * @param voltmeters each the magnitude of a neutral's phasor, or those of the three phasors of a bus
     * @param amperes    that displace the neutral by the phase voltage
     */
    private record Zone(BitSet buses, List<List<Integer>> voltmeters, double amperes) {
    }

    public NeutralDisplacement(PreparedModel prepared) {
        this.prepared = prepared;
        for (Branch branch : prepared.grid().branches()) {
            for (int end = 0; branch.hasCoil() && end < branch.terminals().size(); end++) {
                if (isStar(branch, end)) {
                    int bus = branch.terminals().get(end).bus();
                    BitSet buses = joinedByLines(bus);
                    double volts = prepared.grid().buses().get(bus).nominalVoltage();
                    zones.add(new Zone(buses, voltmeters(buses), volts * admittanceToEarth(buses).abs()));
                }
            }
        }
    }

    private static boolean isStar(Branch branch, int end) {
        return IntStream.range(3 * end, 3 * end + 3).filter(c -> branch.carries(0, c)).count() == 1;
    }

    /** In S, of the three phases together: all shunts and coils. */
    private Complex admittanceToEarth(BitSet buses) {
        Complex sum = Complex.ZERO;
        for (Branch branch : prepared.grid().branches()) {
            for (int c = 0; c < branch.conductors(); c++) {
                if (buses.get(branch.node(c) / 3)) {
                    for (int other = c - c % 3; other < c - c % 3 + 3; other++) {
                        sum = sum.add(entry(branch.shunt(), c, other));
                    }
                    if (branch.hasCoil() && isStar(branch, c / 3)) {
                        Complex zero = entry(branch.impedance(), 0, 0).add(entry(branch.impedance(), 0, 1).multiply(2));
                        sum = sum.add(zero.reciprocal().multiply(3 * Math.pow(branch.incidence(0, c).abs(), 2)));
                    }
                }
            }
        }
        return sum;
    }

    private static Complex entry(ZMatrixRMaj matrix, int row, int column) {
        return new Complex(matrix.getReal(row, column), matrix.getImag(row, column));
    }

    private BitSet joinedByLines(int start) {
        Grid grid = prepared.grid();
        BitSet reached = new BitSet();
        Deque<Integer> next = new ArrayDeque<>(List.of(start));
        while (!next.isEmpty()) {
            int bus = next.pop();
            if (!reached.get(bus)) {
                reached.set(bus);
                Findings.branchesAt(grid, bus, null).mapToObj(grid.branches()::get)
                        .filter(branch -> branch.kind() == Branch.Kind.LINE)
                        .forEach(line -> line.terminals().forEach(end -> next.push(end.bus())));
            }
        }
        return reached;
    }

    private List<List<Integer>> voltmeters(BitSet buses) {
        return IntStream.range(0, prepared.meters().size())
                .filter(m -> prepared.type(m) == MeasurementType.V && prepared.partner(m) != PreparedModel.NONE
                        && bus(m) != Meter.DISCONNECTED && buses.get(bus(m))
                        && (prepared.isResidual(m) || prepared.measurement(m).phase().single().isPresent()))
                .boxed().collect(Collectors.groupingBy(m -> prepared.isResidual(m) ? -1 - m : bus(m),
                        Collectors.toMap(m -> prepared.measurement(m).phase(), m -> m, (first, twin) -> first)))
                .values().stream().map(set -> List.copyOf(set.values()))
                .filter(set -> set.size() == 3 || prepared.isResidual(set.getFirst())).toList();
    }

    private int bus(int meter) {
        return prepared.meters().get(meter).bus();
    }

    /**
     * By bus, the rise of its network's displacement as a multiple of the most that needs no fault.
     *
     * @param now    the readings, in SI units
     * @param before those of a baseline; null if there is none
     */
    public IntToDoubleFunction excess(IntToDoubleFunction now, @Nullable IntToDoubleFunction before) {
        // All voltmeters must agree, so that one bad meter makes no fault.
        double[] excess = zones.stream().mapToDouble(zone -> zone.voltmeters().stream().mapToDouble(set -> {
            double standing = before == null ? 0 : displacement(set, before);
            double most = before == null ? FAULT_RISE : Math.min(FAULT_RISE, LEAST_RISE + MAGNIFICATION * standing);
            // The model's own displacement is large where it has a conductor open.
            return (displacement(set, now) - standing)
                    / Math.max(most, MAGNIFICATION * displacement(set, prepared::nominal));
        }).filter(Double::isFinite).min().orElse(0)).toArray();
        return bus -> IntStream.range(0, excess.length).filter(zone -> zones.get(zone).buses().get(bus))
                .mapToDouble(zone -> excess[zone]).max().orElse(0);
    }

    /**
     * The current in A from which a fault's displacement counts; 0 if its network has no coil. A smaller fault is found
     * only where little capacitance lies between the meters, and is not promised.
     */
    public double leastCurrent(Disturbance fault) {
        return zones.stream().filter(zone -> zone.buses().get(fault.bus(prepared.grid())))
                .mapToDouble(zone -> (LEAST_RISE + MAGNIFICATION * USUAL_STANDING) * zone.amperes()).max().orElse(0);
    }

    /** As a share of the phase voltage. */
    private double displacement(List<Integer> voltmeters, IntToDoubleFunction readings) {
        return voltmeters.stream().map(m -> new Complex(0, readings.applyAsDouble(prepared.partner(m))).exp()
                        .multiply(readings.applyAsDouble(m))).reduce(Complex.ZERO, Complex::add).abs()
                / voltmeters.size() / prepared.grid().buses().get(bus(voltmeters.getFirst())).nominalVoltage();
    }
}
