package org.openhif.io.csv;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How names in a file are compared, and shown in a message. */
public final class Names {
    private static final int SHOWN_CHARACTERS = 60;
    private static final int SHOWN_NAMES = 5;
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");

    private Names() {
    }

    /** Without padding, of which spreadsheets also write the no-break and zero-width kinds. */
    static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff';
    }

    /** An id in the form that is the same for any letter case, padding and composition of accents. */
    public static String fold(String id) {
        return Normalizer.normalize(strip(id), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    /** A heading or keyword as letters and digits alone: "Std dev (%)" and "std_dev_percent" are the same. */
    static String key(String word) {
        return NOT_A_LETTER.matcher(fold(word).replace("%", "percent")).replaceAll("");
    }

    /** Users' text for a message: in quotes, short, and on one line. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** The first few of some names, and how many more there are. */
    public static String some(Collection<String> names) {
        return names.stream().limit(SHOWN_NAMES).map(Names::quote).collect(Collectors.joining(", "))
                + (names.size() > SHOWN_NAMES ? " and " + (names.size() - SHOWN_NAMES) + " more" : "");
    }
}
