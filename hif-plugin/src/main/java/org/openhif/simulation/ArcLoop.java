package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;

/**
 * The loop in which an arc burns: the network as a resistance in series with a coil or a capacitor, and two diodes.
 *
 * <p>Steps are backward Euler, which stays stable though the time constant may be far shorter than a step h. With
 * d = 1 - exp(-j w h), they give the coil the impedance d L / h and the capacitor h / (C d). R, L and C are those with
 * which the stepped loop has the network's impedance at the fundamental.
 */
final class ArcLoop {
    private static final double TURN = 2 * Math.PI / ArcCircuit.SAMPLES;

    private final double resistance;
    /** L / h and h / C, in ohms; one of them is zero. */
    private final double coil;
    private final double capacitor;
    private double current;
    private double capacitorVoltage;

    ArcLoop(Complex impedance) {
        double reactance = impedance.getImaginary();
        resistance = impedance.getReal() - Math.abs(reactance) * Math.tan(TURN / 2);
        coil = Math.max(0, reactance) / Math.sin(TURN);
        capacitor = Math.max(0, -reactance) * 2 * Math.tan(TURN / 2);
    }

    /** One step, in V and ohms; both counter voltages are positive. Returns the voltage across the arc. */
    double step(double source, double arcResistance, double positiveVoltage, double negativeVoltage) {
        if (Double.isInfinite(arcResistance)) {
            // The load flow is at rest while the arc is out, so no charge stays behind.
            current = 0;
            capacitorVoltage = 0;
            return source;
        }
        double drive = source + coil * current - capacitorVoltage;
        double counter = Math.clamp(drive, -negativeVoltage, positiveVoltage);
        current = (drive - counter) / (Math.max(Thevenin.BOLTED, resistance + arcResistance) + coil + capacitor);
        capacitorVoltage += capacitor * current;
        return counter + arcResistance * current;
    }

    /** A, after the last step. */
    double current() {
        return current;
    }
}
