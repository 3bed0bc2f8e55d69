package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a line into values, with or without a name: {@code name=value}. Blanks or commas separate them. */
final class Tokens {
    private static final String OPENING = "(\"'[{\u201c\u2018";
    private static final String CLOSING = ")\"']}\u201d\u2019";
    private static final Pattern VARIABLE = Pattern.compile("@[^\\s,|]++");

    private final String line;
    private final Where where;
    private final Map<String, Value> variables;
    private int at;
    private boolean quoted;

    Tokens(String line, Where where, Map<String, Value> variables) {
        this.line = line;
        this.where = where;
        this.variables = variables;
    }

    /** Null at the end of the line or at a comment. */
    @Nullable Value next() {
        skipBlanks();
        if (at == line.length() || atComment()) {
            return null;
        }
        String name = "";
        String text = token();
        if (take('=')) {
            name = text;
            text = token();
            refuseDecimalComma(name, text);
        }
        take(',');
        if (quoted && !variables.isEmpty() && text.contains("@")) {
            return new Value(name, expandAll(text), true, where);
        }
        return text.startsWith("@") ? expand(name, text) : new Value(name, text, quoted, where);
    }

    /** OpenDSS would give the decimals to the next property without a word. */
    private void refuseDecimalComma(String name, String text) {
        if (!quoted && line.startsWith(",", at) && at + 1 < line.length() && Character.isDigit(line.charAt(at + 1))
                && text.matches("[-+]?\\d+") && !name.toLowerCase(Locale.ROOT).startsWith("bus")) {
            throw new Value(name, text, false, where).error("is followed by a comma and digits; write a decimal"
                    + " point, or a blank if they are the next value");
        }
    }

    /** The next value, which the command cannot do without. */
    Value required(String what) {
        Value value = next();
        if (value == null || value.text().isBlank()) {
            throw where.error(what + " is missing");
        }
        return value;
    }

    /** A variable stands for a whole value, or for the part before its first dot. */
    private Value expand(String name, String text) {
        int end = text.indexOf('.') < 0 ? text.length() : text.indexOf('.');
        Value known = variables.get(text.substring(0, end).toLowerCase(Locale.ROOT));
        return known == null ? new Value(name, text, quoted, where)
                : new Value(name, known.text() + text.substring(end), quoted || known.quoted(), where);
    }

    /** Variables among the terms of a calculation or an array. */
    private String expandAll(String text) {
        StringBuilder expanded = new StringBuilder();
        Matcher variable = VARIABLE.matcher(text);
        while (variable.find()) {
            variable.appendReplacement(expanded, Matcher.quoteReplacement(expand("", variable.group()).text()));
            if (expanded.length() > DeckLines.MAX_LINE) {
                throw where.error("with its variables the line is longer than the limit of " + DeckLines.MAX_LINE
                        + " bytes");
            }
        }
        return variable.appendTail(expanded).toString();
    }

    private String token() {
        skipBlanks();
        int quote = at < line.length() ? OPENING.indexOf(line.charAt(at)) : -1;
        quoted = quote >= 0;
        int start = quoted ? at + 1 : at;
        if (quoted) {
            // As in OpenDSS, the end of the line closes a bracket that was left open.
            int end = line.indexOf(CLOSING.charAt(quote), start);
            at = end < 0 ? line.length() : end + 1;
            return line.substring(start, end < 0 ? at : end).strip();
        }
        while (at < line.length() && !isBlank(line.charAt(at)) && ",=".indexOf(line.charAt(at)) < 0 && !atComment()) {
            at++;
        }
        return line.substring(start, at);
    }

    private boolean take(char delimiter) {
        skipBlanks();
        boolean found = at < line.length() && line.charAt(at) == delimiter;
        at += found ? 1 : 0;
        return found;
    }

    private boolean atComment() {
        return line.charAt(at) == '!' || line.startsWith("//", at);
    }

    private void skipBlanks() {
        while (at < line.length() && isBlank(line.charAt(at))) {
            at++;
        }
    }

    /** Control characters count, for the end mark of old editors; so does the byte-order mark of a joined file. */
    static boolean isBlank(char character) {
        return character <= ' ' || Character.isSpaceChar(character) || character == '\ufeff';
    }
}
