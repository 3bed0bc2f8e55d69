package org.openhif.benchmark;

import org.apache.commons.math3.stat.StatUtils;
import org.openhif.io.csv.FramesWriter;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Wall times of ./itools, as a user starts it. */
final class Commands {
    /** Enough for the monitor to learn and for the compiler to settle. */
    private static final int START_UP_FRAMES = 30 * Workload.RATE;
    private static final int FRAMES = 60 * Workload.RATE;
    /** Enough for the compiler to settle on an estimate. */
    private static final int START_UP_READINGS = 10_000_000;
    private static final int DIGITS = 8;

    private Commands() {
    }

    static Map<Figure, Double> example() throws IOException, InterruptedException {
        double seconds = median(3, "hif-analysis", "--case-file", "examples/ieee33.xiidm",
                "--measurements-file", "examples/meters.csv", "--frames-file", "examples/fault-bus20.csv");
        return Map.of(Figure.EXAMPLE, seconds);
    }

    static Map<Figure, Double> monitor(Workload workload) throws IOException, InterruptedException {
        return Map.of(Figure.COMMAND, frame(workload, START_UP_FRAMES, FRAMES, "hif-monitor"));
    }

    static Map<Figure, Double> voltages(Workload workload) throws IOException, InterruptedException {
        int frames = Math.max(1, START_UP_READINGS / workload.plan().size());
        return Map.of(Figure.ESTIMATE_COMMAND,
                frame(workload, frames, 2 * frames, "state-estimation", "--tables", "voltages"));
    }

    /** In ms. Start-up cancels in the difference between a recording and its own beginning. */
    private static double frame(Workload workload, int startUp, int frames, String... call)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("hif-benchmark");
        folder.toFile().deleteOnExit();
        Path network = temporary(folder, "network.xiidm");
        Path meters = temporary(folder, "meters.csv");
        Path recording = temporary(folder, "frames.csv");
        workload.network().write("XIIDM", null, network);
        MeasurementsFile.write(workload.plan(), meters);
        String[] command = Stream.concat(Stream.of(call), Stream.of("--case-file", network, "--measurements-file",
                meters, "--frames-file", recording, "--output-file", temporary(folder, "output.jsonl"),
                "--output-format", "JSONL")).map(String::valueOf).toArray(String[]::new);
        Supplier<Frame> stream = workload.frames();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(recording))) {
            FramesWriter rows = new FramesWriter(out, workload.plan());
            append(rows, stream, startUp);
            rows.flush();
            double beginning = median(1, command);
            append(rows, stream, frames);
            rows.flush();
            return 1e3 * (median(1, command) - beginning) / frames;
        }
    }

    private static Path temporary(Path folder, String name) {
        folder.resolve(name).toFile().deleteOnExit();
        return folder.resolve(name);
    }

    private static void append(FramesWriter rows, Supplier<Frame> stream, int count) {
        for (int n = 0; n < count; n++) {
            Frame frame = stream.get();
            rows.write(new Frame(frame.time(), Arrays.stream(frame.values()).map(Commands::asRecorded).toArray()));
        }
    }

    /** A recorder keeps fewer digits than a double has, and the time to parse them follows. */
    private static double asRecorded(double value) {
        double scale = Math.pow(10, DIGITS - Math.ceil(Math.log10(Math.abs(value))));
        return Double.isFinite(scale) ? Math.rint(value * scale) / scale : value;
    }

    /** In seconds. */
    private static double median(int runs, String... arguments) throws IOException, InterruptedException {
        itools(arguments[0], "--help"); // builds, where the sources have changed
        double[] seconds = new double[runs];
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            itools(arguments);
            seconds[run] = (System.nanoTime() - start) / 1e9;
        }
        return StatUtils.percentile(seconds, 50);
    }

    private static void itools(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(Workload.ROOT.resolve("itools").toString()));
        command.addAll(List.of(arguments));
        Process itools = new ProcessBuilder(command).directory(Workload.ROOT.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
        String remarks = new String(itools.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = itools.waitFor();
        if (status != 0) {
            throw new IOException(String.join(" ", command) + " ended with status " + status + ":\n" + remarks);
        }
    }
}
