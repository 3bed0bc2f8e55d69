package org.openhif.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

/** The expected currents are the voltage across the fault over its resistance. */
class PhaseFaultTest {
    private static Rig rig(int wires) {
        return Rig.of(wires == 3 ? Feeders.threeWire(Rig.feeder()) : Rig.feeder());
    }

    private static void assertBetween(Finding finding, String element, Phase one, Phase other) {
        assertEquals(Stream.of(one, other).sorted().toList(), finding.phases(), finding::description);
        assertNull(finding.phase());
        assertThat(finding.suspects()).contains(element).hasSizeLessThan(4);
        assertEquals(12, finding.current(), 1.5);
        assertEquals(1000, finding.resistance().value(), 120);
    }

    @ParameterizedTest
    @CsvSource({"4,L2,A,B", "4,B5,C,A", "3,B2,B,C", "3,L4,A,C"})
    void aFaultBetweenTwoPhasesIsOneFinding(int wires, String element, Phase one, Phase other) {
        Rig rig = rig(wires);
        Log log = new Log(rig).push(rig.frames(Rig.scenario(14, 30, Conditions.FIELD,
                Scenario.Fault.ofResistance(element, one, 10, 1.5, 1000).withOtherPhase(other))));

        assertEquals(List.of("RAISED HIGH_IMPEDANCE_FAULT", "CLEARED HIGH_IMPEDANCE_FAULT"), log.story(),
                log::toString);
        assertBetween(log.lastWord(), element, one, other);
        assertThat(rig.judge(Scenario.Fault.ofResistance(element, one, 0, 1, 1000).withOtherPhase(other)).findings())
                .singleElement().satisfies(finding -> assertBetween(finding, element, one, other));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    void twoFaultsToEarthAtOnePlaceStayTwo(int wires) {
        assertThat(rig(wires).judge(Rig.steady("B2", A, 0, 1, 12), Rig.steady("B2", B, 0, 1, 12)).findings())
                .extracting(Finding::phase).containsExactlyInAnyOrder(A, B);
    }
}
