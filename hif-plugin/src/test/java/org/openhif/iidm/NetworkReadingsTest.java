package org.openhif.iidm;

import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.RatioTapChangerAdder;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.ThreeSides;
import com.powsybl.iidm.network.VariantManagerConstants;
import com.powsybl.iidm.network.extensions.DiscreteMeasurement;
import com.powsybl.iidm.network.extensions.DiscreteMeasurementAdder;
import com.powsybl.iidm.network.extensions.DiscreteMeasurements;
import com.powsybl.iidm.network.extensions.DiscreteMeasurementsAdder;
import com.powsybl.iidm.network.extensions.Measurement.Type;
import com.powsybl.iidm.network.extensions.MeasurementAdder;
import com.powsybl.iidm.network.extensions.Measurements;
import com.powsybl.iidm.network.extensions.MeasurementsAdder;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.junit.jupiter.api.Test;
import org.openhif.api.Readings;
import org.openhif.api.RunParameters;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

class NetworkReadingsTest {
    private final Network network = Sketch.feeder().network;

    @Test
    void aSavedNetworkIsEnoughForAnEstimate() {
        reading("G", Type.VOLTAGE, 10).add();
        reading("LB", Type.ACTIVE_POWER, 0.9).add();
        reading("LB", Type.REACTIVE_POWER, 0.3).add();
        reading("S-A", Type.ACTIVE_POWER, 1.227333).setSide(ThreeSides.ONE).setStandardDeviation(0.01).add();
        reading("S-A", Type.REACTIVE_POWER, 0.504666).setSide(ThreeSides.ONE).add();
        reading("LA", Type.ACTIVE_POWER, 99).setValid(false).add();
        reading("G", Type.FREQUENCY, 50).add();
        Network saved = NetworkSerDe.copy(network);
        StateEstimate estimate = Estimates.estimate(saved, NetworkReadings.of(saved));
        assertEquals(Set.of("V:G", "P:LB", "Q:LB", "P:S-A:1", "Q:S-A:1"),
                estimate.residuals().stream().map(Residual::id).collect(Collectors.toSet()));
        assertEquals(5.55476 * Math.sqrt(3), Estimates.voltage(estimate, "B", null).v(), 1e-4);
    }

    @Test
    void aStatedDeviationIsKeptAndAMissingOneAssumed() {
        reading("LA", Type.ACTIVE_POWER, 2).setStandardDeviation(0.5).add();
        reading("LB", Type.ACTIVE_POWER, 2).add();
        reading("LB", Type.ANGLE, -3).add();
        assertArrayEquals(new double[] {0.5, 0.02, 0.1}, NetworkReadings.of(network).measurements().stream()
                .mapToDouble(meter -> meter.sigma(meter.value())).toArray(), 1e-4);
    }

    @Test
    void idsThatRepeatAreNumbered() {
        reading("LA", Type.CURRENT, 20).setId("amps").add();
        reading("LB", Type.CURRENT, 60).setId("amps").add();
        assertEquals(List.of("amps", "amps#2"),
                NetworkReadings.of(network).measurements().stream().map(Measurement::id).toList());
    }

    @Test
    void aPropertyNamesThePhase() {
        reading("LA", Type.VOLTAGE, 5.6).putProperty("phase", " b").add();
        assertEquals(MeasuredPhase.B, NetworkReadings.of(network).measurements().getFirst().phase());
        reading("LB", Type.VOLTAGE, 5.6).setId("neutral").putProperty("phase", "N").add();
        assertEquals(MeasuredPhase.N, NetworkReadings.of(network).measurements().getLast().phase());
        reading("LB", Type.VOLTAGE, 5.6).setId("sum").putProperty("phase", "3U0").add();
        assertEquals("Measurement 'sum': its property 'phase' must be A, B, C, AB, BC, CA or N, got '3U0'",
                assertThrows(InputException.class, () -> NetworkReadings.of(network)).getMessage());
    }

    @Test
    void discreteMeasurementsMoveTapsShuntsAndSwitchesForTheRunOnly() {
        Sketch station = new Sketch().buses(100, "H").buses(10, "L", "M");
        station.source("G", "H");
        RatioTapChangerAdder taps = station.transformer("T", "H", "L", 0, 1).newRatioTapChanger().setTapPosition(0);
        taps.beginStep().setRho(1).endStep().beginStep().setRho(1.05).endStep().add();
        station.capacitor("C", "L", 0.01);
        station.coupler("K", "L", "M").setOpen(true);
        Network net = station.network;
        reading(net, "G", Type.VOLTAGE, 100).add();
        position(net, "T", DiscreteMeasurement.Type.TAP_POSITION).setValue(1)
                .setTapChanger(DiscreteMeasurement.TapChanger.RATIO_TAP_CHANGER).add();
        position(net, "C", DiscreteMeasurement.Type.SHUNT_COMPENSATOR_SECTION).setValue(2).add();
        position(net, "K", DiscreteMeasurement.Type.SWITCH_POSITION).setValue("closed").add();
        position(net, "K", DiscreteMeasurement.Type.SWITCH_POSITION).setValue("open").setValid(false).add();
        Network saved = NetworkSerDe.copy(net);

        List<String> remarks = new ArrayList<>();
        StateEstimate estimate = StateEstimation.find().run(saved, VariantManagerConstants.INITIAL_VARIANT_ID,
                Readings.of(saved), RunParameters.of(new StateEstimationParameters()).setWarningListener(remarks::add))
                .last();

        // The divider of the reactance X and the capacitor B gives V = E / (1 - X B).
        assertEquals(10.5 / (1 - 0.02), Estimates.voltage(estimate, "M", null).v(), 1e-6);
        assertEquals(3, remarks.size());
        assertEquals("'K' is taken as closed, as its discrete measurement reads; the network has it open",
                remarks.get(1));
        assertTrue(saved.getSwitch("K").isOpen());
        assertEquals(1, saved.getVariantManager().getVariantIds().size());
    }

    @Test
    void aPositionThatCannotBeIsNamedAndLeftOut() {
        Sketch station = new Sketch().buses(10, "L", "M");
        station.capacitor("C", "L", 0.01);
        station.coupler("K", "L", "M");
        position(station.network, "C", DiscreteMeasurement.Type.SHUNT_COMPENSATOR_SECTION).setValue(7).add();
        position(station.network, "K", DiscreteMeasurement.Type.SWITCH_POSITION).setValue(0).add();
        List<String> remarks = new ArrayList<>();
        ReadPositions.of(station.network).apply(station.network, remarks::add);
        assertEquals(List.of("A discrete measurement is not used: 'C' needs a whole value from 0 to 2, not 7.0",
                "A discrete measurement is not used: 'K' reads '0', which is not OPEN or 1, nor CLOSED or 2"), remarks);
        assertFalse(station.network.getSwitch("K").isOpen());
    }

    @Test
    void aSolvedSectionCountThatTheStoredSolutionContradictsGivesWay() {
        Sketch feeder = Sketch.feeder();
        ShuntCompensator bank = feeder.capacitor("C", "B", 0.01).setSectionCount(2).setSolvedSectionCount(1)
                .setTargetV(10).setTargetDeadband(0).setVoltageRegulatorOn(true);
        assertEquals(1, Taps.sections(bank));
        bank.getTerminal().setQ(-2).getBusView().getBus().setV(10);
        assertEquals(2, Taps.sections(bank));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static DiscreteMeasurementAdder position(Network network, String element, DiscreteMeasurement.Type type) {
        Identifiable equipment = network.getIdentifiable(element);
        if (equipment.getExtension(DiscreteMeasurements.class) == null) {
            equipment.newExtension(DiscreteMeasurementsAdder.class).add();
        }
        return ((DiscreteMeasurements) equipment.getExtension(DiscreteMeasurements.class)).newDiscreteMeasurement()
                .setType(type).setValid(true);
    }

    private MeasurementAdder reading(String element, Type type, double value) {
        return reading(network, element, type, value);
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static MeasurementAdder reading(Network network, String element, Type type, double value) {
        Identifiable equipment = network.getIdentifiable(element);
        if (equipment.getExtension(Measurements.class) == null) {
            equipment.newExtension(MeasurementsAdder.class).add();
        }
        return ((Measurements) equipment.getExtension(Measurements.class)).newMeasurement().setType(type)
                .setValue(value).setValid(true);
    }
}
