package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.iidm.NetworkModel;
import org.openhif.iidm.PseudoMeasurements;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.TimeFormat;
import org.openhif.report.AnalysisReport;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Pairs each verdict of an analysis with its frame, for the report. */
final class AnalysisReporter {
    private final ReportFile file;
    private final Supplier<TimeFormat> times;
    private final UnaryOperator<Frame> completion;
    private final NetworkModel model;
    private final AnalysisReport report;
    /** Those that are being judged; verdicts come in the same order. */
    private final Queue<Frame> frames = new ConcurrentLinkedQueue<>();

    AnalysisReporter(ReportFile file, Network network, MeasurementsFile meters, HifAnalysisParameters parameters,
                     Supplier<TimeFormat> times) {
        this.times = times;
        this.file = file;
        try {
            double percent = parameters.getPseudoMeasurementPercent();
            PseudoMeasurements pseudo = percent > 0 ? PseudoMeasurements.of(network, meters.plan(), percent) : null;
            completion = pseudo == null ? UnaryOperator.identity() : pseudo::extend;
            model = NetworkModel.of(network, pseudo == null ? meters.plan() : pseudo.plan());
        } catch (InputException e) {
            throw meters.locate(e);
        }
        report = new AnalysisReport(ReportFile.feeder(network, model), parameters.getFalseAlarmProbability());
    }

    void onFrame(Frame frame) {
        frames.add(frame);
    }

    void onVerdict(HifVerdict verdict) {
        Frame frame = completion.apply(frames.remove());
        report.add(verdict, ReportFile.estimate(model.following(frame), frame));
    }

    void write() {
        report.setTimeFormat(times.get());
        file.write(report::html);
    }
}
