package org.openhif.io.csv;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table's column names, found in any letter case and spelling, with or without a unit in brackets. */
final class Header {
    private static final Pattern WITH_UNIT = Pattern.compile("(.+)[(\\[]([^()\\[\\]%]{1,20})[)\\]]");

    private final List<String> titles;
    private final List<String> keys;

    Header(List<String> titles) {
        this.titles = titles;
        this.keys = IntStream.range(0, titles.size()).mapToObj(column -> Names.key(name(column))).toList();
    }

    int size() {
        return titles.size();
    }

    String title(int column) {
        return titles.get(column);
    }

    /** The title without its unit. */
    String name(int column) {
        return part(column, 1, title(column));
    }

    /** What the title has in brackets at its end; empty if nothing. */
    String unit(int column) {
        return column < 0 ? "" : part(column, 2, "");
    }

    private String part(int column, int group, String otherwise) {
        String title = title(column);
        if (!title.endsWith(")") && !title.endsWith("]")) {
            return otherwise;
        }
        Matcher matcher = WITH_UNIT.matcher(title);
        return matcher.matches() ? Names.strip(matcher.group(group)) : otherwise;
    }

    int find(String... names) {
        return find(List.of(names));
    }

    /** The column of the first of these names that the header has, or -1. Names are as {@link Names#key} gives. */
    int find(List<String> names) {
        return names.stream().mapToInt(keys::indexOf).filter(column -> column >= 0).findFirst().orElse(-1);
    }

    /** Refuses a header that lacks a column but has one a letter away from it, whose cells would count for nothing. */
    void requireSpelling(CsvReader csv, String name) {
        String key = Names.key(name);
        for (int column = 0; find(key, key + "s") < 0 && column < size(); column++) {
            if (differByALetter(keys.get(column), key)) {
                throw csv.error("the column " + Names.quote(title(column)) + " is not read; did you mean '" + name
                        + "'?");
            }
        }
    }

    /** One letter missing, added or wrong, or two swapped. */
    private static boolean differByALetter(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int head = 0;
        while (head < shorter && a.charAt(head) == b.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
            tail++;
        }
        int left = Math.max(a.length(), b.length()) - head - tail;
        return left == 1 || left == 2 && a.length() == b.length() && a.charAt(head) == b.charAt(head + 1)
                && a.charAt(head + 1) == b.charAt(head);
    }

    /** Refuses a header in which one of the columns that are read has a twin. */
    void requireUnique(CsvReader csv, int... columns) {
        for (int column : columns) {
            if (column >= 0 && keys.lastIndexOf(keys.get(column)) != column) {
                throw csv.error("the column " + Names.quote(title(column)) + " is there twice");
            }
        }
    }
}
