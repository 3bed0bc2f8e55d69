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

    /** Three of three bound the rate by 0.025^(1/3) = 0.292, and 0.95^n falls under 0.025 at n = 72. */
    @Test
    void aReportOfFewRunsClaimsOnlyWhatTheyShow() throws IOException {
        Path report = folder.resolve("study.html");
        Itools.run(EXAMPLE, SMALL, "--report-file", report);

        assertThat(Files.readString(report)).contains("in 3 of 3 runs</h1>", "the true rate is 29", "It takes 72 runs",
                "ieee33.xiidm, " + Itools.EXAMPLES.resolve("meters.csv")).doesNotContain("at least 95");
    }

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
    void breaksAreInEveryOutput() throws IOException {
        List<Object> breaks = List.of("--breaks", "--break-places", "L6-7:C");
        Path report = folder.resolve("study.html");

        assertThat(Itools.run(EXAMPLE, SMALL, breaks, "--report-file", report).out())
                .containsPattern("Lines to patrol\n +CALIBRATED +1.0 +drawn .*\n +CALIBRATED +1.0 +L6-7:C ");
        assertThat(Files.readString(report)).contains("Broken conductors", "of 3 broken conductors", "L6-7, phase C");
        assertThat(Itools.run(EXAMPLE, SMALL, breaks, "--output-format", "CSV").out())
                .containsPattern("\nCALIBRATED,1.0,L6-7,C,,break_located,\\d,3,");
        assertThat(Itools.run(EXAMPLE, SMALL, breaks, "--output-format", "JSONL").out()).contains("\"medianPatrol\":");
    }

    /** 10 km at 100 nF give a bolted fault 3 w C U = 13 A. Nothing at all earths the bus behind the transformer. */
    @Test
    void whatAnUnearthedNetworkCannotCarryIsLeftOutAndSaid() throws IOException {
        List<Object> study = List.of("hif-study", "--case-file", Files.writeString(folder.resolve("net.dss"), """
                New Circuit.mv bus1=hv basekv=110
                New Transformer.t buses=[hv bar] conns=[wye delta] kvs=[110 20] kvas=[25000 25000] xhl=12
                New Line.cable bus1=bar bus2=town r1=0.2 x1=0.1 r0=0.8 x0=0.4 c1=100 c0=100 length=10 units=km
                New Load.town bus1=town conn=delta kv=20 kw=300
                New Transformer.u buses=[town lv] conns=[delta delta] kvs=[20 0.4] kvas=[150 150] xhl=3
                """), "--runs", 6, "--detectors", "CALIBRATED", "--healthy-frames", 1, "--currents", "12,14");
        Path report = folder.resolve("study.html");

        assertThat(Itools.run(study, "--output-format", "CSV").out()).containsPattern(",12.0,detected,\\d,6,")
                .contains(",lv,A,,insulated,");
        assertThat(Itools.run(study, "--places", "town:A").out())
                .containsPattern("Left out of the rates.*\n.*\n +CALIBRATED +1.0 +town:A +14.0 +6\n")
                .containsPattern("CALIBRATED +1.0 +town:A +12.000\n");
        assertThat(Itools.run(study, "--report-file", report).out()).contains("can flow there", "lv:A, lv:B, lv:C");
        assertThat(Files.readString(report)).contains("No fault was drawn at lv", "The rates leave out")
                .doesNotContain("NaN");
        assertThat(Itools.run(study, "--places", "lv:A").err()).contains("from 'lv' to earth has no way back");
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
        --break-places B20:A              | no live line 'B20'
        --breaks --detectors PUBLISHED    | must hold CALIBRATED or MONITOR
        --paper --breaks                  | --paper cannot go with --breaks
        --runs 2 --task-count 3           | task count must be between 1 and the 2 runs
        """)
    void wrongOptionsAreNamed(String options, String message) {
        Itools run = Itools.run(EXAMPLE, List.of(options.split(" ")));

        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains(message);
    }
}
