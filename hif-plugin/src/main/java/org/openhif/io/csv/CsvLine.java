package org.openhif.io.csv;

import com.google.common.base.CharMatcher;
import org.openhif.model.TimeFormat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** One row of the CSV that we write: commas, decimal points, and text that a spreadsheet keeps as text. */
public final class CsvLine {
    /** Text that a spreadsheet would run, with any apostrophes before it, so that those survive reading too. */
    private static final Pattern FORMULA = Pattern.compile("'*+ *+[=+\\-@\t\r]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\"\t\r\n]|^[ #]| $");
    /** Text without these that begins with a letter or digit is spared both patterns, which are slow. */
    private static final CharMatcher DELICATE = CharMatcher.anyOf(",;|\"\t\r\n ").precomputed();

    private CsvLine() {
    }

    /** The row with its line end. Cells are numbers or text; null and numbers that are not finite stay empty. */
    public static String of(List<?> cells) {
        StringBuilder line = new StringBuilder();
        append(cells, line);
        return line.toString();
    }

    /** Several rows. */
    public static String ofAll(List<? extends List<?>> rows) {
        StringBuilder lines = new StringBuilder();
        rows.forEach(cells -> append(cells, lines));
        return lines.toString();
    }

    static void write(List<?> cells, OutputStream out) {
        write(of(cells), out);
    }

    static void write(String line, OutputStream out) {
        try {
            out.write(line.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void append(List<?> cells, StringBuilder line) {
        String separator = "";
        for (Object cell : cells) {
            line.append(separator);
            separator = ",";
            if (cell instanceof Number number) {
                append(number, line);
            } else if (cell != null) {
                line.append(text(cell.toString()));
            }
        }
        line.append('\n');
    }

    /** Seconds since 1970 keep their digits, where Java would write 1.77261933E9. */
    private static void append(Number number, StringBuilder line) {
        double value = number.doubleValue();
        if (!(number instanceof Double)) {
            line.append(Double.isFinite(value) ? number : "");
        } else if (TimeFormat.isDate(value)) {
            line.append(BigDecimal.valueOf(value).toPlainString());
        } else if (Double.isFinite(value)) {
            line.append(value);
        }
    }

    private static String text(String text) {
        if (text.isEmpty() || Character.isLetterOrDigit(text.charAt(0)) && DELICATE.matchesNoneOf(text)) {
            return text;
        }
        String safe = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /** Takes off the apostrophe that kept a cell from being a formula. */
    static String unguard(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
    }
}
