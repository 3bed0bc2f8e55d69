package org.openhif.io.csv;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Ways in which a clean table comes back from an editor, a spreadsheet or a historian. */
enum Saved {
    CLEAN, BYTE_ORDER_MARK, UTF_16, UTF_16_UNMARKED, WINDOWS_1252, CRLF, CR, NO_LAST_LINE_END, SEMICOLONS, TABS,
    QUOTES, QUOTED_DECIMAL_COMMAS, PADDING, UPPER_CASE_HEADER, COLUMNS_REVERSED, EXTRA_COLUMN, TRAILING_COMMAS, TITLES,
    EMPTY_ROWS, NAN, NOT_AVAILABLE, DASH, GZIP, GZIP_IN_TWO_MEMBERS;

    /** The table has no quotes, and points only in numbers. */
    byte[] of(String table) {
        String text = text(table);
        return switch (this) {
            case UTF_16 -> ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE);
            case UTF_16_UNMARKED -> text.getBytes(StandardCharsets.UTF_16BE);
            case WINDOWS_1252 -> text.getBytes(Charset.forName("windows-1252"));
            case GZIP -> gzip(text);
            case GZIP_IN_TWO_MEMBERS -> gzip(text.substring(0, 40), text.substring(40));
            default -> text.getBytes(StandardCharsets.UTF_8);
        };
    }

    private String text(String table) {
        String header = table.substring(0, table.indexOf('\n'));
        String body = table.substring(header.length());
        return switch (this) {
            case BYTE_ORDER_MARK -> "\ufeff" + table;
            case CRLF -> table.replace("\n", "\r\n");
            case CR -> table.replace('\n', '\r');
            case NO_LAST_LINE_END -> table.stripTrailing();
            case SEMICOLONS -> "sep=;\n" + table.replace(',', ';').replace('.', ',');
            case TABS -> table.replace(',', '\t').replace('.', ',');
            case QUOTES -> cells(table, cell -> '"' + cell + '"');
            case QUOTED_DECIMAL_COMMAS -> cells(table, cell -> '"' + cell.replace('.', ',') + '"');
            case PADDING -> cells(table, cell -> "  " + cell + "\u00a0");
            case UPPER_CASE_HEADER -> header.toUpperCase(Locale.ROOT) + body;
            case COLUMNS_REVERSED -> rows(table, List::reversed);
            case EXTRA_COLUMN -> "remark," + header + body.stripTrailing().replace("\n", "\n\"a,\n\"\"b\"\"\",");
            case TRAILING_COMMAS -> table.replace("\n", ",,\n");
            case TITLES -> "Feeder 7, north; export\n\n,,\n" + table;
            case EMPTY_ROWS -> table.replace("\n", "\n\n,,,\n# checked, twice\n");
            case NAN -> cells(table, cell -> cell.isEmpty() ? "NaN" : cell);
            case NOT_AVAILABLE -> cells(table, cell -> cell.isEmpty() ? "N/A" : cell);
            case DASH -> cells(table, cell -> cell.isEmpty() ? "-" : cell);
            default -> table;
        };
    }

    private static String cells(String table, UnaryOperator<String> change) {
        return rows(table, row -> row.stream().map(change).toList());
    }

    private static String rows(String table, UnaryOperator<List<String>> change) {
        return table.lines().map(row -> String.join(",", change.apply(List.of(row.split(",", -1)))) + "\n")
                .collect(Collectors.joining());
    }

    private static byte[] gzip(String... members) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String member : members) {
            try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
                out.write(member.getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return bytes.toByteArray();
    }
}
