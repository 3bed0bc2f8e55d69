package org.openhif.planning;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.openhif.api.HifSimulation;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Blindness;
import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.simulation.Feeders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.openhif.planning.Substations.at;
import static org.openhif.planning.Substations.map;

class EarthLoopsTest {
    private static void assertDraws(Entry place, Complex loop) {
        assertThat(Feeders.VOLTS / loop.add(place.resistanceInFrame()).abs())
                .isCloseTo(place.smallestInFrame(), withinPercentage(1));
        assertThat(Feeders.VOLTS / loop.add(place.resistanceInWindow()).abs())
                .isCloseTo(place.smallestInWindow(), withinPercentage(1));
    }

    @Test
    void behindASolidEarthingTheResistanceIsTheVoltageOverTheCurrent() {
        Network network = Feeders.radial(0, 1);

        assertDraws(at(map(network, HifSimulation.defaultPlan(network).measurements()), "B2"), Complex.ZERO);
    }

    /** The loop is the nine capacitances in parallel, and the coil beside them. */
    @Test
    void theCapacitanceAndTheCoilAreInTheLoop() {
        Network isolated = Feeders.threeWire(Substations.of(2e-6, Double.NaN));
        Entry weak = at(map(isolated, Substations.relays(0.01)), "B2");
        Entry coil = at(map(Substations.compensated(), Substations.relays(0.2)), "B2");

        assertDraws(weak, new Complex(0, 9 * 2e-6).reciprocal());
        assertThat(coil.resistanceInFrame()).isLessThan(0.98 * Feeders.VOLTS / coil.smallestInFrame());
        assertDraws(coil, new Complex(0, 3e-3).add(new Complex(315 / 20.0, 315).reciprocal()).reciprocal());
    }

    /** A bolted fault draws 9 x 1e-7 S x 6928 V = 6 mA, and the monitor raises no alarm under 20 mA. */
    @Test
    void noCurrentIsPromisedThatAPlaceCannotDraw() {
        Entry place = at(map(Feeders.threeWire(Substations.of(1e-7, Double.NaN)), Substations.relays(0.01)), "B2");

        assertThat(place.smallestInWindow()).isNaN();
        assertThat(place.resistanceInWindow()).isNaN();
    }

    @Test
    void withoutEarthingAndCapacitanceNoEarthCurrentFlows() {
        Network network = Feeders.threeWire(Substations.of(0, Double.NaN));

        DetectabilityMap map = map(network, HifSimulation.defaultPlan(network).measurements());

        assertThat(map.places()).allSatisfy(place -> {
            boolean behind = !place.element().equals("HV");
            assertThat(Double.isNaN(place.smallestInFrame())).isEqualTo(behind);
            assertThat(place.blindness().stream().map(Blindness::reason).anyMatch(Reason.NO_EARTH_PATH::equals))
                    .isEqualTo(behind);
        });
        assertThat(map.message()).contains("At 21 places, no earth current can flow.");
    }
}
