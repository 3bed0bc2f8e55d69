package org.openhif.io.csv;

import org.openhif.io.AtomicFile;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The meters of a measurements file, with what the file says about the way their readings come. */
public final class MeasurementsFile {
    private static final Pattern NAMED = Pattern.compile("[Mm]easurement '");

    private final String name;
    private final MeterPlan plan;
    private final List<Entry> entries;
    private final List<String> warnings;

    /**
     * One row.
     *
     * @param row     0 for a meter that comes from no file
     * @param channel the PMU station and channel that give its readings; empty if none does
     */
    public record Entry(Measurement measurement, long row, Conversion conversion, String channel) {
    }

    MeasurementsFile(String name, List<Entry> entries, List<String> warnings) {
        this.name = name;
        this.warnings = List.copyOf(warnings);
        this.entries = List.copyOf(entries);
        this.plan = new MeterPlan(entries.stream().map(Entry::measurement).toList());
    }

    /** Reads a file, or standard input for "-". */
    public static MeasurementsFile read(Path file) {
        try (CsvReader csv = CsvReader.open(file)) {
            return new MeasurementsReader(csv).read();
        }
    }

    /** Meters from elsewhere, whose readings come in the units of their types. */
    public static MeasurementsFile of(MeterPlan plan) {
        return new MeasurementsFile("the meter plan", plan.measurements().stream()
                .map(measurement -> new Entry(measurement, 0, Conversion.none(measurement.type()), "")).toList(),
                List.of());
    }

    public String name() {
        return name;
    }

    public MeterPlan plan() {
        return plan;
    }

    /** Remarks on the file's own values, such as a mark of quality that is not known. */
    public List<String> warnings() {
        return warnings;
    }

    /** In the order of the plan. */
    public List<Entry> entries() {
        return entries;
    }

    /** The values of a frame before any reading: missing, except that pseudo-measurements keep their own. */
    public double[] blankValues() {
        return plan.measurements().stream()
                .mapToDouble(meter -> meter.origin() == Origin.PSEUDO ? meter.value() : Double.NaN).toArray();
    }

    /** Where a meter is defined, such as "meters.csv, row 7". */
    public String locate(String id) {
        int index = plan.indexOf(id);
        return index < 0 || entries.get(index).row() == 0 ? name : name + ", row " + entries.get(index).row();
    }

    /** Puts the file and row before a message that says {@code measurement 'ID'}; any other error stays as it is. */
    public InputException locate(InputException error) {
        String message = String.valueOf(error.getMessage());
        for (Matcher named = NAMED.matcher(message); named.find() && !message.startsWith(name + ", row");) {
            for (int end = message.indexOf('\'', named.end()); end >= 0; end = message.indexOf('\'', end + 1)) {
                int index = plan.indexOf(message.substring(named.end(), end));
                if (index >= 0 && entries.get(index).row() > 0) {
                    return new InputException(locate(entries.get(index).measurement().id()) + ": " + message, error);
                }
            }
        }
        return error;
    }

    public static void write(MeterPlan plan, Path file) {
        AtomicFile.write(file, out -> write(plan, out));
    }

    /** An optional column is left out if no meter needs it. */
    public static void write(MeterPlan plan, OutputStream out) {
        Map<String, Function<Measurement, Object>> columns = new LinkedHashMap<>();
        columns.put("id", Measurement::id);
        columns.put("element", Measurement::element);
        columns.put("side", meter -> meter.side() == 0 ? "" : meter.side());
        columns.put("phase", meter -> meter.phase() == MeasuredPhase.ALL ? "" : meter.phase());
        columns.put("type", Measurement::type);
        columns.put("std_dev", meter -> meter.stdDev() == 0 ? "" : meter.stdDev());
        columns.put("std_dev_percent", meter -> meter.stdDevPercent() == 0 ? "" : meter.stdDevPercent());
        if (plan.measurements().stream().anyMatch(meter -> !Double.isNaN(meter.value()))) {
            columns.put("value", Measurement::value);
        }
        if (plan.measurements().stream().anyMatch(meter -> meter.origin() == Origin.PSEUDO)) {
            columns.put("origin", Measurement::origin);
        }
        putIfStated(columns, plan, "scan_seconds", Reporting::scanSeconds);
        putIfStated(columns, plan, "deadband_percent", Reporting::deadbandPercent);
        putIfStated(columns, plan, "mean_seconds", Reporting::meanSeconds);
        CsvLine.write(List.copyOf(columns.keySet()), out);
        for (Measurement meter : plan.measurements()) {
            CsvLine.write(columns.values().stream().map(column -> column.apply(meter)).toList(), out);
        }
    }

    private static void putIfStated(Map<String, Function<Measurement, Object>> columns, MeterPlan plan, String name,
                                    ToDoubleFunction<Reporting> figure) {
        if (plan.measurements().stream().map(Measurement::reporting).mapToDouble(figure).anyMatch(value -> value > 0)) {
            columns.put(name, meter -> {
                double value = figure.applyAsDouble(meter.reporting());
                return value > 0 ? value : "";
            });
        }
    }
}
