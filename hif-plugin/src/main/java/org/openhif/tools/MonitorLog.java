package org.openhif.tools;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.commons.cli.ParseException;
import org.openhif.model.Alarm;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.TimeFormat;

/** Where the lines of a call's monitors go: its output, and beside an output file also standard error. */
final class MonitorLog implements AutoCloseable {
    private final MonitorLayout layout;
    private final Output<MonitorLayout.Line> output;
    private final Progress progress;
    private final PrintStream err;
    private final boolean live;
    private final boolean echoed;

    /**
     * @param named  whether each line says which feeder it is of
     * @param replay whether the run can be repeated to the same end
     * @param live   whether any frames come as they are measured
     */
    MonitorLog(Arguments arguments, boolean named, boolean replay, boolean live) throws ParseException {
        this.layout = new MonitorLayout(named);
        this.output = open(arguments, layout, replay, live);
        this.progress = Progress.besideOutput(arguments, "frames");
        this.err = arguments.err();
        this.live = live;
        // A service's journal then has the alarms too, whatever becomes of the file.
        this.echoed = arguments.has(CommonOptions.OUTPUT_FILE) && (live || Progress.onTerminal());
    }

    /** A file grows as alarms happen. Only a plain replay, which can be repeated, replaces an earlier file. */
    private static Output<MonitorLayout.Line> open(Arguments arguments, MonitorLayout layout, boolean replay,
                                                   boolean live) throws ParseException {
        OutputFormat format = OutputFormat.of(arguments);
        Path file = arguments.outputPath(CommonOptions.OUTPUT_FILE).orElse(null);
        if (file != null && format == OutputFormat.JSON && live) {
            arguments.warn(file + ": a JSON document appears only at the end, and a kill loses it; use JSONL");
        }
        if (file == null || format == OutputFormat.JSON || replay && Files.exists(file)) {
            return Output.open(arguments, layout);
        }
        return new Output<>(new LogFile(file, replay ? null : arguments::warn), format, layout);
    }

    /** What writes one feeder's lines. */
    MonitorListener listener(String feeder, Supplier<TimeFormat> times) {
        return new MonitorListener() {
            @Override
            public void onAlarm(Alarm alarm) {
                write(new MonitorLayout.Line(feeder, alarm, times.get()));
            }

            @Override
            public void onStatus(MonitorStatus status) {
                write(new MonitorLayout.Line(feeder, status, times.get()));
            }
        };
    }

    private void write(MonitorLayout.Line line) {
        if (echoed) {
            progress.say(err, layout.sentence(line));
        }
        output.write(line);
    }

    /** An alarm from before a restart is in the log already, but whoever looks at this run should know of it. */
    void stillOpen(String feeder, Alarm alarm, TimeFormat times) {
        if (live || Progress.onTerminal()) {
            progress.say(err, layout.stillOpen(feeder, alarm, times));
        }
    }

    void neverWatched(String feeder) {
        layout.neverWatched(feeder);
    }

    void countFrame() {
        progress.advance();
    }

    /** Whether all lines so far are on the disk. */
    boolean settle() {
        return output.settle();
    }

    /** On Ctrl-C the action runs first, and may still write. */
    void beforeInterrupt(Runnable action) {
        output.beforeInterrupt(action);
    }

    void commit() {
        progress.close();
        output.commit();
    }

    /** A live run cannot be repeated, so what it has said is kept also after a failure. */
    @Override
    public void close() {
        try (output) {
            progress.close();
            if (live) {
                output.endEarly();
            }
        }
    }
}
