package org.openhif.io.c37118;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Frames that other people's devices and programs made. The expected values are those published with the files. */
class PublicStreamsTest {
    private static final Path DATA = Path.of("../../shared/data/c37118");
    private static final Path STREAM = DATA.resolve("stream.bin");

    private Streams streams;

    @BeforeEach
    void needTheFiles(@TempDir Path folder) {
        assumeTrue(Files.isDirectory(DATA), "skipped: there is no " + DATA);
        streams = new Streams(folder);
    }

    private static byte[] example(String name) throws IOException {
        return Wire.hex(Files.readAllLines(DATA.resolve("example-frames.txt")).stream()
                .filter(line -> line.startsWith(name + " ")).findFirst().orElseThrow().substring(name.length()));
    }

    @Test
    void replaysAConcentratorWithAGap() {
        MeasurementsFile meters = streams.meters("V,PMU1/VA", "VA,PMU1/VA", "V,61/vb", "VA,pmu1 / VC",
                "V,PMU4/PMU4-PHS 14", "VA,PMU4/PMU4-PHS 14", "P,PMU2/AnalogChannel 8");
        try (PmuFrames source = streams.open(meters, Timing.DEFAULT, STREAM)) {
            List<Frame> frames = source.toList();
            assertEquals(1342, frames.size());
            assertArrayEquals(new double[] {0.100061607, Math.toDegrees(-1.570317), 0.099960777,
                Math.toDegrees(0.524142), 0, Double.NaN, 0}, frames.getFirst().values(), 1e-4);
            List<Frame> marks = IntStream.of(0, 793, 794, 1341).mapToObj(frames::get).toList();
            assertArrayEquals(new double[] {1217607002.14, 1217607018, 1217607021.56, 1217607032.5},
                    marks.stream().mapToDouble(Frame::time).toArray(), 1e-6);
            assertArrayEquals(new double[] {0.100061607, 0.100074532, 0.100063446, 0.100071739},
                    Streams.column(marks, 0), 1e-9);
            Streams.assertCounts(source.counters().getFirst(),
                    Map.of(Counters.Kind.RECEIVED, 1342, Counters.Kind.LOST, 177));
        }
    }

    @Test
    void listsTheConcentratorsChannels() {
        List<Survey.Listing> listings = Survey.of(List.of(Streams.source(STREAM + "#60")), Timing.DEFAULT);
        assertEquals(Map.of(61, 3L, 62, 22L, 63, 18L, 64, 14L), listings.stream()
                .collect(Collectors.groupingBy(listing -> listing.station().id(), Collectors.counting())));
        assertEquals("PMU1/VA", listings.getFirst().name());
        assertEquals(50, listings.getFirst().configuration().rate());
        assertEquals(50, listings.getFirst().station().frequency());
    }

    @Test
    void scalesIntegerRectangularPhasors() throws IOException {
        Path file = streams.file(example("header"), example("cfg2_one_pmu"), example("command_start"),
                example("data_one_pmu"));
        Frame frame = streams.replay(streams.meters("V,Station A/VA", "VA,Station A/VB", "I,7734/I1",
                "P,Station A/ANALOG3,kW"), file).getFirst();
        assertEquals(1149580800.016817, frame.time(), 1e-6);
        assertArrayEquals(new double[] {133.98738, Math.toDegrees(Math.atan2(-12676, -7318)), 499.874, 10},
                frame.values(), 1e-4);
    }

    @Test
    void tellsTwinStationsApart() throws IOException {
        Path file = streams.file(example("cfg2_two_pmus"), example("data_two_pmus"));
        List<String> names = Survey.of(List.of(Streams.source(file)), Timing.DEFAULT).stream()
                .map(Survey.Listing::name).toList();
        assertEquals(List.of("Station A#1/VA", "Station A#2/VA"), List.of(names.get(0), names.get(7)));
        assertEquals(133.98738, streams.replay(streams.meters("V,Station A#2/VA"), file).getFirst().values()[0], 1e-5);
        String message = assertThrows(InputException.class,
                () -> streams.replay(streams.meters("V,Station A/VA"), file)).getMessage();
        assertTrue(message.contains("row 2: the channel 'Station A/VA' is the name of several channels"), message);
    }

    @Test
    void encodesACommandAsOthersDo() throws IOException {
        assertArrayEquals(example("command_start"), new Message(Message.Type.COMMAND, 7734, 1149591600, 0x0f, 770000,
                Message.command(7734, Message.Request.START).body()).encode());
    }
}
