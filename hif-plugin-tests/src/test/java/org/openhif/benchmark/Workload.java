package org.openhif.benchmark;

import com.powsybl.iidm.network.Network;
import org.openhif.estimation.PreparedModel;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.csv.FramesFile;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What a benchmark works on.
 *
 * @param name    as {@link #of} takes it
 * @param streams each is endless, except on a {@link RealFeeder}
 * @param fault   null if none is planted
 */
public record Workload(String name, Network network, MeterPlan plan, Supplier<Supplier<Frame>> streams,
                       Scenario.Fault fault) {
    /** Frames a second. */
    static final int RATE = 60;
    /** The checkout. Maven runs tests one folder below it. */
    static final Path ROOT = Path.of(System.getProperty("benchmark.root", ".."));

    /** A number stands for so many copies of the example's feeder, and anything but a real feeder for a path. */
    static Workload of(String name) {
        return name.matches("\\d+") ? copies(Integer.parseInt(name)) : RealFeeder.named(name)
                .map(feeder -> feeder.workload(RealFeeder.decks())).orElseGet(() -> read(Path.of(name)));
    }

    /** The head of its column. */
    static String title(String name) {
        return name.matches("\\d+") ? "Synthetic x " + name
                : RealFeeder.named(name).map(RealFeeder::title).orElse(Path.of(name).getFileName().toString());
    }

    public static Workload copies(int count) {
        Feeder feeder = Feeder.of(Network.read(ROOT.resolve("examples/ieee33.xiidm"))).copies(count);
        List<Measurement> plan = new ArrayList<>();
        new HealthyFrames(feeder, 0, plan::add);
        return new Workload(String.valueOf(count), feeder.network(), new MeterPlan(plan),
                () -> new HealthyFrames(feeder, 1, measurement -> { }), null);
    }

    private static Workload read(Path path) {
        return Files.isRegularFile(path) ? BalancedCase.workload(path) : readFolder(path);
    }

    private static Workload readFolder(Path folder) {
        MeasurementsFile meters = MeasurementsFile.read(folder.resolve("meters.csv"));
        List<Frame> frames;
        try (FrameSource source = FramesFile.open(folder.resolve("frames.csv"), meters, System.err::println)) {
            frames = source.toList();
        }
        if (frames.size() < 2) {
            throw new InputException(folder.resolve("frames.csv") + ": a benchmark needs at least two frames");
        }
        return new Workload(folder.toString(), Network.read(folder.resolve("network.xiidm")), meters.plan(),
                () -> toAndFro(frames), null);
    }

    /** Plays a recording forwards and backwards in turn, so that its loads never jump. */
    static Supplier<Frame> toAndFro(List<Frame> frames) {
        int last = frames.size() - 1;
        return LongStream.iterate(0, n -> n + 1).mapToObj(n -> new Frame((double) n / RATE,
                frames.get(last - Math.abs(last - (int) (n % (2 * last)))).values())).iterator()::next;
    }

    public Supplier<Frame> frames() {
        return streams.get();
    }

    static List<Frame> take(Supplier<Frame> frames, int count) {
        return Stream.generate(frames).limit(count).toList();
    }

    public PreparedModel prepare() {
        NetworkModel model = NetworkModel.of(network, plan);
        return PreparedModel.of(model.grid(), model.meters());
    }

    int buses() {
        return (int) network.getBusView().getBusStream().count();
    }
}
