package org.openhif.metering;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

/**
 * A way in which the network can differ from its model.
 *
 * @param element the user's id of the bus or branch
 * @param index   of the bus or line for a fault, of the {@link Parameter} otherwise
 * @param phase   of a fault; null for a parameter
 */
public record Disturbance(Kind kind, String element, int index, @Nullable Phase phase) {
    /** A fault's size is in amperes; a parameter's is the relative error of its {@link Parameter}. */
    public enum Kind {
        /** A resistive leak to earth at a bus. */
        BUS_FAULT,
        /** One at the middle of a line: half of it flows in at each terminal. */
        LINE_FAULT,
        PARAMETER
    }

    public boolean isFault() {
        return kind != Kind.PARAMETER;
    }
}
