package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.BusVoltage;
import org.openhif.model.EstimateTable;
import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.StateEstimate;
import org.openhif.model.TerminalFlow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

class EstimationPropertiesTest {
    @Provide
    Arbitrary<RandomFeeder> feeders() {
        return Combinators.combine(Arbitraries.longs().between(0, 1_000_000), Arbitraries.integers().between(2, 16),
                Arbitraries.of(0, 0, 1, 4), Arbitraries.of(false, true)).as(RandomFeeder::new);
    }

    @Property(tries = 40, seed = "1")
    void exactReadingsReturnTheState(@ForAll("feeders") RandomFeeder feeder) {
        Network truth = feeder.network("b", new Random(0));
        Network stale = feeder.network("b", new Random(0));
        stale.getLoads().forEach(load -> load.setP0(0).setQ0(0));
        Estimates.assertLoadFlowState(Solved.of(truth),
                Estimates.estimate(stale, feeder.meters("b").solvedOn(truth)));
    }

    @Property(tries = 40, seed = "2")
    void theLeveragesAddUpToTheFreeStates(@ForAll("feeders") RandomFeeder feeder) {
        Network network = feeder.network("b", new Random(0));
        MeterPlan plan = feeder.meters("b").solvedOn(network).plan();
        LeastSquares fit = new LeastSquares(Estimates.prepare(network, plan));
        fit.begin(plan.frame().values());
        assertTrue(fit.solve(EstimatorSettings.DEFAULT.maxIterations()));
        fit.gain().invert();
        assertEquals(feeder.freeStates(),
                IntStream.range(0, plan.size()).mapToDouble(m -> fit.gain().weight(m) * fit.gain().variance(m)).sum(),
                1e-6);
        assertEquals(plan.size() - feeder.freeStates(), fit.coverage().degreesOfFreedom());
    }

    @Property(tries = 40, seed = "3")
    void renamingAndReorderingChangeNothing(@ForAll("feeders") RandomFeeder feeder, @ForAll long order) {
        StateEstimate first = noisyEstimate(feeder, "b", new Random(0));
        StateEstimate second = noisyEstimate(feeder, "other ", new Random(order));
        assertEquals(3 * feeder.buses(), first.buses().size());
        for (BusVoltage voltage : first.buses()) {
            BusVoltage renamed = Estimates.voltage(second, "other " + voltage.id().substring(1), voltage.phase());
            assertEquals(0, Estimates.phasor(voltage).subtract(Estimates.phasor(renamed)).abs(), 1e-2);
            assertEquals(voltage.vStdDev(), renamed.vStdDev(), 1e-6);
        }
        assertEquals(first.initialTest().objective(), second.initialTest().objective(), 1e-4);
        assertEquals(first.observability().criticalMeasurements().size(),
                second.observability().criticalMeasurements().size());
    }

    /** Over 1000 frames, a mean square of one has a deviation of 0.045. */
    @Property(tries = 3, seed = "4", edgeCases = EdgeCasesMode.NONE)
    void theDeviationsAreThoseOfTheErrors(@ForAll("feeders") RandomFeeder feeder) {
        Network network = feeder.network("b", new Random(0));
        MeterPlan plan = feeder.meters("b").solvedOn(network).plan();
        StateEstimator estimator = new StateEstimator(Estimates.prepare(network, plan), EstimatorSettings.DEFAULT,
                BadDataSearch::new);
        StateEstimate exact = estimator.estimate(plan.frame());
        Random noise = new Random(feeder.seed());
        int frames = 1000;
        double voltage = 0;
        double power = 0;
        for (int time = 0; time < frames; time++) {
            StateEstimate estimate = estimator.estimate(new Frame(time, plan.measurements().stream()
                    .mapToDouble(meter -> noise.nextGaussian(meter.value(), meter.stdDev())).toArray()));
            BusVoltage bus = estimate.buses().getLast();
            TerminalFlow source = Estimates.flow(estimate, "bsource", 0, Phase.A);
            voltage += Math.pow((bus.v() - exact.buses().getLast().v()) / bus.vStdDev(), 2) / frames;
            power += Math.pow((source.p() - Estimates.flow(exact, "bsource", 0, Phase.A).p()) / source.pStdDev(), 2)
                    / frames;
        }
        assertEquals(1, voltage, 0.18);
        assertEquals(1, power, 0.18);
    }

    @Property(tries = 40, seed = "5")
    void aKeptFactorGivesEachFramesOwnEstimate(@ForAll("feeders") RandomFeeder feeder, @ForAll boolean phasors) {
        Network network = feeder.network("b", new Random(0));
        Scan scan = feeder.meters("b");
        network.getLineStream().filter(line -> phasors).limit(3).forEach(line -> scan
                .each(MeasurementType.I, line.getId() + "/1", 0, 0.1)
                .each(MeasurementType.IA, line.getId() + "/1", 0, 0.2));
        MeterPlan plan = scan.solvedOn(network).plan();
        PreparedModel prepared = Estimates.prepare(network, plan);
        StateEstimator alone = new StateEstimator(prepared, EstimatorSettings.DEFAULT, BadDataSearch::new);
        StateEstimator linked = new StateEstimator(prepared,
                new EstimatorSettings(30, 0.001, true, 0, Set.of(EstimateTable.VOLTAGES)), BadDataSearch::new);
        Random noise = new Random(feeder.seed());

        for (int time = 0; time < 20; time++) {
            Frame frame = new Frame(time, plan.measurements().stream()
                    .mapToDouble(meter -> noise.nextGaussian(meter.value(), meter.stdDev())).toArray());
            StateEstimate expected = alone.estimate(frame);
            StateEstimate found = linked.estimate(frame);

            assertEquals(expected.message(), found.message());
            assertEquals(expected.buses().size(), found.buses().size());
            for (BusVoltage bus : expected.buses()) {
                BusVoltage same = Estimates.voltage(found, bus.id(), bus.phase());
                assertEquals(bus.v(), same.v(), 0.01 * bus.vStdDev());
                assertEquals(bus.angle(), same.angle(), 0.01 * bus.angleStdDev() + 1e-6);
            }
        }
    }

    private static StateEstimate noisyEstimate(RandomFeeder feeder, String prefix, Random order) {
        Network network = feeder.network(prefix, order);
        Random noise = new Random(feeder.seed());
        List<Measurement> meters = new ArrayList<>();
        feeder.meters(prefix).solvedOn(network).plan().measurements()
                .forEach(meter -> meters.add(meter.withValue(meter.value() + noise.nextGaussian(0, meter.stdDev()))));
        Collections.shuffle(meters, order);
        return Estimates.estimate(network, new MeterPlan(meters));
    }
}
