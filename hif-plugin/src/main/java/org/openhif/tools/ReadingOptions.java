package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.openhif.iidm.NetworkReadings;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The meters and the frames that a command works on. */
final class ReadingOptions {
    static final List<Option> OPTIONS = List.of(CommonOptions.MEASUREMENTS_FILE, CommonOptions.FRAMES_FILE);

    private ReadingOptions() {
    }

    /** Those of the measurements file, else those of the network's own extension. */
    static MeasurementsFile meters(Arguments arguments, Network network) {
        return arguments.path(CommonOptions.MEASUREMENTS_FILE).map(MeasurementsFile::read).orElseGet(() -> {
            Path caseFile = arguments.path(CaseFile.CASE_FILE).orElseThrow();
            MeterPlan plan = NetworkReadings.of(network);
            if (plan.size() == 0) {
                throw new InputException(caseFile + ": the network holds no measurements; give --measurements-file");
            }
            return MeasurementsFile.of(plan);
        });
    }

    /** Those of the frames file, else the one frame of the meters' own values. */
    static FrameSource frames(Arguments arguments, MeasurementsFile meters) {
        if (arguments.has(CommonOptions.FRAMES_FILE)) {
            return frames(arguments, meters, arguments.paths(CommonOptions.FRAMES_FILE));
        }
        meters.warnings().forEach(arguments::warn);
        Frame frame = meters.plan().frame();
        if (Arrays.stream(frame.values()).allMatch(Double::isNaN)) {
            throw new InputException(arguments.text(CommonOptions.MEASUREMENTS_FILE)
                    .or(() -> arguments.text(CaseFile.CASE_FILE)).orElseThrow()
                    + ": no meter has a value; give --frames-file, or a column 'value'");
        }
        return FrameSource.of(List.of(frame));
    }

    static FrameSource frames(Arguments arguments, MeasurementsFile meters, List<Path> files) {
        FrameSource frames = FramesFile.open(files, meters, arguments::warn);
        arguments.times().set(frames.timeFormat());
        return frames;
    }
}
