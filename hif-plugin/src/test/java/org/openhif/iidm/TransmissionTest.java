package org.openhif.iidm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.openhif.api.HifAnalysis;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.model.Area;
import org.openhif.model.BadData;
import org.openhif.model.BusVoltage;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Phase;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.TerminalFlow;

/** Balanced estimates of random meshed grids, whose lines range from a few metres to a hundred kilometres. */
class TransmissionTest {

    /** The same per-unit data on any base. Each bus has a load, so there are two states for each but one. */
    private record Mesh(long seed, int buses) {
        Network network(double kilovolts) {
            Sketch sketch = new Sketch();
            SplittableRandom random = new SplittableRandom(seed);
            IntStream.range(0, buses).forEach(bus -> sketch.buses(kilovolts, "b" + bus)
                    .load("d" + bus, "b" + bus, random.nextDouble(5, 20), random.nextDouble(-2, 6)));
            for (int k = 1; k < 2 * buses; k++) {
                int to = k < buses ? k : random.nextInt(1, buses);
                double x = Math.pow(10, random.nextDouble(-4, -0.5)) * kilovolts * kilovolts / 100
                        / Math.max(10, buses);
                sketch.line("l" + k, "b" + random.nextInt(Math.max(0, to - 5), to), "b" + to,
                        x * random.nextDouble(0.1, 0.3), x);
            }
            sketch.source("g", "b0");
            return sketch.network;
        }

        /** V, P and Q of each bus and P and Q at both ends of each line, with noise; each is kept by a chance. */
        List<Measurement> readings(double kilovolts, double kept) {
            Network network = network(kilovolts);
            Scan scan = new Scan();
            network.getBusBreakerView().getBuses().forEach(bus -> power(scan, bus.getId())
                    .add(MeasurementType.V, bus.getId(), MeasuredPhase.ALL, 0, 0.004 * kilovolts));
            network.getLines().forEach(line -> power(power(scan, line.getId() + "/1"), line.getId() + "/2"));
            SplittableRandom random = new SplittableRandom(seed + 1);
            return scan.solvedOn(network).plan().measurements().stream()
                    .map(meter -> meter.withValue(random.nextGaussian(meter.value(), meter.stdDev())))
                    .filter(meter -> random.nextDouble() < kept).collect(Collectors.toCollection(ArrayList::new));
        }

        private static Scan power(Scan scan, String place) {
            return scan.add(MeasurementType.P, place, MeasuredPhase.ALL, 0, 0.2)
                    .add(MeasurementType.Q, place, MeasuredPhase.ALL, 0, 0.2);
        }

        StateEstimate estimate(double kilovolts, List<Measurement> readings) {
            return StateEstimation.run(network(kilovolts), Readings.of(new MeterPlan(readings))).last();
        }
    }

    @Provide
    Arbitrary<Mesh> meshes() {
        return Combinators.combine(Arbitraries.longs().between(0, 1_000_000), Arbitraries.integers().between(3, 15))
                .as(Mesh::new);
    }

    @Provide
    Arbitrary<Double> bases() {
        return Arbitraries.of(0.4, 1.0, 20.0, 400.0);
    }

    @Property(tries = 20, seed = "1", shrinking = ShrinkingMode.OFF)
    void theDegreesOfFreedomAreTheReadingsLessTheStates(@ForAll("meshes") Mesh mesh, @ForAll("bases") double base) {
        List<Measurement> readings = mesh.readings(base, 1);
        Random random = new Random(mesh.seed());
        readings.removeIf(meter -> meter.side() > 0 && random.nextBoolean());
        StateEstimate estimate = mesh.estimate(base, readings);
        assertEquals(readings.size() - (2 * mesh.buses() - 1), estimate.initialTest().degreesOfFreedom());
    }

    @Property(tries = 20, seed = "2", shrinking = ShrinkingMode.OFF)
    void aChangeOfBaseChangesNothing(@ForAll("meshes") Mesh mesh, @ForAll("bases") double base,
                                     @ForAll @DoubleRange(min = 0.25, max = 1) double kept) {
        List<StateEstimate> both = DoubleStream.of(110, base).mapToObj(kilovolts -> {
            List<Measurement> readings = mesh.readings(kilovolts, kept);
            Measurement bad = readings.getLast();
            readings.set(readings.size() - 1, bad.withValue(bad.value() + 30 * bad.stdDev()));
            return mesh.estimate(kilovolts, readings);
        }).toList();
        StateEstimate one = both.getFirst();
        StateEstimate other = both.getLast();
        assertEquals(one.message(), other.message());
        assertEquals(one.observability(), other.observability());
        assertEquals(one.finalTest().objective(), other.finalTest().objective(), 1e-3);
        for (int k = 0; k < one.buses().size(); k++) {
            assertEquals(one.buses().get(k).v() / 110, other.buses().get(k).v() / base, 1e-6);
            assertEquals(one.buses().get(k).angle(), other.buses().get(k).angle(), 1e-4);
        }
    }

    @Property(tries = 20, seed = "3", shrinking = ShrinkingMode.OFF)
    void aWeakCornerNeverCostsTheRest(@ForAll("meshes") Mesh mesh) {
        StateEstimate estimate = mesh.estimate(110, mesh.readings(110, 0.25));
        assertNotEquals(Status.NOT_CONVERGED, estimate.status());
        Solved truth = Solved.of(mesh.network(110));
        estimate.buses().forEach(bus -> assertEquals(truth.read(MeasurementType.V, bus.id(), 0, MeasuredPhase.ALL),
                bus.v(), 5 * bus.vStdDev(), bus.id()));
    }

    @Property(tries = 30, seed = "4", shrinking = ShrinkingMode.OFF)
    void noFiniteInputThrowsAnythingButAnInputException(@ForAll("meshes") Mesh mesh) {
        SplittableRandom random = new SplittableRandom(mesh.seed());
        double[] sizes = {0, Double.MIN_VALUE, 1e-194, 1e-30, 1e-9, 1, 1e9, 1e30, 1e194, Double.MAX_VALUE};
        DoubleSupplier wild = () -> sizes[random.nextInt(sizes.length)] * (random.nextInt(5) == 0 ? -1 : 1);
        Network network = mesh.network(110);
        List<Measurement> readings = mesh.readings(110, random.nextDouble(0.2, 1));
        try {
            for (int count = random.nextInt(1, 6); count > 0; count--) {
                int k = random.nextInt(readings.size());
                Measurement old = readings.get(k);
                Line line = network.getLine("l" + random.nextInt(1, mesh.buses()));
                switch (random.nextInt(8)) {
                    case 0 -> line.setR(wild.getAsDouble()).setX(wild.getAsDouble());
                    case 1 -> line.setB1(wild.getAsDouble());
                    case 2 -> network.getLoad("d1").setP0(wild.getAsDouble());
                    case 3 -> readings.set(k, old.withValue(wild.getAsDouble()));
                    default -> readings.set(k, new Measurement(old.id(), old.element(), old.side(),
                            MeasuredPhase.values()[random.nextInt(MeasuredPhase.values().length)],
                            MeasurementType.values()[random.nextInt(MeasurementType.values().length)],
                            Math.abs(wild.getAsDouble()), random.nextInt(4) == 0 ? Math.abs(wild.getAsDouble()) : 0,
                            random.nextBoolean() ? old.value() : wild.getAsDouble(), Origin.METER));
                }
            }
            StateEstimate estimate = StateEstimation.run(network, Readings.of(new MeterPlan(readings))).last();
            assertTrue(estimate.buses().stream().allMatch(bus -> Double.isFinite(bus.v() + bus.angle())));
            assertTrue(estimate.status() != Status.OK || Double.isFinite(estimate.finalTest().objective()));
            HifAnalysis.run(network, Readings.of(new MeterPlan(readings)));
        } catch (InputException e) {
            assertFalse(e.getMessage().isBlank());
        }
    }

    @Test
    void sixtyErrorsAreRemoved() {
        Mesh mesh = new Mesh(5, 100);
        List<Measurement> readings = mesh.readings(110, 1);
        Set<String> planted = new HashSet<>();
        for (int k = readings.size() - 1; planted.size() < 60; k -= 17) {
            Measurement bad = readings.get(k);
            readings.set(k, bad.withValue(bad.value() + 30 * bad.stdDev()));
            planted.add(bad.id());
        }
        StateEstimate estimate = mesh.estimate(110, readings);
        assertEquals(planted, estimate.badData().stream().filter(BadData::removed)
                .map(error -> error.suspects().getFirst().id()).collect(Collectors.toSet()));
        assertEquals(Status.OK, estimate.status(), estimate.message());
    }

    @Test
    void anEstimateThatFailsItsTestSaysSoFirst() {
        Scan scan = Scan.ofFeeder().without("A-B/1").reading("P:LB:A", 0.36);
        StateEstimate estimate = Estimates.estimate(Sketch.feeder().network, scan);
        assertEquals(Status.INCONSISTENT, estimate.status());
        assertTrue(estimate.message().startsWith("The estimate fails its test"), estimate.message());
    }

    @Test
    void eachAreaIsEstimatedAgainstItsOwnReference() {
        Sketch sketch = Sketch.feeder().buses(10, "C");
        sketch.line("B-C", "B", "C", 1, 2);
        sketch.load("LC", "C", 0.6, 0.1);
        Scan scan = new Scan().volts("S", 0, 10).power("S-A/1", 0, 0).volts("C", 0, 10).power("LC", 0, 0)
                .solvedOn(sketch.network);
        Solved truth = Solved.of(sketch.network);
        sketch.network.getLoads().forEach(load -> load.setP0(0.2));
        StateEstimate estimate = Estimates.estimate(sketch.network, scan);

        assertEquals(List.of(new Area("B", List.of("B", "C"))), estimate.observability().areas());
        assertEquals(List.of(), estimate.observability().unobservable());
        assertTrue(estimate.message().contains("Angles are against S and B."), estimate.message());
        Complex expected = truth.voltage("C", Phase.A).divide(truth.voltage("B", Phase.A));
        BusVoltage far = Estimates.voltage(estimate, "C", Phase.A);
        assertEquals(truth.voltage("B", Phase.A).abs() / 1e3, Estimates.voltage(estimate, "B", Phase.A).v(), 1e-3);
        assertEquals(Math.toDegrees(expected.getArgument()), far.angle(), 1e-3);
        // The angle across a line is (x P - r Q) / V^2, and P and Q are each known to 2 kW.
        assertEquals(Math.toDegrees(Math.hypot(2, 1) * 2e3 / Math.pow(1e3 * far.v(), 2)), far.angleStdDev(), 5e-4);
        assertEquals(List.of("B-C", "G", "LC", "S-A"),
                estimate.flows().stream().map(TerminalFlow::element).distinct().sorted().toList());
    }
}
