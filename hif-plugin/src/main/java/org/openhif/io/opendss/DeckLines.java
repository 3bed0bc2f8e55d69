package org.openhif.io.opendss;

import org.jspecify.annotations.Nullable;
import org.openhif.io.Encodings;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The lines of one file, without its block comments. */
final class DeckLines implements AutoCloseable {
    /** Bytes; a year of quarter-hour values typed into one load shape takes a tenth of it. */
    static final int MAX_LINE = 4 << 20;

    private final String file;
    private final InputStream in;
    private final byte[] buffer = new byte[8192];
    private int position;
    private int filled;
    private byte[] line = new byte[256];
    private int number;
    private boolean afterReturn;

    DeckLines(String file, InputStream bytes) throws IOException {
        this.file = file;
        try {
            in = Encodings.asciiCompatible(bytes);
        } catch (IOException e) {
            bytes.close();
            throw new IOException("it is not text in UTF-8, UTF-16 or Windows-1252", e);
        }
    }

    Where where() {
        return new Where(file, number);
    }

    /** Null at the end. A block comment takes whole lines, from one that starts with it to the one that ends it. */
    @Nullable String next() throws IOException {
        boolean comment = false;
        for (String text = read(); text != null; text = read()) {
            comment |= text.stripLeading().startsWith("/*");
            if (!comment) {
                return text;
            }
            comment = !text.contains("*/");
        }
        return null;
    }

    private @Nullable String read() throws IOException {
        number++;
        int length = 0;
        for (int next = readByte(); next >= 0; next = readByte()) {
            boolean secondHalf = afterReturn && next == '\n';
            afterReturn = next == '\r';
            if (secondHalf) {
                continue;
            }
            if (next == '\n' || next == '\r') {
                return Encodings.decode(line, 0, length);
            }
            if (length == MAX_LINE) {
                throw where().error("the line is longer than the limit of " + MAX_LINE + " bytes");
            }
            if (length == line.length) {
                line = Arrays.copyOf(line, 2 * length);
            }
            line[length++] = (byte) next;
        }
        return length == 0 ? null : Encodings.decode(line, 0, length);
    }

    private int readByte() throws IOException {
        if (position == filled) {
            position = 0;
            filled = Math.max(in.read(buffer), 0);
        }
        return position < filled ? buffer[position++] & 0xff : -1;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
