package org.openhif.io.csv;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;

/** A frames file with a row for each time and a column for each meter. */
final class WideFrames implements FrameSource {
    private final CsvReader csv;
    private final TimeColumn time;
    private final Numbers numbers;
    private final double[] blank;
    /** For each column that is read: its place in the row, its meter, and its unit. */
    private final int[] columns;
    private final int[] meters;
    private final Conversion[] conversions;
    private final int[] converted;
    private final int width;
    private final WideQualities qualities;
    private final TimeFormat timeFormat;
    private final Supplier<@Nullable Row<double[]>> rows;
    private boolean rowWaits = true;
    private double previous = Double.NaN;

    WideFrames(CsvReader csv, Header header, MeasurementsFile file, MeterIds ids, Consumer<String> warnings) {
        this.csv = csv;
        this.time = new TimeColumn(csv, header);
        this.blank = file.blankValues();
        int[] meterOf = IntStream.range(0, header.size())
                .map(column -> column == time.column() ? -1 : ids.indexOf(header, column)).toArray();
        this.columns = IntStream.range(0, header.size()).filter(column -> meterOf[column] >= 0).toArray();
        this.meters = Arrays.stream(columns).map(column -> meterOf[column]).toArray();
        this.width = 1 + Arrays.stream(columns).max().orElse(0);
        this.numbers = new Numbers(csv, IntStream.concat(IntStream.of(time.column()), IntStream.of(columns)).toArray());
        this.conversions = new Conversion[columns.length];
        BitSet present = new BitSet();
        for (int i = 0; i < columns.length; i++) {
            if (present.get(meters[i])) {
                throw csv.error("two columns have the id " + Names.quote(header.title(columns[i])));
            }
            present.set(meters[i]);
            ids.notePresent(meters[i]);
            String unit = ids.indexOf(header.title(columns[i])) < 0 ? header.unit(columns[i]) : "";
            conversions[i] = file.entries().get(meters[i]).conversion().in(unit, csv, columns[i]);
        }
        String headerRow = csv.where();
        if (!csv.next() || readUnits() && !csv.next()) {
            throw FramesFile.noFrames(csv);
        }
        this.converted = IntStream.range(0, columns.length)
                .filter(i -> conversions[i].scale() != 1 || conversions[i].reversed()).toArray();
        this.qualities = new WideQualities(csv, header, meterOf, ids, warnings);
        this.timeFormat = time.format();
        IntStream.range(0, header.size())
                .filter(column -> meterOf[column] < 0 && !time.covers(column) && !qualities.covers(column))
                .filter(column -> !header.title(column).isEmpty() && Numbers.isNumber(csv.text(column)))
                .forEach(column -> ids.noteUnknown(header.title(column), () -> headerRow));
        ids.finish(headerRow);
        this.rows = LiveClock.of(csv, false, this::nextRow);
    }

    /** Takes the units from the current row, if it has no time and no number. */
    private boolean readUnits() {
        if (csv.live() != null && csv.size() < width || time.text().chars().anyMatch(Character::isDigit)
                || Arrays.stream(columns).anyMatch(column -> Numbers.isNumber(csv.text(column)))) {
            return false;
        }
        time.setUnit(time.text());
        for (int i = 0; i < columns.length; i++) {
            conversions[i] = conversions[i].in(csv.text(columns[i]).replaceAll("[()\\[\\]]", ""), csv, columns[i]);
        }
        return true;
    }

    @Override
    public @Nullable Frame next() {
        Row<double[]> row = rows.get();
        return row == null ? null : new Frame(row.time(), row.content());
    }

    private @Nullable Row<double[]> nextRow() {
        while (rowWaits || csv.next()) {
            rowWaits = false;
            if (time.isSummary()) {
                continue;
            }
            try {
                return read();
            } catch (InputException e) {
                csv.skipRow(e);
            }
        }
        return null;
    }

    private Row<double[]> read() {
        if (csv.size() < width) {
            throw csv.error("the row ends after " + csv.size() + " of " + width + " cells");
        }
        double now = time.read(numbers, "");
        if (now == previous) {
            throw csv.error("the time " + Names.quote(time.text()) + " repeats that of the row above;"
                    + " were fractions of a second lost?");
        }
        previous = now;
        double[] values = columns.length == blank.length ? new double[blank.length] : blank.clone();
        for (int i = 0; i < columns.length; i++) {
            values[meters[i]] = qualities.isGood(meters[i]) ? numbers.reading(columns[i]) : Frame.INVALID;
        }
        for (int i : converted) {
            values[meters[i]] = conversions[i].reading(values[meters[i]], csv, columns[i]);
        }
        return new Row<>(now, csv.row(), values);
    }

    @Override
    public TimeFormat timeFormat() {
        return timeFormat;
    }

    @Override
    public void close() {
        csv.close();
    }
}
