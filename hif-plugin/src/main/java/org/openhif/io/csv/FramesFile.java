package org.openhif.io.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.io.ByteInput;
import org.openhif.io.TolerantFrames;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;

/** Opens a frames file: a column for each meter, or a historian's rows of time, id and value. */
public final class FramesFile {
    private FramesFile() {
    }

    public static FrameSource open(Path file, MeterPlan plan, Consumer<String> warnings) {
        return open(file, MeasurementsFile.of(plan), warnings);
    }

    /**
     * Reads the header of a file, or of standard input for "-". Frames are then read as they are asked for.
     *
     * @param warnings told of readings that belong to no meter, and of meters without readings
     */
    public static FrameSource open(Path file, MeasurementsFile meters, Consumer<String> warnings) {
        return open(List.of(file), meters, warnings);
    }

    /** Several files as one, in order of time. They may hold other meters, other times, or both. */
    public static FrameSource open(List<Path> files, MeasurementsFile meters, Consumer<String> warnings) {
        return open(files, Map.of(), meters, warnings);
    }

    /** The same for a monitor: in standard input or a named pipe, a bad row, cell or time is only a warning. */
    public static TolerantFrames follow(List<Path> files, MeasurementsFile meters, Consumer<String> warnings) {
        Map<Path, LiveInput> live = new LinkedHashMap<>();
        files.stream().filter(ByteInput::isLive)
                .forEach(file -> live.put(file, new LiveInput(ByteInput.name(file), warnings)));
        return new PipedFrames(open(files, live, meters, warnings), List.copyOf(live.values()));
    }

    private static FrameSource open(List<Path> files, Map<Path, LiveInput> live, MeasurementsFile meters,
                                    Consumer<String> warnings) {
        if (files.isEmpty() || files.stream().map(Path::normalize).distinct().count() < files.size()) {
            throw new InputException("Give one or more frames files, and each of them once; got " + files);
        }
        MeterIds ids = new MeterIds(meters.plan(), files.size(), warnings);
        List<FrameSource> sources = new ArrayList<>();
        try {
            files.forEach(file -> sources.add(open(file, live.get(file), meters, ids, warnings)));
            return sources.size() == 1 ? sources.getFirst()
                    : new MergedFrames(files.stream().map(ByteInput::name).toList(), sources, meters);
        } catch (RuntimeException e) {
            sources.forEach(FrameSource::close);
            throw e;
        }
    }

    private static FrameSource open(Path file, @Nullable LiveInput live, MeasurementsFile meters, MeterIds ids,
                                    Consumer<String> warnings) {
        CsvReader csv = CsvReader.open(file);
        try {
            Header header = new Header(csv.findHeader(titles -> objection(new Header(titles), ids, meters)));
            header.requireUnique(csv, ids.indexOf(header, TimeColumn.find(header)) < 0 ? TimeColumn.find(header) : -1);
            if (live != null) {
                csv.follow(live);
            }
            return LongFrames.fits(header, ids) ? new LongFrames(csv, header, meters, ids, warnings)
                    : new WideFrames(csv, header, meters, ids, warnings);
        } catch (RuntimeException e) {
            csv.close();
            throw e;
        }
    }

    private static Optional<String> objection(Header header, MeterIds ids, MeasurementsFile meters) {
        if (TimeColumn.find(header) < 0) {
            return Optional.of("no column 'time'; the header of a frames file is time and the measurement ids, "
                    + "or time,id,value");
        }
        if (LongFrames.fits(header, ids)
                || IntStream.range(0, header.size()).anyMatch(column -> ids.indexOf(header, column) >= 0)) {
            return Optional.empty();
        }
        return Optional.of("no column has the id of a measurement in " + meters.name() + "; the columns are "
                + Names.some(IntStream.range(0, header.size()).mapToObj(header::title).toList()));
    }

    static InputException noFrames(CsvReader csv) {
        return new InputException(csv.name() + ": there is no frame below the header");
    }
}
