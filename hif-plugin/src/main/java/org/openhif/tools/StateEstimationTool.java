package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.RunParameters;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.EstimateTable;
import org.openhif.model.InputException;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** The command {@code state-estimation}. */
@AutoService(Tool.class)
public final class StateEstimationTool extends HifTool {
    private static final Option TABLES = CommonOptions.valued("tables", "NAMES",
            "what is computed and written, with commas between: voltages, flows, deviations, residuals, vulnerability "
                    + "(default: all); voltages alone are several times as fast");

    public StateEstimationTool() {
        super("state-estimation", "Estimate the voltages and flows of each frame",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--frames-file examples/healthy.csv");
    }

    @Override
    List<Option> options() {
        return Stream.of(SnapshotOptions.OPTIONS, List.of(TABLES), OutputCase.OPTIONS).flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        RunParameters<StateEstimationParameters> run = SnapshotOptions.run(arguments, StateEstimationParameters.load());
        Optional<OutputCase> outputCase = OutputCase.of(arguments);
        run.getParameters().setWriteState(outputCase.isPresent());
        chooseTables(arguments, run.getParameters());
        EstimateLayout layout = new EstimateLayout(arguments::timeFormat, run.getParameters().getTables());
        try (Output<StateEstimate> output = Output.open(arguments, layout)) {
            Network network = CaseFile.read(arguments);
            AtomicReference<Status> last = new AtomicReference<>(Status.NOT_CONVERGED);
            SnapshotOptions.stream(arguments, StateEstimation.find(), run, network,
                    ReadingOptions.meters(arguments, network), estimate -> {
                        output.write(estimate);
                        last.set(estimate.status());
                    });
            if (last.get() != Status.NOT_CONVERGED) {
                outputCase.ifPresent(file -> file.write(network));
            } else if (outputCase.isPresent()) {
                arguments.warn("The last frame has no estimate, so the network was not saved");
            }
            output.commit();
        }
    }

    private static void chooseTables(Arguments arguments, StateEstimationParameters parameters) throws ParseException {
        Set<EstimateTable> tables = arguments.choices(TABLES, EstimateTable.class).orElse(null);
        if (tables == null) {
            return;
        }
        try {
            parameters.setTables(tables);
        } catch (InputException e) {
            throw new ParseException("--" + e.getMessage());
        }
        OutputFormat format = OutputFormat.of(arguments);
        List<EstimateTable> unseen = tables.stream().filter(table -> !EstimateLayout.shows(format, table)).toList();
        if (!unseen.isEmpty()) {
            arguments.warn("The format " + format + " has no place for " + unseen + "; JSON and JSONL have");
        }
    }
}
