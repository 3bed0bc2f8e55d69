package org.openhif.io.csv;

import org.openhif.model.TimeFormat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Any other table with a time for each row, read with the same tolerance as a frames file, one row at a time. */
public final class TimedTable implements AutoCloseable {
    private final CsvReader csv;
    private final Header header;
    private final TimeColumn time;
    private final Numbers numbers;
    private double now;

    private TimedTable(CsvReader csv, List<String> required, List<String> numeric) {
        this.csv = csv;
        this.header = new Header(csv.findHeader(titles -> {
            Header candidate = new Header(titles);
            return TimeColumn.find(candidate) >= 0 && required.stream().allMatch(name -> find(candidate, name) >= 0)
                    ? Optional.empty() : Optional.of("the header must have time," + String.join(",", required));
        }));
        this.time = new TimeColumn(csv, header);
        this.numbers = new Numbers(csv, IntStream.concat(IntStream.of(time.column()),
                numeric.stream().mapToInt(name -> find(header, name))).toArray());
        header.requireUnique(csv, required.stream().mapToInt(name -> find(header, name)).toArray());
    }

    /**
     * Reads the header of a file, or of standard input for "-".
     *
     * @param required the columns that it must have beside the time
     * @param numeric  the columns, required or not, that hold numbers
     */
    public static TimedTable open(Path file, List<String> required, List<String> numeric) {
        CsvReader csv = CsvReader.open(file);
        try {
            return new TimedTable(csv, required, numeric);
        } catch (RuntimeException e) {
            csv.close();
            throw e;
        }
    }

    private static int find(Header header, String name) {
        return header.find(Names.key(name));
    }

    /** Moves to the next row. Rows may share a time, but time may not run backwards. */
    public boolean next() {
        if (!csv.next()) {
            return false;
        }
        now = time.read(numbers, "; sort the rows by time");
        return true;
    }

    /** In seconds. */
    public double time() {
        return now;
    }

    /** How the current row writes its time. */
    public TimeFormat timeFormat() {
        return time.format();
    }

    /** Empty if the table has no such column. Spaces inside quotes are kept. */
    public String text(String column) {
        return csv.exactText(find(header, column));
    }

    /** NaN if it is missing. */
    public double number(String column) {
        return numbers.get(find(header, column));
    }

    /** The file and the current row, as a message begins: "events.csv, row 3". */
    public String where() {
        return csv.where();
    }

    @Override
    public void close() {
        csv.close();
    }
}
