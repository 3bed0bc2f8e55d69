package org.openhif.report;

import org.jspecify.annotations.Nullable;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.stream.Stream;

/** A piece of markup. Text gets into one only through a placeholder, which escapes it, so users' ids stay text. */
final class Html {
    static final Html EMPTY = new Html("");

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    /**
     * Fills each {@code {}} of a template, which must be a constant. Markup goes in as it is, a list or stream item
     * by item, a double as a coordinate, null as nothing, and all else as text.
     */
    static Html of(String template, @Nullable Object... values) {
        StringBuilder out = new StringBuilder();
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf("{}", from);
            append(out.append(template, from, hole), value);
            from = hole + 2;
        }
        return new Html(out.append(template, from, template.length()).toString());
    }

    /** Markup that holds no text of a user: our own style sheet and script, or a drawing of numbered nodes. */
    static Html trusted(String markup) {
        return new Html(markup);
    }

    private static void append(StringBuilder out, @Nullable Object value) {
        switch (value) {
            case null -> { }
            case Html html -> out.append(html.markup);
            case Collection<?> items -> items.forEach(item -> append(out, item));
            case Stream<?> items -> items.forEachOrdered(item -> append(out, item));
            case Double coordinate -> out.append(BigDecimal.valueOf(Math.round(coordinate * 10), 1)
                    .stripTrailingZeros().toPlainString());
            case Point(double x, double y) -> out.append(of("{},{}", x, y).markup);
            default -> value.toString().codePoints().forEach(character -> escape(out, character));
        }
    }

    private static void escape(StringBuilder out, int character) {
        int type = Character.getType(character);
        boolean turnsTextAround = character >= 0x202A && character <= 0x202E
                || character >= 0x2066 && character <= 0x2069;
        if (type == Character.CONTROL || type == Character.SURROGATE || turnsTextAround) {
            out.append('�');
        } else if ("&<>\"'".indexOf(character) >= 0) {
            out.append("&#").append(character).append(';');
        } else {
            out.appendCodePoint(character);
        }
    }

    @Override
    public String toString() {
        return markup;
    }
}
