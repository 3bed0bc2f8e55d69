package org.openhif.io.csv;

import org.openhif.model.InputException;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with a row for each feeder: its name, and the options that it is monitored with. */
public final class FeedersFile {
    private static final String NAME = "feeder";
    private static final Pattern REMARKS = Pattern.compile("(remark|comment|note|description)s?\\d*");

    private FeedersFile() {
    }

    /**
     * One feeder.
     *
     * @param where   the file and row, as a message begins
     * @param options the cells that are not empty, by their columns; a column may be repeated
     */
    public record Row(String name, String where, List<Map.Entry<String, String>> options) {
    }

    /** Any other column than those given and one for remarks is refused, for a misspelt option would go unnoticed. */
    public static List<Row> read(Path file, List<String> columns) {
        try (CsvReader csv = CsvReader.open(file)) {
            Header header = new Header(csv.findHeader(titles -> new Header(titles).find(NAME) >= 0 ? Optional.empty()
                    : Optional.of("the header must have the column " + NAME)));
            int names = header.find(NAME);
            header.requireUnique(csv, names);
            Map<String, Row> rows = new LinkedHashMap<>();
            while (csv.next()) {
                List<Map.Entry<String, String>> options = IntStream.range(0, csv.size())
                        .filter(cell -> cell != names && !csv.text(cell).isEmpty() && !isRemark(header, cell))
                        .mapToObj(cell -> Map.entry(column(csv, header, cell, columns), value(csv.text(cell))))
                        .toList();
                String name = csv.text(names);
                if (name.isEmpty() || rows.putIfAbsent(name, new Row(name, csv.where(), options)) != null) {
                    throw csv.error("each feeder needs a name of its own, not " + Names.quote(name));
                }
            }
            if (rows.isEmpty()) {
                throw new InputException(csv.name() + ": there is no feeder below the header");
            }
            return List.copyOf(rows.values());
        }
    }

    private static boolean isRemark(Header header, int cell) {
        return cell < header.size() && REMARKS.matcher(Names.key(header.title(cell))).matches();
    }

    /** A spreadsheet may save a number with a decimal comma; three digits after it could be thousands. */
    private static String value(String cell) {
        return cell.matches("\\d+,(?!\\d{3}$)\\d+") ? cell.replace(',', '.') : cell;
    }

    private static String column(CsvReader csv, Header header, int cell, List<String> columns) {
        String title = cell < header.size() ? header.title(cell) : "";
        return columns.stream().filter(column -> Names.key(column).equals(Names.key(title))).findFirst()
                .orElseThrow(() -> csv.error("the column " + Names.quote(title) + " is none of " + columns));
    }
}
