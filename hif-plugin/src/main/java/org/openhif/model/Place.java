package org.openhif.model;

import org.jspecify.annotations.Nullable;

/**
 * One conductor of a bus or branch.
 *
 * @param phase null in a balanced problem, where one conductor stands for the three
 */
public record Place(String element, @Nullable Phase phase) {
    @Override
    public String toString() {
        return phase == null ? element : element + ":" + phase;
    }
}
