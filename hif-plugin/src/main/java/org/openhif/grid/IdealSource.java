package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.PairLu;

import java.util.Arrays;
import java.util.List;

/**
 * Holds some combinations of a bus's voltages at those of a balanced set e, with whatever current j that takes. The
 * angle of e is fixed, or follows from the active power Re(e* j).
 *
 * <p>A Newton step sees it behind a small reactance, which folds j and the angle into the bus's own equations.
 */
final class IdealSource {
    static final int NO_INJECTION = -1;

    private final int injection;
    private final int bus;
    /** The projection on the combinations that it holds. */
    private final double[][] held = new double[3][3];
    /** The watts drawn by each leg; empty if the angle is fixed. */
    private final double[] powers;
    private final double[] restVoltage = new double[6];
    /** The six parts of j, then the angle by which e has turned. */
    private final double[] state = new double[7];
    private final double[] voltage = new double[6];
    private final double[] mismatch = new double[6];
    private final double[] change = new double[7];
    private final double[] linearisedVoltage = new double[6];
    private double stiffness;
    private double power;
    private double missingPower;

    /**
     * @param directions combinations of the three conductors
     * @param magnitude  of e, in per unit
     */
    IdealSource(Grid grid, int injection, int bus, List<double[]> directions, double magnitude, double[] powers) {
        this.injection = injection;
        this.bus = bus;
        this.powers = powers;
        directions.forEach(this::hold);
        for (int k = 0; k < 3; k++) {
            Complex noLoad = grid.noLoadVoltage(3 * bus + k).multiply(magnitude);
            voltage[2 * k] = noLoad.getReal();
            voltage[2 * k + 1] = noLoad.getImaginary();
        }
        addProjected(voltage, 0, restVoltage);
    }

    /** Gram-Schmidt. */
    private void hold(double[] direction) {
        double[] rest = direction.clone();
        for (int k = 0; k < 9; k++) {
            rest[k / 3] -= held[k / 3][k % 3] * direction[k % 3];
        }
        double square = Arrays.stream(rest).map(part -> part * part).sum();
        for (int k = 0; square > 1e-9 && k < 9; k++) {
            held[k / 3][k % 3] += rest[k / 3] * rest[k % 3] / square;
        }
    }

    private void addProjected(double[] from, int offset, double[] to) {
        for (int k = 0; k < 6; k++) {
            for (int phase = 0; phase < 3; phase++) {
                to[k] += held[k / 2][phase] * from[offset + 2 * phase + k % 2];
            }
        }
    }

    /** Part of the load flow's state. */
    double[] state() {
        return state;
    }

    void scale(double[][] factors, double level) {
        power = 0;
        for (int leg = 0; leg < powers.length; leg++) {
            power += level * factors[injection][leg] * powers[leg];
        }
    }

    private void turn(double[] turned) {
        double cos = Math.cos(state[6]);
        double sin = Math.sin(state[6]);
        for (int k = 0; k < 6; k += 2) {
            turned[k] = cos * restVoltage[k] - sin * restVoltage[k + 1];
            turned[k + 1] = sin * restVoltage[k] + cos * restVoltage[k + 1];
        }
    }

    void linearise(PairLu jacobian) {
        double[] e = linearisedVoltage;
        turn(e);
        stiffness = 0;
        for (int k = 0; k < 6; k += 2) {
            stiffness += (e[k] * e[k] + e[k + 1] * e[k + 1]) / PassiveNetwork.STAND_IN
                    + e[k + 1] * state[k] - e[k] * state[k + 1];
        }
        for (int column = 0; column < 6; column++) {
            double[] unit = new double[6];
            double[] projected = new double[6];
            unit[column] = 1;
            addProjected(unit, 0, projected);
            respond(projected, 0);
            for (int row = 0; row < 6; row++) {
                if (change[row] != 0) {
                    jacobian.add(6 * bus + row, 6 * bus + column, change[row]);
                }
            }
        }
    }

    /** The change of the state for an excess voltage u and a missing power: dj = (u - i e dAngle) / (i x). */
    private void respond(double[] u, double watts) {
        double[] e = linearisedVoltage;
        double surplus = -watts;
        for (int k = 0; k < 6; k += 2) {
            surplus += (e[k] * u[k + 1] - e[k + 1] * u[k]) / PassiveNetwork.STAND_IN;
        }
        change[6] = powers.length == 0 ? 0 : surplus / stiffness;
        for (int k = 0; k < 6; k += 2) {
            change[k] = (u[k + 1] - e[k] * change[6]) / PassiveNetwork.STAND_IN;
            change[k + 1] = -(u[k] + e[k + 1] * change[6]) / PassiveNetwork.STAND_IN;
        }
    }

    /** Adds the current that it would draw once it had followed these voltages. */
    void draw(double[] voltages, double[] leaving) {
        turn(voltage);
        missingPower = power;
        for (int k = 0; k < 6; k++) {
            missingPower -= voltage[k] * state[k];
            voltage[k] = voltages[6 * bus + k] - voltage[k];
        }
        // Twice: what rounding leaves of a displaced neutral would drive a current through the small reactance.
        for (int pass = 0; pass < 2; pass++) {
            Arrays.fill(mismatch, 0);
            addProjected(voltage, 0, mismatch);
            System.arraycopy(mismatch, 0, voltage, 0, 6);
        }
        respond(mismatch, missingPower);
        for (int k = 0; k < 6; k++) {
            leaving[6 * bus + k] += state[k] + change[k];
        }
    }

    /** Moves its state along with a step of the voltages. */
    void follow(double[] step) {
        addProjected(step, 6 * bus, mismatch);
        respond(mismatch, missingPower);
        for (int k = 0; k < state.length; k++) {
            state[k] += change[k];
        }
    }

    void report(double[] injectionCurrents) {
        for (int k = 0; injection != NO_INJECTION && k < 6; k++) {
            injectionCurrents[6 * injection + k] += state[k];
        }
    }
}
