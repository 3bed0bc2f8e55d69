package org.openhif.io.opendss;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How the properties of a line or line code displace each other. */
final class LineSettings {
    static final String[] SOURCES = {"r1", "x1", "r0", "x0", "c1", "c0", "b1", "b0", "rmatrix", "xmatrix", "cmatrix"};
    /** The unit of length that a line's values are given per, if not that of its length. */
    static final String PER = "#per";
    /** Marks sequence values, a switch's too, from which OpenDSS has yet to work out the line's matrices. */
    static final String PENDING = "#pending";
    private static final String OWN_CAPACITANCE = "#ownCapacitance";
    private static final double KILOFOOT = 304.8;
    private static final Set<String> EARTH = Set.of("basefreq", "rg", "xg", "rho");
    private static final Set<String> LAYOUT = Set.of("geometry", "spacing", "wires", "cncables", "tscables");

    private LineSettings() {
    }

    static void set(Element line, String property, Value value, Deck deck) {
        switch (property) {
            case "linecode" -> takeCode(line, deck.get("linecode", value));
            case "switch" -> {
                if (value.flag()) {
                    Map.of("r1", 1.0, "x1", 1.0, "r0", 1.0, "x0", 1.0, "c1", 1.1, "c0", 1.0)
                            .forEach((name, number) -> setOwn(line, name, value.with(number)));
                    line.put("length", 0.001);
                }
            }
            case "phases" -> {
                boolean changed = value.number() != line.count("phases", 3, Nodes.MAX_CONDUCTORS);
                if (changed && hasMatrices(line)) {
                    deck.notes().add("Phases ignored as in OpenDSS, because the matrices have another size", line.id());
                    return;
                }
                line.remove(key -> changed && key.equals(PENDING));
            }
            case "units" -> {
                if (!line.has("linecode") && !line.has(PER)) {
                    line.find("units").ifPresent(units -> line.put(PER, units));
                }
            }
            case "geometry" -> line.remove(key -> LAYOUT.contains(key) || key.equals(PENDING));
            case "spacing" -> line.remove(key -> key.equals("geometry") || key.equals(PENDING));
            default -> {
                if (Arrays.asList(SOURCES).contains(property)) {
                    setOwn(line, property, value);
                }
                if (property.matches("[cb][01]|cmatrix")) {
                    line.put(OWN_CAPACITANCE, value);
                }
            }
        }
        line.put(property, value);
    }

    static void setCode(Element code, String property, Value value, Deck deck) {
        if (property.equals("nphases") && value.number() != code.number("nphases", 3)) {
            dropMatrices(code, deck);
        }
        code.put(property, value);
        if (property.equals("kron") && value.flag() && hasMatrices(code)) {
            reduce(code, value, deck);
        }
    }

    /** A command that ends on sequence values or on NPhases makes the code's matrices anew from its sequence values. */
    static void reconcileCode(Element code, Deck deck) {
        if (!hasMatrices(code) || code.latest("nphases", code.latest(SOURCES)).equals("nphases")) {
            dropMatrices(code, deck);
        }
    }

    private static void dropMatrices(Element code, Deck deck) {
        if (!code.latest("rmatrix", "xmatrix", "cmatrix").isEmpty()) {
            deck.notes().add("Matrices ignored as in OpenDSS, because NPhases or sequence values came after them",
                    code.id());
            code.remove(key -> key.endsWith("matrix"));
        }
    }

    /** Kron's reduction of one neutral. A further one needs a Neutral of its own. */
    private static void reduce(Element code, Value cause, Deck deck) {
        int size = code.count("nphases", 3, Nodes.MAX_CONDUCTORS);
        if (size == 1 || code.number("neutral", size) == 0) {
            return;
        }
        Conductors left = LineConstants.stated(code, size, deck.frequency())
                .earthing(code.count("neutral", size, size) - 1);
        double perNanofarad = 2e-9 * Math.PI * code.positive("basefreq", deck.frequency());
        code.put("nphases", size - 1);
        code.put("neutral", 0);
        code.put("rmatrix", cause.with(text(size - 1, (k, l) -> left.impedance()[k][l].getReal())));
        code.put("xmatrix", cause.with(text(size - 1, (k, l) -> left.impedance()[k][l].getImaginary())));
        code.put("cmatrix", cause.with(text(size - 1, (k, l) -> left.susceptance()[k][l] / perNanofarad)));
    }

    private static String text(int size, Conductors.Entries<Double> matrix) {
        return IntStream.range(0, size * size).mapToObj(k -> matrix.at(k / size, k % size).toString())
                .collect(Collectors.joining(" "));
    }

    private static void takeCode(Element line, Element code) {
        boolean overruled = line.has(PENDING) && hasMatrices(code);
        line.remove(key -> LAYOUT.contains(key) || key.equals(PER) || key.equals(PENDING) && !overruled);
        line.copy(code, key -> EARTH.contains(key)
                || Arrays.asList(SOURCES).contains(key) && (!overruled || key.endsWith("matrix")));
        line.put("phases", code.count("nphases", 3, Nodes.MAX_CONDUCTORS));
        code.find("units").ifPresent(units -> line.put(PER, units));
    }

    /** Values of its own are per unit of the line's length, whatever unit was named before them. */
    private static void setOwn(Element line, String property, Value value) {
        line.remove(key -> LAYOUT.contains(key) || key.equals("linecode") || key.equals("units") || key.equals(PER));
        if (!property.endsWith("matrix")) {
            line.put(PENDING, value);
        }
        line.put(property, value);
    }

    /**
     * OpenDSS works out pending sequence values when it next solves, and so overwrites any matrices that came after
     * them. Only then does it convert the default capacitances, which are per 1000 ft, to the line's unit.
     */
    static void solve(Element line, Deck deck) {
        if (!line.has(PENDING)) {
            return;
        }
        if (hasMatrices(line)) {
            deck.notes().add("Matrices ignored as in OpenDSS, because Switch or sequence values came before them",
                    line.id());
        }
        line.remove(key -> key.equals(PENDING) || key.endsWith("matrix"));
        double scale = line.metres("units") / KILOFOOT;
        if (!line.has(OWN_CAPACITANCE) && !Double.isNaN(scale)) {
            double frequency = line.positive("basefreq", deck.frequency());
            line.put("c1", scale * LineConstants.nanofarads(line, "1", frequency));
            line.put("c0", scale * LineConstants.nanofarads(line, "0", frequency));
        }
        line.put(OWN_CAPACITANCE, 1);
    }

    static boolean hasMatrices(Element line) {
        return line.latest(SOURCES).endsWith("matrix");
    }
}
