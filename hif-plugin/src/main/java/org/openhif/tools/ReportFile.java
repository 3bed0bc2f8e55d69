package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.AtomicFile;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;
import org.openhif.report.AnalysisPage;
import org.openhif.report.Feeder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The HTML report that a command was asked for, if any. An earlier file stays as it was until the page is whole. */
final class ReportFile {
    static final Option OPTION = CommonOptions.valued("report-file", "FILE",
            "where a report goes, as one HTML page that opens offline (default: none)");

    /** The options that name what a command reads. */
    private static final Set<String> INPUTS = Set.of("case-file", "import-parameters", "measurements-file",
            "frames-file", "pmu-source", "events-file", "feeders-file", "contingencies-file", "contingency-frames",
            "parameters-file");

    private final Path file;
    private final List<String> inputs;
    private boolean written;

    private ReportFile(Path file, List<String> inputs) {
        this.file = file;
        this.inputs = inputs;
    }

    /** Refuses a path that cannot be written, before any long work. */
    static Optional<ReportFile> of(Arguments arguments) {
        return arguments.outputPath(OPTION).map(file -> {
            if (Files.isRegularFile(file) || !Files.exists(file) || Files.isDirectory(file)) {
                AtomicFile.create(file).close(); // but opening a named pipe twice would end its reader
            }
            return new ReportFile(file, Stream.of(arguments.line().getOptions())
                    .filter(option -> option.hasLongOpt() && INPUTS.contains(option.getLongOpt()))
                    .map(option -> "-".equals(option.getValue()) ? "standard input" : option.getValue()).toList());
        });
    }

    List<String> inputs() {
        return inputs;
    }

    Feeder feeder(Network network, NetworkModel model) {
        return new Feeder(network, model.grid(), model.meters(), inputs);
    }

    /** Writes the page of a result. */
    void write(Network network, MeterPlan plan, Function<Feeder, String> page) {
        write(() -> page.apply(feeder(network, NetworkModel.of(network, plan))));
    }

    /** The estimate of a frame with all its readings, worked out only if the report comes to show it. */
    static Supplier<StateEstimate> estimate(NetworkModel model, Frame frame) {
        return () -> AnalysisPage.estimate(model, frame);
    }

    /** Writes the page of a run that goes on. */
    synchronized void refresh(Supplier<String> page) {
        if (!written) {
            AtomicFile.writeString(file, page.get());
        }
    }

    /** Writes the last page. Only the first call does, for the end of a run and Ctrl-C may come together. */
    synchronized void write(Supplier<String> page) {
        try {
            refresh(page);
        } finally {
            written = true;
        }
    }
}
