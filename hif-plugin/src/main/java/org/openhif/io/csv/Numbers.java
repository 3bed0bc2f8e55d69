package org.openhif.io.csv;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

/**
 * The numbers of one table, with a decimal point or comma. 1,234 is a decimal only where another number of the table,
 * such as 0,5, shows that the comma is a decimal mark; 1.234 is one unless the others all have commas. Beside
 * 1,305.2 it is thousands.
 */
final class Numbers {
    private static final int EVIDENCE_ROWS = 1000;
    private static final Set<String> MISSING = Set.of("", "nan", "-nan", "n/a", "#n/a", "na", "<na>", "null", "none",
            "-", "--", "---", "\u2013", "\u2014", "no data", "bad", "bad input", "i/o timeout");
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)(e[+-]?\\d++)?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    /** Thousands, then any fraction after a mark of another kind. */
    private static final Pattern GROUPED =
            Pattern.compile("([+-]?[1-9]\\d{0,2}([., '\u2019])\\d{3}(?:\\2\\d{3}){0,5})((?!\\2)[.,]\\d++)?");

    private final CsvReader csv;
    private final int[] columns;
    private boolean point;
    private boolean comma;
    /** The mark that a number such as 1,234.5 has shown to group thousands; empty before that. */
    private String thousands = "";
    /** The row and the cell whose point was taken as decimal for want of any other number. */
    private @Nullable String assumption;

    /** Only the columns given count as evidence: an id may look like a number. */
    Numbers(CsvReader csv, int... columns) {
        this.csv = csv;
        this.columns = columns;
        this.point = csv.isCommaSeparated();
    }

    /** The number in a column of the current row; NaN if it is missing. */
    double get(int column) {
        return get(column, false);
    }

    /** As {@link #get}, and {@link Frame#INVALID} where a historian's or spreadsheet's error stands in its place. */
    double reading(int column) {
        try {
            return get(column, true);
        } catch (InputException e) {
            return csv.skipCell(e);
        }
    }

    private double get(int column, boolean isReading) {
        if (column < 0 || column >= csv.size()) {
            return Double.NaN;
        }
        byte[] bytes = csv.bytes();
        int start = csv.start(column);
        int end = csv.end(column);
        while (start < end && bytes[start] == ' ') {
            start++;
        }
        while (start < end && bytes[end - 1] == ' ') {
            end--;
        }
        if (bytes[start] == '"' && end - start > 1 && bytes[end - 1] == '"') {
            start++;
            end--;
        }
        if (start == end) {
            return Double.NaN;
        }
        double value = Decimal.parse(bytes, start, end, comma ? ',' : point ? '.' : Integer.MAX_VALUE);
        if (!Double.isNaN(value)) {
            return value;
        }
        String cell = normal(csv.text(column));
        return isReading && !isNumber(cell) && QualityMarks.replacesReading(cell) ? Frame.INVALID
                : interpret(column, cell);
    }

    /** The number before the percent sign that ends a cell. */
    double percentage(int column) {
        return interpret(column, normal(csv.text(column).replace("%", "")));
    }

    static boolean isMissing(String text) {
        return MISSING.contains(normal(text));
    }

    /** Whether text is a number in any of the spellings. */
    static boolean isNumber(String text) {
        String cell = normal(text);
        return PLAIN.matcher(cell).matches() || GROUPED.matcher(cell).matches();
    }

    private static String normal(String text) {
        return Names.fold(text).replace('\u2212', '-');
    }

    private double interpret(int column, String cell) {
        if (MISSING.contains(cell)) {
            return Double.NaN;
        }
        if (!AMBIGUOUS.matcher(cell).matches()) {
            learn(cell);
        } else if (!isDecimal(column, cell)) {
            return Double.parseDouble(cell.replace(thousands, ""));
        }
        if (comma && assumption != null) {
            String doubtful = assumption;
            assumption = null; // a live table goes on
            throw csv.error(column, "this table has decimal commas, so " + doubtful + " is ambiguous");
        }
        double value = Double.parseDouble(ungrouped(column, cell).replace(',', '.'));
        if (Double.isInfinite(value)) {
            throw csv.error(column, Names.quote(cell) + " is too large");
        }
        return value;
    }

    private String ungrouped(int column, String cell) {
        if (PLAIN.matcher(cell).matches()) {
            return cell;
        }
        Matcher grouped = GROUPED.matcher(cell);
        if (!grouped.matches()) {
            throw csv.error(column, Names.quote(csv.text(column)) + " is not a number");
        }
        return grouped.group(1).replace(grouped.group(2), "") + Objects.toString(grouped.group(3), "");
    }

    /** Notes which decimal mark a number shows beyond doubt. */
    private void learn(String cell) {
        Matcher grouped = GROUPED.matcher(cell);
        String fraction = grouped.matches() ? Objects.toString(grouped.group(3), "")
                : PLAIN.matcher(cell).matches() ? cell : "";
        thousands = grouped.matches() && !fraction.isEmpty() ? grouped.group(2) : thousands;
        point |= fraction.contains(".");
        comma |= fraction.contains(",");
    }

    /** Whether the mark in a number such as 1,234 is a decimal one, as the table's other numbers show. */
    private boolean isDecimal(int column, String cell) {
        boolean withComma = cell.contains(",");
        BooleanSupplier decimal = () -> withComma ? comma : point;
        BooleanSupplier known = () -> decimal.getAsBoolean() || thousands.equals(withComma ? "," : ".");
        boolean shown = known.getAsBoolean() || csv.lookAhead(EVIDENCE_ROWS, () -> {
            Arrays.stream(columns).forEach(other -> learn(normal(csv.text(other))));
            return known.getAsBoolean();
        });
        if (!shown && (withComma || comma)) {
            throw csv.error(column, Names.quote(cell) + " is ambiguous: write " + cell.replaceAll("[.,]", "")
                    + " for thousands, or " + cell + "0 for a decimal");
        }
        if (!shown) {
            point = true;
            assumption = Names.quote(cell) + " in row " + csv.row();
        }
        return decimal.getAsBoolean();
    }
}
