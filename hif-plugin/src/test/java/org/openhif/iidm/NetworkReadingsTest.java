package org.openhif.iidm;

import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ThreeSides;
import com.powsybl.iidm.network.extensions.Measurement.Type;
import com.powsybl.iidm.network.extensions.MeasurementAdder;
import com.powsybl.iidm.network.extensions.Measurements;
import com.powsybl.iidm.network.extensions.MeasurementsAdder;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.junit.jupiter.api.Test;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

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

    @SuppressWarnings({"unchecked", "rawtypes"})
    private MeasurementAdder reading(String element, Type type, double value) {
        Identifiable equipment = network.getIdentifiable(element);
        if (equipment.getExtension(Measurements.class) == null) {
            equipment.newExtension(MeasurementsAdder.class).add();
        }
        return ((Measurements) equipment.getExtension(Measurements.class)).newMeasurement().setType(type)
                .setValue(value).setValid(true);
    }
}
