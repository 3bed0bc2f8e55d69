package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;

/**
 * The network as a fault sees it: a resistance R draws E / |Z + R|.
 *
 * @param voltage   E, in V RMS, without the fault
 * @param impedance Z, in ohms; thousands of them, and capacitive, where the star point is not earthed
 */
record Thevenin(double voltage, Complex impedance) {
    /** Ohms that stand for a bolted fault. */
    static final double BOLTED = 1e-4;

    double current(double resistance) {
        return voltage / impedance.add(resistance).abs();
    }

    /** The resistance that draws a current: infinite for none, and bolted for more than there is. */
    double resistance(double current) {
        if (current == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double loop = voltage / current;
        double reactance = impedance.getImaginary();
        return Math.max(BOLTED, Math.sqrt(Math.max(0, loop * loop - reactance * reactance)) - impedance.getReal());
    }

    /** The resistance that draws a share of what another draws. */
    double throttled(double resistance, double share) {
        return share == 1 ? resistance : resistance(share * current(resistance));
    }
}
