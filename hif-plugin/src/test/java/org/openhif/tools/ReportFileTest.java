package org.openhif.tools;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.TwinFeeder;
import org.openhif.model.Frame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** What the reports say of planted causes. How they look and behave is tested in a browser. */
class ReportFileTest {
    private static final String FAULT_AT_B = "<h1>High-impedance fault on phase A (at|near) bus B</h1>";
    /** To within two frames. */
    private static final String BEGAN_AT_12 = "Began at (11\\.9|12\\.0)\\d s";

    @TempDir
    Path folder;
    private List<Object> twin;
    private Path report;

    @BeforeEach
    void saveFeeder() {
        twin = TwinFeeder.save(folder);
        report = folder.resolve("report.html");
    }

    private Path frames(List<List<Frame>> parts) throws IOException {
        return Files.writeString(folder.resolve("frames.csv"),
                TwinFeeder.csv(parts.stream().flatMap(List::stream).toList()));
    }

    private String page(String command, List<List<Frame>> parts, Object... options) throws IOException {
        Itools run = Itools.run(command, twin, "--frames-file", frames(parts), "--report-file", report,
                List.of(options));
        assertEquals(0, run.status(), run.err());
        return Files.readString(report);
    }

    @Test
    void anAnalysisCountsOneCauseOnceAndShowsItsFrame() throws IOException {
        String page = page("hif-analysis", List.of(TwinFeeder.HEALTHY.frames(0, 1), TwinFeeder.FAULTED.frames(1, 2),
                TwinFeeder.HEALTHY.frames(2, 3)), "--threads", 2);

        assertThat(page).containsPattern(FAULT_AT_B).contains("In 20 of 60 frames, from 1.00 s to 1.95 s")
                .containsPattern("In the frame at 1\\.\\d\\d s").doesNotContain("id=\"mark1\"");
    }

    @Test
    void theFalseAlarmsThatWereAllowedSendNoCrew() throws IOException {
        String page = page("hif-analysis", List.of(TwinFeeder.HEALTHY.frames(0, 20)), "--false-alarm-probability",
                0.02);

        assertThat(page).contains("<h1>No finding stands out from chance</h1>").doesNotContain("Act now");
    }

    @Test
    void aFrameWithoutReadingsIsNotCalledHealthy() throws IOException {
        double[] none = new double[TwinFeeder.PLAN.size()];
        Arrays.fill(none, Double.NaN);
        List<List<Frame>> empty = List.of(List.of(new Frame(0, none)));

        assertThat(page("hif-analysis", empty)).contains("No verdict").doesNotContain("No fault found");
        assertThat(page("hif-monitor", empty)).contains("No verdict").doesNotContain("No fault found");
    }

    @Test
    void aMonitorVouchesOnlyOnceItIsWarm() throws IOException {
        assertThat(page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 5))))
                .contains("<h1>The monitor never began to watch</h1>");
        assertThat(page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 12)))).contains("<h1>No fault found</h1>");
    }

    @Test
    void aPauseInTheStreamIsPartOfTheVerdict() throws IOException {
        assertThat(page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 12)))).contains("Nothing found");
        assertThat(page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 12), TwinFeeder.HEALTHY.frames(612, 613))))
                .contains("pause without frames lasted 10 min, until 612.00 s").doesNotContain("Nothing found");
    }

    @Test
    void anArcThatWentOutStillLeads() throws IOException {
        assertThat(page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 12), TwinFeeder.FAULTED.frames(12, 14),
                TwinFeeder.HEALTHY.frames(14, 20)))).containsPattern(FAULT_AT_B)
                .containsPattern(BEGAN_AT_12).contains("cleared at", "1, of which 0 open");
    }

    @Test
    void anAlarmFromBeforeARestartIsStillReported() throws IOException {
        Path state = folder.resolve("state");
        page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 12), TwinFeeder.FAULTED.frames(12, 14)),
                "--state-file", state);

        assertThat(page("hif-monitor", List.of(TwinFeeder.FAULTED.frames(14, 15)), "--state-file", state))
                .containsPattern(FAULT_AT_B).containsPattern(BEGAN_AT_12).contains("still open");
    }

    /** On the first topology, the open line's meters would read zero against half of the load. */
    @Test
    void theEstimateFollowsSwitching() throws IOException {
        Path events = Files.writeString(folder.resolve("events.csv"), "time,element,action\n1,AB2,OPEN\n");

        String page = page("hif-monitor", List.of(TwinFeeder.HEALTHY.frames(0, 1), TwinFeeder.SWITCHED.frames(1, 2),
                List.of(TwinFeeder.SWITCHED.exact(2))), "--events-file", events);

        assertThat(page).contains("Composed measurement errors", "In the frame at 2.00 s").doesNotContain("gauge over");
    }

    @Test
    void feedersGetAReportEachAndMayNotShareOne() throws IOException {
        Path frames = frames(List.of(TwinFeeder.HEALTHY.frames(0, 1)));
        Path own = Files.writeString(folder.resolve("own.csv"), "feeder,report-file\nF1,1.html\nF2,2.html\n");
        Path shared = Files.writeString(folder.resolve("shared.csv"), "feeder,save-interval\nF1,5\nF2,5\n");

        Itools.run("hif-monitor", twin, "--frames-file", frames, "--feeders-file", own);
        Itools refused = Itools.run("hif-monitor", twin, "--frames-file", frames, "--feeders-file", shared,
                "--report-file", report);

        assertThat(folder.toFile().list()).contains("1.html", "2.html").doesNotContain("report.html");
        assertThat(refused.err()).contains("is also a file of feeder");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hif-analysis", "hif-monitor", "hif-detectability", "hif-study"})
    void aReportThatCannotBeWrittenIsRefusedBeforeTheWork(String command) throws IOException {
        List<Object> input = command.equals("hif-study") ? List.of()
                : List.of("--frames-file", frames(List.of(TwinFeeder.FAULTED.frames(0, 1))));
        for (Path file : List.of(folder, folder.resolve("meters.csv"), folder.resolve("meters.csv/report.html"))) {
            Itools run = Itools.run(command, twin, input, "--report-file", file);

            assertEquals(3, run.status());
            assertThat(run.err()).contains("error: " + file);
            assertThat(run.out()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hif-analysis", "hif-monitor"})
    void aFailedReplayKeepsTheEarlierReport(String command) throws IOException {
        Files.writeString(report, "earlier");
        Path frames = Files.writeString(folder.resolve("frames.csv"), "time,no such meter\n0,1\n");

        assertEquals(3, Itools.run(command, twin, "--frames-file", frames, "--report-file", report).status());
        assertThat(report).hasContent("earlier");
    }
}
