package org.openhif.grid;

import org.apache.commons.math3.complex.Complex;
import org.openhif.model.Phase;

/** The phasors of a solved grid. In a balanced grid only those of phase A are defined. */
public interface OperatingPoint {
    /** V phase to earth; zero on a dead or absent conductor. */
    Complex voltage(int bus, Phase phase);

    /** A from the bus into the equipment. */
    Complex current(Port port, Phase phase);
}
