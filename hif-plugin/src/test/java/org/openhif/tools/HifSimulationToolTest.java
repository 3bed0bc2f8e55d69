package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

class HifSimulationToolTest {
    private static final Path NETWORK = Itools.EXAMPLES.resolve("ieee33.xiidm");
    private static final String FAULT = """
            {"duration": 0.1, "conditions": "EXACT",
             "faults": [{"element": "L19-20", "phase": "B", "start": 0.05, "current": 2}],
             "meterErrors": [{"measurement": "V:B1:A", "kind": "DROPOUT", "duration": 0.01}]}""";

    @TempDir
    Path folder;

    private Itools simulate(String scenario, Object... more) throws IOException {
        return Itools.run("hif-simulation", "--case-file", NETWORK, "--scenario-file",
                Files.writeString(folder.resolve("s.json"), scenario), List.of(more));
    }

    private List<Frame> read(Path meters, Path frames) {
        try (FrameSource source = Readings.read(meters).withFrames(frames).frames(warning -> { })) {
            return source.toList();
        }
    }

    @Test
    void aNetworkFileAloneGivesMetersAndFramesThatAreReadBackAsSimulated() throws IOException {
        Path meters = folder.resolve("m.csv");
        Path frames = folder.resolve("frames");

        Itools run = simulate(FAULT, "--output-measurements-file", meters, "--output-file", frames);

        // 33 injections and 64 line ends with P and Q, and one voltage phasor, on three phases.
        assertThat(run.err()).contains("default plan is used: 588 readings");
        Network network = Network.read(NETWORK);
        List<Frame> simulated = HifSimulation.frames(network, HifSimulation.defaultPlan(network),
                HifSimulation.scenario(folder.resolve("s.json")));
        assertThat(read(meters, frames)).hasSize(6).zipSatisfy(simulated, (read, made) -> {
            assertEquals(made.time(), read.time());
            assertArrayEquals(made.values(), read.values());
        });
    }

    @Test
    void framesAreWrittenInTheUnitsOfTheMeasurementsFile() throws IOException {
        Path meters = Files.writeString(folder.resolve("m.csv"),
                "id,element,phase,type,std_dev,unit\nP,LD2,A,P,1,kW\n");
        Path frames = folder.resolve("f.csv");

        simulate("{\"duration\": 0.01, \"conditions\": \"EXACT\"}", "--measurements-file", meters, "--output-file",
                frames);

        assertThat(Files.readAllLines(frames).get(1)).startsWith("0.0,46.666");
        assertThat(read(meters, frames).getFirst().values()[0]).isCloseTo(0.14 / 3, within(1e-9));
    }

    @Test
    void writesTheTruthAndTheWaveformBesideASummary() throws IOException {
        Itools run = simulate(FAULT, "--truth-file", folder.resolve("t.csv"), "--waveform-file",
                folder.resolve("w.csv"));

        assertThat(run.out()).startsWith("6 frames of 588 readings").contains("L19-20  B");
        List<String> truth = Files.readAllLines(folder.resolve("t.csv"));
        assertThat(truth).hasSize(5)
                .startsWith("time,kind,element,phase,current,rms,resistance", "0.0,BAD_MEASUREMENT,V:B1:A,,,,");
        assertThat(truth.getLast()).contains("HIGH_IMPEDANCE_FAULT,L19-20,B,1.");
        // A header, the first instant, and the two cycles up to the last frame.
        assertThat(Files.readAllLines(folder.resolve("w.csv"))).hasSize(2 + 2 * 128);
    }

    @Test
    void theSeedOptionChangesTheNoiseAlone() throws IOException {
        JsonNode one = simulate("{\"duration\": 0.01}", "--output-format", "JSONL").records().getFirst();
        JsonNode two = simulate("{\"duration\": 0.01}", "--output-format", "JSONL", "--seed", 2).records().getFirst();

        assertThat(two.get("exact")).isEqualTo(one.get("exact"));
        assertThat(two.get("values")).isNotEqualTo(one.get("values"));
    }

    @Test
    void aBadScenarioNamesItsFileAndFieldAndLeavesNoFile() throws IOException {
        Itools run = simulate(FAULT.replace("L19-20", "L99"), "--output-file", folder.resolve("f.csv"));

        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("s.json, field faults[0].element: the network has no bus or line 'L99'");
        assertThat(folder.toFile().list()).containsExactly("s.json");
    }
}
