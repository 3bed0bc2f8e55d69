package org.openhif.benchmark;

import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.math.MinimumFill;
import org.openhif.metering.Meter;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The textbook estimator, as a reference: Gauss-Newton on the normal equations H'WH dx = H'W r, with EJML's sparse
 * product and Cholesky factorisation in every iteration. It gives the voltages only. It starts from its last state,
 * and numbers the buses by minimum degree since EJML has no ordering. It takes three-phase lines, and P, Q, V and VA
 * readings of single phases; the angle of each phase must be read somewhere.
 */
final class PlainEstimator {
    /** Of the nominal voltage. */
    private static final double TOLERANCE = 1e-6;
    private static final int MAX_ITERATIONS = 30;

    private final List<Row> rows = new ArrayList<>();
    private final Grid grid;
    private final int[] position;
    /** The real and imaginary part of each node's voltage, in V. */
    private final DMatrixRMaj state;

    /** A meter that sees the voltage of a node, and the current that the admittances draw from their nodes. */
    private record Row(Measurement measurement, int node, Map<Integer, Complex> admittances) {
    }

    PlainEstimator(Grid grid, List<Meter> meters) {
        this.grid = grid;
        meters.forEach(meter -> rows.add(row(meter)));
        position = positions();
        state = new DMatrixRMaj(6 * position.length, 1);
        for (int node = 0; node < 3 * position.length; node++) {
            state.set(column(node), grid.noLoadVoltage(node).getReal());
            state.set(column(node) + 1, grid.noLoadVoltage(node).getImaginary());
        }
    }

    /** Returns the weighted sum of squared residuals. */
    double estimate(Frame frame) {
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            var residuals = new DMatrixRMaj(rows.size(), 1);
            DMatrixRMaj step = solve(jacobian(frame, residuals), residuals);
            CommonOps_DDRM.addEquals(state, step);
            if (CommonOps_DDRM.elementMaxAbs(step) < TOLERANCE * grid.buses().getFirst().nominalVoltage()) {
                return CommonOps_DDRM.dot(residuals, residuals);
            }
        }
        throw new IllegalStateException("The plain estimator did not converge");
    }

    /** The Jacobian at the present state, which also fills the residuals. Each row is divided by its deviation. */
    DMatrixSparseCSC jacobian(Frame frame, DMatrixRMaj residuals) {
        var triplets = new DMatrixSparseTriplet(rows.size(), state.numRows, 16 * rows.size());
        for (int m = 0; m < rows.size(); m++) {
            if (!Double.isNaN(frame.values()[m])) {
                residuals.set(m, linearise(m, frame.values()[m], triplets));
            }
        }
        return DConvertMatrixStruct.convert(triplets, (DMatrixSparseCSC) null);
    }

    /** V phase to earth. */
    Complex voltage(int node) {
        return new Complex(state.get(column(node)), state.get(column(node) + 1));
    }

    private static DMatrixRMaj solve(DMatrixSparseCSC jacobian, DMatrixRMaj residuals) {
        DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(jacobian, null, null);
        var cholesky = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
        if (!cholesky.setA(CommonOps_DSCC.mult(transposed, jacobian, null))) {
            throw new IllegalStateException("The plain estimator's gain matrix is singular");
        }
        DMatrixRMaj step = new DMatrixRMaj(jacobian.numCols, 1);
        cholesky.solve(CommonOps_DSCC.mult(transposed, residuals, null), step);
        return step;
    }

    /** Adds a meter's row to the Jacobian and returns its residual, both divided by its deviation. */
    private double linearise(int m, double reading, DMatrixSparseTriplet jacobian) {
        Row row = rows.get(m);
        Complex v = voltage(row.node());
        double unit = Meter.unit(row.measurement().type());
        double weight = 1 / (unit * row.measurement().sigma(reading));
        return weight * switch (row.measurement().type()) {
            case P -> unit * reading - power(m, Complex.ONE, weight, jacobian);
            case Q -> unit * reading - power(m, Complex.I, weight, jacobian);
            case V -> {
                add(jacobian, m, row.node(), v.multiply(weight / v.abs()));
                yield unit * reading - v.abs();
            }
            case VA -> {
                add(jacobian, m, row.node(), Complex.I.multiply(weight).divide(v.conjugate()));
                yield Math.IEEEremainder(unit * reading - v.getArgument(), 2 * Math.PI);
            }
            case I, IA -> throw unsupported(row.measurement().id());
        };
    }

    /** Re(v conj(c i)), which is P for c = 1 and Q for c = j. */
    private double power(int m, Complex c, double weight, DMatrixSparseTriplet jacobian) {
        Row row = rows.get(m);
        Complex v = voltage(row.node());
        Complex current = Complex.ZERO;
        for (var term : row.admittances().entrySet()) {
            current = current.add(c.multiply(term.getValue()).multiply(voltage(term.getKey())));
        }
        for (var term : row.admittances().entrySet()) {
            Complex gradient = v.multiply(c.multiply(term.getValue()).conjugate());
            gradient = term.getKey() == row.node() ? gradient.add(current) : gradient;
            add(jacobian, m, term.getKey(), gradient.multiply(weight));
        }
        return v.multiply(current.conjugate()).getReal();
    }

    /** The gradient holds the derivatives by the real and by the imaginary part of the node's voltage. */
    private void add(DMatrixSparseTriplet jacobian, int m, int node, Complex gradient) {
        jacobian.addItem(m, column(node), gradient.getReal());
        jacobian.addItem(m, column(node) + 1, gradient.getImaginary());
    }

    private int column(int node) {
        return 6 * position[node / 3] + 2 * (node % 3);
    }

    private Row row(Meter meter) {
        Phase phase = meter.measurement().phase().single().orElseThrow(() -> unsupported(meter.measurement().id()));
        Map<Integer, Complex> admittances = new TreeMap<>();
        for (Port port : meter.ports()) {
            if (port instanceof Port.OfBranch end) {
                addCurrent(end, phase, 1, admittances);
            } else if (grid.ports(meter.bus()).stream().filter(Port.OfInjection.class::isInstance).count() == 1) {
                // The only injection at a bus takes what the branches bring.
                grid.ports(meter.bus()).stream().filter(Port.OfBranch.class::isInstance)
                        .forEach(end -> addCurrent((Port.OfBranch) end, phase, -1, admittances));
            } else {
                throw unsupported(meter.measurement().id());
            }
        }
        return new Row(meter.measurement(), Grid.node(meter.bus(), phase), admittances);
    }

    private void addCurrent(Port.OfBranch end, Phase phase, int sign, Map<Integer, Complex> admittances) {
        Branch line = grid.branches().get(end.branch());
        ZMatrixRMaj series = new ZMatrixRMaj(3, 3);
        if (line.kind() != Branch.Kind.LINE || line.paths() != 3
                || !CommonOps_ZDRM.invert(line.impedance().copy(), series)) {
            throw unsupported(line.id());
        }
        int own = 3 * end.terminal() + phase.ordinal();
        for (int c = 0; c < line.conductors(); c++) {
            Complex y = entry(series, own % 3, c % 3).multiply(c / 3 == end.terminal() ? 1 : -1);
            admittances.merge(line.node(c), y.add(entry(line.shunt(), own, c)).multiply(sign), Complex::add);
        }
    }

    private int[] positions() {
        List<Set<Integer>> neighbours = grid.buses().stream().<Set<Integer>>map(bus -> new TreeSet<>()).toList();
        for (Row row : rows) {
            List<Integer> buses = row.admittances().keySet().stream().map(node -> node / 3).distinct().toList();
            buses.forEach(a -> buses.stream().filter(b -> !b.equals(a)).forEach(neighbours.get(a)::add));
        }
        int[] order = MinimumFill.order(neighbours.stream()
                .map(set -> set.stream().mapToInt(Integer::intValue).toArray()).toArray(int[][]::new));
        int[] positions = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            positions[order[k]] = k;
        }
        return positions;
    }

    private static Complex entry(ZMatrixRMaj matrix, int row, int column) {
        return new Complex(matrix.getReal(row, column), matrix.getImag(row, column));
    }

    private static InputException unsupported(String id) {
        return new InputException("The plain estimator does not model '" + id + "'");
    }
}
