package org.openhif.io.c37118;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

@Timeout(30)
class FrameServerTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

    private Streams streams;

    @BeforeEach
    void start(@TempDir Path folder) {
        streams = new Streams(folder);
    }

    private MeasurementsFile meters(String rows) {
        return MeasurementsFile.read(streams.file(("id,element,side,phase,type,std_dev,unit,reversed\n" + rows)
                .getBytes(StandardCharsets.UTF_8)));
    }

    private void assertComesBack(MeasurementsFile meters, double... values) throws InterruptedException {
        try (FrameServer server = FrameServer.open(ANY_PORT, meters, 30, 60);
             PmuFrames frames = streams.open(meters, Timing.DEFAULT, "tcp://127.0.0.1:" + server.port())) {
            server.awaitClient();
            server.send(new Frame(1.0 / 30, values), Wire.START);
            Frame frame = Objects.requireNonNull(frames.next());
            assertEquals(Wire.START + 1.0 / 30, frame.time(), 1e-6);
            assertArrayEquals(values, frame.values(), 1e-4);
        }
    }

    @Test
    void everyKindOfMeterComesBack() throws InterruptedException {
        assertComesBack(meters("""
                a,B1,,A,VA,1
                b,B1,,A,V,1,V
                c,B1,,,V,1
                d,B1,,,VA,1
                e,L1,2,C,I,1
                f,L1,2,C,IA,1,rad,yes
                g,L1,2,C,P,1,kW,yes
                h,L1,2,C,P,1
                i,B1,,AB,V,1
                j,L1,1,B,IA,1
                k,1,,,Q,1
                l,B1,,N,V,1
                m,B1,,N,VA,1
                n,L1,1,N,I,1
                o,L1,2,I0,I,1,kA
                """), -179.5, 7.2, 12.5, 3, 150, 40, -1.25, NaN, 12.4, -120, 0.5, 0.03, 77, 1.5, 4.5);
    }

    @Test
    void eitherHalfOfAPhasorMayBeMissing() throws InterruptedException {
        MeasurementsFile meters = meters("a,B1,,A,V,1\nb,B1,,A,VA,1\n");
        assertComesBack(meters, 7.2, NaN);
        assertComesBack(meters, NaN, 30);
    }

    @Test
    void longNamesOfManyStationsGoInPartsOfCfg3() throws InterruptedException {
        assertComesBack(meters(IntStream.range(0, 2000)
                .mapToObj(i -> i + ",Werk S\u00fcd/Schaltfeld " + i + ",,A,P,1\n")
                .collect(Collectors.joining())), IntStream.range(0, 2000).asDoubleStream().toArray());
    }

    @Test
    void aPositiveSequenceVoltageIsSentPhaseToEarth() {
        ServedPlan plan = new ServedPlan(meters("a,B1,,,V,1\nb,B1,,,VA,1\n"), 50, 50);
        assertArrayEquals(Wire.join(Wire.words(0), Wire.floats(20_000 / Math.sqrt(3), Math.PI / 2), Wire.words(0, 0)),
                plan.data(new Frame(0, new double[] {20, 90}), 0).body());
    }

    @Test
    void refusesWhatTheProtocolCannotCarry() {
        MeasurementsFile many = meters(IntStream.range(0, 7000).mapToObj(i -> i + ",B" + i + ",,A,P,1\n")
                .collect(Collectors.joining()));
        assertTrue(assertThrows(InputException.class, () -> new ServedPlan(many, 50, 50)).getMessage()
                .endsWith("7000 meters need 70000 bytes, and a PMU data frame holds 65519"));
        assertTrue(assertThrows(InputException.class, () -> new ServedPlan(many, 12.5, 50)).getMessage()
                .endsWith("not 12.5 frames a second"));
    }

    @Test
    void refusesAPortThatIsTaken() {
        MeasurementsFile meters = meters("a,B1,,A,V,1\n");
        try (FrameServer first = FrameServer.open(ANY_PORT, meters, 50, 50)) {
            InetSocketAddress taken = new InetSocketAddress("127.0.0.1", first.port());
            assertTrue(assertThrows(InputException.class, () -> FrameServer.open(taken, meters, 50, 50)).getMessage()
                    .startsWith("Cannot serve on 127.0.0.1:" + first.port()));
        }
    }
}
