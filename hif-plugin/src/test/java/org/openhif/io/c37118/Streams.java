package org.openhif.io.c37118;

import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Opens sources for a test, and keeps what they say. */
final class Streams {
    private final Path folder;
    private final List<String> notices = new CopyOnWriteArrayList<>();

    Streams(Path folder) {
        this.folder = folder;
    }

    static PmuSource source(Object name) {
        return PmuSource.parse(name.toString(), FileSystems.getDefault());
    }

    static void assertCounts(Counters counters, Map<Counters.Kind, Integer> expected) {
        for (Counters.Kind kind : Counters.Kind.values()) {
            assertEquals((long) expected.getOrDefault(kind, 0), counters.get(kind), kind + " of " + counters);
        }
    }

    /** One reading of each frame. */
    static double[] column(List<Frame> frames, int meter) {
        return frames.stream().mapToDouble(frame -> frame.values()[meter]).toArray();
    }

    /** Each meter is "type,channel", and may go on with ",unit,reversed". */
    MeasurementsFile meters(String... meters) {
        return MeasurementsFile.read(file(IntStream.range(0, meters.length)
                .mapToObj(i -> "m" + i + ",B1,A,0.05," + meters[i] + "\n")
                .collect(Collectors.joining("", "id,element,phase,std_dev,type,channel,unit,reversed\n", ""))
                .getBytes(StandardCharsets.UTF_8)));
    }

    Path file(byte[]... parts) {
        try {
            return Files.write(Files.createTempFile(folder, "", ""), Wire.join(parts));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    PmuFrames open(MeasurementsFile meters, Timing timing, Object... sources) {
        return PmuFrames.open(Arrays.stream(sources).map(Streams::source).toList(), meters, timing, notices::add);
    }

    List<Frame> replay(MeasurementsFile meters, Object... sources) {
        try (PmuFrames frames = open(meters, Timing.DEFAULT, sources)) {
            return frames.toList();
        }
    }

    List<String> notices() {
        return notices;
    }

    void assertNotice(String part) {
        assertTrue(notices.stream().anyMatch(notice -> notice.contains(part)), notices::toString);
    }
}
