package org.openhif.io.opendss;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names in OpenDSS's own order, in which a shortened one stands for the first that begins so. */
final class Vocabulary {
    private final List<String> words;
    private final Map<String, Integer> indices = new HashMap<>();

    Vocabulary(String spaced) {
        words = List.of(spaced.strip().split("\\s+"));
        for (int k = 0; k < words.size(); k++) {
            indices.putIfAbsent(words.get(k), k);
        }
        for (int k = 0; k < words.size(); k++) {
            for (int length = 1; length < words.get(k).length(); length++) {
                indices.putIfAbsent(words.get(k).substring(0, length), k);
            }
        }
    }

    /** Negative if the name is unknown. */
    int index(String typed) {
        return indices.getOrDefault(typed.toLowerCase(Locale.ROOT), -1);
    }

    /** Empty past the end. */
    String word(int index) {
        return index < 0 || index >= words.size() ? "" : words.get(index);
    }

    /** Empty if the name is unknown. */
    String complete(String typed) {
        return word(index(typed));
    }
}
