package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifDetectabilityParameters;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.io.json.ContingenciesFile;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Placement;
import org.openhif.report.DetectabilityReport;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The command {@code hif-detectability}. */
@AutoService(Tool.class)
public final class HifDetectabilityTool extends HifTool {
    private static final Option FRAMES_FILE = CommonOptions.valued("frames-file", "FILE",
            "readings, as CSV, whose first frame is mapped (default: the meters' values, else the network's loads)");
    private static final Option CONTINGENCIES_FILE = CommonOptions.valued("contingencies-file", "FILE",
            "a PowSyBl contingency list, as JSON; each gets a map of its own");
    private static final Option METER_LOSS = CommonOptions.flag("meter-loss",
            "for each place, the meter that it would miss most and its floor without it");
    private static final Option PMUS = CommonOptions.valued("pmus", "COUNT", "place so many new PMUs");
    private static final Option OBJECTIVE = CommonOptions.valued("objective", "GOAL",
            "what they are to lower: the WORST (default) or MEAN floor, or the unseen BREAKS");
    private static final Option NO_METERS = CommonOptions.flag("no-meters", "place them on a network without meters");
    private static final Option PLACEMENT_FILE = CommonOptions.valued("placement-file", "FILE",
            "where the placed PMUs and their gains go, as CSV");

    public HifDetectabilityTool() {
        super("hif-detectability", "Map how small a fault the meters can see at each place, and place new PMUs",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv --pmus 2");
    }

    @Override
    List<Option> options() {
        return Stream.of(CaseFile.OPTIONS, PlanOptions.OPTIONS, Output.OPTIONS, GoalOptions.OPTIONS,
                List.of(FRAMES_FILE, CONTINGENCIES_FILE, METER_LOSS, PMUS, OBJECTIVE, NO_METERS, PLACEMENT_FILE,
                        ReportFile.OPTION)).flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        RunParameters<HifDetectabilityParameters> run = runParameters(arguments);
        Optional<ReportFile> reportFile = ReportFile.of(arguments);
        try (Output<DetectabilityResult> output = Output.open(arguments, new DetectabilityLayout());
             SideTable pmus = new SideTable(arguments, PLACEMENT_FILE, "rank", "element", "side", "bus", "blind",
                     "worst", "mean", "gain", "unseen_breaks", "mean_patrol")) {
            Network network = CaseFile.read(arguments);
            MeasurementsFile meters = arguments.has(NO_METERS) ? MeasurementsFile.of(new MeterPlan(List.of()))
                    : PlanOptions.meters(arguments, network);
            List<Contingency> contingencies = arguments.path(CONTINGENCIES_FILE)
                    .map(file -> ContingenciesFile.read(file, network)).orElse(List.of());
            DetectabilityResult result;
            try {
                result = Progress.during(arguments, () -> HifDetectability.run(network,
                        network.getVariantManager().getWorkingVariantId(), readings(arguments, meters), contingencies,
                        run));
            } catch (InputException e) {
                throw meters.locate(e);
            }
            if (result.map().places().isEmpty()) {
                throw new InputException(result.map().message());
            }
            output.write(result);
            output.commit();
            List<Measurement> plan = new ArrayList<>(meters.plan().measurements());
            if (result.placement() != null) {
                plan.addAll(result.placement().measurements());
                write(result.placement(), pmus);
            }
            PlanOptions.write(arguments, new MeterPlan(plan));
            reportFile.ifPresent(file ->
                    file.write(network, meters.plan(), feeder -> DetectabilityReport.html(feeder, result)));
        }
    }

    private static RunParameters<HifDetectabilityParameters> runParameters(Arguments arguments) throws ParseException {
        HifDetectabilityParameters parameters = HifDetectabilityParameters.load();
        RunParameters<HifDetectabilityParameters> run = GoalOptions.run(arguments, parameters);
        parameters.setMeterLoss(parameters.isMeterLoss() || arguments.has(METER_LOSS));
        arguments.count(PMUS).ifPresent(parameters::setPmuCount);
        arguments.choice(OBJECTIVE, Placement.Objective.class).ifPresent(parameters::setObjective);
        GoalOptions.require(arguments, parameters.getPmuCount() > 0, "--pmus", OBJECTIVE, NO_METERS, PLACEMENT_FILE);
        GoalOptions.exclude(arguments, NO_METERS, PlanOptions.MEASUREMENTS_FILE, FRAMES_FILE);
        return run;
    }

    private static Readings readings(Arguments arguments, MeasurementsFile meters) {
        Readings own = Readings.of(meters.plan());
        return arguments.has(FRAMES_FILE)
                ? own.withFrames(FramesFile.open(arguments.paths(FRAMES_FILE), meters, arguments::warn)) : own;
    }

    private static void write(Placement placement, SideTable table) {
        table.row(0, null, null, null, placement.before().blind(), placement.before().worst(),
                placement.before().mean(), null, placement.before().unseenBreaks(), placement.before().meanPatrol());
        for (int rank = 1; rank <= placement.pmus().size(); rank++) {
            Placement.Pmu pmu = placement.pmus().get(rank - 1);
            table.row(rank, pmu.element(), pmu.side() == 0 ? null : pmu.side(), pmu.bus(), pmu.after().blind(),
                    pmu.after().worst(), pmu.after().mean(), pmu.gain(), pmu.after().unseenBreaks(),
                    pmu.after().meanPatrol());
        }
        table.commit();
    }
}
