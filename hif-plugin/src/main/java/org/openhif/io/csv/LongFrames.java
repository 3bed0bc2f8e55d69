package org.openhif.io.csv;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A frames file with a row for each reading, in order of time. The rows of one time make a frame. */
final class LongFrames implements FrameSource {
    private static final List<String> ID = List.of("id", "measurement", "measurementid", "tag", "tagname", "point",
            "pointid", "name");
    private static final List<String> VALUE = List.of("value", "reading");
    private static final Pattern BAD_QUALITY = Pattern.compile("bad|invalid|uncertain|questionable|suspect");
    private static final int MAX_NAMED_UNKNOWN = 1000;

    private final CsvReader csv;
    private final MeasurementsFile file;
    private final MeterIds ids;
    private final Consumer<String> warnings;
    private final TimeColumn time;
    private final Numbers numbers;
    private final int idColumn;
    private final int valueColumn;
    private final int unitColumn;
    private final int qualityColumn;
    private final String valueUnit;
    private final double[] blank;
    /** The row of each meter's latest reading. */
    private final long[] rowOf;
    private final Set<String> unknown = new LinkedHashSet<>();
    private String firstUnknown = "";
    private boolean rowWaits;
    private boolean reported;

    LongFrames(CsvReader csv, Header header, MeasurementsFile file, MeterIds ids, Consumer<String> warnings) {
        this.csv = csv;
        this.file = file;
        this.ids = ids;
        this.warnings = warnings;
        this.time = new TimeColumn(csv, header);
        this.idColumn = header.find(ID);
        this.valueColumn = header.find(VALUE);
        this.unitColumn = header.find("unit", "units");
        this.qualityColumn = header.find("quality", "status");
        this.valueUnit = header.unit(valueColumn);
        this.numbers = new Numbers(csv, time.column(), valueColumn);
        this.blank = file.blankValues();
        this.rowOf = new long[blank.length];
        header.requireUnique(csv, idColumn, valueColumn, unitColumn);
        this.rowWaits = csv.next();
        if (!rowWaits) {
            throw FramesFile.noFrames(csv);
        }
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
                noteUnknown(id);
                continue;
            }
            double rowTime = time.read(numbers, "; sort the rows by time");
            if (rowTime > now) {
                break;
            }
            now = rowTime;
            if (rowOf[meter] >= firstRow) {
                throw csv.error(Names.quote(id) + " already has a reading at this time, in row " + rowOf[meter]);
            }
            rowOf[meter] = csv.row();
            values[meter] = reading(meter);
        }
        if (!Double.isNaN(now)) {
            return new Frame(now, values);
        }
        report();
        return null;
    }

    private double reading(int meter) {
        if (csv.size() <= valueColumn) {
            throw csv.error("the row ends before its value");
        }
        if (qualityColumn >= 0 && BAD_QUALITY.matcher(Names.fold(csv.text(qualityColumn))).lookingAt()) {
            return Double.NaN;
        }
        return file.entries().get(meter).conversion().in(valueUnit, csv, valueColumn)
                .in(csv.text(unitColumn), csv, unitColumn).reading(numbers.get(valueColumn));
    }

    private void noteUnknown(String id) {
        if (unknown.isEmpty()) {
            firstUnknown = csv.where();
        }
        if (unknown.size() < MAX_NAMED_UNKNOWN) {
            unknown.add(id);
        }
    }

    /** Only the end of the file shows which meters never came. */
    private void report() {
        if (!reported) {
            reported = true;
            BitSet present = new BitSet();
            IntStream.range(0, rowOf.length).filter(meter -> rowOf[meter] > 0).forEach(present::set);
            ids.report(unknown.isEmpty() ? csv.name() : firstUnknown, unknown, present, warnings);
        }
    }

    @Override
    public void close() {
        csv.close();
    }
}
