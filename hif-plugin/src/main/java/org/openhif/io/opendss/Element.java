package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;
import org.openhif.model.InputException;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * An object of a deck: the last value of each property, in the order in which they were given. A property of one
 * winding or conductor is kept under {@link #key}; names that begin with '#' are notes of our own.
 */
final class Element {
    /** The properties that say where it is connected. */
    static final Pattern BUS = Pattern.compile("bus([12]|#\\d+)");

    private final Kind kind;
    private final String name;
    private final Where where;
    private final Map<String, Value> values = new LinkedHashMap<>();

    Element(Kind kind, String name, Where where) {
        this.kind = kind;
        this.name = name;
        this.where = where;
    }

    static String key(String property, int index) {
        return property + "#" + index;
    }

    Kind kind() {
        return kind;
    }

    boolean is(String kindName) {
        return kind.name().equals(kindName);
    }

    /** As it was typed, without its class. */
    String name() {
        return name;
    }

    /** Class and name in lower case. */
    String id() {
        return kind.name() + "." + name.toLowerCase(Locale.ROOT);
    }

    InputException error(String message) {
        return where.error(id() + ": " + message);
    }

    void put(String property, Value value) {
        values.remove(property);
        values.put(property, value);
    }

    void put(String property, double number) {
        put(property, new Value(property, Double.toString(number), false, where));
    }

    void remove(Predicate<String> properties) {
        values.keySet().removeIf(properties);
    }

    /** Takes over some properties of another object, in their order; those that it lacks return to their defaults. */
    void copy(Element other, Predicate<String> properties) {
        Map<String, Value> taken = new LinkedHashMap<>(other.values);
        taken.keySet().removeIf(properties.negate());
        remove(properties);
        values.putAll(taken);
    }

    List<Value> values(Predicate<String> properties) {
        return values.keySet().stream().filter(properties).map(this::get).toList();
    }

    boolean has(String property) {
        return values.containsKey(property);
    }

    Optional<Value> find(String property) {
        return Optional.ofNullable(values.get(property));
    }

    Value get(String property) {
        return find(property).orElseThrow(() -> error(property.replace("#", " number ") + " is not given"));
    }

    /** Which of the properties was given last; empty if none was. */
    String latest(String... properties) {
        List<String> asked = Arrays.asList(properties);
        return values.keySet().stream().filter(asked::contains).reduce("", (earlier, later) -> later);
    }

    double number(String property, double otherwise) {
        return has(property) ? get(property).number() : otherwise;
    }

    double positive(String property, double otherwise) {
        return has(property) ? get(property).positive() : otherwise;
    }

    /** From 1 to a limit. */
    int count(String property, int otherwise, int max) {
        return has(property) ? get(property).integer(1, max) : otherwise;
    }

    boolean flag(String property) {
        return has(property) && get(property).flag();
    }

    /** Whether a property is given and begins in one of these ways. */
    boolean says(String property, String... beginnings) {
        return has(property) && get(property).is(beginnings);
    }

    boolean isDelta(String property) {
        return has(property) && get(property).isDelta();
    }

    /** A unit of length in metres; NaN if there is none. */
    double metres(String property) {
        return has(property) ? get(property).metres() : Double.NaN;
    }

    /** From an array of the real and the imaginary part. */
    Complex complex(String property) {
        double[] parts = get(property).numbers();
        if (parts.length != 2) {
            throw get(property).error("must be two numbers");
        }
        return new Complex(parts[0], parts[1]);
    }

    boolean enabled() {
        return !has("enabled") || flag("enabled");
    }

    /** Opens or closes one conductor of a terminal, both counted from 1, or all of them for conductor 0. */
    void setOpen(int terminal, int conductor, boolean open) {
        for (int k = 1; k <= Nodes.MAX_CONDUCTORS; k++) {
            String key = key("#open" + terminal, k);
            if (open && (conductor == 0 || conductor == k)) {
                put(key, 1);
            } else if (conductor == 0 || conductor == k) {
                values.remove(key);
            }
        }
    }

    boolean isOpen(int terminal, int conductor) {
        return has(key("#open" + terminal, conductor));
    }

    /** Whether a terminal is in service, for equipment whose conductors can only open together. */
    boolean connected(int terminal, int conductors) {
        long open = IntStream.rangeClosed(1, conductors).filter(conductor -> isOpen(terminal, conductor)).count();
        if (open > 0 && open < conductors) {
            throw error("only a line can have some of its conductors open");
        }
        return enabled() && open == 0;
    }

    /** Refuses properties that would change the result and are not modelled. */
    void refuse(String... properties) {
        for (String property : properties) {
            if (has(property)) {
                throw error(property + " is not modelled");
            }
        }
    }
}
