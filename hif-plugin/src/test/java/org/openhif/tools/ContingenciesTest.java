package org.openhif.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.powsybl.security.json.SecurityAnalysisResultDeserializer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.TwinFeeder;

/** hif-analysis with contingencies. After "twin", AB2 is open and 5 A leak at bus B. */
class ContingenciesTest {
    @TempDir
    Path folder;
    private List<Object> call;
    private Path faulted;

    @BeforeEach
    void save() throws IOException {
        Path list = Files.writeString(folder.resolve("list.json"), """
                {"version": "1.0", "name": "two", "type": "default", "contingencies": [
                 {"id": "twin", "elements": [{"id": "AB2", "type": "LINE"}]},
                 {"id": "twin=again", "elements": [{"id": "AB2", "type": "LINE"}]}]}""");
        call = new ArrayList<>(TwinFeeder.save(folder));
        call.addAll(List.of("--frames-file", frames("before.csv", TwinFeeder.HEALTHY), "--contingencies-file", list));
        faulted = frames("twin.csv", new TwinFeeder(true, 5));
    }

    private Path frames(String name, TwinFeeder feeder) throws IOException {
        return Files.writeString(folder.resolve(name), TwinFeeder.csv(List.of(feeder.exact(0))));
    }

    @Test
    void eachIsJudgedOnItsOwnTopologyInEveryFormat() throws IOException {
        List<Object> after = List.of("--contingency-frames", "twin=" + faulted, "--contingency-frames",
                "twin=again=" + frames("quiet.csv", TwinFeeder.SWITCHED));

        assertThat(Itools.run("hif-analysis", call, after, "--output-format", "JSONL").records())
                .map(verdict -> verdict.path("contingency").asText() + "/"
                        + verdict.at("/findings/0/suspects/0").asText())
                .containsExactly("/", "twin/B", "twin=again/");
        assertThat(Itools.run("hif-analysis", call, after, "--output-format", "CSV").out().lines())
                .filteredOn(row -> row.contains("HIGH_IMPEDANCE_FAULT")).singleElement().asString().endsWith(",twin");
        assertThat(Itools.run("hif-analysis", call, after).out())
                .containsSubsequence("After contingency twin:", "Suspects: B", "After contingency twin=again:");
    }

    @Test
    void theSecurityAnalysisCarriesWhatTheOutputHasAndTheReportLeadsWithTheFault() throws IOException {
        Itools run = Itools.run("hif-analysis", call, "--contingency-frames", folder, "--output-file",
                folder.resolve("out.json"), "--security-analysis-file", folder.resolve("security.json"),
                "--report-file", folder.resolve("report.html"));

        assertEquals(0, run.status(), run.err());
        HifAnalysisResult result = HifAnalysisResult.read(folder.resolve("out.json"));
        assertEquals(5, result.after("twin").findings().getFirst().current(), 0.1);
        assertEquals(Optional.of(result), HifAnalysisResult.attachedTo(
                SecurityAnalysisResultDeserializer.read(folder.resolve("security.json"))));
        assertFalse(result.after("twin=again").allJudged());
        assertThat(run.err()).contains("'twin=again' has no frames", "before.csv", "No limits were checked");
        assertThat(Files.readString(folder.resolve("report.html"))).contains("Act now",
                "<h1>After contingency twin: High-impedance fault on phase A",
                "After contingency twin=again: No frame could be judged");
    }

    @Test
    void framesOfNoContingencyAreRefused() {
        Itools run = Itools.run("hif-analysis", call, "--contingency-frames", "twim=" + faulted);

        assertEquals(3, run.status());
        assertThat(run.err()).contains("twim=", "[twin, twin=again]");
        assertEquals(2, Itools.run("hif-analysis", call).status());
    }
}
