package org.openhif.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Columns for people: text to the left, numbers to the right. */
final class Table {
    private final List<String[]> rows = new ArrayList<>();
    private final boolean[] numeric;

    /** A number as it is shown. */
    record Figure(String text) {
        @Override
        public String toString() {
            return text;
        }
    }

    Table(String... headings) {
        rows.add(headings.clone());
        numeric = new boolean[headings.length];
    }

    /** A number with so many decimals, the same in every locale; NaN is a dash. */
    static Figure fixed(double value, int decimals) {
        String text = Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", value);
        return new Figure(text.matches("-[0.]+") ? text.substring(1) : text);
    }

    /** Users' text on one line, without the control characters that a terminal would obey. */
    static String plain(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    /** Adds a row; null is an empty cell. */
    Table row(@Nullable Object... cells) {
        String[] texts = new String[numeric.length];
        for (int i = 0; i < texts.length; i++) {
            Object cell = cells[i];
            texts[i] = cell == null ? "" : plain(cell.toString());
            numeric[i] |= cell instanceof Figure || cell instanceof Number;
        }
        rows.add(texts);
        return this;
    }

    /** The table with its line ends, indented by two. */
    @Override
    public String toString() {
        int[] widths = new int[numeric.length];
        Arrays.setAll(widths, i -> rows.stream().mapToInt(row -> row[i].length()).max().orElse(0));
        StringBuilder text = new StringBuilder();
        for (String[] row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - row[i].length());
                line.append("  ").append(numeric[i] ? padding + row[i] : row[i] + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
