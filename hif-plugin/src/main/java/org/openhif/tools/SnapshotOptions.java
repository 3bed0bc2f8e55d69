package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.jspecify.annotations.Nullable;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.api.SnapshotParameters;
import org.openhif.api.SnapshotRunner;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.metering.IntervalFrames;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What state-estimation and hif-analysis share: their options, and the way from frames to records. */
final class SnapshotOptions {
    private static final Option TARGET_REDUNDANCY = CommonOptions.valued("target-redundancy", "RATIO",
            "add synthetic measurements from the previous frame until there are so many readings for each state, "
                    + "such as 3; the frames must be consecutive (default: none)");
    private static final Option PSEUDO_MEASUREMENTS = CommonOptions.valued("pseudo-measurements", "PERCENT",
            "take the network file's unmetered loads as readings with this standard deviation, such as 30 "
                    + "(default: none)");
    static final List<Option> OPTIONS = Stream.of(CaseFile.OPTIONS, ReadingOptions.OPTIONS, Output.OPTIONS,
                    List.of(CommonOptions.PARAMETERS_FILE, CommonOptions.THREADS, TARGET_REDUNDANCY,
                            PSEUDO_MEASUREMENTS, FrameInterval.OPTION))
            .flatMap(List::stream).toList();

    private SnapshotOptions() {
    }

    /** Puts the parameters file, and then the shared options, over the given parameters. */
    static <P extends SnapshotParameters<P>> RunParameters<P> run(Arguments arguments, P parameters)
            throws ParseException {
        arguments.path(CommonOptions.PARAMETERS_FILE).ifPresent(parameters::update);
        arguments.set(TARGET_REDUNDANCY, parameters::setTargetRedundancy);
        arguments.set(PSEUDO_MEASUREMENTS, parameters::setPseudoMeasurementPercent);
        RunParameters<P> run = RunParameters.of(parameters).setWarningListener(arguments::warn);
        arguments.count(CommonOptions.THREADS).ifPresent(run::setThreads);
        return run;
    }

    static <P, T> void stream(Arguments arguments, SnapshotRunner<P, T, ?> runner, RunParameters<P> run,
                              Network network, MeasurementsFile meters, Consumer<T> consumer) throws ParseException {
        stream(arguments, runner, run, network, meters, frame -> { }, consumer);
    }

    /** The reader sees each frame before the consumer gets its record, perhaps on another thread. */
    static <P, T> void stream(Arguments arguments, SnapshotRunner<P, T, ?> runner, RunParameters<P> run,
                              Network network, MeasurementsFile meters, Consumer<Frame> reader, Consumer<T> consumer)
            throws ParseException {
        double interval = FrameInterval.of(arguments, meters.plan());
        FrameSource given = ReadingOptions.frames(arguments, meters);
        FrameSource frames = interval == 0 ? new Tapped(given, FrameInterval.advice(arguments).andThen(reader))
                : new Tapped(new IntervalFrames(given, meters.plan(), interval, arguments::warn), reader);
        try (frames; Progress progress = Progress.besideOutput(arguments, "frames")) {
            runner.stream(network, network.getVariantManager().getWorkingVariantId(),
                    Readings.of(meters.plan()).withFrames(frames), run, record -> {
                        consumer.accept(record);
                        progress.advance();
                    });
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    private record Tapped(FrameSource source, Consumer<Frame> reader) implements FrameSource {
        @Override
        public @Nullable Frame next() {
            Frame frame = source.next();
            if (frame != null) {
                reader.accept(frame);
            }
            return frame;
        }

        @Override
        public void stop() {
            source.stop();
        }

        @Override
        public void close() {
            source.close();
        }
    }
}
