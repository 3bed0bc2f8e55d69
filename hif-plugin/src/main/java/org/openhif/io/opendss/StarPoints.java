package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Nodes beyond the three phases. Each may be the star point of one element, floating or earthed by a reactor. */
final class StarPoints {
    private final Map<String, Complex> earthing = new HashMap<>();
    private final Map<String, Element> owners = new HashMap<>();

    /** Takes a reactor if it leads from such a node to earth. */
    boolean earth(Element reactor, double frequency) {
        Nodes at = Nodes.of(reactor.get("bus1"), 1, 1);
        boolean taken = reactor.count("phases", 3, Nodes.MAX_CONDUCTORS) == 1 && at.node(0) > 3
                && (!reactor.has("bus2") || Nodes.of(reactor.get("bus2"), 1, 1).node(0) == 0);
        if (taken && reactor.connected(1, 1)) {
            earthing.merge(at.bus() + "." + at.node(0), Reactances.reactor(reactor, frequency).impedance()[0][0],
                    (one, other) -> one.multiply(other).divide(one.add(other)));
        }
        return taken;
    }

    /** The ohms from a star point to earth; empty if it floats. */
    Optional<Complex> claim(Nodes at, int conductor, Element element) {
        String node = at.bus() + "." + at.node(conductor);
        Element other = owners.put(node, element);
        if (other != null) {
            throw element.error("it shares the neutral " + node + " with " + other.id() + ", which is not modelled");
        }
        return Optional.ofNullable(earthing.get(node));
    }
}
