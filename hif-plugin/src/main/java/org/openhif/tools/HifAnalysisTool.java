package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifAnalysisParameters;
import org.openhif.api.RunParameters;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.DecisionRule;
import org.openhif.model.HifVerdict;

import java.util.List;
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
        return Stream.concat(SnapshotOptions.OPTIONS.stream(),
                Stream.of(DECISION_RULE, FALSE_ALARM_PROBABILITY, ReportFile.OPTION)).toList();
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
        try (Output<HifVerdict> output = Output.open(arguments, new VerdictLayout(arguments::timeFormat))) {
            Network network = CaseFile.read(arguments);
            MeasurementsFile meters = ReadingOptions.meters(arguments, network);
            Optional<AnalysisReporter> reporter = reportFile
                    .map(file -> new AnalysisReporter(file, network, meters, parameters, arguments::timeFormat));
            output.beforeInterrupt(() -> reporter.ifPresent(AnalysisReporter::write));
            SnapshotOptions.stream(arguments, HifAnalysis.find(), run, network, meters,
                    frame -> reporter.ifPresent(report -> report.onFrame(frame)), verdict -> {
                        output.write(verdict);
                        reporter.ifPresent(report -> report.onVerdict(verdict));
                    });
            output.commit();
            reporter.ifPresent(AnalysisReporter::write);
        }
    }
}
