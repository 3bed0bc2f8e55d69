package org.openhif.model;

import java.util.List;

/** A conductor of a three-phase system. */
public enum Phase {
    A, B, C;

    /** The phases in order; unlike {@code values()} it is not copied at each use. */
    public static final List<Phase> ALL = List.of(A, B, C);

    /** The angle of this phase in a balanced system, in radians: 0, -120 and 120 degrees. */
    public double angle() {
        return switch (this) {
            case A -> 0;
            case B -> -2 * Math.PI / 3;
            case C -> 2 * Math.PI / 3;
        };
    }

    /** The phase that lags this one by 120 degrees. */
    public Phase next() {
        return ALL.get((ordinal() + 1) % 3);
    }
}
