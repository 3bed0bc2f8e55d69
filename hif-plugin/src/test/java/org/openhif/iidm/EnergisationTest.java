package org.openhif.iidm;

import com.powsybl.iidm.network.EnergySource;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.VariantManagerConstants;
import org.junit.jupiter.api.Test;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.BusVoltage;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** A feeder whose last bus B, with its load and a generator, is cut off. */
class EnergisationTest {
    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;

    EnergisationTest() {
        network.getLine("A-B").disconnect();
    }

    private static Scan scan(double voltsAtB, double kilowatts) {
        return new Scan().volts("S", 5773.503, 10).power("LA", 100, 50).volts("B", voltsAtB, 10)
                .power("LB", kilowatts, 0).power("DG", -kilowatts, 0);
    }

    private static List<String> buses(StateEstimate estimate) {
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(List.of(), estimate.badData());
        return estimate.buses().stream().map(BusVoltage::id).distinct().toList();
    }

    @Test
    void anIslandWithGenerationIsLiveInJustTheFramesThatShowItsVoltage() {
        feeder.solar("DG", "B", 0.9);
        List<Frame> frames = Stream.of(scan(5700, 300), scan(0, 0), scan(5800, 200))
                .map(scan -> scan.plan().frame()).toList();
        List<StateEstimate> estimates = new ArrayList<>();
        StateEstimation.find().stream(network, VariantManagerConstants.INITIAL_VARIANT_ID,
                Readings.of(scan(0, 0).plan()).withFrames(frames),
                RunParameters.of(new StateEstimationParameters().setWriteState(true)), estimates::add);
        assertEquals(List.of(List.of("S", "A", "B"), List.of("S", "A"), List.of("S", "A", "B")),
                estimates.stream().map(EnergisationTest::buses).toList());
        assertEquals(5.8 * Math.sqrt(3), network.getBusBreakerView().getBus("B").getV(), 1e-6);
        assertEquals(0.6, network.getLoad("LB").getTerminal().getP(), 1e-6);
    }

    @Test
    void aRegulatingGeneratorThatHasTrippedLeavesItsIslandDead() {
        feeder.source("DG", "B");
        assertEquals(List.of("S", "A"), buses(StateEstimation.run(network, Readings.of(scan(0, 0).plan())).last()));
    }

    @Test
    void aLostVoltageSignalDoesNotKillAnIslandThatCarriesPower() {
        feeder.source("DG", "B");
        MeterPlan plan = scan(0, 300).plan();
        assertEquals(2, NetworkModel.of(network, plan).following(plan.frame()).grid().slackBuses().size());
    }

    @Test
    void aLoadThatIsReadToDeliverStandsForGeneration() {
        feeder.load("DG", "B", 0, 0);
        assertEquals(List.of("S", "A", "B"),
                buses(StateEstimation.run(network, Readings.of(scan(5700, 300).plan())).last()));
    }

    @Test
    void aSynchronousMachineEnergisesItsIslandWithoutAnyReading() {
        feeder.solar("DG", "B", 0.9).setEnergySource(EnergySource.HYDRO);
        assertEquals(10 / Math.sqrt(3), Solved.of(network).voltage("B", Phase.A).abs() / 1e3, 1e-9);
    }

    @Test
    void aUnitThatIsCutOffWithItsTransformerIsStoppedUnlessItsVoltageIsMetered() {
        feeder.buses(0.4, "U").source("unit", "U");
        feeder.transformer("step-up", "A", "U", 0.001, 0.01).getTerminal1().disconnect();
        Scan scan = new Scan().volts("S", 5773.503, 10).power("LA", 100, 50);

        assertEquals(List.of("S", "A"), buses(StateEstimation.run(network, Readings.of(scan.plan())).last()));
        assertEquals(List.of("S", "A", "U"),
                buses(StateEstimation.run(network, Readings.of(scan.volts("U", 230, 1).plan())).last()));
    }

    @Test
    void aPlaceholderForAVoltageTargetIsNotHeld() {
        feeder.source("DG", "B").setTargetV(0.001).setEnergySource(EnergySource.HYDRO);

        assertEquals(10 / Math.sqrt(3), Solved.of(network).voltage("B", Phase.A).abs() / 1e3, 1e-9);
    }

    @Test
    void aDeadLoadGetsNoPseudoMeasurement() {
        Readings readings = Readings.of(new Scan().volts("S", 5773.503, 10).plan());
        assertEquals(List.of("S", "A"), buses(StateEstimation.run(network, readings,
                new StateEstimationParameters().setPseudoMeasurementPercent(10)).last()));
    }
}
