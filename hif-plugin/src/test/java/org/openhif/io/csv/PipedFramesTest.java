package org.openhif.io.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.io.TolerantFrames;
import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

/** Frames from standard input, as a monitor follows them. */
@Isolated("it replaces standard input")
class PipedFramesTest {
    private static final MeasurementsFile METERS = MeasurementsFile.of(new MeterPlan(Stream.of("a", "b")
            .map(id -> new Measurement(id, "B1", 0, MeasuredPhase.A, MeasurementType.V, 1, 0)).toList()));

    private final InputStream standardInput = System.in;
    private final List<String> warnings = new ArrayList<>();
    private Map<String, Long> counts;

    @AfterEach
    void restore() {
        System.setIn(standardInput);
    }

    private List<String> follow(String text) {
        System.setIn(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
        try (TolerantFrames frames = FramesFile.follow(List.of(Path.of("-")), METERS, warnings::add)) {
            List<Frame> all = frames.toList();
            counts = frames.health().getFirst().counts();
            return all.stream().map(frame -> frame.time() + " " + Arrays.toString(frame.values())).toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2,7", "oops", "2,7,8,9", "2,\"7,8", ",7,8", "noon,7,8", "2,7,81,7,8"})
    void aBadRowIsCountedReportedAndSkipped(String row) {
        for (String rows : List.of("1,7,8\n" + row + "\n3,7,8\n", row + "\n1,7,8\n3,7,8\n", "1,7,8\n3,7,8\n" + row)) {
            warnings.clear();

            assertThat(follow("time,a,b\n" + rows)).containsExactly("1.0 [7.0, 8.0]", "3.0 [7.0, 8.0]");
            assertEquals(1, counts.get("bad rows"));
            assertThat(warnings.getFirst()).startsWith("standard input, row ").endsWith("the row is skipped");
            assertThat(warnings.getLast()).contains("2 rows used, 1 bad rows");
        }
    }

    @Test
    void soIsARowWithoutEnd() {
        assertThat(follow("time,a,b\n1,7,8\n" + "x".repeat(RowBuffer.MAX_ROW_BYTES + 9) + "\n3,7,8\n")).hasSize(2);
    }

    @Test
    void aBadCellCostsOnlyItsReading() {
        assertThat(follow("time,a,b [kV]\n1,7.x,8\n2,7,1e999\n")).containsExactly("1.0 [NaN, 8.0]", "2.0 [7.0, NaN]");
        assertEquals(2, counts.get("bad cells"));
    }

    @Test
    void theLongFormKeepsTheRestOfAFrame() {
        assertThat(follow("""
                time,id,value
                1,a,7
                1,b,8
                2,a,7
                2,a,9
                2,b
                99999999,b,5
                2,b,8
                3,a,7.x
                3,b,8
                """)).containsExactly("1.0 [7.0, 8.0]", "2.0 [7.0, 8.0]", "3.0 [NaN, 8.0]");
        assertThat(counts).containsEntry("bad rows", 2L).containsEntry("bad times", 1L).containsEntry("bad cells", 1L);
    }

    @Test
    void aFloodOfBadRowsIsNoFloodOfWarnings() {
        follow("time,a,b\n1,7,8\n" + "oops\n".repeat(1000));

        assertThat(warnings).hasSizeLessThan(20).last().asString().contains("1000 bad rows");
    }
}
