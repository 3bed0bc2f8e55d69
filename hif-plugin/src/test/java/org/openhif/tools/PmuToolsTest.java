package org.openhif.tools;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.io.c37118.FrameServer;
import org.openhif.io.c37118.PmuFrames;
import org.openhif.io.c37118.PmuSource;
import org.openhif.io.c37118.Timing;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The commands that serve, list and follow PMU streams, on loopback. */
@Timeout(120)
class PmuToolsTest {
    private static final Path METERS = Itools.EXAMPLES.resolve("meters.csv");
    private static final List<?> FEEDER = List.of("--case-file", Itools.EXAMPLES.resolve("ieee33.xiidm"),
            "--measurements-file", METERS);
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
    private static final long START = 1_772_619_330L;

    private Path folder;

    @BeforeEach
    void start(@TempDir Path temporary) {
        folder = temporary;
    }

    private List<?> simulation(String scenario) throws IOException {
        return List.of("--scenario-file", Files.writeString(folder.resolve("scenario.json"), scenario),
                "--output-file", folder.resolve("frames.csv"));
    }

    private List<Frame> simulated(MeasurementsFile meters) {
        try (FrameSource frames = FramesFile.open(folder.resolve("frames.csv"), meters, warning -> { })) {
            return frames.toList();
        }
    }

    private static FutureTask<Itools> launch(Object... arguments) {
        FutureTask<Itools> run = new FutureTask<>(() -> Itools.run(arguments));
        Thread.ofPlatform().daemon().start(run);
        return run;
    }

    @Test
    void theSimulatorServesWhatItWrites() throws IOException, InterruptedException, ExecutionException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 0, ANY_PORT.getAddress())) {
            port = free.getLocalPort();
        }
        FutureTask<Itools> server = launch("hif-simulation", FEEDER, "--serve", port,
                simulation("{\"version\": \"1.0\", \"duration\": 0.1}"));
        MeasurementsFile meters = MeasurementsFile.read(METERS);
        List<Frame> received;
        try (PmuFrames frames = PmuFrames.open(List.of(PmuSource.parse("tcp://127.0.0.1:" + port,
                FileSystems.getDefault())), meters, Timing.DEFAULT, notice -> { })) {
            received = Stream.generate(() -> Objects.requireNonNull(frames.next())).limit(6).toList();
        }
        assertTrue(server.get().err().startsWith("Serving on tcp://127.0.0.1:" + port), server.get().err());
        List<Frame> written = simulated(meters);
        for (int i = 0; i < written.size(); i++) {
            assertEquals(written.get(i).time(), received.get(i).time() - received.getFirst().time(), 2e-6);
            assertArrayEquals(written.get(i).values(), received.get(i).values(), 1e-6);
        }
    }

    @Test
    void theMonitorFindsAFaultInALiveStream() throws IOException, InterruptedException, ExecutionException {
        assertEquals(0, Itools.run("hif-simulation", FEEDER, simulation("""
                {"version": "1.0", "duration": 12, "frameRate": 20,
                 "faults": [{"element": "B20", "phase": "A", "start": 11, "duration": 1, "current": 3}]}""")).status());
        MeasurementsFile meters = MeasurementsFile.read(METERS);
        try (FrameServer server = FrameServer.open(ANY_PORT, meters, 20, 60)) {
            List<Frame> frames = simulated(meters);
            FutureTask<Itools> monitor = launch("hif-monitor", FEEDER, "--output-format", "JSONL", "--pmu-give-up", 2,
                    "--pmu-source", "tcp://127.0.0.1:" + server.port());
            server.awaitClient();
            frames.forEach(frame -> server.send(frame, START));
            JsonNode alarm = monitor.get().records().stream()
                    .filter(line -> line.path("kind").asText().equals("HIGH_IMPEDANCE_FAULT"))
                    .findFirst().orElseThrow();
            assertEquals("A", alarm.get("phase").asText());
            assertTrue(alarm.get("suspects").toString().contains("\"B20\""), alarm::toString);
            assertEquals(START + 11.25, alarm.get("time").asDouble(), 0.25);
            assertTrue(monitor.get().err().contains("240 received, 0 lost, 0 late, 0 dropped"), monitor.get().err());
        }
    }

    @Test
    void theDraftOfASourcesChannelsIsReadOnceCompleted() throws IOException, InterruptedException, ExecutionException {
        MeasurementsFile meters = MeasurementsFile.read(Files.writeString(folder.resolve("served.csv"), """
                id,element,phase,type,std_dev,channel
                v,B6,B,V,1,=North/VB
                angle,B6,B,VA,1,=North/VB
                """));
        Path draft = folder.resolve("draft.csv");
        try (FrameServer server = FrameServer.open(ANY_PORT, meters, 50, 50)) {
            List<?> options = List.of("--pmu-source", "tcp://127.0.0.1:" + server.port(),
                    "--output-measurements-file", draft);
            FutureTask<Itools> listing = launch("pmu-channels", options);
            server.awaitClient();
            server.send(new Frame(0, new double[] {7.25, -120}), START);
            assertTrue(listing.get().out().matches("(?s).*=North/VB +1 +voltage +7250.000 +V +-120.000 +good.*"),
                    listing.get().out());
            assertTrue(Itools.run("pmu-channels", options).err().contains("exists, and may hold your work"));
        }
        Files.writeString(draft, Files.readString(draft).replace(",,,B,", ",B6,,B,"));
        assertEquals(List.of("'=North/VB", "'=North/VB angle"),
                Files.readAllLines(draft).stream().skip(1).map(row -> row.split(",", 2)[0]).toList());
        assertEquals(List.of("V B =North/VB", "VA B =North/VB"), MeasurementsFile.read(draft).entries().stream()
                .map(entry -> entry.measurement().type() + " " + entry.measurement().phase() + " " + entry.channel())
                .toList());
    }

    @ParameterizedTest
    @CsvSource({"--pmu-source feeder.c37 --frames-file frames.csv,exclude each other",
        "--pmu-source feeder.c37 --pmu-wait 0,above 0 and at most 10 seconds",
        "--pmu-source ftp://feeder.example,--pmu-source must be tcp://",
        "--frames-file frames.csv --pmu-wait 1,need a --pmu-source"})
    void refusesOptionsThatMakeNoSense(String options, String cause) {
        Itools run = Itools.run("hif-monitor", FEEDER, List.of(options.split(" ")));
        assertNotEquals(0, run.status());
        assertTrue(run.err().contains(cause), run.err());
    }
}
