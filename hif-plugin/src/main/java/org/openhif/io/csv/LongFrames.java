package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.TimeFormat;

import java.util.List;
import java.util.function.Consumer;

/** A frames file with a row for each reading, in order of time. The rows of one time make a frame. */
final class LongFrames implements FrameSource {
    private static final List<String> ID = List.of("id", "measurement", "measurementid", "tag", "tagname", "point",
            "pointid", "pointname", "meter", "meterid", "name");
    private static final List<String> VALUE = List.of("value", "reading");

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
    private boolean rowWaits;
    private boolean reported;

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
        header.requireUnique(csv, idColumn, valueColumn, unitColumn);
        this.rowWaits = csv.next();
        if (!rowWaits) {
            throw FramesFile.noFrames(csv);
        }
        this.timeFormat = time.format();
    }

    static boolean fits(Header header, MeterIds ids) {
        return header.find(ID) >= 0 && header.find(VALUE) >= 0 && ids.indexOf(header, header.find(VALUE)) < 0;
    }

    @Override
    public @Nullable Frame next() {
        double[] values = blank.clone();
        double now = Double.NaN;
        long firstRow = csv.row();
        for (; rowWaits; rowWaits = csv.next()) {
            String id = csv.text(idColumn);
            int meter = ids.indexOf(id);
            if (meter < 0) {
                ids.noteUnknown(id, csv::where);
                continue;
            }
            double rowTime = time.read(numbers, "; sort the rows by time");
            if (rowTime > now) {
                break;
            }
            now = rowTime;
            double reading = reading(meter);
            if (rowOf[meter] >= firstRow && Double.compare(reading, values[meter]) != 0) {
                throw csv.error(Names.quote(id) + " already has a reading at this time, in row " + rowOf[meter]);
            }
            rowOf[meter] = csv.row();
            values[meter] = reading;
            ids.notePresent(meter);
        }
        if (!Double.isNaN(now)) {
            return new Frame(now, values);
        }
        if (!reported) {
            reported = true;
            ids.finish(csv.name()); // only the end of the file shows which meters never came
        }
        return null;
    }

    private double reading(int meter) {
        if (csv.size() <= valueColumn) {
            throw csv.error("the row ends before its value");
        }
        double given = QualityColumn.allGood(qualities) ? numbers.reading(valueColumn) : Double.NaN;
        return Double.isNaN(given) ? Frame.INVALID : file.entries().get(meter).conversion()
                .in(valueUnit, csv, valueColumn).in(csv.text(unitColumn), csv, unitColumn).reading(given);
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
