package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Load shapes matter to a snapshot only if they hold actual values. Naming such a shape puts its peak in place of the
 * power that a load or generator has so far. A shape's files are read only then.
 */
final class LoadShapes {
    private static final String ACTIVE = "#active";
    private static final String REACTIVE = "#reactive";
    /** Goes before either of the two, for the folder in which its file is looked for. */
    private static final String FOLDER = "#folder";
    private static final String UNREAD = "#unread";

    private final DeckFiles files;
    private final Deck deck;
    private final Supplier<String> folder;
    private final Map<Element, Complex> peaks = new HashMap<>();

    /** @param folder the current one */
    LoadShapes(DeckFiles files, Deck deck, Supplier<String> folder) {
        this.files = files;
        this.deck = deck;
        this.folder = folder;
    }

    void set(Element shape, String property, Value value) {
        peaks.remove(shape);
        shape.put(property, value);
        List<String> series = switch (property) {
            case "mult", "pmult", "csvfile", "sngfile", "dblfile" -> List.of(ACTIVE);
            case "qmult" -> List.of(REACTIVE);
            case "pqcsvfile" -> List.of(ACTIVE, REACTIVE);
            default -> List.of();
        };
        for (String name : series) {
            shape.put(name, value);
            shape.put(FOLDER + name, value.with(folder.get()));
        }
        if (property.equals("action") && value.is("n")) {
            shape.remove("useactual"::equals);
        }
    }

    /**
     * The kW + j kvar that a property gives to a load or generator, if it names such a shape. One that cannot be read
     * is refused later, unless a kW replaces it.
     */
    Optional<Complex> peak(Element user, String property, Value value) {
        if (property.equals("kw")) {
            user.remove(UNREAD::equals);
        }
        if (!List.of("yearly", "daily", "duty").contains(property)) {
            return Optional.empty();
        }
        Optional<Element> named = deck.find("loadshape." + value.text()).filter(shape -> shape.flag("useactual"));
        try {
            return named.map(shape -> peaks.computeIfAbsent(shape, this::peak));
        } catch (InputException e) {
            user.put(UNREAD, value.with(FileErrors.reason(e)));
            deck.notes().add("Load shapes of actual values that cannot be read", value.word());
            return Optional.empty();
        }
    }

    static void checkRead(Element user) {
        if (user.has(UNREAD)) {
            throw user.error("its power is the peak of a load shape (UseActual) that cannot be read: "
                    + user.get(UNREAD).text());
        }
    }

    /** The first of the largest active powers, whatever its sign, and the reactive power at that time. */
    private Complex peak(Element shape) {
        if (!shape.has(ACTIVE)) {
            return new Complex(shape.get("pmax").number(), shape.number("qmax", 0));
        }
        double[] active = series(shape, ACTIVE);
        int at = IntStream.range(0, active.length)
                .reduce((best, k) -> Math.abs(active[k]) > Math.abs(active[best]) ? k : best)
                .orElseThrow(() -> shape.error("it has no values"));
        double[] reactive = shape.has(REACTIVE) ? series(shape, REACTIVE) : new double[0];
        return new Complex(active[at], shape.number("qmax", at < reactive.length ? reactive[at] : 0));
    }

    private double[] series(Element shape, String name) {
        Value value = shape.get(name);
        int points = shape.get("npts").integer(1, Integer.MAX_VALUE);
        String from = shape.get(FOLDER + name).text();
        if (value.name().endsWith("file")) {
            // Without a fixed interval each row begins with its hour.
            int hours = shape.number(shape.latest("interval", "sinterval", "minterval"), 1) == 0 ? 1 : 0;
            int column = hours + (name.equals(ACTIVE) ? 0 : 1);
            return new ValueFile(files, from, value).column(column, hours + 1, 0, points);
        }
        Tokens tokens = new Tokens(value.text(), value.where(), Map.of());
        Stream<Value> items = Stream.iterate(tokens.next(), Objects::nonNull, any -> tokens.next());
        Value first = new Tokens(value.text(), value.where(), Map.of()).next();
        if (first == null || first.name().isEmpty()) {
            return items.limit(points).mapToDouble(Value::number).toArray();
        }
        int column = 0;
        int headings = 0;
        for (Value option : items.skip(1).toList()) {
            if (option.with(option.name()).is("c")) {
                column = option.integer(1, Value.MAX_ITEMS) - 1;
            } else if (option.with(option.name()).is("h")) {
                headings = option.flag() ? 1 : 0;
            }
        }
        return new ValueFile(files, from, first).column(column, 1, headings, points);
    }
}
