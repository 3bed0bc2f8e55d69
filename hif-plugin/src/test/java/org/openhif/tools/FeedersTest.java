package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.api.TwinFeeder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** Several feeders in one call of hif-monitor. */
class FeedersTest {
    @TempDir
    Path folder;
    private List<Object> twin;

    @BeforeEach
    void saveFeeders() throws IOException {
        twin = TwinFeeder.save(folder);
        for (int onset : new int[]{11, 12}) {
            Files.writeString(folder.resolve("fault at " + onset + ".csv"), TwinFeeder.csv(Stream.of(
                    TwinFeeder.HEALTHY.frames(0, onset), TwinFeeder.FAULTED.frames(onset, 13)).flatMap(List::stream)
                    .toList()));
        }
    }

    private Itools monitor(String table, Object... options) throws IOException {
        return Itools.run("hif-monitor", "--feeders-file", Files.writeString(folder.resolve("feeders.csv"), table),
                List.of(options));
    }

    @Test
    void givesTheLinesOfSeparateRunsInTheOrderOfTime() throws IOException {
        List<JsonNode> expected = new ArrayList<>();
        for (int onset : new int[]{12, 11}) {
            Itools.run("hif-monitor", twin, "--frames-file", folder.resolve("fault at " + onset + ".csv"),
                    "--output-format", "JSONL").records()
                    .forEach(line -> expected.add(((ObjectNode) line).put("feeder", "F" + onset)));
        }
        expected.sort(Comparator.comparingDouble(line -> line.get("time").asDouble()));

        List<JsonNode> together = monitor("""
                Feeder;Case file;frames_file;days between false alarms
                F12;network.xiidm;fault at 12.csv;30,0
                F11;network.xiidm;fault at 11.csv
                """, "--measurements-file", folder.resolve("meters.csv"), "--output-format", "JSONL").records();

        assertEquals(expected, together);
        assertThat(together).filteredOn(line -> line.path("event").asText().equals("RAISED"))
                .extracting(line -> line.get("feeder").asText()).containsExactly("F11", "F12");
    }

    @Test
    void keepsAStateForEachFeederAndNamesItInATable() throws IOException {
        Itools run = monitor("""
                feeder,frames-file,state-file
                north,fault at 11.csv,north.state
                south,fault at 12.csv,south.state
                """, twin.toArray());

        assertThat(run.out()).contains("north: Alarm 1 RAISED", "south: Alarm 1 RAISED", "Alarms raised: 2");
        assertThat(folder.toFile().list()).contains("north.state", "south.state");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            feeder,frame-file/a,x.csv                           | row 2: the column 'frame-file' is none of
            feeder,frames-file/a,x.csv/a,y.csv                  | row 3: each feeder needs a name of its own
            feeder,frames-file                                  | there is no feeder
            feeder,frames-file/a,fault at 11.csv/b,             | row 3: The monitor needs a stream of frames
            feeder,frames-file/a,fault at 11.csv/b,x.csv        | x.csv: cannot be read: no such file
            feeder,frames-file,state-file/a,x.csv,s/b,y.csv,./s | is also a file of feeder 'b'
            feeder,frames-file/a,out.csv                        | would overwrite the file of --frames-file
            """)
    void aWrongTableGivesOneLineAndLeavesTheOutput(String table, String cause) throws IOException {
        Path output = Files.writeString(folder.resolve("out.csv"), "earlier");

        Itools run = monitor(table.replaceAll("(?<!\\.)/", "\n"), Stream.concat(twin.stream(),
                Stream.of("--output-file", output)).toArray());

        assertEquals(3, run.status());
        assertThat(run.err()).hasLineCount(1).contains(cause);
        assertThat(output).hasContent("earlier");
    }
}
