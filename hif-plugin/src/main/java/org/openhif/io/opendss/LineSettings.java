package org.openhif.io.opendss;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the properties of a line or line code displace each other. */
final class LineSettings {
    static final String[] SOURCES = {"r1", "x1", "r0", "x0", "c1", "c0", "b1", "b0", "rmatrix", "xmatrix", "cmatrix"};
    /** The unit of length that a line's values are given per, if not that of its length. */
    static final String PER = "#per";
    private static final Set<String> FROM_CODE = Stream.concat(Arrays.stream(SOURCES),
            Stream.of("basefreq", "rg", "xg", "rho", "kron", "neutral")).collect(Collectors.toUnmodifiableSet());
    private static final Set<String> LAYOUT = Set.of("geometry", "spacing", "wires", "cncables", "tscables");

    private LineSettings() {
    }

    static void set(Element line, String property, Value value, Deck deck) {
        if (line.is("linecode")) {
            line.put(property, value);
            return;
        }
        switch (property) {
            case "linecode" -> {
                Element code = deck.get("linecode", value);
                line.remove(key -> LAYOUT.contains(key) || key.equals(PER));
                line.copy(code, FROM_CODE::contains);
                line.put("phases", code.count("nphases", 3, Nodes.MAX_CONDUCTORS));
                code.find("units").ifPresent(units -> line.put(PER, units));
            }
            case "switch" -> {
                if (value.flag()) {
                    Map.of("r1", 1.0, "x1", 1.0, "r0", 1.0, "x0", 1.0, "c1", 1.1, "c0", 1.0)
                            .forEach((name, number) -> set(line, name, value.with(number), deck));
                    line.put("length", 0.001);
                }
            }
            case "phases" -> {
                if (hasMatrices(line)) {
                    if (value.number() != line.count("phases", 3, Nodes.MAX_CONDUCTORS)) {
                        deck.notes().add("Phases ignored as in OpenDSS, because the matrices have another size",
                                line.id());
                    }
                    return;
                }
            }
            case "units" -> {
                if (!line.has("linecode") && !line.has(PER)) {
                    line.find("units").ifPresent(units -> line.put(PER, units));
                }
            }
            case "geometry" -> line.remove(LAYOUT::contains);
            case "spacing" -> line.remove("geometry"::equals);
            default -> {
                // Values of its own are per unit of the line's length, whatever unit was named before them.
                if (Arrays.asList(SOURCES).contains(property)) {
                    line.remove(key -> LAYOUT.contains(key) || Set.of("linecode", "units", PER).contains(key));
                }
            }
        }
        line.put(property, value);
    }

    static boolean hasMatrices(Element line) {
        return line.latest(SOURCES).endsWith("matrix");
    }
}
