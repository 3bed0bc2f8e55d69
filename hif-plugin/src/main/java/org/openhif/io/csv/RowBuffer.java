package org.openhif.io.csv;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into rows, which end at CR, LF or both outside quotes. It holds one row, and asks the stream for no
 * more than that needs, so a row that comes through a pipe is seen at once.
 */
final class RowBuffer implements AutoCloseable {
    static final int MAX_ROW_BYTES = 32 << 20;
    /** Readers may load whole words past the end of a row. */
    private static final int SLACK = 3 * Long.BYTES;

    private final InputStream in;
    private byte[] bytes = new byte[(1 << 18) + SLACK];
    private int filled;
    private int start;
    private int length;
    private int consumed;
    private int mark = -1;
    private long markedRow;
    private long row;
    private boolean afterCarriageReturn;
    private boolean quoted;
    private boolean byLines;
    private @Nullable String flaw;

    RowBuffer(InputStream in) {
        this.in = in;
    }

    /** Holds the current row until the next call that reads. */
    byte[] bytes() {
        return bytes;
    }

    int start() {
        return start;
    }

    int end() {
        return start + length;
    }

    /** The row's number as a spreadsheet shows it. */
    long row() {
        return row;
    }

    /** Whether any cell of the row is in quotes. */
    boolean quoted() {
        return quoted;
    }

    /** Makes a quote that is left open, or a row that is too long, a {@link #flaw} of its line and no error. */
    void keepToLines() {
        byLines = true;
    }

    @Nullable String flaw() {
        return flaw;
    }

    /** Whether any of the next row has arrived. */
    boolean hasMore() {
        return filled > start + consumed + (afterCarriageReturn ? 1 : 0);
    }

    /** Moves to the next row. A quote opens a cell only at the row's start or after one of the separators. */
    boolean next(String separators) throws IOException {
        row++;
        start += consumed;
        consumed = 0;
        if (afterCarriageReturn && has(0) && bytes[start] == '\n') {
            start++;
        }
        afterCarriageReturn = false;
        quoted = false;
        flaw = null;
        for (length = special(0); has(length); length = special(length + 1)) {
            byte found = bytes[start + length];
            if (found == '\n' || found == '\r') {
                afterCarriageReturn = found == '\r';
                consumed = length + 1;
                return true;
            }
            if (found == '"' && opensCell(separators)) {
                quoted = true;
                length = closingQuote(length + 1);
            }
        }
        consumed = length;
        return length > 0;
    }

    /** The offset of the next byte that may be a line end or a quote, or else of the stream's end. */
    private int special(int from) throws IOException {
        int offset = from;
        while (has(offset)) {
            for (int at = start + offset; at < filled; at += Long.BYTES) {
                long marks = Words.below(Words.at(bytes, at), '"' + 1);
                if (marks != 0 && at + Words.first(marks) < filled) {
                    return at + Words.first(marks) - start;
                }
            }
            offset = filled - start;
        }
        return offset;
    }

    private boolean opensCell(String separators) {
        int before = start + length - 1;
        while (before >= start && bytes[before] == ' ') {
            before--;
        }
        return before < start || separators.indexOf(bytes[before]) >= 0;
    }

    private int closingQuote(int from) throws IOException {
        for (int offset = from; has(offset); offset++) {
            if (byLines && (bytes[start + offset] == '\n' || bytes[start + offset] == '\r')) {
                return unclosed(offset);
            }
            if (bytes[start + offset] == '"') {
                if (!has(offset + 1) || bytes[start + offset + 1] != '"') {
                    return offset;
                }
                offset++;
            }
        }
        return unclosed(filled - start);
    }

    private int unclosed(int end) throws IOException {
        flaw = "a quote is never closed";
        if (!byLines) {
            throw new IOException(flaw);
        }
        return end - 1;
    }

    /** Whether the stream has a byte at this offset from the row's start; reads as far as that. */
    private boolean has(int offset) throws IOException {
        if (offset > MAX_ROW_BYTES) {
            flaw = "the row is longer than the limit of " + (MAX_ROW_BYTES >> 20) + " MiB"
                    + (quoted ? "; is a quote left open?" : "");
            if (!byLines) {
                throw new IOException(flaw);
            }
            return false;
        }
        while (start + offset >= filled) {
            if (filled == bytes.length - SLACK) {
                makeRoom();
            }
            int count = in.read(bytes, filled, Math.min(bytes.length - SLACK - filled, 1 << 18));
            if (count < 0) {
                return false;
            }
            filled += count;
        }
        return true;
    }

    private void makeRoom() {
        int keep = mark >= 0 ? mark : start;
        filled -= keep;
        start -= keep;
        mark = Math.min(mark, 0);
        int wanted = 2 * filled < MAX_ROW_BYTES ? 2 * filled : start + MAX_ROW_BYTES + 1;
        byte[] target = wanted + SLACK > bytes.length ? new byte[wanted + SLACK] : bytes;
        System.arraycopy(bytes, keep, target, 0, filled);
        bytes = target;
    }

    /** Keeps the current row and those after it, until {@link #reset()}. */
    void mark() {
        mark = start;
        markedRow = row;
    }

    int bytesSinceMark() {
        return end() - mark;
    }

    /** Makes the marked row the next one. */
    void reset() {
        start = mark;
        row = markedRow - 1;
        mark = -1;
        consumed = 0;
        afterCarriageReturn = false;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
