package org.openhif.io.csv;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.io.ByteInput;
import org.openhif.io.Encodings;
import org.openhif.io.FileErrors;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

/** A table, one row at a time. Cells stay bytes until they are asked for. Errors name the file and the row. */
final class CsvReader implements AutoCloseable {
    static final int MAX_COLUMNS = 2_000_000;
    static final int MAX_CELL_BYTES = 10_000;
    static final int MAX_TITLE_ROWS = 100;
    private static final int LOOK_AHEAD_BYTES = 1 << 20;
    private static final String SEPARATORS = ",;\t|";

    private final String name;
    private final boolean pipe;
    private final RowBuffer rows;
    private String separators = SEPARATORS;
    private byte separator = ',';
    private List<String> header = List.of();
    /** Cell i lies between the separators at bounds[i] and bounds[i + 1]. */
    private int[] bounds = new int[64];
    private int size;
    private @Nullable LiveInput live;

    private CsvReader(String name, boolean pipe, InputStream in) {
        this.name = name;
        this.pipe = pipe;
        this.rows = new RowBuffer(in);
    }

    /** Opens a file, or standard input for "-". */
    static CsvReader open(Path file) {
        try {
            InputStream bytes = ByteInput.open(file);
            try {
                return new CsvReader(ByteInput.name(file), ByteInput.isLive(file), Encodings.asciiCompatible(bytes));
            } catch (IOException e) {
                bytes.close();
                throw e;
            }
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /**
     * Skips titles and finds the separator: the header is the first row that raises no objection when it is cut at
     * one of them. If there is none, the objection to the widest row is the error.
     */
    List<String> findHeader(Function<List<String>, Optional<String>> objection) {
        InputException closest = new InputException(name + ": the file is empty");
        long widest = 0;
        for (int titles = 0; titles <= MAX_TITLE_ROWS && nextRow(); titles++) {
            for (int i = 0; i < SEPARATORS.length(); i++) {
                char candidate = SEPARATORS.charAt(i);
                separator = (byte) candidate;
                split();
                List<String> cells = IntStream.range(0, size).mapToObj(this::title).toList();
                Optional<String> problem = objection.apply(cells);
                if (problem.isEmpty()) {
                    separators = String.valueOf(candidate);
                    header = cells;
                    return header;
                }
                long width = cells.stream().filter(cell -> !cell.isEmpty()).count();
                if (width > widest) {
                    widest = width;
                    closest = error(problem.get());
                }
            }
        }
        throw closest;
    }

    /** Cut at the wrong separator, a wide header is one long cell, which is no error yet. */
    private String title(int column) {
        return end(column) - start(column) > MAX_CELL_BYTES ? "..." : text(column);
    }

    /** From here on a row ends with its line whatever its quotes, and a slip is told to the input. */
    void follow(LiveInput input) {
        live = input;
        rows.keepToLines();
    }

    /** Null unless the table is followed live. */
    @Nullable LiveInput live() {
        return live;
    }

    /** Throws the cause, unless the table is followed live. */
    void skipRow(InputException cause) {
        if (live == null) {
            throw cause;
        }
        live.badRow(cause);
    }

    /** Throws the cause, unless the table is followed live; then the reading is {@link Frame#INVALID}. */
    double skipCell(InputException cause) {
        if (live == null) {
            throw cause;
        }
        live.badCell(cause);
        return Frame.INVALID;
    }

    /** Moves to the next row that is neither empty nor a comment. */
    boolean next() {
        while (nextRow()) {
            try {
                if (holdsData()) {
                    return true;
                }
            } catch (InputException e) {
                skipRow(e);
            }
        }
        return false;
    }

    private boolean holdsData() {
        if (rows.flaw() != null) {
            throw error(rows.flaw());
        }
        split();
        if (isEmptyRow() || isComment()) {
            return false;
        }
        for (int column = header.size(); column < size; column++) {
            if (!text(column).isEmpty()) {
                throw error(size + " cells, but the header has " + header.size()
                        + (separator == ',' ? "; a cell with a comma in it, such as 1,5, needs quotes" : ""));
            }
        }
        return true;
    }

    private boolean nextRow() {
        try {
            return rows.next(separators);
        } catch (EOFException e) {
            throw error("the gzip data is cut short");
        } catch (IOException e) {
            throw error(FileErrors.reason(e));
        }
    }

    private boolean isEmptyRow() {
        byte[] bytes = rows.bytes();
        for (int at = rows.start(); at < rows.end(); at++) {
            if (bytes[at] > '"' && bytes[at] != separator) {
                return false;
            }
        }
        return IntStream.range(0, size).allMatch(column -> text(column).isEmpty());
    }

    private boolean isComment() {
        byte[] bytes = rows.bytes();
        int at = rows.start();
        return bytes[at] == '#' && (size == 1 || bytes[at + 1] == ' ') || bytes[at] == '`' && size == 1;
    }

    private void split() {
        bounds[0] = rows.start() - 1;
        size = rows.quoted() ? splitQuoted() : splitPlain();
        bounds[size] = rows.end();
        if (size > MAX_COLUMNS) {
            throw tooManyColumns();
        }
    }

    private int splitPlain() {
        byte[] bytes = rows.bytes();
        int end = rows.end();
        int count = 1;
        for (int at = rows.start(); at < end; at += Long.BYTES) {
            reserve(count);
            long marks = Words.equalTo(Words.at(bytes, at), separator);
            if (end - at < Long.BYTES) {
                marks &= (1L << Byte.SIZE * (end - at)) - 1;
            }
            // A word of numbers holds one separator or none; storing a bound in either case saves a branch.
            int next = count;
            count += Long.bitCount(marks);
            do {
                bounds[next++] = at + Words.first(marks);
                marks &= marks - 1;
            } while (marks != 0);
        }
        return count;
    }

    private int splitQuoted() {
        byte[] bytes = rows.bytes();
        int count = 1;
        boolean mayOpen = true;
        boolean open = false;
        for (int at = rows.start(); at < rows.end(); at++) {
            if (bytes[at] == '"' && (open || mayOpen)) {
                open = !open;
                mayOpen = true; // a doubled quote closes and opens again
            } else if (bytes[at] == separator && !open) {
                reserve(count);
                bounds[count++] = at;
                mayOpen = true;
            } else {
                mayOpen &= bytes[at] == ' ';
            }
        }
        return count;
    }

    private void reserve(int count) {
        if (count + Long.BYTES >= bounds.length) {
            if (count > MAX_COLUMNS) {
                throw tooManyColumns();
            }
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
    }

    private InputException tooManyColumns() {
        return error("more columns than the limit of " + MAX_COLUMNS);
    }

    /** Tries a test on this row and at most so many that follow, and returns to this row. Live, it waits for none. */
    boolean lookAhead(int count, BooleanSupplier test) {
        rows.mark();
        try {
            for (int seen = 1; !test.getAsBoolean(); seen++) {
                if (seen == count || rows.bytesSinceMark() > LOOK_AHEAD_BYTES || live != null && !rows.hasMore()
                        || !next()) {
                    return false;
                }
            }
            return true;
        } finally {
            rows.reset();
            next();
        }
    }

    String name() {
        return name;
    }

    /** Whether its rows may be yet to come. */
    boolean isPipe() {
        return pipe;
    }

    long row() {
        return rows.row();
    }

    int size() {
        return size;
    }

    boolean isCommaSeparated() {
        return separator == ',';
    }

    byte[] bytes() {
        return rows.bytes();
    }

    int start(int column) {
        return bounds[column] + 1;
    }

    int end(int column) {
        return bounds[column + 1];
    }

    /** A cell without padding or quotes; empty for a column that the row does not have, such as -1. */
    String text(int column) {
        return Names.strip(exactText(column));
    }

    /** A cell that keeps the spaces inside its quotes. */
    String exactText(int column) {
        if (column < 0 || column >= size) {
            return "";
        }
        if (end(column) - start(column) > MAX_CELL_BYTES) {
            throw error(column, "the cell is longer than the limit of " + MAX_CELL_BYTES + " bytes");
        }
        String text = Names.strip(Encodings.decode(rows.bytes(), start(column), end(column)));
        boolean inQuotes = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        return CsvLine.unguard(inQuotes ? text.substring(1, text.length() - 1).replace("\"\"", "\"") : text);
    }

    /** The file and the current row, as a message begins. */
    String where() {
        return name + ", row " + row();
    }

    String where(int column) {
        return where() + ", column " + (column < header.size() ? Names.quote(header.get(column)) : column + 1);
    }

    InputException error(String cause) {
        return new InputException(where() + ": " + cause);
    }

    InputException error(int column, String cause) {
        return new InputException(where(column) + ": " + cause);
    }

    @Override
    public void close() {
        try {
            rows.close();
        } catch (IOException e) {
            throw error(FileErrors.reason(e));
        }
    }
}
