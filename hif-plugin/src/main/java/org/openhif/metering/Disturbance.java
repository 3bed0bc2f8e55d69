package org.openhif.metering;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.model.Phase;

/**
 * A way in which the network can differ from its model.
 *
 * @param element the user's id of the bus or branch
 * @param index   of the bus or line for a fault, of the {@link Parameter}, or of the bus of a clock
 * @param phase   of a fault or an admittance to earth; else null
 */
public record Disturbance(Kind kind, String element, int index, @Nullable Phase phase) {
    /** A fault's size is in amperes, a parameter's is the error of its {@link Parameter}, and a clock's in radians. */
    public enum Kind {
        /** A resistive leak to earth at a bus. */
        BUS_FAULT,
        /** One at the middle of a line: half of it flows in at each terminal. */
        LINE_FAULT,
        PARAMETER,
        /** The time of the phasor meters at one bus, which turns all their angles together. */
        CLOCK,
        /** A time between the samples of their currents and those of their voltages, which turns the currents alone. */
        SKEW
    }

    public boolean isFault() {
        return kind == Kind.BUS_FAULT || kind == Kind.LINE_FAULT;
    }

    /** Of a fault; on a line, that at side 1. */
    public int bus(Grid grid) {
        return kind == Kind.BUS_FAULT ? index : grid.branches().get(index).terminals().getFirst().bus();
    }
}
