package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.OperatingPoint;

/**
 * A fault's site on live conductors, and the network behind it.
 *
 * @param rest the network at the file's loads, with the part of its impedance that lies within a line
 */
record Contact(FaultSite site, Thevenin rest) {
    /** What a fault draws, in A: a given current, and an admittance in S times the site's voltage. */
    record Leak(FaultSite site, Complex given, Complex admittance) {
        Complex current(OperatingPoint point) {
            return admittance.equals(Complex.ZERO) ? given : given.add(admittance.multiply(site.voltage(point)));
        }
    }

    Leak drawing(Complex current) {
        return new Leak(site, current, Complex.ZERO);
    }

    /** @param resistance ohms, which may be infinite */
    Leak through(double resistance) {
        return new Leak(site, Complex.ZERO, site.innerImpedance().add(resistance).reciprocal());
    }

    /** E = V + Z I, from a load flow in which the fault draws I. */
    Complex openCircuit(OperatingPoint point, Complex current) {
        return site.voltage(point).add(rest.impedance().subtract(site.innerImpedance()).multiply(current));
    }
}
