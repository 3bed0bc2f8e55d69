package org.openhif.iidm.extensions;

import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.iidm.network.Line;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The conductors of a line of one, two or three phases, with their full impedance and shunt matrices. In a three-phase
 * computation they replace the line's own r, x, g and b, and its zero-sequence data.
 */
public final class PhaseImpedances extends AbstractExtension<Line> {
    public static final String NAME = "phaseImpedances";

    private final List<Phase> phases1;
    private final List<Phase> phases2;
    private final double[][] r;
    private final double[][] x;
    private final double[][] g;
    private final double[][] b;

    /** A line with no shunt that keeps its phases from end to end. */
    public PhaseImpedances(List<Phase> phases, double[][] r, double[][] x) {
        this(phases, phases, r, x, new double[phases.size()][phases.size()], new double[phases.size()][phases.size()]);
    }

    /**
     * Conductor k runs from {@code phases1[k]} to {@code phases2[k]}. The matrices are symmetric, over the conductors,
     * and for the whole line: r and x in ohms, g and b in siemens, of which half lies at each end.
     */
    public PhaseImpedances(List<Phase> phases1, List<Phase> phases2, double[][] r, double[][] x, double[][] g,
                           double[][] b) {
        int size = phases1.size();
        Require.that(size > 0 && phases2.size() == size && Set.copyOf(phases1).size() == size
                && Set.copyOf(phases2).size() == size, "A line needs one to three different phases, as many at each"
                + " end, got " + phases1 + " and " + phases2);
        this.phases1 = List.copyOf(phases1);
        this.phases2 = List.copyOf(phases2);
        this.r = checked("r", r, size);
        this.x = checked("x", x, size);
        this.g = checked("g", g, size);
        this.b = checked("b", b, size);
    }

    private static double[][] checked(String name, double[][] matrix, int size) {
        String what = "The matrix " + name;
        Require.that(matrix.length == size && Arrays.stream(matrix).allMatch(row -> row.length == size),
                what + " must have a row and a column for each conductor");
        double[][] copy = new double[size][size];
        for (int k = 0; k < size; k++) {
            Require.finite(what, matrix[k]);
            for (int l = 0; l <= k; l++) {
                Require.that(Math.abs(matrix[k][l] - matrix[l][k]) <= 1e-9 * Math.abs(matrix[k][k]),
                        what + " must be symmetric");
                copy[k][l] = matrix[k][l];
                copy[l][k] = matrix[k][l];
            }
        }
        return copy;
    }

    @Override
    public String getName() {
        return NAME;
    }

    public List<Phase> getPhases1() {
        return phases1;
    }

    public List<Phase> getPhases2() {
        return phases2;
    }

    /** Ohms, between two conductors by their index. */
    public double getR(int row, int column) {
        return r[row][column];
    }

    /** Ohms. */
    public double getX(int row, int column) {
        return x[row][column];
    }

    /** Siemens, of the whole line. */
    public double getG(int row, int column) {
        return g[row][column];
    }

    /** Siemens, of the whole line. */
    public double getB(int row, int column) {
        return b[row][column];
    }
}
