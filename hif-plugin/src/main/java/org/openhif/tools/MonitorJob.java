package org.openhif.tools;

import com.powsybl.commons.PowsyblException;
import com.powsybl.iidm.network.Network;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifMonitorParameters;
import org.openhif.api.RunParameters;
import org.openhif.api.Watchdog;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.ByteInput;
import org.openhif.io.ClockLead;
import org.openhif.io.EventsFile;
import org.openhif.io.TolerantFrames;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.report.Feeder;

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

    private final FeederOptions feeder;
    private final Arguments arguments;
    private final boolean live;
    private final @Nullable FeederBoard board;
    private final List<MonitorListener> listeners = new CopyOnWriteArrayList<>();
    private final AtomicBoolean left = new AtomicBoolean();
    private @Nullable MonitorReporter reporter;
    private volatile List<Place> places = List.of();
    private volatile @Nullable MonitorStatus status;
    private volatile double time = Double.NaN;
    private boolean alarmed;

    /** @param shown whether it keeps a board for others to read */
    MonitorJob(FeederOptions feeder, boolean shown) throws ParseException {
        this.feeder = feeder;
        this.arguments = feeder.arguments();
        // Frames that are missing are not live, so that the failure leaves an earlier output as it was.
        this.live = arguments.has(PmuOptions.SOURCE) ? PmuOptions.isLive(arguments)
                : arguments.paths(CommonOptions.FRAMES_FILE).stream().anyMatch(ByteInput::isLive);
        this.board = shown ? new FeederBoard(feeder.name(), arguments::timeFormat) : null;
        board().forEach(listeners::add);
    }

    FeederOptions feeder() {
        return feeder;
    }

    Stream<FeederBoard> board() {
        return Stream.ofNullable(board);
    }

    /** Whether its frames come as they are measured. */
    boolean isLive() {
        return live;
    }

    /** Whether the run can be repeated to the same end: it reads no live stream, and keeps no state. */
    boolean isReplay() {
        return !live && !arguments.has(STATE_FILE);
    }

    /**
     * @param lines writes this feeder's lines to the log
     * @param loop  hands each frame of a source to a consumer
     */
    void run(MonitorLog log, MonitorListener lines, BiConsumer<FrameSource, Consumer<Frame>> loop)
            throws ParseException {
        listeners.add(lines);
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
            reporter = new MonitorReporter(reportFile.get(), network, meters.plan(), !isReplay(), arguments::warn);
            listeners.add(reporter);
        }
        Runnable showNetwork = () -> show(network, meters.plan(), monitor);
        showNetwork.run();
        try (Watch watch = new Watch(monitor, events, showNetwork, stateFile, saveInterval, log::settle, reporter,
                arguments::warn)) {
            board().forEach(shown -> monitor.openAlarms().forEach(shown::resumed));
            monitor.openAlarms().forEach(alarm -> log.stillOpen(feeder.name(), alarm, arguments.timeFormat()));
            follow(log, monitor, meters, watch, loop);
        }
    }

    private void show(Network network, MeterPlan plan, HifMonitor monitor) {
        Map<Place, Double> detectable = monitor.detectableCurrents();
        places = List.copyOf(detectable.keySet());
        if (reporter != null) {
            reporter.networkChanged(places.size());
        }
        if (board != null) {
            NetworkModel model = NetworkModel.of(network, plan);
            board.setNetwork(new Feeder(network, model.grid(), model.meters()), detectable);
        }
    }

    /** The watchdog starts first, because opening a pipe waits for its header. */
    private void follow(MonitorLog log, HifMonitor monitor, MeasurementsFile meters, Watch watch,
                        BiConsumer<FrameSource, Consumer<Frame>> loop) throws ParseException {
        log.beforeInterrupt(() -> finish(log, monitor, watch));
        try (Watchdog watchdog = live ? monitor.startWatchdog() : null) {
            board().forEach(shown -> shown.setWatchdog(watchdog));
            try (FrameSource frames = open(meters)) {
                watch.setTimeFormat(frames.timeFormat());
                TolerantFrames tolerant = frames instanceof TolerantFrames some ? some : null;
                board().forEach(shown -> shown.setSources(tolerant == null ? List::of : tolerant::health));
                loop.accept(frames, frame -> {
                    push(frame, tolerant == null ? frame.time() : tolerant.trustedTime(), monitor, watch);
                    log.countFrame();
                });
                monitor.finish();
            }
        } catch (RuntimeException e) {
            if (live && status != null) {
                fail(e);
            }
            throw e;
        }
        finish(log, monitor, watch);
    }

    private FrameSource open(MeasurementsFile meters) throws ParseException {
        Optional<TolerantFrames> pmus = PmuOptions.open(arguments, meters);
        if (pmus.isPresent() || !live) {
            return pmus.isPresent() ? pmus.get() : ReadingOptions.frames(arguments, meters);
        }
        FrameSource frames = FramesFile.follow(arguments.paths(CommonOptions.FRAMES_FILE), meters, arguments::warn);
        arguments.times().set(frames.timeFormat());
        return frames;
    }

    private void push(Frame frame, double trustedTime, HifMonitor monitor, Watch watch) {
        time = frame.time();
        if (board != null) {
            board.frameCame(frame.time());
        }
        watch.push(frame, trustedTime);
        if (board != null) {
            board.onFrame(monitor);
        }
        if (alarmed) {
            alarmed = false;
            watch.save(); // so that a restart after a kill goes on with this alarm
        }
    }

    /** Ends a run that has not failed. After Ctrl-C two threads may call this, and the second waits for the first. */
    private synchronized void finish(MonitorLog log, HifMonitor monitor, Watch watch) {
        if (!watch.end()) {
            return;
        }
        MonitorStatus last = status;
        if (!monitor.hasWatched()) {
            log.neverWatched(feeder.name());
            onStatus(new MonitorStatus(now(), last == null ? MonitorStatus.Kind.BLIND : last.kind(),
                    "The run has ended before anything was watched after a warm-up.",
                    last == null ? places : last.places()));
        }
        board().forEach(FeederBoard::ended);
        if (reporter != null) {
            reporter.write();
        }
        if (live && OnInterrupt.hasCome()) {
            leave("the monitor was stopped.");
        }
    }

    /** Says, as its last word, that an error has ended the watch. */
    void fail(Exception cause) {
        if (!left.get()) {
            leave("the watch has ended with an error: "
                    + (cause instanceof PowsyblException || cause instanceof ParseException ? cause.getMessage()
                            : cause));
            if (reporter != null) {
                reporter.writeIfPossible();
            }
        }
    }

    /** Says, as its last word, that nobody watches any more. The reason is the end of a sentence. */
    void leave(String reason) {
        if (!left.getAndSet(true)) {
            MonitorStatus last = new MonitorStatus(now(), MonitorStatus.Kind.BLIND, "Blind everywhere: " + reason,
                    places);
            listeners.forEach(listener -> listener.onStatus(last));
        }
    }

    private double now() {
        return Double.isNaN(time) ? ClockLead.hostTime() : time;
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
        listeners.forEach(listener -> listener.onAlarm(alarm));
        alarmed |= alarm.event() != Alarm.Event.UPDATED;
    }

    @Override
    public void onStatus(MonitorStatus latest) {
        status = latest;
        if (!left.get()) {
            listeners.forEach(listener -> listener.onStatus(latest));
        }
    }
}
