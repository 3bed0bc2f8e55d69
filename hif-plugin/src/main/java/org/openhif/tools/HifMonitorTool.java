package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifMonitorParameters;
import org.openhif.api.RunParameters;
import org.openhif.io.EventsFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Alarm;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The command {@code hif-monitor}. */
@AutoService(Tool.class)
public final class HifMonitorTool extends HifTool {
    private static final int DEFAULT_SAVE_SECONDS = 60;
    private static final Option DAYS_BETWEEN_FALSE_ALARMS = CommonOptions.valued("days-between-false-alarms", "DAYS",
            "the mean time between false alarms (default: 30)");
    private static final Option EVENTS_FILE = CommonOptions.valued("events-file", "FILE",
            "switching and tap changes, as CSV with time,element,action,value; rows may be added while running");
    private static final Option STATE_FILE = CommonOptions.valued("state-file", "FILE",
            "where what was learned is saved, and resumed from if it exists");
    private static final Option SAVE_INTERVAL = CommonOptions.valued("save-interval", "SECONDS",
            "the time between saves, beside those at each alarm and at the end (default: 60)");

    public HifMonitorTool() {
        super("hif-monitor", "Follow frames in time, and raise alarms on high-impedance faults",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--frames-file frames.csv --state-file feeder.state");
    }

    @Override
    List<Option> options() {
        return Stream.of(CaseFile.OPTIONS, ReadingOptions.OPTIONS, PmuOptions.OPTIONS, Output.OPTIONS,
                        List.of(CommonOptions.PARAMETERS_FILE, DAYS_BETWEEN_FALSE_ALARMS, EVENTS_FILE, STATE_FILE,
                                SAVE_INTERVAL))
                .flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        HifMonitorParameters parameters = HifMonitorParameters.load();
        arguments.path(CommonOptions.PARAMETERS_FILE).ifPresent(parameters::update);
        arguments.set(DAYS_BETWEEN_FALSE_ALARMS, parameters::setDaysBetweenFalseAlarms);
        Duration saveInterval = Duration.ofSeconds(arguments.count(SAVE_INTERVAL).orElse(DEFAULT_SAVE_SECONDS));
        Path stateFile = arguments.outputPath(STATE_FILE).orElse(null);
        try (Output<Record> output = open(arguments)) {
            Network network = CaseFile.read(arguments);
            MeasurementsFile meters = ReadingOptions.meters(arguments, network);
            EventsFile events = arguments.path(EVENTS_FILE)
                    .map(file -> new EventsFile(file, network, arguments::warn)).orElse(null);
            Relay relay = new Relay(output);
            HifMonitor monitor = start(network, meters,
                    RunParameters.of(parameters).setWarningListener(arguments::warn), relay);
            try (Watch watch = new Watch(monitor, events, stateFile, saveInterval, arguments::warn);
                 FrameSource frames = frames(arguments, meters);
                 Progress progress = Progress.besideOutput(arguments, "frames")) {
                output.beforeInterrupt(watch::close);
                frames.forEach(frame -> {
                    watch.push(frame);
                    if (relay.takeAlarmed()) {
                        watch.save(); // so that a restart after a kill goes on with this alarm
                    }
                    progress.advance();
                });
            }
            output.commit();
        }
    }

    /** A file grows as alarms happen. Only a plain replay, which can be repeated, replaces an earlier file. */
    private static Output<Record> open(Arguments arguments) throws ParseException {
        OutputFormat format = OutputFormat.of(arguments);
        Path file = arguments.outputPath(CommonOptions.OUTPUT_FILE).orElse(null);
        boolean replay = !arguments.has(STATE_FILE) && (PmuOptions.isReplay(arguments)
                || arguments.path(CommonOptions.FRAMES_FILE).filter(Files::isRegularFile).isPresent());
        if (file == null || format == OutputFormat.JSON || replay && Files.exists(file)) {
            return Output.open(arguments, new MonitorLayout());
        }
        return new Output<>(Destination.growingFile(file), format, new MonitorLayout());
    }

    private static HifMonitor start(Network network, MeasurementsFile meters, RunParameters<HifMonitorParameters> run,
                                    MonitorListener listener) {
        try {
            return HifMonitor.start(network, network.getVariantManager().getWorkingVariantId(), meters.plan(), run,
                    listener);
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    private static FrameSource frames(Arguments arguments, MeasurementsFile meters) throws ParseException {
        if (!arguments.has(CommonOptions.FRAMES_FILE) && !arguments.has(PmuOptions.SOURCE)) {
            throw new ParseException("The monitor needs a stream of frames: give --frames-file or --pmu-source");
        }
        return PmuOptions.open(arguments, meters).orElseGet(() -> ReadingOptions.frames(arguments, meters));
    }

    /** Writes what the monitor says. */
    private static final class Relay implements MonitorListener {
        private final Output<Record> output;
        private boolean alarmed;

        Relay(Output<Record> output) {
            this.output = output;
        }

        @Override
        public void onAlarm(Alarm alarm) {
            output.write(alarm);
            alarmed |= alarm.event() != Alarm.Event.UPDATED;
        }

        @Override
        public void onStatus(MonitorStatus status) {
            output.write(status);
        }

        /** Whether an alarm was raised or cleared since the last call. */
        boolean takeAlarmed() {
            boolean result = alarmed;
            alarmed = false;
            return result;
        }
    }
}
