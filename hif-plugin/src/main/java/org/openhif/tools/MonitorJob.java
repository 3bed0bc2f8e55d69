package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifMonitorParameters;
import org.openhif.api.RunParameters;
import org.openhif.io.EventsFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Follows one feeder as a call's options say, from reading its network to saving its state. */
final class MonitorJob implements MonitorListener {
    static final Option STATE_FILE = CommonOptions.valued("state-file", "FILE",
            "where what was learned is saved, and resumed from if it exists");
    private static final int DEFAULT_SAVE_SECONDS = 60;
    private static final Option DAYS_BETWEEN_FALSE_ALARMS = CommonOptions.valued("days-between-false-alarms", "DAYS",
            "the mean time between false alarms (default: 30)");
    private static final Option BLIND_CURRENT = CommonOptions.valued("blind-current", "AMPERES",
            "a place is called blind while the smallest fault that can be found there is larger (default: 25)");
    private static final Option EVENTS_FILE = CommonOptions.valued("events-file", "FILE",
            "switching and tap changes, as CSV with time,element,action,value; rows may be added while running");
    private static final Option SAVE_INTERVAL = CommonOptions.valued("save-interval", "SECONDS",
            "the time between saves, beside those at each alarm and at the end (default: 60)");
    static final List<Option> OPTIONS = Stream.of(CaseFile.OPTIONS, ReadingOptions.OPTIONS, PmuOptions.OPTIONS,
                    List.of(CommonOptions.PARAMETERS_FILE, DAYS_BETWEEN_FALSE_ALARMS, BLIND_CURRENT, EVENTS_FILE,
                            STATE_FILE, SAVE_INTERVAL, ReportFile.OPTION))
            .flatMap(List::stream).map(CommonOptions::optional).toList();
    /** The options that name a file to write. */
    static final List<Option> WRITTEN = List.of(STATE_FILE, ReportFile.OPTION);

    private final Arguments arguments;
    private final MonitorListener listener;
    private @Nullable MonitorReporter reporter;
    private boolean alarmed;

    MonitorJob(Arguments arguments, MonitorListener listener) {
        this.arguments = arguments;
        this.listener = listener;
    }

    /**
     * Whether the run can be repeated to the same end: it reads no live stream, and keeps no state. One whose frames
     * are missing counts as a replay, so that its failure leaves an earlier output as it was.
     */
    static boolean isReplay(Arguments arguments) throws ParseException {
        boolean live = arguments.has(PmuOptions.SOURCE) ? !PmuOptions.isReplay(arguments)
                : arguments.paths(CommonOptions.FRAMES_FILE).stream().anyMatch(file -> file.toString().equals("-")
                        || Files.exists(file) && !Files.isRegularFile(file));
        return !live && !arguments.has(STATE_FILE);
    }

    /** The loop hands each frame of a source to a consumer. */
    void run(Output<?> output, Progress progress, BiConsumer<FrameSource, Consumer<Frame>> loop)
            throws ParseException {
        if (!arguments.has(CaseFile.CASE_FILE)) {
            throw new ParseException("The monitor needs a network: give --case-file");
        }
        if (!arguments.has(CommonOptions.FRAMES_FILE) && !arguments.has(PmuOptions.SOURCE)) {
            throw new ParseException("The monitor needs a stream of frames: give --frames-file or --pmu-source");
        }
        HifMonitorParameters parameters = HifMonitorParameters.load();
        arguments.path(CommonOptions.PARAMETERS_FILE).ifPresent(parameters::update);
        arguments.set(DAYS_BETWEEN_FALSE_ALARMS, parameters::setDaysBetweenFalseAlarms);
        arguments.set(BLIND_CURRENT, parameters::setBlindCurrent);
        Duration saveInterval = Duration.ofSeconds(arguments.count(SAVE_INTERVAL).orElse(DEFAULT_SAVE_SECONDS));
        Path stateFile = arguments.outputPath(STATE_FILE).orElse(null);
        Optional<ReportFile> reportFile = ReportFile.of(arguments);
        Network network = CaseFile.read(arguments);
        MeasurementsFile meters = ReadingOptions.meters(arguments, network);
        EventsFile events = arguments.path(EVENTS_FILE)
                .map(file -> new EventsFile(file, network, arguments::warn)).orElse(null);
        HifMonitor monitor = start(network, meters, parameters);
        if (reportFile.isPresent()) {
            reporter = new MonitorReporter(reportFile.get(), network, meters.plan(), !isReplay(arguments),
                    arguments::warn);
        }
        try (Watch watch = new Watch(monitor, events, stateFile, saveInterval, reporter, arguments::warn);
             FrameSource frames = PmuOptions.open(arguments, meters)
                     .orElseGet(() -> ReadingOptions.frames(arguments, meters))) {
            output.beforeInterrupt(watch::finish);
            if (events != null) {
                events.setFramesFormat(frames.timeFormat());
            }
            if (reporter != null) {
                reporter.setTimeFormat(frames.timeFormat());
            }
            loop.accept(frames, frame -> {
                watch.push(frame);
                if (alarmed) {
                    alarmed = false;
                    watch.save(); // so that a restart after a kill goes on with this alarm
                }
                progress.advance();
            });
            watch.finish();
        }
    }

    private HifMonitor start(Network network, MeasurementsFile meters, HifMonitorParameters parameters) {
        try {
            return HifMonitor.start(network, network.getVariantManager().getWorkingVariantId(), meters.plan(),
                    RunParameters.of(parameters).setWarningListener(arguments::warn), this);
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    @Override
    public void onAlarm(Alarm alarm) {
        listener.onAlarm(alarm);
        if (reporter != null) {
            reporter.onAlarm(alarm);
        }
        alarmed |= alarm.event() != Alarm.Event.UPDATED;
    }

    @Override
    public void onStatus(MonitorStatus status) {
        listener.onStatus(status);
        if (reporter != null) {
            reporter.onStatus(status);
        }
    }
}
