package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.StateEstimator;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.AtomicFile;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;
import org.openhif.report.Feeder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The HTML report that a command was asked for, if any. An earlier file stays as it was until the page is whole. */
final class ReportFile {
    static final Option OPTION = CommonOptions.valued("report-file", "FILE",
            "where a report goes, as one HTML page that opens offline (default: none)");

    private final Path file;
    private boolean written;

    private ReportFile(Path file) {
        this.file = file;
    }

    /** Refuses a path that cannot be written, before any long work. */
    static Optional<ReportFile> of(Arguments arguments) {
        return arguments.outputPath(OPTION).map(file -> {
            if (Files.isRegularFile(file) || !Files.exists(file) || Files.isDirectory(file)) {
                AtomicFile.create(file).close(); // but opening a named pipe twice would end its reader
            }
            return new ReportFile(file);
        });
    }

    static Feeder feeder(Network network, NetworkModel model) {
        return new Feeder(network, model.grid(), model.meters());
    }

    /** Writes the page of a result. */
    void write(Network network, MeterPlan plan, Function<Feeder, String> page) {
        write(() -> page.apply(feeder(network, NetworkModel.of(network, plan))));
    }

    /** The estimate of a frame with all its readings, worked out only if the report comes to show it. */
    static Supplier<StateEstimate> estimate(NetworkModel model, Frame frame) {
        EstimatorSettings usual = EstimatorSettings.DEFAULT;
        return () -> new StateEstimator(PreparedModel.of(model.grid(), model.meters()),
                new EstimatorSettings(usual.maxIterations(), usual.badDataProbability(), false, 0), BadDataSearch::new)
                .estimate(frame);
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
