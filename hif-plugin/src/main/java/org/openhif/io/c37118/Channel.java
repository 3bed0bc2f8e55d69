package org.openhif.io.c37118;

/**
 * One phasor or analog value of a station.
 *
 * @param scale     volts or amperes for each unit sent; for an analog value, its own unit
 * @param offset    added to an analog value; for a phasor, the radians by which its angle is sent too large
 * @param component 4, 5 and 6 for phases A, B and C, and 0, 1 and 2 for the sequences; -1 where it is not stated
 */
public record Channel(String name, Kind kind, double scale, double offset, int component) {
    /** What a channel carries. */
    public enum Kind {
        VOLTAGE, CURRENT, ANALOG
    }

    /** A channel whose numbers are sent as they are. */
    Channel(String name, Kind kind) {
        this(name, kind, 1, 0, -1);
    }

    boolean isPhasor() {
        return kind != Kind.ANALOG;
    }
}
