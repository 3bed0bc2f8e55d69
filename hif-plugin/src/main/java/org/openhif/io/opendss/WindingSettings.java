package org.openhif.io.opendss;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The properties of a transformer or transformer code, which are given winding by winding or as arrays. */
final class WindingSettings {
    static final int MAX_WINDINGS = 3;
    /** Marks a winding whose tap the deck has chosen, rather than left at neutral for a control to move. */
    static final String TAP_SET = "#tapSet";
    /** Marks reactances that were given for a pair of windings, rather than as an array. */
    static final String BY_PAIRS = "#byPairs";
    private static final Set<String> OF_WINDING = Set.of("bus", "conn", "kv", "kva", "tap", "%r", "rneut", "xneut",
            "maxtap", "mintap", "numtaps");
    private static final Map<String, String> ARRAYS = Map.of("buses", "bus", "conns", "conn", "kvs", "kv",
            "kvas", "kva", "taps", "tap", "%rs", "%r");
    private static final List<String> REACTANCES = List.of("xhl", "xht", "xlt");
    private static final Set<String> FROM_CODE = Set.of("phases", "windings", "xhl", "xht", "xlt", "xscarray",
            "%noloadloss", "%imag");

    private WindingSettings() {
    }

    static int windings(Element transformer) {
        return transformer.count("windings", 2, Nodes.MAX_CONDUCTORS);
    }

    private static boolean isWindingData(String key) {
        return key.indexOf('#') > 0 && !key.startsWith("bus#") && !key.startsWith("#") || key.startsWith(TAP_SET);
    }

    static void set(Element transformer, String property, Value value, Deck deck, boolean defining) {
        int windings = windings(transformer);
        String single = ARRAYS.get(property);
        if (single != null) {
            List<Value> items = value.items();
            for (int k = 0; k < Math.min(items.size(), windings); k++) {
                setWinding(transformer, single, k + 1, items.get(k), defining);
            }
            transformer.put("wdg", windings);
        } else if (OF_WINDING.contains(property)) {
            int winding = transformer.count("wdg", 1, windings);
            setWinding(transformer, property, winding, value, defining);
            // Impedances are on the first winding's rating, and two windings always have the same.
            if (property.equals("kva") && windings == 2) {
                transformer.put(Element.key("kva", 1), value);
            }
        } else {
            setWhole(transformer, property, value, deck);
        }
    }

    private static void setWinding(Element transformer, String property, int winding, Value value, boolean defining) {
        transformer.put(Element.key(property, winding), value);
        if (property.equals("tap") && (!defining || value.number() != 1)) {
            transformer.put(Element.key(TAP_SET, winding), value);
        }
    }

    private static void setWhole(Element transformer, String property, Value value, Deck deck) {
        if (property.matches("x(hl|ht|lt|12|13|23)")) {
            transformer.put(BY_PAIRS, value);
        }
        switch (property) {
            case "windings" -> transformer.remove(WindingSettings::isWindingData);
            case "xfmrcode" -> transformer.copy(deck.get("xfmrcode", value),
                    key -> isWindingData(key) || FROM_CODE.contains(key));
            case "%loadloss" -> Stream.of(1, 2).forEach(k -> transformer.put(Element.key("%r", k), value.number() / 2));
            case "x12", "x13", "x23" ->
                transformer.put(REACTANCES.get(List.of("x12", "x13", "x23").indexOf(property)), value);
            case "xscarray" -> {
                List<Value> items = value.items();
                for (int k = 0; k < Math.min(items.size(), REACTANCES.size()); k++) {
                    transformer.put(REACTANCES.get(k), items.get(k));
                }
            }
            default -> { }
        }
        transformer.put(property, value);
    }
}
