package org.openhif.io.opendss;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the import has to tell its user: what it left out, by name, and what it assumed. */
final class Notes {
    private static final int NAMES_SHOWN = 8;

    private final Map<String, Set<String>> names = new LinkedHashMap<>();

    /** Names with the same remark share a line. */
    void add(String remark, String name) {
        names.computeIfAbsent(remark, key -> new LinkedHashSet<>()).add(name);
    }

    /** Each with all its names. */
    List<String> full() {
        return lines(Integer.MAX_VALUE);
    }

    List<String> brief() {
        return lines(NAMES_SHOWN);
    }

    private List<String> lines(int shown) {
        List<String> lines = new ArrayList<>();
        names.forEach((remark, all) -> lines.add(remark + ": " + String.join(", ", all.stream().limit(shown).toList())
                + (all.size() > shown ? " and " + (all.size() - shown) + " more" : "")));
        return lines;
    }
}
