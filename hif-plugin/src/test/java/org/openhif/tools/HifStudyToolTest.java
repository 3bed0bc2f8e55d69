package org.openhif.tools;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;

class HifStudyToolTest {
    private static final List<Object> EXAMPLE = List.of("hif-study", "--case-file",
            Itools.EXAMPLES.resolve("ieee33.xiidm"), "--measurements-file", Itools.EXAMPLES.resolve("meters.csv"));
    private static final List<Object> SMALL = List.of("--runs", 3, "--detectors", "published, calibrated", "--places",
            "B20:A", "--currents", 4, "--healthy-frames", 2);

    @TempDir
    Path folder;

    @Test
    void tasksMergeToTheOutputOfAPlainRun() {
        List<Object> kept = List.of("--task-directory", folder.resolve("tasks"));
        assertThat(Itools.run(EXAMPLE, SMALL, kept, "--task", "1/2").out()).startsWith("Task 1 of 2 is done.");
        assertThat(Itools.run(EXAMPLE, SMALL, kept, "--merge").err()).contains("1 of 2 tasks missing: 2");
        Itools.run(EXAMPLE, SMALL, kept, "--task", "2/2");

        assertThat(Itools.run(EXAMPLE, SMALL, kept, "--merge", "--output-format", "CSV").out())
                .contains("\nCALIBRATED,1.0,B20,A,4.0,located,3,3,1.0,0.29")
                .isEqualTo(Itools.run(EXAMPLE, SMALL, "--output-format", "CSV").out());
        assertThat(Itools.run(EXAMPLE, SMALL, kept, "--merge").out())
                .containsPattern("CALIBRATED +1.0 +B20:A +4.0 +100.0 \\(29.2 to 100.0\\)");
    }

    @Test
    void helpExplainsTheOptionsThatItoolsHides() {
        Itools run = Itools.run(EXAMPLE, "--help");

        assertThat((run.out() + run.err()).replaceAll("\\s+", " ")).contains("--task I/N", "--task-count N");
    }

    @Test
    void reproducesThePapersTablesAndCourses() throws IOException {
        Itools run = Itools.run(EXAMPLE, "--paper", "--runs", 1, "--healthy-frames", 1, "--frame-rate", 20,
                "--course-file", folder.resolve("c.csv"), "--waveform-file", folder.resolve("w.csv"));

        assertThat(run.out()).as(run.err()).contains("Table I, fault at B20:A: currents in L19-20", "Table VI")
                .containsPattern("Before the fault +20.35 +(19|20|21)\\.")
                .containsPattern("P:20 +1.64 +12.57 +P:20:A").containsPattern("P:28 +0.93 +13.84 +P:28:C");
        // Three faults, 30 frames, three phases. J_CME stands out on the faulted phase while the arc burns.
        List<String[]> course = Files.readAllLines(folder.resolve("c.csv")).stream().skip(1).map(row -> row.split(","))
                .toList();
        assertThat(course).hasSize(270).filteredOn(row -> row[0].endsWith(row[4]) && Double.parseDouble(row[2]) > 4)
                .hasSizeGreaterThan(20).allMatch(row -> Double.parseDouble(row[5]) > Double.parseDouble(row[6]));
        assertThat(Files.readAllLines(folder.resolve("w.csv"))).hasSizeGreaterThan(3 * 60 * 128);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --task 1/2                        | --task needs --task-directory
        --task 3/2 --task-directory t     | --task must be I/N
        --task-directory t                | --task-directory needs
        --merge --task-count 2            | --merge cannot go with --task-count
        --paper --currents 1              | --paper cannot go with --currents
        --currents 1,x                    | --currents must be positive numbers
        --places B20                      | --places must be places such as
        --places B99:A                    | no live bus or line 'B99'
        --runs 2 --task-count 3           | task count must be between 1 and the 2 runs
        """)
    void wrongOptionsAreNamed(String options, String message) {
        Itools run = Itools.run(EXAMPLE, List.of(options.split(" ")));

        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains(message);
    }
}
