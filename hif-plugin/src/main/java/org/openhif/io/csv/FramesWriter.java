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
    private final MeasurementsFile meters;
    private final StringBuilder row = new StringBuilder();

    public FramesWriter(OutputStream out, MeterPlan plan) {
        this(out, MeasurementsFile.of(plan));
    }

    /** Writes the header. Readings will have the units and signs in which that measurements file expects them. */
    public FramesWriter(OutputStream out, MeasurementsFile meters) {
        this.out = out;
        this.meters = meters;
        MeterPlan plan = meters.plan();
        CsvLine.write(Stream.concat(Stream.of("time"), plan.measurements().stream().map(Measurement::id)).toList(),
                out);
    }

    public void write(Frame frame) {
        row.setLength(0);
        row.append(BigDecimal.valueOf(frame.time()).toPlainString());
        for (int meter = 0; meter < frame.values().length; meter++) {
            double value = meters.entries().get(meter).conversion().asGiven(frame.values()[meter]);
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
