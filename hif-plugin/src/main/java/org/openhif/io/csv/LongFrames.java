package org.openhif.io.csv;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;

/** A frames file with a row for each reading, by time or one meter after another. Those of one time make a frame. */
final class LongFrames implements FrameSource {
    private static final List<String> ID = List.of("id", "measurement", "measurementid", "tag", "tagname", "point",
            "pointid", "pointname", "meter", "meterid", "name");
    private static final List<String> VALUE = List.of("value", "reading");
    private static final String SORT = "; sort the rows by time";

    private final CsvReader csv;
    private final MeasurementsFile file;
    private final MeterIds ids;
    private final TimeColumn time;
    private final Numbers numbers;
    private final int idColumn;
    private final int valueColumn;
    private final int unitColumn;
    private final List<QualityColumn> qualities;
    private final TimeFormat timeFormat;
    private final String valueUnit;
    private final double[] blank;
    /** The row of each meter's latest reading. */
    private final long[] rowOf;
    private final Supplier<@Nullable Row<Reading>> rows;
    private final BitSet inFrame = new BitSet();
    /** Whether the file has one meter after another; then the time of each one's latest row, and the last meter. */
    private final boolean byMeter;
    private final double[] timeOf;
    private int lastMeter;
    private boolean rowWaits = true;
    /** The first row of the next frame, once it has been read. */
    private @Nullable Row<Reading> first;
    private boolean ended;
    private boolean reported;

    record Reading(int meter, double value) {
    }

    LongFrames(CsvReader csv, Header header, MeasurementsFile file, MeterIds ids, Consumer<String> warnings) {
        this.csv = csv;
        this.file = file;
        this.ids = ids;
        this.time = new TimeColumn(csv, header);
        this.idColumn = header.find(ID);
        this.valueColumn = header.find(VALUE);
        this.unitColumn = header.find("unit", "units");
        this.qualities = QualityColumn.all(csv, header, warnings);
        this.valueUnit = header.unit(valueColumn);
        this.numbers = new Numbers(csv, time.column(), valueColumn);
        this.blank = file.blankValues();
        this.rowOf = new long[blank.length];
        this.timeOf = DoubleStream.generate(() -> Double.NaN).limit(blank.length).toArray();
        header.requireUnique(csv, idColumn, valueColumn, unitColumn);
        if (!csv.next()) {
            throw FramesFile.noFrames(csv);
        }
        this.timeFormat = time.format();
        this.byMeter = !csv.isPipe() && blank.length > 1 && beginsWithOneMeter();
        this.rows = byMeter ? new SortedReadings(csv.name(), this::nextRow) : LiveClock.of(csv, true, this::nextRow);
    }

    private boolean beginsWithOneMeter() {
        String id = csv.text(idColumn);
        long row = csv.row();
        return csv.lookAhead(2, () -> csv.row() > row && csv.text(idColumn).equals(id));
    }

    static boolean fits(Header header, MeterIds ids) {
        return header.find(ID) >= 0 && header.find(VALUE) >= 0 && ids.indexOf(header, header.find(VALUE)) < 0;
    }

    @Override
    public @Nullable Frame next() {
        Row<Reading> row = first == null ? rows.get() : first;
        if (row == null) {
            if (!reported) {
                reported = true;
                ids.finish(csv.name()); // only the end of the file shows which meters never came
            }
            return null;
        }
        Frame frame = new Frame(row.time(), blank.clone());
        inFrame.clear();
        for (; row != null && row.time() == frame.time(); row = rows.get()) {
            int meter = row.content().meter();
            if (inFrame.get(meter) && Double.compare(row.content().value(), frame.values()[meter]) != 0) {
                csv.skipRow(new InputException(csv.name() + ", row " + row.number() + ": "
                        + Names.quote(file.plan().measurements().get(meter).id())
                        + " already has a reading at this time, in row " + rowOf[meter]));
            } else {
                inFrame.set(meter);
                rowOf[meter] = row.number();
                frame.values()[meter] = row.content().value();
            }
        }
        first = row;
        return frame;
    }

    private @Nullable Row<Reading> nextRow() {
        while (rowWaits || !ended && csv.next()) {
            rowWaits = false;
            if (time.isSummary()) {
                continue;
            }
            try {
                String id = csv.text(idColumn);
                int meter = ids.indexOf(id);
                if (meter >= 0) {
                    double now = byMeter ? ownTime(meter) : time.read(numbers, SORT);
                    ids.notePresent(meter);
                    return new Row<>(now, csv.row(), new Reading(meter, reading(meter)));
                }
                ids.noteUnknown(id, csv::where);
            } catch (InputException e) {
                csv.skipRow(e);
            }
        }
        ended = true;
        return null;
    }

    private double ownTime(int meter) {
        if (meter != lastMeter) {
            time.restart();
        }
        double now = time.read(numbers, SORT);
        if (now < timeOf[meter]) {
            throw csv.error("time runs backwards for " + Names.quote(csv.text(idColumn)) + SORT);
        }
        lastMeter = meter;
        timeOf[meter] = now;
        return now;
    }

    private double reading(int meter) {
        if (csv.size() <= valueColumn) {
            throw csv.error("the row ends before its value");
        }
        double given = QualityColumn.allGood(qualities) ? numbers.reading(valueColumn) : Double.NaN;
        return Double.isNaN(given) ? Frame.INVALID : file.entries().get(meter).conversion()
                .in(valueUnit, csv, valueColumn).in(csv.text(unitColumn), csv, unitColumn)
                .reading(given, csv, valueColumn);
    }

    @Override
    public TimeFormat timeFormat() {
        return timeFormat;
    }

    @Override
    public void close() {
        try (csv) {
            if (rows instanceof SortedReadings sorted) {
                sorted.close();
            }
        }
    }
}
