package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Nodes beyond the three phases. Each may be the star point of one element, floating or earthed by reactors, or the
 * loose end of one conductor.
 */
final class StarPoints {
    private final Notes notes;
    private final Map<String, List<Neutral.Path>> reactors = new LinkedHashMap<>();
    private final Map<String, Element> owners = new HashMap<>();
    private final Map<String, Integer> conductors = new HashMap<>();

    StarPoints(Deck deck) {
        notes = deck.notes();
        for (Element element : deck.elements()) {
            for (Value bus : element.values(Element.BUS.asMatchPredicate())) {
                List<String> parts = List.of(bus.word().split("\\.", Nodes.MAX_CONDUCTORS + 2));
                parts.stream().skip(1).filter(node -> node.length() != 1 || node.charAt(0) > '3')
                        .forEach(node -> conductors.merge(parts.getFirst() + "." + node, 1, Integer::sum));
            }
        }
    }

    /** One end of a line, with each loose conductor on the phase of its other end. Some decks write an open tie so. */
    Nodes onPhases(Element line, Nodes end, Nodes other) {
        List<Integer> nodes = new ArrayList<>(end.nodes());
        for (int k = 0; k < nodes.size(); k++) {
            if (end.node(k) > 3 && conductors.getOrDefault(end.name(k), 0) == 1 && other.node(k) > 0
                    && other.node(k) <= 3) {
                nodes.set(k, other.node(k));
                notes.add("Open where they end on nodes above 3 that nothing else uses", line.id());
            }
        }
        return new Nodes(end.bus(), List.copyOf(nodes));
    }

    /** Takes a reactor if it lies between such a node and earth. */
    boolean earth(Element reactor, double frequency) {
        Nodes one = Nodes.of(reactor.get("bus1"), 1, 1);
        Nodes two = reactor.has("bus2") ? Nodes.of(reactor.get("bus2"), 1, 1) : new Nodes(one.bus(), List.of(0));
        Nodes at = one.node(0) == 0 ? two : one;
        boolean taken = reactor.count("phases", 3, Nodes.MAX_CONDUCTORS) == 1 && at.node(0) > 3
                && (one.node(0) == 0 || two.node(0) == 0);
        if (taken && reactor.connected(1, 1) && reactor.connected(2, 1)) {
            reactors.computeIfAbsent(at.name(0), node -> new ArrayList<>())
                    .add(new Neutral.Path(reactor.id(), Reactances.reactor(reactor, frequency).impedance()[0][0]));
        }
        return taken;
    }

    /** What leads from a node to earth, which becomes the star point of this element alone. */
    Neutral claim(String node, Element element) {
        Element other = owners.put(node, element);
        if (other != null) {
            throw element.error("it shares the neutral " + node + " with " + other.id() + ", which is not modelled");
        }
        return new Neutral(reactors.getOrDefault(node, List.of()));
    }

    /** That of a three-phase wye winding. Its Rneut and Xneut are one more path from its fourth node to earth. */
    Neutral ofWinding(Element transformer, int number, Nodes at) {
        Complex own = new Complex(transformer.number(Element.key("rneut", number), -1),
                transformer.number(Element.key("xneut", number), 0));
        if (at.node(3) <= 3) {
            if (own.getReal() > 0 || own.getImaginary() != 0) {
                notes.add("Rneut and Xneut have no effect unless the star point is on a node of its own, as in"
                        + " bus.1.2.3.4", transformer.id());
            }
            return Neutral.SOLID;
        }
        Neutral neutral = claim(at.name(3), transformer);
        if (own.getReal() < 0 && own.getImaginary() != 0) {
            notes.add("Xneut has no effect without an Rneut of 0 or more", transformer.id());
        }
        return own.getReal() < 0 ? neutral : neutral.with(new Neutral.Path(transformer.id(), own));
    }

    /** A misspelt node leaves its reactor idle, and the star point floating. */
    void noteIdle() {
        reactors.forEach((node, paths) -> paths.stream().filter(path -> !owners.containsKey(node))
                .forEach(path -> notes.add("Reactors on a node that is no star point, left out", path.id())));
    }
}
