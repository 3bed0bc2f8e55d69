package org.openhif.io.opendss;

import org.openhif.io.FileErrors;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A file of numbers: text, or single or double floats with the low byte first.
 *
 * @param folder in which it is looked for
 * @param name   under a property that tells its format: sngfile, dblfile or any other for text
 */
record ValueFile(DeckFiles files, String folder, Value name) {
    /**
     * @param column   counted from 0
     * @param width    the numbers in a row of a binary file
     * @param headings the lines of text before the first row
     * @param rows     the most that are read
     */
    double[] column(int column, int width, int headings, int rows) {
        try {
            String file = files.find(folder, name.text(), false)
                    .orElseThrow(() -> name.error("cannot be read: no such file"));
            Value format = name.with(name.name());
            return format.is("s", "d") ? binary(file, format.is("s") ? Float.BYTES : Double.BYTES, width, rows)
                    : text(file, column, headings, rows);
        } catch (IOException e) {
            throw name.error("cannot be read: " + FileErrors.reason(e));
        }
    }

    /** The last number of each row. */
    private double[] binary(String file, int bytes, int width, int rows) throws IOException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        ByteBuffer row = ByteBuffer.allocate(bytes * width).order(ByteOrder.LITTLE_ENDIAN);
        int last = row.capacity() - bytes;
        try (InputStream in = new BufferedInputStream(files.bytes(file))) {
            for (int k = 0; k < rows && in.readNBytes(row.array(), 0, row.capacity()) == row.capacity(); k++) {
                double number = bytes == Float.BYTES ? row.getFloat(last) : row.getDouble(last);
                if (!Double.isFinite(number)) {
                    throw name.error("holds a value that is not a number");
                }
                numbers.add(number);
            }
        }
        return numbers.build().toArray();
    }

    /** An empty cell is zero. */
    private double[] text(String file, int column, int headings, int rows) throws IOException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        try (DeckLines lines = files.open(file)) {
            int row = -headings;
            for (String line = lines.next(); line != null && row < rows; line = lines.next()) {
                if (row++ >= 0) {
                    Tokens cells = new Tokens(line, lines.where(), Map.of());
                    IntStream.range(0, column).forEach(skipped -> cells.next());
                    Value cell = cells.next();
                    numbers.add(cell == null || cell.text().isEmpty() ? 0 : cell.number());
                }
            }
        }
        return numbers.build().toArray();
    }
}
