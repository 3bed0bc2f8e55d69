package org.openhif.plugin;

import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.HifMonitor;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.io.csv.FramesWriter;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** A termination signal, which Java takes as it takes Ctrl-C, comes while a command waits for more frames. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(120)
class InterruptTest {
    /** So many frames are more than a pipe and the reader's buffers hold, so the first have been worked on. */
    private static final int FRAMES = 200;
    private static final Network NETWORK = Network.read(Jvm.ROOT.resolve("examples/ieee33.xiidm"));
    private static final MeterPlan PLAN = Readings.read(Jvm.ROOT.resolve("examples/meters.csv")).plan();

    @TempDir
    Path folder;
    private final Iterator<SimulatedFrame> frames = HifSimulation.stream(NETWORK, PLAN, Scenario.of(1, 600)).iterator();
    private Process process;
    private FramesWriter input;

    private void feed(String command, String... options) throws IOException {
        ProcessBuilder builder = Jvm.of(Jvm.CLASS_PATH, Main.class, command, "--case-file", "examples/ieee33.xiidm",
                "--measurements-file", "examples/meters.csv", "--frames-file", "-");
        builder.command().addAll(List.of(options));
        process = builder.start();
        input = new FramesWriter(process.getOutputStream(), PLAN);
        for (int n = 0; n < FRAMES; n++) {
            sendFrame();
        }
    }

    private void sendFrame() {
        input.write(frames.next().frame());
        input.flush();
    }

    private void terminate() throws InterruptedException {
        process.toHandle().destroy(); // unlike Process.destroy, this leaves the input open
        assertEquals(128 + 15, process.waitFor());
    }

    @AfterEach
    void end() {
        process.destroyForcibly();
    }

    @Test
    void anAnalysisLeavesAWholeDocument() throws IOException, InterruptedException {
        Path output = folder.resolve("verdicts.json");
        Path report = folder.resolve("report.html");
        feed("hif-analysis", "--output-file", output.toString(), "--report-file", report.toString());
        assertThat(output).doesNotExist();

        terminate();

        assertThat(HifAnalysisResult.read(output).verdicts()).hasSizeBetween(1, FRAMES);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("verdicts.json", "report.html");
        assertThat(report).content(StandardCharsets.UTF_8).endsWith("</html>\n");
    }

    @Test
    void theMonitorWritesAsItGoesAndSavesItsState() throws IOException, InterruptedException {
        Path log = folder.resolve("alarms.jsonl");
        Path state = folder.resolve("state");
        feed("hif-monitor", "--output-file", log.toString(), "--state-file", state.toString(), "--save-interval",
                "1000", "--report-file", folder.resolve("report.html").toString());
        assertThat(log).content().contains("WARMING_UP");
        assertThat(state).doesNotExist();

        terminate();

        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("alarms.jsonl", "state", "report.html");
    }

    @Test
    void aKilledMonitorLeavesAReportAndAStateToResumeFrom() throws IOException, InterruptedException {
        Path state = folder.resolve("state");
        Path report = folder.resolve("report.html");
        feed("hif-monitor", "--state-file", state.toString(), "--save-interval", "1", "--report-file",
                report.toString());
        while (Files.notExists(state) || Files.notExists(report)) {
            sendFrame();
        }

        process.destroyForcibly().waitFor();

        assertThat(report).content(StandardCharsets.UTF_8).endsWith("</html>\n");
        HifMonitor monitor = HifMonitor.start(NETWORK, PLAN, alarm -> { });
        assertDoesNotThrow(() -> monitor.resume(state));
    }
}
