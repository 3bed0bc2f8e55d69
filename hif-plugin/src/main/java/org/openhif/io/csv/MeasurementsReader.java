package org.openhif.io.csv;

import org.openhif.io.FileErrors;
import org.openhif.io.csv.MeasurementsFile.Entry;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Turns the rows of a measurements file into meters. */
final class MeasurementsReader {
    static final int MAX_MEASUREMENTS = CsvReader.MAX_COLUMNS - 1;
    private static final List<String> REQUIRED = List.of("id", "element", "type");

    private final CsvReader csv;
    private final Header header;
    private final Map<Column, Integer> columns = new EnumMap<>(Column.class);
    private final Numbers numbers;
    private final List<QualityColumn> qualities;
    private final List<String> warnings = new ArrayList<>();

    private enum Column {
        ID, ELEMENT, SIDE, PHASE, TYPE, STD_DEV, STD_DEV_PERCENT, VALUE, UNIT, REVERSED, ORIGIN, CHANNEL,
        SCAN_SECONDS, DEADBAND_PERCENT, MEAN_SECONDS
    }

    MeasurementsReader(CsvReader csv) {
        this.csv = csv;
        this.header = new Header(csv.findHeader(titles -> objection(new Header(titles))));
        for (Column column : Column.values()) {
            String key = Names.key(column.name());
            columns.put(column, header.find(key, key + "s"));
            header.requireUnique(csv, index(column));
            if (key.length() > 4) { // a short name is a letter away from real words, as side is from site
                header.requireSpelling(csv, column.name().toLowerCase(Locale.ROOT));
            }
        }
        this.numbers = new Numbers(csv, index(Column.STD_DEV), index(Column.STD_DEV_PERCENT), index(Column.VALUE),
                index(Column.SCAN_SECONDS), index(Column.DEADBAND_PERCENT), index(Column.MEAN_SECONDS));
        this.qualities = QualityColumn.all(csv, header, warnings::add);
    }

    private static Optional<String> objection(Header header) {
        List<String> missing = new ArrayList<>(REQUIRED.stream().filter(name -> header.find(name) < 0).toList());
        if (header.find("stddev", "stddevpercent") < 0) {
            missing.add("std_dev");
        }
        return missing.isEmpty() ? Optional.empty() : Optional.of("no column " + Names.some(missing)
                + "; the header of a measurements file is id,element,side,phase,type,std_dev,std_dev_percent");
    }

    MeasurementsFile read() {
        Map<String, Entry> entries = new LinkedHashMap<>();
        while (csv.next()) {
            Entry entry = entry();
            Entry earlier = entries.putIfAbsent(entry.measurement().id(), entry);
            if (earlier != null) {
                throw csv.error("the id " + Names.quote(entry.measurement().id()) + " is already used in row "
                        + earlier.row());
            }
            if (entries.size() > MAX_MEASUREMENTS) {
                throw csv.error("more measurements than the limit of " + MAX_MEASUREMENTS);
            }
        }
        if (entries.isEmpty()) {
            throw new InputException(csv.name() + ": there is no measurement below the header");
        }
        return new MeasurementsFile(csv.name(), List.copyOf(entries.values()), warnings);
    }

    private Entry entry() {
        String id = required(Column.ID);
        required(Column.ELEMENT);
        String element = csv.exactText(index(Column.ELEMENT)); // UCTE ids end in spaces
        MeasurementType type = type();
        int side = side();
        PhaseCell cell = phase(type);
        double mean = figure(Column.MEAN_SECONDS);
        Conversion conversion = new Conversion(type, 1, reversed(type), cell.form(), mean)
                .in(text(Column.UNIT), csv, index(Column.UNIT));
        double stdDev = conversionOf(Column.STD_DEV, conversion).spread(figure(Column.STD_DEV));
        double percent = figure(Column.STD_DEV_PERCENT);
        Origin origin = Names.key(text(Column.ORIGIN)).equals("pseudo") ? Origin.PSEUDO : Origin.METER;
        double given = numbers.reading(index(Column.VALUE));
        boolean usable = !Double.isNaN(given) && (origin == Origin.PSEUDO || QualityColumn.allGood(qualities));
        double value = conversionOf(Column.VALUE, conversion).reading(usable ? given : Double.NaN);
        double scan = figure(Column.SCAN_SECONDS);
        double deadband = figure(Column.DEADBAND_PERCENT);
        try {
            return new Entry(new Measurement(id, element, side, cell.phase(), type, stdDev, percent, value, origin,
                    new Reporting(scan, deadband, mean)), csv.row(), conversion, optional(Column.CHANNEL));
        } catch (InputException e) {
            throw csv.error(FileErrors.reason(e));
        }
    }

    /** A heading such as "value [kW]" gives the unit of rows that name none. */
    private Conversion conversionOf(Column column, Conversion ofRow) {
        return optional(Column.UNIT).isEmpty() ? ofRow.in(header.unit(index(column)), csv, index(column)) : ofRow;
    }

    /** A number that is 0 where it is not stated. */
    private double figure(Column column) {
        if (text(column).endsWith("%")) {
            // A spreadsheet's percent format; it belongs in the percent columns alone.
            return switch (column) {
                case STD_DEV_PERCENT, DEADBAND_PERCENT -> numbers.percentage(index(column));
                case STD_DEV -> throw refusal(column, "in the reading's unit (a percentage goes in std_dev_percent)");
                default -> throw refusal(column, "in seconds");
            };
        }
        double figure = numbers.get(index(column));
        return Double.isNaN(figure) ? 0 : figure;
    }

    private MeasurementType type() {
        return switch (Names.key(required(Column.TYPE))) {
            case "p" -> MeasurementType.P;
            case "q" -> MeasurementType.Q;
            case "v", "u" -> MeasurementType.V;
            case "va" -> MeasurementType.VA;
            case "i" -> MeasurementType.I;
            case "ia" -> MeasurementType.IA;
            default -> throw refusal(Column.TYPE, "P, Q, V, VA, I or IA");
        };
    }

    private int side() {
        return switch (keyword(Column.SIDE)) {
            case "", "0" -> 0;
            case "1", "one" -> 1;
            case "2", "two" -> 2;
            case "3", "three" -> 3;
            default -> throw refusal(Column.SIDE, "1, 2, 3 or empty");
        };
    }

    private PhaseCell phase(MeasurementType type) {
        try {
            return PhaseCell.of(keyword(Column.PHASE).replaceAll("[ _-]", ""), type);
        } catch (InputException e) {
            throw refusal(Column.PHASE, FileErrors.reason(e));
        }
    }

    /** A voltage has no direction, so the word may be set on all rows of a device. */
    private boolean reversed(MeasurementType type) {
        return switch (keyword(Column.REVERSED)) {
            case "", "no", "n", "false", "0" -> false;
            case "yes", "y", "true", "1", "x" -> !type.isVoltage();
            default -> throw refusal(Column.REVERSED, "yes, no or empty");
        };
    }

    /** A cell in lower case, and 1 for the 1.0 of a column that became numeric. */
    private String keyword(Column column) {
        String word = Names.fold(optional(column));
        return word.length() > 2 ? word.replaceFirst("^(\\d)[.,]00?$", "$1") : word;
    }

    /** Empty if the cell says "missing". */
    private String optional(Column column) {
        String text = text(column);
        return Numbers.isMissing(text) ? "" : text;
    }

    private String required(Column column) {
        String text = text(column);
        if (text.isEmpty()) {
            throw csv.error(index(column), "the cell is empty");
        }
        return text;
    }

    private String text(Column column) {
        return csv.text(index(column));
    }

    private int index(Column column) {
        return columns.getOrDefault(column, -1);
    }

    private InputException refusal(Column column, String expected) {
        return csv.error(index(column), "must be " + expected + ", not " + Names.quote(text(column)));
    }
}
