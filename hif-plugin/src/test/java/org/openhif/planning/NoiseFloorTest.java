package org.openhif.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;

class NoiseFloorTest {
    private static final double KILOVOLTS = 12.66;
    private static final double MEGAWATTS = 4;

    /** A source, a tiny load and a large one in a row. */
    private static Network feeder(double tinyMegawatts) {
        Network network = Network.create("feeder", "test");
        for (int bus = 0; bus < 3; bus++) {
            VoltageLevel level = network.newVoltageLevel().setId("VL" + bus).setNominalV(KILOVOLTS)
                    .setTopologyKind(TopologyKind.BUS_BREAKER).add();
            level.getBusBreakerView().newBus().setId("B" + bus).add();
            if (bus == 0) {
                level.newGenerator().setId("E0").setBus("B0").setMinP(0).setMaxP(99).setTargetP(MEGAWATTS)
                        .setTargetV(KILOVOLTS).setVoltageRegulatorOn(true).add();
            } else {
                double megawatts = bus == 1 ? tinyMegawatts : MEGAWATTS;
                level.newLoad().setId("E" + bus).setBus("B" + bus).setP0(megawatts).setQ0(megawatts / 2).add();
                network.newLine().setId("L" + bus).setBus1("B" + (bus - 1)).setBus2("B" + bus).setR(0.1).setX(0.1)
                        .add();
            }
        }
        return network;
    }

    /**
     * The leak is the source's power less that of the loads, so two readings of 1 % bound it. The tiny load's meter is
     * thousands of times as exact, and the state absorbs all but a millionth of the leak's trace in it.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0.002, 0.005, 0.01, 0.02, 0.05})
    void isNotLostInRoundingAtATinyLoadBesideALargeFlow(double tinyMegawatts) {
        List<Measurement> meters = new ArrayList<>();
        for (MeasuredPhase phase : Substations.PHASES) {
            meters.add(new Measurement("V" + phase, "B0", 0, phase, MeasurementType.V, 0, 1));
            for (String id : List.of("E0", "E1", "E2")) {
                Stream.of(MeasurementType.P, MeasurementType.Q)
                        .forEach(type -> meters.add(new Measurement(type + id + phase, id, 0, phase, type, 0, 1)));
            }
        }
        double amperes = Math.sqrt(2) * 0.01 * 1e3 * MEGAWATTS / (Math.sqrt(3) * KILOVOLTS);

        assertThat(Substations.map(feeder(tinyMegawatts), meters).places().stream()
                .filter(place -> place.element().equals("B1")))
                .hasSize(3).allSatisfy(place -> assertEquals(amperes, place.noiseFloor(), 0.02 * amperes));
    }
}
