package org.openhif.io.opendss;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The circuit as the commands so far have left it. */
final class Deck {
    static final int MAX_NAME = 256;
    static final int MAX_ELEMENTS = 2_000_000;

    private final Notes notes = new Notes();
    private final Map<String, Element> elements = new LinkedHashMap<>();
    private final Map<String, List<Element>> byKind = new HashMap<>();
    private final Map<String, Value> options = new HashMap<>();
    private final Map<String, Position> positions = new HashMap<>();
    private String name = "";

    /** Of a bus; if it is geographic, x is the longitude and y the latitude. */
    record Position(double x, double y, boolean geographic) {
    }

    Notes notes() {
        return notes;
    }

    /** Empty before there is a circuit. */
    String name() {
        return name;
    }

    /** Starts afresh; only the default frequency and the earth model outlast a circuit. */
    void clear() {
        elements.clear();
        byKind.clear();
        positions.clear();
        options.keySet().retainAll(Set.of("defaultbasefrequency", "earthmodel"));
        name = "";
    }

    /** A circuit comes with its source. */
    Element newCircuit(String circuit, Where where) {
        if (!name.isEmpty()) {
            throw where.error("a second circuit needs a Clear before it");
        }
        name = circuit;
        Element source = create(Kind.named("vsource", where), "source", where);
        source.put("bus1", new Value("bus1", "sourcebus", false, where));
        return source;
    }

    /** As in OpenDSS, a second definition edits the first. */
    Element create(Kind kind, String elementName, Where where) {
        if (elementName.isEmpty() || elementName.length() > MAX_NAME) {
            throw where.error("a " + kind.name() + " needs a name of 1 to " + MAX_NAME + " characters");
        }
        if (elements.size() == MAX_ELEMENTS) {
            throw where.error("the deck has more objects than the limit of " + MAX_ELEMENTS);
        }
        Element created = new Element(kind, elementName, where);
        Element earlier = elements.putIfAbsent(created.id(), created);
        if (earlier != null) {
            notes.add("Defined twice, so the second definition edits the first", created.id());
            return earlier;
        }
        byKind.computeIfAbsent(kind.name(), key -> new ArrayList<>()).add(created);
        if (created.is("line")) {
            option("earthmodel").ifPresent(model -> created.put("earthmodel", model));
        } else if (created.is("vsource")) {
            Source.reconcile(created);
        }
        return created;
    }

    Optional<Element> find(String id) {
        return Optional.ofNullable(elements.get(id.toLowerCase(Locale.ROOT)));
    }

    /** The object of a class that a value names. */
    Element get(String kind, Value reference) {
        return find(kind + "." + reference.text())
                .orElseThrow(() -> reference.error("names no " + kind + " that is defined before it"));
    }

    /** The object that a value names with its class. */
    Element get(Value reference) {
        return find(reference.text()).orElseThrow(() -> reference.error("names no object that is defined"));
    }

    Collection<Element> elements() {
        return elements.values();
    }

    List<Element> all(String kind) {
        return Collections.unmodifiableList(byKind.getOrDefault(kind, List.of()));
    }

    void setOption(String option, Value value) {
        options.put(option, value);
    }

    Optional<Value> option(String option) {
        return Optional.ofNullable(options.get(option));
    }

    /** Hz. */
    double frequency() {
        return option("basefrequency").or(() -> option("defaultbasefrequency")).map(Value::positive).orElse(60.0);
    }

    boolean controlsOn() {
        return option("controlmode").filter(mode -> mode.is("o")).isEmpty();
    }

    Map<String, Position> positions() {
        return positions;
    }
}
