package org.openhif.api;

import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.AtomicFile;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.StudyResult;
import org.openhif.model.TimeFormat;
import org.openhif.report.AnalysisPage;
import org.openhif.report.DetectabilityReport;
import org.openhif.report.Feeder;
import org.openhif.report.MonitorReport;
import org.openhif.report.StudyReport;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The HTML page of a result, as {@code --report-file} writes it. The network is read on its working variant when the
 * page is made.
 *
 * <pre>{@code
 * HifReport.of(network, readings, HifAnalysis.run(network, readings)).write(Path.of("report.html"));
 * }</pre>
 */
public final class HifReport {
    private final List<Path> inputs;
    /** Makes the page, given the names of the input files. */
    private final Function<List<String>, String> page;

    private HifReport(List<Path> inputs, Function<List<String>, String> page) {
        this.inputs = inputs;
        this.page = page;
    }

    /** Of an analysis that ran with the parameters of the platform configuration. */
    public static HifReport of(Network network, Readings readings, HifAnalysisResult result) {
        return of(network, readings, result, HifAnalysisParameters.load());
    }

    /** One frame is read again, for its errors and voltages. A stream that serves one run gives a page without them. */
    public static HifReport of(Network network, Readings readings, HifAnalysisResult result,
                               HifAnalysisParameters parameters) {
        return new HifReport(readings.files(), inputs -> Variants.asRead(network, Variants.working(network),
                readings.positions(), remark -> { }, () -> {
                    AnalysisPage page = readings.locating(() -> new AnalysisPage(network, readings.plan(),
                            parameters.getPseudoMeasurementPercent(), parameters.getFalseAlarmProbability(), inputs));
                    result.verdicts().forEach(verdict -> page.add(verdict, () -> frameAt(readings, verdict.time())));
                    page.report().setPostContingency(result.postContingency());
                    page.report().setTimeFormat(timeFormat(readings));
                    return page.report().html();
                }));
    }

    public static HifReport of(Network network, Readings readings, DetectabilityResult result) {
        return new HifReport(readings.files(),
                inputs -> DetectabilityReport.html(feeder(network, model(network, readings), inputs), result));
    }

    public static HifReport of(Network network, Readings readings, StudyResult result) {
        return new HifReport(readings.files(),
                inputs -> StudyReport.html(feeder(network, model(network, readings), inputs), result));
    }

    /** Runs a new monitor over all the frames when the page is made, and reports on that run. */
    public static HifReport ofReplay(Network network, Readings readings, HifMonitorParameters parameters) {
        return new HifReport(readings.files(), inputs -> {
            NetworkModel model = model(network, readings);
            Feeder feeder = feeder(network, model, inputs);
            MonitorReport report = new MonitorReport(feeder);
            HifMonitor monitor = HifMonitor.start(network, readings.plan(), parameters, report);
            try (FrameSource frames = readings.frames(remark -> { })) {
                frames.forEach(frame -> {
                    monitor.push(frame);
                    report.add(frame.time(), monitor.trace().orElse(null), feeder,
                            () -> AnalysisPage.estimate(model, frame));
                });
                monitor.finish();
                report.setTimeFormat(frames.timeFormat());
            }
            return report.html();
        });
    }

    /** The same page, which names these files before those of the readings. A network does not know its own file. */
    public HifReport withInputs(Path... files) {
        return new HifReport(Stream.concat(Stream.of(files), inputs.stream()).toList(), page);
    }

    public String html() {
        return page.apply(inputs.stream().map(Path::toString).toList());
    }

    /** The file is replaced whole or not at all. */
    public void write(Path htmlFile) {
        AtomicFile.writeString(htmlFile, html());
    }

    private static NetworkModel model(Network network, Readings readings) {
        return readings.locating(() -> NetworkModel.of(network, readings.plan()));
    }

    private static Feeder feeder(Network network, NetworkModel model, List<String> inputs) {
        return new Feeder(network, model.grid(), model.meters(), inputs);
    }

    private static TimeFormat timeFormat(Readings readings) {
        try (FrameSource frames = readings.framesAgain()) {
            return frames.timeFormat();
        }
    }

    private static @Nullable Frame frameAt(Readings readings, double time) {
        try (FrameSource frames = readings.framesAgain()) {
            Frame frame = frames.next();
            while (frame != null && frame.time() != time) {
                frame = frames.next();
            }
            return frame;
        }
    }
}
