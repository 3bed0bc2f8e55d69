package org.openhif.io.csv;

import com.sun.management.ThreadMXBean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;

class LimitsTest {
    private static final MeterPlan PLAN = plan(1);

    private static MeterPlan plan(int size) {
        return new MeterPlan(IntStream.range(0, size)
                .mapToObj(i -> new Measurement("m" + i, "B1", 0, MeasuredPhase.A, MeasurementType.V, 1, 0)).toList());
    }

    /** Reads frames files, and prints why each is refused. */
    public static void main(String[] files) {
        for (String file : files) {
            try (FrameSource frames = FramesFile.open(Path.of(file), PLAN, warning -> { })) {
                System.out.println(frames.toList().size() + " frames");
            } catch (InputException e) {
                System.out.println(String.valueOf(e.getMessage()).substring(file.length()));
            }
        }
    }

    private static String packed(Path folder, String start, String repeated, int thousands) throws IOException {
        Path file = Files.createTempFile(folder, "", ".gz");
        byte[] block = repeated.repeat(1000).getBytes(StandardCharsets.UTF_8);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(start.getBytes(StandardCharsets.UTF_8));
            for (int i = 0; i < thousands; i++) {
                out.write(block);
            }
        }
        return file.toString();
    }

    @Test
    void refusesWhatIsPastALimitUnderASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"), getClass().getName(),
                packed(folder, "time,m0\n0,\"", "1111", 10_000), packed(folder, "time,m0", ",x", 2001),
                packed(folder, "time,m0\n0,", "1", 11), packed(folder, "", "title\n", 1)).start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), err);
        assertLinesMatch(List.of(", row 2: the row is longer than the limit of 32 MiB; is a quote left open?",
                ", row 1: more columns than the limit of 2000000",
                ", row 2, column 'm0': the cell is longer than the limit of 10000 bytes",
                ", row 1: no column 'time'.*"), out.lines().toList());
    }

    /** Writes frames and reads them back; gives the bytes that reading allocated. */
    private static double allocated(Path file, int meters, int count) throws IOException {
        MeterPlan plan = plan(meters);
        double[] values = new Random(1).doubles(meters).toArray();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            FramesWriter writer = new FramesWriter(out, plan);
            IntStream.range(0, count).forEach(time -> writer.write(new Frame(time, values)));
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        try (FrameSource frames = FramesFile.open(file, plan, warning -> { })) {
            for (int time = 0; time < count; time++) {
                assertArrayEquals(values, Objects.requireNonNull(frames.next()).values());
            }
        }
        return (double) (threads.getCurrentThreadAllocatedBytes() - before);
    }

    /** The wider rows also outgrow the reader's first buffer. */
    @Test
    void memoryGrowsLinearlyWithMetersAndFrames(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("frames.csv");
        double longer = allocated(file, 2000, 200);
        double wider = allocated(file, 20_000, 20);
        double usual = allocated(file, 2000, 20);
        assertTrue(longer < 12 * usual && wider < 12 * usual, longer / usual + " and " + wider / usual + " times");
    }
}
