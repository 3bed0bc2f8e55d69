package org.openhif.iidm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.V;

import com.powsybl.iidm.network.Network;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.BusVoltage;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

/** Readings that have two solutions or a flat direction, on feeders whose loads are not those of the network file. */
class ThinMetersTest {
    /** What is read beyond the head of the feeder. */
    enum Thin {
        LINE_CURRENTS, LOAD_CURRENTS, ACTIVE_POWERS, VOLTAGES, ACTIVE_POWERS_AND_VOLTAGES, ACTIVE_POWERS_AND_CURRENTS,
        RESIDUAL_MAGNITUDES
    }

    @Provide
    Arbitrary<RandomFeeder> feeders() {
        return Combinators.combine(Arbitraries.longs().between(0, 1_000_000), Arbitraries.integers().between(3, 12),
                Arbitraries.of(0, 0, 0, 2), Arbitraries.of(false)).as(RandomFeeder::new);
    }

    @Property(tries = 35, seed = "1")
    void everyFrameConvergesNearTheTruth(@ForAll("feeders") RandomFeeder feeder, @ForAll Thin thin) {
        Network truth = truth(feeder);
        StateEstimate estimate = estimate(feeder, noisy(feeder, truth, thin));
        assertSound(Solved.of(truth), estimate);
    }

    /** It converges, blames no reading, keeps every bus that it had, and stays within its deviations of the truth. */
    @Property(tries = 5, seed = "2")
    void oneMoreSoundMeterMakesNothingWorse(@ForAll("feeders") RandomFeeder feeder) {
        Network truth = truth(feeder);
        Solved solved = Solved.of(truth);
        List<Measurement> meters = noisy(feeder, truth, Thin.values());
        int head = head().plan().size();
        Collections.shuffle(meters.subList(head, meters.size()), new Random(feeder.seed()));
        StateEstimate before = estimate(feeder, meters.subList(0, head));
        for (int count = head + 1; count <= meters.size(); count += 1 + count / 15) {
            StateEstimate after = estimate(feeder, meters.subList(0, count));
            assertSound(solved, after);
            before.buses().forEach(bus -> Estimates.voltage(after, bus.id(), bus.phase()));
            before = after;
        }
    }

    private static void assertSound(Solved truth, StateEstimate estimate) {
        assertNotEquals(Status.NOT_CONVERGED, estimate.status(), estimate.message());
        assertFalse(estimate.message().contains("left out"), estimate.message());
        assertTrue(estimate.badData().isEmpty(), estimate.message());
        assertFalse(estimate.finalTest().exceeded(), estimate.message());
        for (BusVoltage bus : estimate.buses()) {
            assertEquals(truth.voltage(bus.id(), bus.phase()).abs() / 1e3, bus.v(), 6 * bus.vStdDev(), bus.id());
        }
    }

    private static StateEstimate estimate(RandomFeeder feeder, List<Measurement> meters) {
        MeterPlan plan = new MeterPlan(meters);
        return new StateEstimator(Estimates.prepare(feeder.network("b", new Random(0)), plan),
                new EstimatorSettings(30, 1e-6, true, 0), BadDataSearch::new).estimate(plan.frame());
    }

    private static Network truth(RandomFeeder feeder) {
        Network network = feeder.network("b", new Random(0));
        Random random = new Random(feeder.seed());
        network.getLoads().forEach(load -> load.setP0(load.getP0() * random.nextDouble(0.4, 1.4))
                .setQ0(load.getQ0() * random.nextDouble(-0.3, 1.4)));
        return network;
    }

    private static Scan head() {
        return new Scan().volts("b0", 0, 10).power("bsource", 0, 0);
    }

    private static List<Measurement> noisy(RandomFeeder feeder, Network truth, Thin... kinds) {
        Scan scan = head();
        Stream.of(kinds).forEach(thin -> add(scan, truth, thin));
        Random noise = new Random(feeder.seed());
        return scan.solvedOn(truth).plan().measurements().stream()
                .map(meter -> meter.withValue(noise.nextGaussian(meter.value(), meter.stdDev())))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static void add(Scan scan, Network network, Thin thin) {
        switch (thin) {
            case LINE_CURRENTS -> network.getLines().forEach(line -> scan.each(I, line.getId() + "/1", 0, 0.2));
            case LOAD_CURRENTS -> network.getLoads().forEach(load -> scan.each(I, load.getId(), 0, 0.2));
            case ACTIVE_POWERS -> network.getLoads().forEach(load -> scan.each(P, load.getId(), 0, 0.001));
            case VOLTAGES -> network.getBusBreakerView().getBuses().forEach(bus -> scan.volts(bus.getId(), 0, 30));
            case ACTIVE_POWERS_AND_VOLTAGES -> Stream.of(Thin.ACTIVE_POWERS, Thin.VOLTAGES)
                    .forEach(part -> add(scan, network, part));
            case ACTIVE_POWERS_AND_CURRENTS -> Stream.of(Thin.ACTIVE_POWERS, Thin.LINE_CURRENTS)
                    .forEach(part -> add(scan, network, part));
            case RESIDUAL_MAGNITUDES -> {
                network.getLoads().forEach(load -> scan.power(load.getId(), 0, 0));
                network.getLines().forEach(line -> scan.add(I, line.getId() + "/1", MeasuredPhase.N, 0, 0.05)
                        .add(V, line.getId() + "/2", MeasuredPhase.N, 0, 0.002));
            }
        }
    }
}
