package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a terminal is connected, written {@code bus.1.2.3}: node 0 is earth, and 1, 2 and 3 are phases A, B and C.
 *
 * @param bus   in lower case
 * @param nodes one for each conductor
 */
record Nodes(String bus, List<Integer> nodes) {
    static final int MAX_CONDUCTORS = 24;
    static final String EARTH = "0";

    /** Nodes that are not written are 1, 2 and so on for the phases, and earth for the conductors after them. */
    static Nodes of(Value value, int phases, int conductors) {
        String[] parts = value.word().split("\\.", MAX_CONDUCTORS + 2);
        if (parts[0].isEmpty() || parts[0].length() > Deck.MAX_NAME) {
            throw value.error("needs a bus name of 1 to " + Deck.MAX_NAME + " characters");
        }
        return new Nodes(parts[0], IntStream.rangeClosed(1, conductors)
                .mapToObj(k -> k < parts.length && !parts[k].isEmpty() ? value.with(parts[k]).integer(0, 9999)
                        : k <= phases ? k : 0).toList());
    }

    int node(int conductor) {
        return nodes.get(conductor);
    }

    /** What tells the node of a conductor from all others in the deck. */
    String name(int conductor) {
        return node(conductor) == 0 ? EARTH : bus + "." + node(conductor);
    }

    /** Null for earth. */
    @Nullable Phase phase(int conductor, Element owner) {
        int node = node(conductor);
        if (node > 3) {
            throw owner.error("node " + node + " of bus '" + bus + "' is not one of the phases 1, 2 and 3; a neutral"
                    + " is modelled only where it is earthed (node 0) or reduced out of the line's matrices");
        }
        return node == 0 ? null : Phase.ALL.get(node - 1);
    }

    boolean startsWithThreePhases() {
        return nodes.size() >= 3 && nodes.subList(0, 3).equals(List.of(1, 2, 3));
    }
}
