package org.openhif.tools;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.io.csv.CsvLine;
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
    private final List<Runnable> lastActions = new CopyOnWriteArrayList<>();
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
            case JSONL -> layout.jsonLines(record).stream().map(line -> Json.line(line) + "\n")
                    .collect(Collectors.joining());
            case JSON -> (records == 0 ? "\n" : ",\n") + Json.line(layout.json(record));
            case CSV -> CsvLine.ofAll(layout.csvRows(record));
        };
        destination.write(records == 0 ? header() + text : text);
        records++;
    }

    /** Whether all records so far would outlast a crash, as far as the destination promises that. */
    synchronized boolean settle() {
        return destination.settle();
    }

    synchronized void commit() {
        if (ended) {
            return;
        }
        ended = true;
        destination.write((records == 0 ? header() : "") + switch (format) {
            case TABLE -> layout.summary();
            case JSON -> "\n]" + layout.jsonTail().entrySet().stream().map(field -> ",\n" + Json.line(field.getKey())
                    + ":" + Json.line(field.getValue())).collect(Collectors.joining()) + "}\n";
            case JSONL, CSV -> "";
        });
        destination.commit();
    }

    private String header() {
        return switch (format) {
            case JSON -> "{\"version\":\"" + JSON_VERSION + "\",\"" + layout.name() + "\":[";
            case CSV -> destination.continues() ? "" : CsvLine.of(layout.csvHeader());
            case TABLE, JSONL -> "";
        };
    }

    /** On Ctrl-C the action runs first, and may still write. */
    void beforeInterrupt(Runnable action) {
        lastActions.add(action);
    }

    private void interrupted() {
        try {
            lastActions.forEach(Runnable::run);
        } finally {
            endEarly();
        }
    }

    /** Commits the records so far, if there are any. */
    synchronized void endEarly() {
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
