package org.openhif.tools;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.TwinFeeder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** Each command answers bad input with one line, and leaves an earlier output as it was. */
class BadInputTest {
    private static final List<String> COMMANDS = List.of("state-estimation", "hif-analysis", "hif-monitor");

    @TempDir
    Path folder;
    private List<Object> inputs;

    @BeforeEach
    void saveFiles() throws IOException {
        inputs = new ArrayList<>(TwinFeeder.save(folder));
        inputs.addAll(List.of("--parameters-file", Files.writeString(folder.resolve("p.json"), "{}"), "--frames-file",
                Files.writeString(folder.resolve("frames.csv"), TwinFeeder.csv(TwinFeeder.HEALTHY.frames(0, 1)))));
    }

    private void assertRefused(String file, String cause) throws IOException {
        Path output = Files.writeString(folder.resolve("output.jsonl"), "earlier");
        for (String command : COMMANDS) {
            Itools run = Itools.run(command, inputs, "--output-file", output);

            assertEquals(3, run.status(), command);
            assertThat(run.err()).hasLineCount(1).startsWith("error: " + folder.resolve(file)).contains(cause);
            assertThat(output).hasContent("earlier");
            assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"network.xiidm", "meters.csv", "frames.csv", "p.json"})
    void aMissingFile(String file) throws IOException {
        Files.delete(folder.resolve(file));

        assertRefused(file, "no such file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            network.xiidm | </iidm:network>         | <oops               | cannot be read as a network
            meters.csv    | P:LA:A,LA,              | P:LA:A,X9,          | row 5
            meters.csv    | P:LA:A,LA,              | P:LA:A,X9,          | X9
            meters.csv    | (P:LA:A,LA,,A,P),[^,]*  | $1,-9               | row 5
            frames.csv    | (?m)^0\\.5,[^,]*        | 0.5,abc             | row 12
            p.json        | \\}                     | "colour": 1}        | field colour
            """)
    void aMalformedFile(String file, String pattern, String replacement, String cause) throws IOException {
        Files.writeString(folder.resolve(file), Files.readString(folder.resolve(file)).replaceFirst(pattern,
                replacement));

        assertRefused(file, cause);
    }

    @Test
    void anOutputThatIsAnInputOrCannotBeWritten() {
        for (String command : COMMANDS) {
            assertThat(Itools.run(command, inputs, "--output-file", folder.resolve("./meters.csv")).err())
                    .hasLineCount(1).contains("would overwrite the file of --measurements-file");
            assertThat(Itools.run(command, inputs, "--output-file", folder.resolve("nowhere/out.csv")).err())
                    .hasLineCount(1).contains("out.csv: cannot be written: no such folder");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hif-analysis     | --decision-rule             | BEST | one of [PUBLISHED, CALIBRATED]
            hif-analysis     | --false-alarm-probability   | 2    | above 0 and below 1
            hif-analysis     | --output-format             | XML  | one of [TABLE, JSONL, JSON, CSV]
            state-estimation | --threads                   | 0    | 1 or more
            state-estimation | --target-redundancy         | many | a number
            state-estimation | --colour                    | red  | Unrecognized option
            hif-monitor      | --days-between-false-alarms | 0    | a positive number
            """)
    void aWrongOptionShowsTheUsageWithAnExample(String command, String option, String value, String cause) {
        Itools run = Itools.run(command, inputs, option, value);

        assertEquals(2, run.status());
        assertThat(run.err()).containsSubsequence(cause, "usage: itools", "Example:", "itools " + command);
    }
}
