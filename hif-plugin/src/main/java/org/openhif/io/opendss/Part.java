package org.openhif.io.opendss;

import java.util.Optional;

/** An element of a deck that has been checked, on its way into the network. */
interface Part {
    /** Tells which buses it needs. */
    void plan(Levels levels);

    void add(Levels levels);

    /** A terminal, counted from 1, for a control to watch; empty if it has no such terminal. */
    default Optional<End> end(int terminal) {
        return Optional.empty();
    }

    /**
     * A terminal of equipment in the network.
     *
     * @param side 0 or 1
     */
    record End(String id, int side, Nodes at, int phases) {
    }
}
