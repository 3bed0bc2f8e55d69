package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.HifSecurityAnalysis;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.io.AtomicFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.DecisionRule;
import org.openhif.model.FrameSource;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The command {@code hif-analysis}. */
@AutoService(Tool.class)
public final class HifAnalysisTool extends HifTool {
    private static final Option DECISION_RULE = CommonOptions.valued("decision-rule", "RULE",
            "CALIBRATED (default), or PUBLISHED for the paper's rule");
    private static final Option FALSE_ALARM_PROBABILITY = CommonOptions.valued("false-alarm-probability",
            "PROBABILITY", "of a finding on a healthy frame, under the calibrated rule (default: 0.001)");

    public HifAnalysisTool() {
        super("hif-analysis", "Look for high-impedance faults in each frame by itself",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--frames-file examples/fault-bus20.csv");
    }

    @Override
    List<Option> options() {
        return Stream.of(SnapshotOptions.OPTIONS, List.of(DECISION_RULE, FALSE_ALARM_PROBABILITY, ReportFile.OPTION),
                ContingencyOptions.OPTIONS).flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        HifAnalysisParameters parameters = HifAnalysisParameters.load();
        RunParameters<HifAnalysisParameters> run = SnapshotOptions.run(arguments, parameters);
        arguments.choice(DECISION_RULE, DecisionRule.class).ifPresent(parameters::setDecisionRule);
        arguments.set(FALSE_ALARM_PROBABILITY, parameters::setFalseAlarmProbability);
        if (arguments.has(FALSE_ALARM_PROBABILITY) && parameters.getDecisionRule() == DecisionRule.PUBLISHED) {
            arguments.warn("The published rule does not use --false-alarm-probability");
        }
        Optional<ReportFile> reportFile = ReportFile.of(arguments);
        ContingencyOptions.check(arguments);
        Optional<Path> securityFile = arguments.outputPath(ContingencyOptions.SECURITY_ANALYSIS_FILE);
        securityFile.ifPresent(file -> AtomicFile.create(file).close());
        VerdictLayout layout = new VerdictLayout(arguments::timeFormat, arguments.has(ContingencyOptions.FRAMES));
        try (Output<HifVerdict> output = Output.open(arguments, layout)) {
            Network network = CaseFile.read(arguments);
            MeasurementsFile meters = ReadingOptions.meters(arguments, network);
            List<Contingency> contingencies = ContingencyOptions.contingencies(arguments, network);
            Map<String, List<HifVerdict>> after = after(arguments, network, meters, contingencies, run);
            List<HifVerdict> before = new ArrayList<>();
            Optional<AnalysisReporter> reporter = reportFile
                    .map(file -> new AnalysisReporter(file, network, meters, parameters, arguments::timeFormat));
            output.beforeInterrupt(() -> reporter.ifPresent(AnalysisReporter::write));
            SnapshotOptions.stream(arguments, HifAnalysis.find(), run, network, meters,
                    frame -> reporter.ifPresent(report -> report.onFrame(frame)), verdict -> {
                        output.write(verdict);
                        reporter.ifPresent(report -> report.onVerdict(verdict));
                        securityFile.ifPresent(file -> before.add(verdict));
                    });
            layout.writeContingencies(after, output, OutputFormat.of(arguments));
            output.commit();
            reporter.ifPresent(report -> report.onContingencies(after));
            reporter.ifPresent(AnalysisReporter::write);
            securityFile.ifPresent(file -> HifSecurityAnalysis.write(HifSecurityAnalysis.run(network, contingencies,
                    new HifAnalysisResult(before, after), arguments::warn), file));
        }
    }

    /** A contingency without frames has no verdicts. */
    private static Map<String, List<HifVerdict>> after(Arguments arguments, Network network, MeasurementsFile meters,
                                                       List<Contingency> contingencies,
                                                       RunParameters<HifAnalysisParameters> run)
            throws ParseException {
        double interval = FrameInterval.seconds(arguments, meters.plan());
        Map<String, List<HifVerdict>> verdicts = new LinkedHashMap<>();
        contingencies.forEach(contingency -> verdicts.put(contingency.getId(), List.of()));
        ContingencyOptions.framesFiles(arguments, contingencies).forEach((contingency, file) -> {
            try (FrameSource frames = ReadingOptions.frames(arguments, meters, List.of(file))) {
                Readings readings = Readings.of(meters.plan()).withFrames(frames);
                verdicts.putAll(HifAnalysis.find().after(network, network.getVariantManager().getWorkingVariantId(),
                        List.of(new HifAnalysis.ContingencyReadings(contingency,
                                interval == 0 ? readings : readings.atInterval(interval))), run));
            } catch (InputException e) {
                throw meters.locate(e);
            }
        });
        return verdicts;
    }
}
