package org.openhif.tools;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.json.Json;

/**
 * A command's records, written one at a time in the format asked for. A file takes its place on {@link #commit()};
 * after a failure an earlier file stays as it was. Ctrl-C commits the records so far, each of them whole.
 */
final class Output<T> implements AutoCloseable {
    static final List<Option> OPTIONS = List.of(CommonOptions.OUTPUT_FILE, CommonOptions.OUTPUT_FORMAT);
    private static final String JSON_VERSION = "1.0";

    private final Destination destination;
    private final OutputFormat format;
    private final Layout<T> layout;
    private final OnInterrupt onInterrupt;
    private long records;
    private boolean ended;

    Output(Destination destination, OutputFormat format, Layout<T> layout) {
        this.destination = destination;
        this.format = format;
        this.layout = layout;
        this.onInterrupt = new OnInterrupt(this::interrupted);
    }

    static <T> Output<T> open(Arguments arguments, Layout<T> layout) throws ParseException {
        OutputFormat format = OutputFormat.of(arguments);
        return new Output<>(arguments.outputPath(CommonOptions.OUTPUT_FILE).map(Destination::atomicFile)
                .orElseGet(() -> Destination.standardOutput(arguments.out(), format)), format, layout);
    }

    synchronized void write(T record) {
        if (ended) {
            return; // after Ctrl-C the command runs on until the JVM halts
        }
        String text = switch (format) {
            case TABLE -> layout.text(record);
            case JSONL -> Json.line(layout.json(record)) + "\n";
            case JSON -> (records == 0 ? "\n" : ",\n") + Json.line(layout.json(record));
            case CSV -> layout.csvRows(record).stream().map(Output::csvLine).collect(Collectors.joining());
        };
        destination.write(records == 0 ? header() + text : text);
        records++;
    }

    synchronized void commit() {
        if (ended) {
            return;
        }
        ended = true;
        destination.write((records == 0 ? header() : "") + switch (format) {
            case TABLE -> layout.summary();
            case JSON -> "\n]}\n";
            case JSONL, CSV -> "";
        });
        destination.commit();
    }

    private String header() {
        return switch (format) {
            case JSON -> "{\"version\":\"" + JSON_VERSION + "\",\"" + layout.name() + "\":[";
            case CSV -> destination.continues() ? "" : csvLine(layout.csvHeader());
            case TABLE, JSONL -> "";
        };
    }

    private static String csvLine(List<?> cells) {
        return cells.stream().map(cell -> switch (cell) {
            case null -> "";
            case Double number -> Double.isFinite(number) ? number.toString() : "";
            case Number number -> number.toString();
            default -> csvText(cell.toString());
        }).collect(Collectors.joining(",", "", "\n"));
    }

    /** An apostrophe keeps a spreadsheet from running text that begins like a formula. */
    private static String csvText(String text) {
        String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        return safe.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    private synchronized void interrupted() {
        if (records > 0) {
            commit();
        }
        ended = true;
        destination.close();
    }

    @Override
    public synchronized void close() {
        onInterrupt.close();
        ended = true;
        destination.close();
    }
}
