package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.InjectionObservability;
import com.powsybl.iidm.network.extensions.Measurement.Type;
import com.powsybl.iidm.network.extensions.Measurements;
import com.powsybl.iidm.network.extensions.MeasurementsAdder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.HifAnalysisResult;
import org.openhif.api.StateEstimationResult;
import org.openhif.api.TwinFeeder;
import org.openhif.model.DecisionRule;
import org.openhif.model.Frame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The commands state-estimation and hif-analysis. */
class SnapshotToolsTest {
    private static final List<Object> IEEE33 = List.of("--case-file", Itools.EXAMPLES.resolve("ieee33.xiidm"),
            "--measurements-file", Itools.EXAMPLES.resolve("meters.csv"));
    private static final List<String> JSONL = List.of("--output-format", "JSONL");

    @TempDir
    Path folder;
    private List<Object> twin;

    @BeforeEach
    void saveFeeder() {
        twin = TwinFeeder.save(folder);
    }

    private List<Object> frames(Frame... frames) throws IOException {
        return List.of("--frames-file", Files.writeString(folder.resolve("frames.csv"),
                TwinFeeder.csv(List.of(frames))));
    }

    @ParameterizedTest
    @CsvSource({"20, A, 4.08", "10, B, 4.78", "28, C, 5.92"})
    void bothRulesFindThePapersFaults(int bus, String phase, double amperes) {
        for (DecisionRule rule : DecisionRule.values()) {
            JsonNode verdict = Itools.run("hif-analysis", IEEE33, JSONL, "--decision-rule", rule, "--frames-file",
                    Itools.EXAMPLES.resolve("fault-bus" + bus + ".csv")).records().getFirst();

            assertEquals(228.5799, verdict.at("/phases/0/threshold").asDouble(), 1e-4);
            assertThat(verdict.at("/phases/" + "ABC".indexOf(phase) + "/jCme").asDouble()).isGreaterThan(228.58);
            assertEquals("P:" + bus + ":" + phase, verdict.at("/suspectMeasurements/0/id").asText());
            assertEquals("HIGH_IMPEDANCE_FAULT", verdict.at("/findings/0/kind").asText());
            assertEquals(phase, verdict.at("/findings/0/phase").asText());
            assertEquals("B" + bus, verdict.at("/findings/0/suspects/0").asText());
            if (rule == DecisionRule.CALIBRATED) {
                assertEquals(amperes, verdict.at("/findings/0/current").asDouble(), 1);
            }
        }
    }

    @Test
    void theHealthyExampleHasNoFinding() {
        JsonNode verdict = Itools.run("hif-analysis", IEEE33, JSONL, "--frames-file",
                Itools.EXAMPLES.resolve("healthy.csv")).records().getFirst();

        assertEquals("OK", verdict.get("status").asText());
        assertThat(verdict.get("findings")).isEmpty();
    }

    @Test
    void theTerminalGetsTheVerdictFirstThenTablesThenASummary() throws IOException {
        Itools run = Itools.run("hif-analysis", twin, frames(TwinFeeder.FAULTED.exact(0),
                TwinFeeder.HEALTHY.exact(0.5), TwinFeeder.PLAN.frame(1, Map.of("V:S:A", 5.77))));

        assertThat(run.out().lines().findFirst().orElseThrow()).containsIgnoringCase("fault").contains("phase A", "B");
        assertThat(run.out()).containsSubsequence("J_CME", "exceeded", "Normalised CME", "P:LB:A", "Suspects: B",
                "\n0.5 s: ", "\n1 s: ", "3 frames: 1 with a fault, 0 with other findings only, 1 not judged in full.");
        assertEquals("", run.err());
    }

    @Test
    void theEstimatesTableNamesARemovedReading() throws IOException {
        Frame frame = TwinFeeder.HEALTHY.exact(0);
        frame.values()[TwinFeeder.PLAN.indexOf("P:SA/1:B")] *= 1.2;

        assertThat(Itools.run("state-estimation", twin, frames(frame)).out())
                .containsSubsequence("exceeded", "without the bad", "Bad, removed", "P:SA/1:B")
                .containsPattern("B +A +5\\.5548 .* -2\\.056");
    }

    @ParameterizedTest
    @ValueSource(strings = {"state-estimation", "hif-analysis"})
    void resultsGiveTheTimeAsTheFramesDo(String command) throws IOException {
        String time = "2026-03-04T11:15:30+01:00";
        List<Object> frames = List.of("--frames-file", Files.writeString(folder.resolve("dated.csv"),
                TwinFeeder.csv(List.of(TwinFeeder.HEALTHY.exact(0))).replaceFirst("\n[0.]+,", "\n" + time + ",")));
        assertThat(Itools.run(command, twin, frames).out()).startsWith(time + ": ");
        assertThat(Itools.run(command, twin, frames, "--output-format", "CSV").out()).contains("\n" + time + ",OK,");
        assertThat(Itools.run(command, twin, frames, JSONL).out())
                .startsWith("{\"timestamp\":\"" + time + "\",\"time\":1772619330,");
    }

    @Test
    void theFilesEndingChoosesItsFormat() throws IOException {
        List<Object> frames = frames(TwinFeeder.HEALTHY.exact(0), TwinFeeder.FAULTED.exact(1));
        for (String ending : List.of("json", "csv")) {
            Itools.run("hif-analysis", twin, frames, "--output-file", folder.resolve("verdicts." + ending));
            Itools.run("state-estimation", twin, frames, "--output-file", folder.resolve("estimates." + ending));
        }

        assertEquals(5, HifAnalysisResult.read(folder.resolve("verdicts.json")).findings().getFirst().current(), 0.1);
        assertThat(StateEstimationResult.read(folder.resolve("estimates.json")).estimates()).hasSize(2);
        assertThat(Files.readAllLines(folder.resolve("verdicts.csv"))).hasSize(3).last().asString()
                .startsWith("1.0,OK,HIGH_IMPEDANCE_FAULT,A,");
        assertThat(Files.readAllLines(folder.resolve("estimates.csv"))).allMatch(row -> row.split(",", -1).length == 14)
                .anyMatch(row -> row.startsWith("0.0,OK,B,,A,5.5547"));
    }

    @Test
    void onlyTheChosenTablesAreWritten() throws IOException {
        List<Object> voltages = List.of("--tables", "voltages");

        assertThat(Itools.run("state-estimation", twin, JSONL).out()).doesNotContain("omitted");
        assertThat(Itools.run("state-estimation", twin, voltages, JSONL).out())
                .contains("{\"id\":\"B\",\"phase\":\"A\",\"v\":5.5547", "\"omitted\":[\"FLOWS\",\"DEVIATIONS\",")
                .doesNotContain("flows", "StdDev", "residuals", "vulnerability");
        assertThat(Itools.run("state-estimation", twin, voltages, "--output-format", "CSV").out())
                .startsWith("time,status,element,phase,v,angle\n").contains("\n0.0,OK,B,A,5.5547").hasLineCount(10);
        assertThat(Itools.run("state-estimation", twin, "--tables", "Flows, deviations", "--output-format", "CSV")
                .out()).startsWith("time,status,element,side,phase,p,p_std_dev,q,q_std_dev,i\n")
                .contains("\n0.0,OK,AB1,1,A,0.15");
        assertThat(Itools.run("state-estimation", twin, voltages).out()).containsPattern("B +A +5\\.5548 +-2\\.056\n");
        assertThat(Itools.run("state-estimation", twin, "--tables", "residuals").err())
                .contains("warning: The format TABLE has no place for [RESIDUALS]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"voltage", "voltages,", "voltages flows", "deviations"})
    void aBadChoiceOfTablesIsAWrongOption(String tables) {
        Itools run = Itools.run("state-estimation", twin, "--tables", tables);

        assertEquals(2, run.status());
        assertThat(run.err()).contains("--tables must ", "VOLTAGES");
    }

    @Test
    void optionsOverrideTheParametersFile() throws IOException {
        List<Object> parameters = List.of("--parameters-file",
                Files.writeString(folder.resolve("p.json"), "{\"decisionRule\": \"PUBLISHED\"}"));

        assertThat(Itools.run("hif-analysis", twin, JSONL, parameters).out()).contains("\"rule\":\"PUBLISHED\"");
        assertThat(Itools.run("hif-analysis", twin, JSONL, parameters, "--decision-rule", "calibrated").out())
                .contains("\"rule\":\"CALIBRATED\"");
    }

    @Test
    void syntheticAndPseudoMeasurementsComeOnlyOnRequest() throws IOException {
        Frame thin = TwinFeeder.HEALTHY.exact(1);
        Arrays.setAll(thin.values(), i -> TwinFeeder.PLAN.measurements().get(i).side() == 0 ? thin.values()[i]
                : Double.NaN);
        List<Object> frames = frames(TwinFeeder.HEALTHY.exact(0), thin);

        assertThat(Itools.run("state-estimation", twin, frames).out()).doesNotContain("Synthetic");
        assertThat(Itools.run("state-estimation", twin, frames, "--target-redundancy", 3).out())
                .contains("Synthetic measurements: ");
        assertThat(Itools.run("hif-analysis", twin, JSONL, frames, "--target-redundancy", 3, "--decision-rule",
                "PUBLISHED").records().getLast().get("syntheticMeasurements")).isNotEmpty();
        assertThat(Itools.run("hif-analysis", twin, frames, "--target-redundancy", 3).err())
                .contains("warning: The calibrated rule takes no synthetic measurements");

        Files.writeString(folder.resolve("meters.csv"), "id,element,type,std_dev,value\nV,S,V,0.01,10\n");
        assertThat(Itools.run("state-estimation", twin).out()).contains("Unobservable: ");
        assertThat(Itools.run("state-estimation", twin, "--pseudo-measurements", 30).out())
                .contains("Pseudo-measurements: ").doesNotContain("Unobservable");
    }

    @Test
    @SuppressWarnings("unchecked")
    void aNetworkFileAloneIsEnoughAndGetsItsState() {
        Network network = TwinFeeder.network();
        Map.of("G", Map.of(Type.VOLTAGE, 10.0), "LA", Map.of(Type.ACTIVE_POWER, 0.3, Type.REACTIVE_POWER, 0.15),
                "LB", Map.of(Type.ACTIVE_POWER, 0.9, Type.REACTIVE_POWER, 0.3)).forEach((id, values) -> {
                    Injection<?> injection = (Injection<?>) network.getIdentifiable(id);
                    Measurements<?> meters = (Measurements<?>) injection.newExtension(MeasurementsAdder.class).add();
                    values.forEach((type, value) -> meters.newMeasurement().setType(type).setValue(value)
                            .setStandardDeviation(0.01).setValid(true).add());
                });
        network.write("XIIDM", null, folder.resolve("metered.xiidm"));

        Itools run = Itools.run("state-estimation", "--case-file", folder.resolve("metered.xiidm"),
                "--output-case-file", folder.resolve("solved.jiidm"));

        assertEquals(0, run.status(), run.err());
        assertThat(folder.resolve("solved.jiidm")).content().startsWith("{");
        Network solved = Network.read(folder.resolve("solved.jiidm"));
        assertEquals(5.55476 * Math.sqrt(3), solved.getBusBreakerView().getBus("B").getV(), 1e-4);
        InjectionObservability<Load> observability = solved.getLoad("LB").getExtension(InjectionObservability.class);
        assertTrue(observability.isObservable());
    }

    @Test
    void nonConvergenceIsAStatusAndSavesNoNetwork() throws IOException {
        Frame frame = new TwinFeeder(false, 150).exact(0);
        Itools run = Itools.run("state-estimation", twin, JSONL, frames(frame), "--output-case-file",
                folder.resolve("solved.xiidm"), "--parameters-file",
                Files.writeString(folder.resolve("p.json"), "{\"maxIterations\": 1, \"removeBadData\": false}"));

        assertEquals("NOT_CONVERGED", run.records().getFirst().get("status").asText());
        assertThat(run.err()).contains("the network was not saved");
        assertThat(folder.resolve("solved.xiidm")).doesNotExist();
    }
}
