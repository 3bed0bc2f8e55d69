package org.openhif.iidm.extensions;

import org.openhif.model.InputException;

/** Checks of the values given to an extension. */
final class Require {
    private Require() {
    }

    static void that(boolean holds, String otherwise) {
        if (!holds) {
            throw new InputException(otherwise);
        }
    }

    static void finite(String what, double... values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new InputException(what + " must be finite, got " + value);
            }
        }
    }

    static void positive(String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new InputException(what + " must be positive, got " + value);
        }
    }
}
