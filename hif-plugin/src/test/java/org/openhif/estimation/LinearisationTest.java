package org.openhif.estimation;

import com.powsybl.iidm.network.Network;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.openhif.simulation.Rig;
import org.openhif.metering.Rows;

import java.util.List;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The sparse derivatives and the selected inverse, against finite differences and dense algebra. */
class LinearisationTest {

    /** A mesh with a transformer, a capacitor and a bus without load, whose zero injection is a constraint. */
    private static Network network() {
        Network network = Rig.equipped();
        network.getLoad("LD4").remove();
        return network;
    }

    private static SimpleMatrix centralDifferences(PreparedModel prepared) {
        Rows rows = prepared.model().rows();
        SimpleMatrix jacobian = new SimpleMatrix(rows.size(), prepared.model().phasors().stateLength());
        double[] h = new double[rows.size()];
        for (int slot = 0; slot < jacobian.getNumCols(); slot++) {
            double step = 1e-7 * prepared.scales()[slot];
            for (int sign : new int[]{-1, 1}) {
                double[] q = prepared.start().clone();
                q[slot] += sign * step;
                prepared.model().phasors().propagate(q);
                rows.evaluate(q, h, rows.newSlopes());
                for (int row = 0; row < h.length; row++) {
                    jacobian.set(row, slot, jacobian.get(row, slot) + sign * h[row] / (2 * step));
                }
            }
        }
        return jacobian;
    }

    @Test
    void derivativesOfAllSixTypesEqualFiniteDifferences() {
        for (Rig rig : List.of(Rig.of(network()), Rig.withPmus(network(), "L1", "L2", "L4"))) {
            PreparedModel prepared = rig.model();
            SimpleMatrix expected = centralDifferences(prepared);
            double[] slopes = prepared.model().rows().newSlopes();
            prepared.model().rows().evaluate(prepared.start(), new double[expected.getNumRows()], slopes);
            for (int slot = 0; slot < expected.getNumCols(); slot++) {
                double[] change = new double[prepared.start().length];
                change[slot] = 1;
                prepared.model().phasors().propagate(change);
                for (int row = 0; row < expected.getNumRows(); row++) {
                    assertEquals(expected.get(row, slot), prepared.model().rows().change(row, slopes, change),
                            1e-4 * expected.getRow(row).elementMaxAbs(), "row " + row + ", slot " + slot);
                }
            }
        }
    }

    @Test
    void theSelectedInverseEqualsTheDenseOne() {
        PreparedModel prepared = Rig.of(network()).model();
        LeastSquares fit = new LeastSquares(prepared);
        fit.begin(prepared.nominalFrame().values());
        assertTrue(fit.solve(10));
        fit.gain().invert();

        // On the null space N of the constraints, K = B (B'B)^-1 B' with B = W^1/2 H N.
        SimpleMatrix jacobian = centralDifferences(prepared);
        int first = prepared.model().firstConstraint();
        SimpleMatrix constraints = IntStream.range(first, jacobian.getNumRows()).filter(fit.targets()::isOn)
                .mapToObj(jacobian::getRow).reduce((above, row) -> above.concatRows(row)).orElseThrow();
        SimpleMatrix weighted = SimpleMatrix.diag(IntStream.range(0, first)
                .mapToDouble(row -> Math.sqrt(fit.gain().weight(row))).toArray())
                .mult(jacobian.rows(0, first)).mult(constraints.svd().nullSpace());
        SimpleMatrix hat = weighted.mult(weighted.transpose().mult(weighted).invert()).mult(weighted.transpose());

        assertTrue(constraints.getNumRows() >= 6);
        for (int m = 0; m < prepared.meters().size(); m++) {
            assertEquals(hat.get(m, m), fit.gain().weight(m) * fit.gain().variance(m), 1e-5,
                    prepared.measurement(m).id());
        }
    }
}
