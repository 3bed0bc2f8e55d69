package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;
import org.openhif.report.AnalysisPage;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Pairs each verdict of an analysis with its frame, for the report. */
final class AnalysisReporter {
    private final ReportFile file;
    private final Supplier<TimeFormat> times;
    private final AnalysisPage page;
    /** Those that are being judged; verdicts come in the same order. */
    private final Queue<Frame> frames = new ConcurrentLinkedQueue<>();

    AnalysisReporter(ReportFile file, Network network, MeasurementsFile meters, HifAnalysisParameters parameters,
                     Supplier<TimeFormat> times) {
        this.times = times;
        this.file = file;
        try {
            page = new AnalysisPage(network, meters.plan(), parameters.getPseudoMeasurementPercent(),
                    parameters.getFalseAlarmProbability(), file.inputs());
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    void onFrame(Frame frame) {
        frames.add(frame);
    }

    void onVerdict(HifVerdict verdict) {
        Frame frame = frames.remove();
        page.add(verdict, () -> frame);
    }

    void onContingencies(Map<String, List<HifVerdict>> verdicts) {
        page.report().setPostContingency(verdicts);
    }

    void write() {
        page.report().setTimeFormat(times.get());
        file.write(page.report()::html);
    }
}
