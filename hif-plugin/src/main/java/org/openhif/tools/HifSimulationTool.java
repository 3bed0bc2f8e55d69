package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifSimulation;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.FindingKind;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The command {@code hif-simulation}. */
@AutoService(Tool.class)
public final class HifSimulationTool extends HifTool {
    private static final Option SCENARIO_FILE = CommonOptions.valued("scenario-file", "FILE",
            "faults, breaks, load changes, meter errors and noise, as JSON (default: 12 healthy seconds)");
    private static final Option SEED = CommonOptions.valued("seed", "NUMBER", "in place of the scenario's");
    private static final Option TRUTH_FILE = CommonOptions.valued("truth-file", "FILE",
            "where the faults, breaks and bad meters of each frame go, as CSV");
    private static final Option WAVEFORM_FILE = CommonOptions.valued("waveform-file", "FILE",
            "where the arcs' voltage and current go, 128 samples a cycle, as CSV");

    public HifSimulationTool() {
        super("hif-simulation", "Simulate what the meters read during faults, breaks and meter errors",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--scenario-file examples/scenario.json --output-file frames.csv");
    }

    @Override
    List<Option> options() {
        return Stream.of(CaseFile.OPTIONS, PlanOptions.OPTIONS, Output.OPTIONS,
                List.of(SCENARIO_FILE, SEED, TRUTH_FILE, WAVEFORM_FILE, ServeOptions.SERVE))
                .flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        Optional<Path> file = arguments.path(SCENARIO_FILE);
        Scenario given = file.map(HifSimulation::scenario).orElse(Scenario.DEFAULT);
        Scenario scenario = arguments.whole(SEED, BigDecimal::longValueExact).map(given::withSeed).orElse(given);
        Network network = CaseFile.read(arguments);
        MeasurementsFile meters = PlanOptions.meters(arguments, network);
        Stream<SimulatedFrame> frames;
        try {
            frames = HifSimulation.stream(network, meters.plan(), scenario);
        } catch (InputException e) {
            boolean ofScenario = String.valueOf(e.getMessage()).matches("(?s)\\w+\\[\\d+]\\..*");
            throw ofScenario ? new InputException(file.orElseThrow() + ", field " + e.getMessage(), e)
                    : meters.locate(e);
        }
        write(arguments, scenario, meters, frames);
    }

    private static void write(Arguments arguments, Scenario scenario, MeasurementsFile meters,
                              Stream<SimulatedFrame> frames) throws ParseException {
        try (Output<SimulatedFrame> output = open(arguments, new SimulationLayout(scenario, meters));
             SideTable truth = new SideTable(arguments, TRUTH_FILE, "time", "kind", "element", "phase", "current",
                     "rms", "resistance");
             SideTable waveform = new SideTable(arguments, WAVEFORM_FILE, "time", "fault", "element", "phase",
                     "voltage", "current", "resistance");
             ServeOptions.Stream served = ServeOptions.open(arguments, meters, scenario);
             Progress progress = Progress.besideOutput(arguments, "frames")) {
            PlanOptions.write(arguments, meters.plan());
            frames.forEachOrdered(frame -> {
                if (served != null) {
                    served.send(frame.frame());
                }
                output.write(frame);
                writeTruth(frame, truth, waveform);
                progress.advance();
            });
            truth.commit();
            waveform.commit();
            output.commit();
        }
    }

    /** A file is a frames file, unless its ending or the option asks for another format. */
    private static Output<SimulatedFrame> open(Arguments arguments, SimulationLayout layout) throws ParseException {
        Optional<Path> framesFile = arguments.outputPath(CommonOptions.OUTPUT_FILE).filter(
                file -> !arguments.has(CommonOptions.OUTPUT_FORMAT) && !file.toString().matches("(?is).*\\.jsonl?"));
        return framesFile.isEmpty() ? Output.open(arguments, layout)
                : new Output<>(Destination.atomicFile(framesFile.get()), OutputFormat.CSV, layout);
    }

    private static void writeTruth(SimulatedFrame frame, SideTable truth, SideTable waveform) {
        double time = frame.frame().time();
        for (SimulatedFrame.FaultState fault : frame.faults()) {
            String phases = fault.phase() + Objects.toString(fault.otherPhase(), "");
            truth.row(time, FindingKind.HIGH_IMPEDANCE_FAULT, fault.element(), phases, fault.current(), fault.rms(),
                    fault.resistance());
            fault.waveform().forEach(sample -> waveform.row(sample.time(), fault.index(), fault.element(),
                    phases, sample.voltage(), sample.current(), sample.resistance()));
        }
        frame.breaks().forEach(open -> truth.row(time, FindingKind.OPEN_CONDUCTOR, open.element(), open.phase(),
                open.current(), open.current(), null));
        frame.badMeters().forEach(id -> truth.row(time, FindingKind.BAD_MEASUREMENT, id, null, null, null, null));
    }
}
