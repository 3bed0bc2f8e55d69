package org.openhif.api;

import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.NetworkReadings;
import org.openhif.iidm.ReadPositions;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.metering.IntervalFrames;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Meters and what they read, from memory or from files. Without frames, the meters' own values are the one frame.
 *
 * <pre>{@code
 * Readings.read(Path.of("meters.csv")).withFrames(Path.of("frames.csv"))
 * Readings.of(plan).withFrames(List.of(plan.frame(0, Map.of("V1", 7.31, "P12", 1.3))))
 * }</pre>
 */
public final class Readings {
    private final MeasurementsFile meters;
    private final List<Path> metersFiles;
    private final ReadPositions positions;
    private final @Nullable Frames frames;

    /** @param once whether they serve one run only */
    private record Frames(Function<Consumer<String>, FrameSource> opener, List<Path> files, boolean once) {
    }

    private Readings(MeasurementsFile meters, List<Path> metersFiles, ReadPositions positions,
                     @Nullable Frames frames) {
        this.meters = meters;
        this.metersFiles = metersFiles;
        this.positions = positions;
        this.frames = frames;
    }

    private Readings with(Frames others) {
        return new Readings(meters, metersFiles, positions, others);
    }

    public static Readings of(MeterPlan plan) {
        return new Readings(MeasurementsFile.of(plan), List.of(), ReadPositions.NONE, null);
    }

    /**
     * The meters and values of the network's {@code Measurements} extensions. A state estimation or fault analysis of
     * them also takes the positions of switches, taps and shunts from its {@code DiscreteMeasurements}.
     */
    public static Readings of(Network network) {
        return new Readings(MeasurementsFile.of(NetworkReadings.of(network)), List.of(), ReadPositions.of(network),
                null);
    }

    /** The meters of a measurements file. */
    public static Readings read(Path measurementsFile) {
        return new Readings(MeasurementsFile.read(measurementsFile), List.of(measurementsFile), ReadPositions.NONE,
                null);
    }

    /** The same meters with the frames of a file, which each run reads anew, one frame at a time. */
    public Readings withFrames(Path framesFile) {
        return withFramesFiles(List.of(framesFile));
    }

    /** The same meters with the frames of several files, such as a SCADA export and a meter export, merged by time. */
    public Readings withFramesFiles(List<Path> framesFiles) {
        List<Path> files = List.copyOf(framesFiles);
        return with(new Frames(warnings -> FramesFile.open(files, meters, warnings), files,
                !files.stream().allMatch(Files::isRegularFile)));
    }

    public Readings withFrames(Iterable<Frame> frames) {
        return with(new Frames(warnings -> FrameSource.of(frames), List.of(), false));
    }

    /** The same meters with a stream of frames. It serves one run, which closes it. */
    public Readings withFrames(FrameSource source) {
        return with(new Frames(warnings -> source, List.of(), true));
    }

    /**
     * The same readings as one frame for each interval of so many seconds, for meters that report at their own times.
     * Each value is the meter's mean over the interval, and counts for less where its reports leave that uncertain.
     */
    public Readings atInterval(double seconds) {
        IntervalFrames.requireInterval(seconds);
        return with(new Frames(warnings -> new IntervalFrames(frames(warnings), plan(), seconds, warnings),
                frames == null ? List.of() : frames.files(), frames != null && frames.once()));
    }

    public MeterPlan plan() {
        return meters.plan();
    }

    /** Opens the frames; the caller closes them. Remarks on a file, such as an unused column, go to the consumer. */
    public FrameSource frames(Consumer<String> warnings) {
        if (frames != null) {
            return frames.opener().apply(warnings);
        }
        meters.warnings().forEach(warnings);
        return FrameSource.of(List.of(ownValues(meters.plan())));
    }

    /** The frames after a run has had them: none if they served that run only. */
    FrameSource framesAgain() {
        return frames != null && frames.once() ? FrameSource.of(List.of()) : frames(remark -> { });
    }

    /** Those that the meters and frames are read from. */
    List<Path> files() {
        return Stream.concat(metersFiles.stream(), frames == null ? Stream.empty() : frames.files().stream()).toList();
    }

    ReadPositions positions() {
        return positions;
    }

    /** Whether there are frames, or a real meter has a value. */
    boolean hasValues() {
        return frames != null || plan().measurements().stream()
                .anyMatch(meter -> meter.origin() == Origin.METER && !Double.isNaN(meter.value()));
    }

    /** Runs a task, and adds the file and row to an error about one of the meters. */
    <R> R locating(Supplier<R> task) {
        try {
            return task.get();
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    private static Frame ownValues(MeterPlan plan) {
        Frame frame = plan.frame();
        if (Arrays.stream(frame.values()).allMatch(Double::isNaN)) {
            throw new InputException("No meter has a value: give frames, or a value with each meter");
        }
        return frame;
    }
}
