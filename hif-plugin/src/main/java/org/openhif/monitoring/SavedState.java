package org.openhif.monitoring;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.openhif.model.InputException;

/**
 * The monitor's state file: a heading with the format's version, then this record as gzipped JSON, whose checksum
 * shows any damage.
 *
 * <p>The time, interval, memory and breaks are those of the fastest lane, as in {@link Lane.Saved}.
 *
 * @param nextId   of the next alarm
 * @param slower   the other lanes
 * @param cadences by meter id; empty while all meters are in step
 * @param joined   as in {@link JointAlarms#joined}
 */
record SavedState(double time, double interval, long nextId, LearnedState memory, List<OpenConductors.Saved> breaks,
                  List<Lane.Saved> slower, Map<String, Cadence> cadences, Map<Long, Long> joined) {
    private static final String HEADING = "Open HIF monitor state, version ";
    private static final int VERSION = 2;
    private static final ObjectMapper JSON = JsonMapper.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).disable(MapperFeature.AUTO_DETECT_IS_GETTERS).build();

    /** What a file leaves out is empty. */
    SavedState {
        breaks = Objects.requireNonNullElse(breaks, List.of());
        slower = Objects.requireNonNullElse(slower, List.of());
        cadences = Objects.requireNonNullElse(cadences, Map.of());
        joined = Objects.requireNonNullElse(joined, Map.of());
    }

    static SavedState of(List<Lane.Saved> lanes, long nextId, Map<String, Cadence> cadences, Map<Long, Long> joined) {
        Lane.Saved first = lanes.getFirst();
        return new SavedState(first.time(), first.interval(), nextId, first.memory(), first.breaks(),
                lanes.subList(1, lanes.size()), cadences, joined);
    }

    List<Lane.Saved> lanes() {
        return Stream.concat(Stream.of(new Lane.Saved(time, interval, memory, breaks)), slower.stream()).toList();
    }

    void write(OutputStream stream) throws IOException {
        stream.write((HEADING + VERSION + "\n").getBytes(StandardCharsets.US_ASCII));
        GZIPOutputStream zipped = new GZIPOutputStream(stream, 1 << 16) {
            {
                def.setLevel(Deflater.BEST_SPEED);
            }
        };
        JSON.writeValue(zipped, this);
        zipped.finish();
    }

    static SavedState read(InputStream stream) throws IOException {
        if (!new String(stream.readNBytes(HEADING.length()), StandardCharsets.US_ASCII).equals(HEADING)) {
            throw new InputException("This is no state file of the monitor");
        }
        StringBuilder version = new StringBuilder();
        for (int c = stream.read(); c >= '0' && c <= '9' && version.length() < 9; c = stream.read()) {
            version.append((char) c);
        }
        boolean first = version.toString().equals("1");
        if (!first && !version.toString().equals(String.valueOf(VERSION))) {
            throw new InputException("The monitor's state has format version " + version + ", and this release reads "
                    + "1 to " + VERSION);
        }
        try {
            // All is unzipped first, so that the checksum is seen before any value is believed.
            byte[] json = new GZIPInputStream(stream).readAllBytes();
            return first ? JSON.readValue(json, StateVersion1.class).migrated()
                    : JSON.readValue(json, SavedState.class);
        } catch (EOFException | ZipException | JsonProcessingException e) {
            throw new InputException("The monitor's state is damaged. Start without it to learn anew.", e);
        }
    }
}
