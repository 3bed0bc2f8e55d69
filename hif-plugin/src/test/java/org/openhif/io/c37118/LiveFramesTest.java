package org.openhif.io.c37118;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.io.c37118.Wire.ramp;
import static org.openhif.io.c37118.Wire.voltages;

/** Live sources, each played by the test on a loopback port of its own. */
@Timeout(30)
class LiveFramesTest {
    private static final Duration LONG = Duration.ofSeconds(20);
    private static final Duration RETRY = Duration.ofMillis(10);
    private static final Timing PATIENT = new Timing(LONG, null, LONG, RETRY);
    private static final Timing HASTY = new Timing(RETRY, null, Duration.ofSeconds(1), RETRY);
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
    private static final byte[] CONFIGURATION = voltages("S", "V");

    private Streams streams;
    private MeasurementsFile meters;

    @BeforeEach
    void start(@TempDir Path folder) {
        streams = new Streams(folder);
        meters = streams.meters("V,S/V");
    }

    private static List<Frame> take(PmuFrames frames, int count) {
        return Stream.generate(() -> Objects.requireNonNull(frames.next())).limit(count).toList();
    }

    private static void assertReads(PmuFrames frames, double... expected) {
        assertArrayEquals(expected, Streams.column(take(frames, expected.length), 0));
    }

    @Test
    void readsSplitFramesAndGarbageAndSaysWhenToStop() throws IOException {
        try (Device device = new Device(pmu -> pmu.await(Device.CFG_2).trickle(CONFIGURATION).await(Device.START)
                .trickle(Wire.join(ramp(0, 2), Wire.hex("aa014000 07"), ramp(2, 4))).stall())) {
            try (PmuFrames frames = streams.open(meters, PATIENT, device.address())) {
                assertReads(frames, 0, 1, 2, 3);
                Streams.assertCounts(frames.counters().getFirst(),
                        Map.of(Counters.Kind.RECEIVED, 4, Counters.Kind.DAMAGED, 1));
            }
            assertEquals(List.of(Device.CFG_2, Device.START, Device.STOP), device.commands());
        }
    }

    @Test
    void connectsAgainAfterADropWithinAFrameAndFindsTheChannelsMoved() throws IOException {
        try (Device device = new Device(
                pmu -> pmu.greet(CONFIGURATION).send(ramp(0, 2), Arrays.copyOf(ramp(2, 3), 20)),
                pmu -> { },
                pmu -> pmu.greet(voltages("S", "W", "V")).send(Wire.data(5, 9, 5000)).stall());
             PmuFrames frames = streams.open(meters, HASTY, device.address())) {
            assertReads(frames, 0, 1, 5);
            Streams.assertCounts(frames.counters().getFirst(), Map.of(Counters.Kind.RECEIVED, 3,
                    Counters.Kind.LOST, 3, Counters.Kind.RECONNECTED, 1));
            streams.assertNotice("it closed the connection; trying again");
        }
    }

    @Test
    void aStallMakesANewConnection() throws IOException {
        try (Device device = new Device(pmu -> pmu.greet(CONFIGURATION).send(ramp(0, 2)).stall(),
                pmu -> pmu.greet(CONFIGURATION).send(ramp(2, 4)).stall());
             PmuFrames frames = streams.open(meters, HASTY, device.address())) {
            assertReads(frames, 0, 1, 2, 3);
            streams.assertNotice("it stopped sending");
        }
    }

    @Test
    void asksForTheConfigurationWhenTheChangeBitTurns() throws IOException {
        try (Device device = new Device(pmu -> pmu.greet(voltages("S", "V", "W"))
                .send(Wire.data(0, 1000, 9), Wire.flagged(1, 0x0400, 0, 9, 2000))
                .await(Device.CFG_2).send(voltages("S", "W", "V"), Wire.flagged(2, 0x0400, 0, 9, 3000)).stall());
             PmuFrames frames = streams.open(meters, HASTY, device.address())) {
            assertReads(frames, 1, 3);
            streams.assertNotice("the configuration changed");
        }
    }

    @Test
    void joinsTwoSources() throws IOException {
        try (Device one = new Device(pmu -> pmu.greet(CONFIGURATION).send(ramp(0, 3)).stall());
             Device other = new Device(pmu -> pmu.greet(voltages("T", "V")).trickle(ramp(0, 3)).stall());
             PmuFrames frames = streams.open(streams.meters("V,S/V", "V,T/V"), PATIENT, one.address(),
                     other.address())) {
            for (int step = 0; step < 3; step++) {
                assertArrayEquals(new double[] {step, step}, take(frames, 1).getFirst().values());
            }
        }
    }

    @Test
    void aChannelThatTheDeviceLacksEndsTheRun() throws IOException {
        try (Device device = new Device(pmu -> pmu.greet(voltages("S", "W")).send(ramp(0, 1)).stall());
             PmuFrames frames = streams.open(meters, PATIENT, device.address())) {
            String message = assertThrows(InputException.class, frames::next).getMessage();
            assertTrue(message.contains("'S/V' is not among the channels of " + device.address()), message);
        }
    }

    @Test
    void givesUpWithTheReason() throws IOException {
        try (Socket deaf = new Socket()) {
            deaf.bind(ANY_PORT); // holds the port, and does not listen
            try (PmuFrames frames = streams.open(meters, new Timing(RETRY, Duration.ofMillis(500), LONG, RETRY),
                    "tcp://127.0.0.1:" + deaf.getLocalPort())) {
                String message = assertThrows(InputException.class, frames::next).getMessage();
                assertTrue(message.contains("no usable data: Connection refused"), message);
            }
        }
    }

    @Test
    void aWrongIdCodeIsNamedAsTheLikelyCause() throws IOException {
        try (Device device = new Device(pmu -> pmu.greet(CONFIGURATION))) {
            PmuSource source = Streams.source(device.address() + "0");
            assertEquals(source + ": no answer to commands with the ID code 70",
                    assertThrows(InputException.class, () -> Survey.of(List.of(source), HASTY)).getMessage());
        }
    }

    @Test
    void stopEndsAWait() throws IOException {
        try (Device device = new Device(Device.Connection::stall);
             PmuFrames frames = streams.open(meters, PATIENT, device.address())) {
            CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(frames::stop);
            assertNull(frames.next());
        }
    }

    private static void send(DatagramSocket socket, SocketAddress to, byte[] bytes) throws IOException {
        socket.send(new DatagramPacket(bytes, bytes.length, to));
    }

    private static SocketAddress awaitCommand(DatagramSocket socket, int command) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[18], 18);
        socket.setSoTimeout((int) LONG.toMillis());
        socket.receive(packet);
        assertEquals(command, packet.getData()[15]);
        return packet.getSocketAddress();
    }

    private static InetSocketAddress freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(ANY_PORT)) {
            return (InetSocketAddress) socket.getLocalSocketAddress();
        }
    }

    @Test
    void readsUdpWithADatagramCutAndOneRepeated() throws IOException {
        try (DatagramSocket pmu = new DatagramSocket(ANY_PORT)) {
            try (PmuFrames frames = streams.open(meters, PATIENT, "udp://127.0.0.1:" + pmu.getLocalPort())) {
                send(pmu, awaitCommand(pmu, Device.CFG_2), CONFIGURATION);
                SocketAddress client = awaitCommand(pmu, Device.START);
                for (byte[] datagram : List.of(ramp(0, 1), ramp(0, 1), Arrays.copyOf(ramp(1, 2), 9), ramp(2, 4))) {
                    send(pmu, client, datagram);
                }
                assertReads(frames, 0, 2, 3);
                Streams.assertCounts(frames.counters().getFirst(), Map.of(Counters.Kind.RECEIVED, 4,
                        Counters.Kind.LATE, 1, Counters.Kind.LOST, 1, Counters.Kind.DAMAGED, 1));
            }
            awaitCommand(pmu, Device.STOP);
        }
    }

    @Test
    void readsUdpDataWithTcpCommands() throws IOException {
        InetSocketAddress port = freePort();
        try (DatagramSocket data = new DatagramSocket(ANY_PORT); Device device = new Device(pmu -> {
            pmu.greet(CONFIGURATION);
            send(data, port, ramp(0, 2));
            pmu.stall();
        }); PmuFrames frames = streams.open(meters, PATIENT, device.address() + "?udp=" + port.getPort())) {
            assertReads(frames, 0, 1);
        }
    }

    @Test
    void listensToADeviceThatSendsUnasked() throws IOException, InterruptedException {
        InetSocketAddress port = freePort();
        try (DatagramSocket pmu = new DatagramSocket(ANY_PORT);
             PmuFrames frames = streams.open(meters, PATIENT, "listen://127.0.0.1:" + port.getPort())) {
            for (int tries = 0; tries < 500 && frames.counters().getFirst().get(Counters.Kind.RECEIVED) == 0; tries++) {
                Thread.sleep(20);
                send(pmu, port, Wire.join(CONFIGURATION, ramp(4, 6)));
            }
            assertReads(frames, 4, 5);
        }
    }

    @Test
    void twoDevicesShareAPortAndAreToldApartByTheirIdCodes() throws IOException, InterruptedException {
        InetSocketAddress port = freePort();
        String listen = "listen://127.0.0.1:" + port.getPort();
        MeasurementsFile two = streams.meters("V,S/V", "V,T/V");
        try (DatagramSocket pmu = new DatagramSocket(ANY_PORT);
             PmuFrames frames = streams.open(two, PATIENT, listen + "/7", listen + "/8")) {
            while (frames.counters().stream().anyMatch(counters -> counters.get(Counters.Kind.RECEIVED) < 2)) {
                Thread.sleep(20);
                send(pmu, port, Wire.join(CONFIGURATION, Wire.data(4, 1000)));
                send(pmu, port, Wire.join(Wire.withId(8, voltages("T", "V")), Wire.withId(8, Wire.data(4, 2000))));
            }
            assertArrayEquals(new double[] {1, 2}, take(frames, 1).getFirst().values());
            assertThat(frames.health()).allMatch(source -> source.counts().get("dropped") == 0);
        }
        new DatagramSocket(port).close(); // it is free again
        assertThat(assertThrows(InputException.class, () -> streams.open(two, PATIENT, listen, listen + "/8")))
                .hasMessageContaining("each needs its own ID code");
    }

    @Test
    void aRecordingGivesTheFramesThatCameLive() throws IOException {
        Path file = streams.file();
        try (Device device = new Device(pmu -> pmu.greet(CONFIGURATION).send(ramp(0, 3)).stall())) {
            Survey.record((PmuSource.Live) Streams.source(device.address()), PATIENT, Duration.ofMillis(300), file);
        }
        assertArrayEquals(Wire.join(CONFIGURATION, ramp(0, 3)), Files.readAllBytes(file));
    }
}
