package org.openhif.grid;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.ZMatrixRMaj;
import org.openhif.model.Phase;

/**
 * Passive equipment between buses, or from one bus to earth.
 *
 * <p>With v the terminal voltages (A, B, C of the first terminal, then of the second), the currents i in its series
 * paths obey {@code Z i = T v}, and the currents into its terminals are {@code T* i + Y v}, T* being the conjugate
 * transpose. A three-phase line has T = [I, -I]; an absent or open phase is a missing row; ratios, phase shifts and
 * winding connections are other rows of T. A balanced grid uses the columns of phase A only.
 *
 * @param id        the user's id; the legs of a three-winding transformer share one
 * @param terminals two, or one for a shunt
 * @param incidence T, paths by 3 x terminals
 * @param impedance Z, paths by paths, in ohms; it may be zero
 * @param shunt     Y, square of 3 x terminals, in siemens
 * @param setting   the tap or section in use, in words ("ratio 1.0250 at tap 3"); empty if there is none
 * @param rating    of a transformer, in VA, which bounds its magnetising current; 0 for other equipment
 */
public record Branch(String id, Kind kind, List<Terminal> terminals, ZMatrixRMaj incidence, ZMatrixRMaj impedance,
                     ZMatrixRMaj shunt, String setting, double rating) {
    /** Faults are looked for on lines, wrong ratios on transformers. */
    public enum Kind {
        LINE, TRANSFORMER, SHUNT
    }

    /**
     * One end of a branch.
     *
     * @param side the side under which results name it: 1 to 3, 0 for a shunt, {@link #HIDDEN} for none
     */
    public record Terminal(int bus, int side) {
        public static final int HIDDEN = -1;
    }

    /** A line on the given phases; the impedance and both shunts are square matrices over those phases. */
    public static Branch line(String id, int from, int to, List<Phase> phases, ZMatrixRMaj impedance,
                              ZMatrixRMaj shuntFrom, ZMatrixRMaj shuntTo) {
        ZMatrixRMaj incidence = new ZMatrixRMaj(phases.size(), 6);
        ZMatrixRMaj shunt = new ZMatrixRMaj(6, 6);
        for (int k = 0; k < phases.size(); k++) {
            int row = phases.get(k).ordinal();
            incidence.set(k, row, 1, 0);
            incidence.set(k, 3 + row, -1, 0);
            for (int l = 0; l < phases.size(); l++) {
                int column = phases.get(l).ordinal();
                shunt.set(row, column, shuntFrom.getReal(k, l), shuntFrom.getImag(k, l));
                shunt.set(3 + row, 3 + column, shuntTo.getReal(k, l), shuntTo.getImag(k, l));
            }
        }
        return new Branch(id, Kind.LINE, List.of(new Terminal(from, 1), new Terminal(to, 2)), incidence, impedance,
                shunt, "", 0);
    }

    /** A known 3 by 3 admittance at a bus. */
    public static Branch shunt(String id, int bus, ZMatrixRMaj admittance, String setting) {
        return new Branch(id, Kind.SHUNT, List.of(new Terminal(bus, 0)), new ZMatrixRMaj(0, 3), new ZMatrixRMaj(0, 0),
                admittance, setting, 0);
    }

    public int paths() {
        return incidence.numRows;
    }

    /** The number of terminal conductors, which index the columns of T and Y. */
    public int conductors() {
        return 3 * terminals.size();
    }

    /** The node that a terminal conductor is connected to. */
    public int node(int conductor) {
        return 3 * terminals.get(conductor / 3).bus() + conductor % 3;
    }

    /** An entry of T. */
    public Complex incidence(int path, int conductor) {
        return new Complex(incidence.getReal(path, conductor), incidence.getImag(path, conductor));
    }

    /** Whether a series path runs through a terminal conductor. */
    public boolean carries(int path, int conductor) {
        return incidence.getReal(path, conductor) != 0 || incidence.getImag(path, conductor) != 0;
    }

    /** Whether it is a transformer whose zero sequence meets far more than its windings: a coil or a resistor. */
    public boolean hasStarPointImpedance() {
        if (kind != Kind.TRANSFORMER || paths() != 3) {
            return false;
        }
        Complex self = new Complex(impedance.getReal(0, 0), impedance.getImag(0, 0));
        Complex mutual = new Complex(impedance.getReal(0, 1), impedance.getImag(0, 1));
        return self.add(mutual.multiply(2)).abs() > 3 * self.subtract(mutual).abs();
    }

    /** Whether that impedance is more coil than resistor. */
    public boolean hasCoil() {
        return hasStarPointImpedance() && impedance.getImag(0, 1) > impedance.getReal(0, 1);
    }

    /** This branch with some of its series paths only. */
    public Branch keeping(IntPredicate path) {
        int[] kept = IntStream.range(0, paths()).filter(path).toArray();
        if (kept.length == paths()) {
            return this;
        }
        return new Branch(id, kind, terminals, select(incidence, kept, IntStream.range(0, conductors()).toArray()),
                select(impedance, kept, kept), shunt, setting, rating);
    }

    private static ZMatrixRMaj select(ZMatrixRMaj matrix, int[] rows, int[] columns) {
        ZMatrixRMaj part = new ZMatrixRMaj(rows.length, columns.length);
        for (int r = 0; r < rows.length; r++) {
            for (int c = 0; c < columns.length; c++) {
                part.set(r, c, matrix.getReal(rows[r], columns[c]), matrix.getImag(rows[r], columns[c]));
            }
        }
        return part;
    }

    /** Whether an earth current at one end is one at the other end too, unlike behind a delta. */
    public boolean passesEarthCurrent() {
        return paths() > 0 && reachesEarth(0) && reachesEarth(1);
    }

    /** Whether a voltage common to the phases of a terminal drives a series path. */
    public boolean reachesEarth(int terminal) {
        return IntStream.range(0, paths()).anyMatch(path -> IntStream.range(3 * terminal, 3 * terminal + 3)
                .mapToObj(conductor -> incidence(path, conductor)).reduce(Complex.ZERO, Complex::add).abs() > 1e-9);
    }
}
