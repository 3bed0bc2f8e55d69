package org.openhif.benchmark;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.powsybl.iidm.network.Network;
import org.openhif.api.HifSimulation;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Grid;
import org.openhif.grid.SupplyTree;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;
import org.openhif.monitoring.MonitorSettings;
import org.openhif.planning.Sensitivity;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A public feeder with the default meter plan, simulated under field conditions. After the monitor's warm-up it is
 * healthy for two of its fits, then an arc burns, and then it is healthy again.
 */
public enum RealFeeder {
    IEEE123("IEEE 123", "IEEETestCases/123Bus/IEEE123Master.dss"),
    CKT5("EPRI ckt5", "EPRITestCircuits/ckt5/Master_ckt5.dss"),
    IEEE8500("IEEE 8500", "IEEETestCases/8500-Node/Master.dss");

    static final String DECKS = "benchmark.decks";
    /** The run's length, and when the fault burns, in seconds. */
    static final int SECONDS = 40;
    static final int FAULT_START = 31;
    static final int FAULT_SECONDS = 4;
    /** The share of each frame's readings that is missing. */
    private static final double MISSING = 0.01;
    /** The fault's current in noise floors of one frame; the tests fire at about six. */
    private static final double FAULT_FLOORS = 10;
    private static final Path CACHE =
            Path.of(System.getProperty("benchmark.cache", Workload.ROOT + "/target/benchmark/frames"));

    private final String title;
    private final String master;

    RealFeeder(String title, String master) {
        this.title = title;
        this.master = master;
    }

    static Optional<RealFeeder> named(String name) {
        return Stream.of(values()).filter(feeder -> feeder.toString().equals(name)).findFirst();
    }

    /** The folder that the user has named; null if none. */
    static Path decks() {
        return System.getProperty(DECKS) == null ? null : Path.of(System.getProperty(DECKS));
    }

    String title() {
        return title;
    }

    /** @param decks is laid out as the examples of the OpenDSS distribution are */
    Path master(Path decks) {
        return decks.resolve(master);
    }

    /** Simulates the run, unless it was stored for the same deck, plan and scenario. */
    public Workload workload(Path decks) {
        Network network = Network.read(master(decks));
        MeterPlan plan = HifSimulation.defaultPlan(network);
        Scenario.Fault fault = fault(network, plan);
        Scenario scenario = Scenario.of(1, SECONDS, fault).withConditions(Conditions.FIELD);
        try {
            Path file = CACHE.resolve(this + "-" + key(decks, plan, scenario));
            if (!Files.exists(file)) {
                System.err.println("Simulating " + title + ". Later runs read its frames from " + CACHE + ".");
                SplittableRandom random = new SplittableRandom(scenario.seed());
                StoredFrames.write(file, HifSimulation.stream(network, plan, scenario).map(SimulatedFrame::frame)
                        .map(frame -> withGaps(frame, random)));
            }
            List<Frame> frames = new StoredFrames(file, plan.size());
            return new Workload(toString(), network, plan, () -> frames.iterator()::next, fault);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Halfway along the longest path from the source, on the phase that is seen best. */
    static Scenario.Fault fault(Network network, MeterPlan plan) {
        NetworkModel model = NetworkModel.of(network, plan);
        String bus = model.grid().buses().get(halfway(model.grid())).id();
        PreparedModel prepared = PreparedModel.of(model.grid(), model.meters());
        Sensitivity sensitivity = new Sensitivity(prepared);
        sensitivity.linearise(prepared.nominalFrame());
        double[] floors = sensitivity.tolerantFloors();
        List<Place> places = sensitivity.places();
        int place = IntStream.range(0, floors.length).filter(k -> places.get(k).element().equals(bus)).boxed()
                .min(Comparator.comparingDouble(k -> floors[k])).orElseThrow();
        double current = FAULT_FLOORS * Math.max(floors[place], MonitorSettings.DEFAULT.minimumCurrent());
        return new Scenario.Fault(bus, places.get(place).phase(), FAULT_START, FAULT_SECONDS,
                Math.ceil(10 * current) / 10);
    }

    private static int halfway(Grid grid) {
        SupplyTree tree = new SupplyTree(grid);
        int[] depth = new int[grid.buses().size()];
        tree.buses().filter(bus -> tree.feeder(bus) != SupplyTree.NONE)
                .forEach(bus -> depth[bus] = depth[tree.parent(bus)] + 1);
        int end = tree.buses().boxed().max(Comparator.comparingInt(bus -> depth[bus])).orElseThrow();
        return IntStream.iterate(end, tree::parent).skip(depth[end] / 2)
                .filter(bus -> grid.buses().get(bus).physical()).findFirst().orElseThrow();
    }

    private static Frame withGaps(Frame frame, SplittableRandom random) {
        return frame.withValues(Arrays.stream(frame.values())
                .map(value -> random.nextDouble() < MISSING ? Double.NaN : value).toArray());
    }

    private String key(Path decks, MeterPlan plan, Scenario scenario) throws IOException {
        Hasher key = Hashing.sha256().newHasher().putUnencodedChars(scenario.toString()).putDouble(MISSING);
        plan.measurements().forEach(meter -> key.putUnencodedChars(meter.id()).putDouble(meter.sigma(1)));
        try (Stream<Path> files = Files.list(master(decks).getParent())) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                key.putBytes(Files.readAllBytes(file));
            }
        }
        return key.hash().toString().substring(0, 16);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
