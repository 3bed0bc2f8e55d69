package org.openhif.io.csv;

import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.stream.Stream;

/** Writes a frames file, with all the digits that give each value back. The caller closes the stream. */
public final class FramesWriter {
    private final OutputStream out;
    private final StringBuilder row = new StringBuilder();

    /** Writes the header. */
    public FramesWriter(OutputStream out, MeterPlan plan) {
        this.out = out;
        CsvLine.write(Stream.concat(Stream.of("time"), plan.measurements().stream().map(Measurement::id)).toList(),
                out);
    }

    public void write(Frame frame) {
        row.setLength(0);
        row.append(BigDecimal.valueOf(frame.time()).toPlainString());
        for (double value : frame.values()) {
            row.append(',');
            if (Double.isFinite(value)) {
                row.append(value);
            }
        }
        CsvLine.write(row.append('\n').toString(), out);
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
