package org.openhif.grid;

import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.openhif.math.ComplexEntries;
import org.openhif.math.PairLu;
import org.openhif.model.InputException;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The branches in a load flow, with their series currents as unknowns of their own.
 *
 * <p>Residuals use each impedance as it is, zero included. Only the Newton step needs an admittance, and takes that of
 * a small reactance where there is none, which costs an iteration and no accuracy.
 */
final class PassiveNetwork {
    /** Ohms that stand in for no impedance in a Newton step. */
    static final double STAND_IN = 1e-6;
    private static final double NO_IMPEDANCE = 1e-8;

    private final ComplexEntries incidence = new ComplexEntries();
    private final ComplexEntries minusImpedance = new ComplexEntries();
    private final ComplexEntries seriesAdmittance = new ComplexEntries();
    private final ComplexEntries shunts = new ComplexEntries();
    private final ComplexEntries nodalAdmittance = new ComplexEntries();
    private final int[] firstPaths;
    private final double[] currents;
    /** T v - Z i. */
    private final double[] mismatch;
    private final double[] work;

    PassiveNetwork(Grid grid) {
        firstPaths = new int[grid.branches().size()];
        int paths = 0;
        for (int b = 0; b < firstPaths.length; b++) {
            firstPaths[b] = paths;
            add(grid, grid.branches().get(b), paths);
            paths += grid.branches().get(b).paths();
        }
        currents = new double[2 * paths];
        mismatch = new double[2 * paths];
        work = new double[2 * paths];
    }

    private void add(Grid grid, Branch branch, int first) {
        IntUnaryOperator path = k -> first + k;
        IntUnaryOperator node = c -> grid.live(branch.node(c)) ? branch.node(c) : -1;
        ZMatrixRMaj nodal = branch.shunt().copy();
        if (branch.paths() > 0) {
            ZMatrixRMaj admittance = admittance(branch);
            ZMatrixRMaj driven = new ZMatrixRMaj(branch.paths(), branch.conductors());
            CommonOps_ZDRM.mult(admittance, branch.incidence(), driven);
            CommonOps_ZDRM.multAdd(CommonOps_ZDRM.transposeConjugate(branch.incidence(), null), driven, nodal);
            copy(branch.incidence(), 1, path, node, incidence);
            copy(branch.impedance(), -1, path, path, minusImpedance);
            copy(admittance, 1, path, path, seriesAdmittance);
        }
        copy(branch.shunt(), 1, node, node, shunts);
        copy(nodal, 1, node, node, nodalAdmittance);
    }

    static boolean hasNoImpedance(Branch branch, int path) {
        return Math.abs(branch.impedance().getReal(path, path)) + Math.abs(branch.impedance().getImag(path, path))
                < NO_IMPEDANCE;
    }

    private static ZMatrixRMaj admittance(Branch branch) {
        ZMatrixRMaj matrix = branch.impedance().copy();
        for (int path = 0; path < branch.paths(); path++) {
            if (hasNoImpedance(branch, path)) {
                matrix.set(path, path, 0, STAND_IN);
            }
        }
        if (!CommonOps_ZDRM.invert(matrix) || !Arrays.stream(matrix.data).allMatch(Double::isFinite)) {
            throw new InputException("The impedance matrix of '" + branch.id() + "' is singular");
        }
        return matrix;
    }

    private static void copy(ZMatrixRMaj from, int sign, IntUnaryOperator rows, IntUnaryOperator columns,
                             ComplexEntries to) {
        for (int r = 0; r < from.numRows; r++) {
            int row = rows.applyAsInt(r);
            for (int c = 0; row >= 0 && c < from.numCols; c++) {
                int column = columns.applyAsInt(c);
                if (column >= 0) {
                    to.add(row, column, sign * from.getReal(r, c), sign * from.getImag(r, c));
                }
            }
        }
    }

    /** The index of each branch's first series current. */
    int[] firstPaths() {
        return firstPaths;
    }

    /** The series currents, in A; part of the load flow's state. */
    double[] currents() {
        return currents;
    }

    void linearise(PairLu jacobian) {
        nodalAdmittance.addTo(jacobian);
    }

    /** Adds the currents that would leave each node once the series currents had followed these voltages. */
    void draw(double[] voltages, double[] leaving) {
        Arrays.fill(mismatch, 0);
        incidence.multiplyAdd(voltages, mismatch);
        minusImpedance.multiplyAdd(currents, mismatch);
        System.arraycopy(currents, 0, work, 0, work.length);
        seriesAdmittance.multiplyAdd(mismatch, work);
        incidence.adjointMultiplyAdd(work, leaving);
        shunts.multiplyAdd(voltages, leaving);
    }

    /** The largest error in Ohm's law at the last {@link #draw}, in V. */
    double mismatch() {
        double largest = 0;
        for (double volts : mismatch) {
            largest = Math.max(largest, Math.abs(volts));
        }
        return largest;
    }

    /** Moves the series currents along with a step of the voltages. */
    void follow(double[] step) {
        System.arraycopy(mismatch, 0, work, 0, work.length);
        incidence.multiplyAdd(step, work);
        seriesAdmittance.multiplyAdd(work, currents);
    }
}
