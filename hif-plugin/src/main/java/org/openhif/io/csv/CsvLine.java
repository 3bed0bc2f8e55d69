package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.TimeFormat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One row of the CSV that we write: commas, decimal points, and text that a spreadsheet keeps as text. */
public final class CsvLine {
    /** Text that a spreadsheet would run, with any apostrophes before it, so that those survive reading too. */
    private static final Pattern FORMULA = Pattern.compile("'*+ *+[=+\\-@\t\r]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\"\t\r\n]|^[ #]| $");

    private CsvLine() {
    }

    /** The row with its line end. Cells are numbers or text; null and numbers that are not finite stay empty. */
    public static String of(List<?> cells) {
        return cells.stream().map(CsvLine::cell).collect(Collectors.joining(",", "", "\n"));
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

    private static String cell(@Nullable Object cell) {
        return switch (cell) {
            case null -> "";
            case Number number -> Double.isFinite(number.doubleValue()) ? number(number) : "";
            default -> text(cell.toString());
        };
    }

    /** Seconds since 1970 keep their digits, where Java would write 1.77261933E9. */
    private static String number(Number number) {
        return number instanceof Double value && TimeFormat.isDate(value) ? BigDecimal.valueOf(value).toPlainString()
                : number.toString();
    }

    private static String text(String text) {
        String safe = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /** Takes off the apostrophe that kept a cell from being a formula. */
    static String unguard(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
    }
}
