package org.openhif.iidm;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.model.BadData;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/**
 * Noisy readings of Open Load Flow's solution of a transmission grid, with planted errors. It prints its figures.
 * {@code -Dgrids=A.mat,B.mat} names other grids than IEEE 118, and {@code -Dframes} the frames of each experiment.
 */
class NoisyGridsTest {
    private static final String IEEE_118 = "IEEE 118";
    private static final int FRAMES = Integer.getInteger("frames", 10);

    static Stream<String> grids() {
        return Stream.of(System.getProperty("grids", IEEE_118).split(","));
    }

    @ParameterizedTest
    @MethodSource("grids")
    void healthyFramesPass(String grid) {
        Network network = solved(read(grid));
        int failed = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            StateEstimate estimate = estimate(network, readings(network, new SplittableRandom(frame)));
            failed += estimate.status() == Status.OK && estimate.badData().isEmpty() ? 0 : 1;
        }
        System.out.printf("%s: %d of %d healthy frames are in doubt%n", grid, failed, FRAMES);
        assertTrue(failed <= FRAMES / 20);
    }

    @ParameterizedTest
    @MethodSource("grids")
    void twoPercentOfGrossErrorsAreRemoved(String grid) {
        Network network = solved(read(grid));
        int planted = 0;
        int found = 0;
        int sound = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            SplittableRandom random = new SplittableRandom(frame);
            List<Measurement> readings = readings(network, random);
            Set<String> bad = new HashSet<>();
            readings.replaceAll(meter -> random.nextDouble() < 0.02 && bad.add(meter.id()) ? meter.withValue(
                    meter.value() + meter.stdDev() * random.nextDouble(20, 50) * (random.nextBoolean() ? 1 : -1))
                    : meter);
            List<String> removed = removed(estimate(network, readings));
            int hits = (int) removed.stream().filter(bad::contains).count();
            planted += bad.size();
            found += hits;
            sound += removed.size() - hits;
        }
        System.out.printf("%s: %d of %d errors are removed, and %d sound readings%n", grid, found, planted, sound);
        assertTrue(found >= 0.93 * planted && sound <= 0.03 * planted);
    }

    @ParameterizedTest
    @MethodSource("grids")
    void framesWithARedundancyOfUnderTwoConverge(String grid) {
        Network network = solved(read(grid));
        long buses = network.getBusBreakerView().getBusStream().count();
        long estimated = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            SplittableRandom random = new SplittableRandom(frame);
            List<Measurement> readings = readings(network, random);
            double kept = 1.8 * (2 * buses - 1) / readings.size();
            readings.removeIf(meter -> random.nextDouble() > kept);
            StateEstimate estimate = estimate(network, readings);
            assertNotEquals(Status.NOT_CONVERGED, estimate.status(), estimate.message());
            estimate.buses().forEach(bus -> assertEquals(network.getBusBreakerView().getBus(bus.id()).getV(), bus.v(),
                    6 * bus.vStdDev(), bus.id()));
            estimated += estimate.buses().size();
        }
        System.out.printf("%s: %d thin frames converge, with %d of %d voltages%n", grid, FRAMES, estimated,
                FRAMES * buses);
    }

    /** Every other frame has a line open in the field, and the rest in the file. */
    @ParameterizedTest
    @MethodSource("grids")
    void aWrongStatusIsCorrected(String grid) {
        Network closed = solved(read(grid));
        List<String> loaded = closed.getLineStream().filter(line -> Math.abs(line.getTerminal1().getP()) > 10
                && Math.abs(line.getTerminal1().getP()) < 100).map(Branch::getId).toList();
        int right = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            SplittableRandom random = new SplittableRandom(frame);
            String line = loaded.get(random.nextInt(loaded.size()));
            Network open = read(grid);
            open.getLine(line).getTerminals().forEach(Terminal::disconnect);
            StateEstimate estimate = frame % 2 == 0 ? estimate(open, readings(closed, random))
                    : estimate(closed, readings(solved(open), random));
            right += removed(estimate).isEmpty() && estimate.statusErrors().size() == 1
                    && estimate.statusErrors().getFirst().element().equals(line) ? 1 : 0;
        }
        System.out.printf("%s: %d of %d wrong statuses are corrected%n", grid, right, FRAMES);
        assertTrue(right >= 0.8 * FRAMES);
    }

    private static Network read(String grid) {
        return grid.equals(IEEE_118) ? IeeeCdfNetworkFactory.create118() : Network.read(Path.of(grid));
    }

    private static Network solved(Network network) {
        OpenLoadFlowTest.solve(network);
        return network;
    }

    /** V of each bus to 0.4 %; P and Q to 1 MW and Mvar, of each bus with an injection and at side 1 of each branch. */
    private static List<Measurement> readings(Network network, SplittableRandom random) {
        List<Measurement> exact = new ArrayList<>();
        for (Bus bus : network.getBusBreakerView().getBuses()) {
            exact.add(meter(MeasurementType.V, bus.getId(), 0, bus.getV(),
                    0.004 * bus.getVoltageLevel().getNominalV()));
            if (bus.getLoadStream().count() + bus.getGeneratorStream().count() > 0) {
                addPower(exact, bus.getId(), 0, -1, bus.getConnectedTerminalStream()
                        .filter(terminal -> terminal.getConnectable() instanceof Branch).toList());
            }
        }
        network.getBranches().forEach(branch -> addPower(exact, branch.getId(), 1, 1, List.of(branch.getTerminal1())));
        exact.replaceAll(meter -> meter.withValue(random.nextGaussian(meter.value(), meter.stdDev())));
        return exact;
    }

    private static void addPower(List<Measurement> meters, String element, int side, int sign,
                                 List<? extends Terminal> terminals) {
        meters.add(meter(MeasurementType.P, element, side, sign * terminals.stream().mapToDouble(Terminal::getP).sum(),
                1));
        meters.add(meter(MeasurementType.Q, element, side, sign * terminals.stream().mapToDouble(Terminal::getQ).sum(),
                1));
    }

    /** The load flow leaves NaN where all is dead. */
    private static Measurement meter(MeasurementType type, String element, int side, double value, double deviation) {
        return new Measurement(type + ":" + element, element, side, MeasuredPhase.ALL, type, deviation, 0)
                .withValue(Double.isNaN(value) ? 0 : value);
    }

    private static StateEstimate estimate(Network network, List<Measurement> readings) {
        return StateEstimation.run(network, Readings.of(new MeterPlan(readings))).last();
    }

    private static List<String> removed(StateEstimate estimate) {
        return estimate.badData().stream().filter(BadData::removed).map(error -> error.suspects().getFirst().id())
                .toList();
    }
}
