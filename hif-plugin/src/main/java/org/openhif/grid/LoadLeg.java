package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.PairLu;

import java.util.List;

/** A leg of an injection in a load flow: an admittance y(|u|) that gives it its power at the voltage u across it. */
final class LoadLeg {
    private static final double DIFFERENCE = 1e-7;

    private final int injection;
    private final int index;
    private final int from;
    /** Negative for earth. */
    private final int to;
    private final Complex power;
    private final Injection.Response response;
    private final double rated;
    private double factor;
    private boolean idle;
    private double re;
    private double im;

    LoadLeg(Grid grid, int injection, int index) {
        Injection owner = grid.injections().get(injection);
        Injection.Leg leg = owner.legs().get(index);
        this.injection = injection;
        this.index = index;
        from = Grid.node(owner.bus(), leg.from());
        to = leg.to() == null ? -1 : Grid.node(owner.bus(), leg.to());
        power = leg.power();
        response = owner.response();
        rated = response.ratedVoltage() * grid.buses().get(owner.bus()).nominalVoltage() * (to < 0 ? 1 : Math.sqrt(3));
    }

    /** @param idleShare the part of its rated admittance that a load keeps at level 0 */
    void scale(double[][] factors, double level, double idleShare) {
        idle = level == 0;
        factor = factors[injection][index] * (idle && power.getReal() > 0 ? idleShare : level);
    }

    private double across(double[] voltages, int part) {
        return voltages[2 * from + part] - (to < 0 ? 0 : voltages[2 * to + part]);
    }

    /** The real or imaginary part of y, for that part of the power. */
    private double admittance(double ratedPower, List<Injection.Term> terms, double volts) {
        if (idle || volts == 0) {
            return factor * ratedPower / (rated * rated);
        }
        return factor * ratedPower * response.factor(terms, volts / rated) / (volts * volts);
    }

    void draw(double[] voltages, double[] leaving) {
        double x = across(voltages, 0);
        double y = across(voltages, 1);
        double volts = Math.sqrt(x * x + y * y);
        double g = admittance(power.getReal(), response.active(), volts);
        double b = admittance(-power.getImaginary(), response.reactive(), volts);
        re = g * x - b * y;
        im = g * y + b * x;
        add(leaving, 0);
    }

    /** Adds the current of the last {@link #draw} to those of the injections' conductors. */
    void report(double[] injectionCurrents) {
        add(injectionCurrents, 3 * (injection - from / 3));
    }

    private void add(double[] currents, int offset) {
        currents[2 * (from + offset)] += re;
        currents[2 * (from + offset) + 1] += im;
        if (to >= 0) {
            currents[2 * (to + offset)] -= re;
            currents[2 * (to + offset) + 1] -= im;
        }
    }

    /** di = y du + y'(|u|) u d|u|. */
    void linearise(double[] voltages, PairLu jacobian) {
        double x = across(voltages, 0);
        double y = across(voltages, 1);
        double volts = Math.max(Math.sqrt(x * x + y * y), DIFFERENCE * rated);
        double g = admittance(power.getReal(), response.active(), volts);
        double b = admittance(-power.getImaginary(), response.reactive(), volts);
        double higher = volts * (1 + DIFFERENCE);
        double span = DIFFERENCE * volts * volts;
        double dg = (admittance(power.getReal(), response.active(), higher) - g) / span;
        double db = (admittance(-power.getImaginary(), response.reactive(), higher) - b) / span;
        double[] block = {g + (dg * x - db * y) * x, -b + (dg * x - db * y) * y,
            b + (dg * y + db * x) * x, g + (dg * y + db * x) * y};
        int[] ends = to < 0 ? new int[] {from} : new int[] {from, to};
        for (int row : ends) {
            for (int column : ends) {
                for (int k = 0; k < 4; k++) {
                    jacobian.add(2 * row + k / 2, 2 * column + k % 2, row == column ? block[k] : -block[k]);
                }
            }
        }
    }
}
