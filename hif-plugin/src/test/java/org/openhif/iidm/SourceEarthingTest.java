package org.openhif.iidm;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.extensions.GeneratorFortescueAdder;
import com.powsybl.iidm.network.extensions.LoadAsymmetricalAdder;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.List;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** <pre>G - S --- A      10 kV; G has a GeneratorFortescue that is not grounded</pre> */
class SourceEarthingTest {
    private final Sketch sketch = new Sketch().buses(10, "S", "A", "B");
    private final Generator source = sketch.source("G", "S");

    SourceEarthingTest() {
        sketch.line("S-A", "S", "A", 1, 2);
        state(source, false);
    }

    private static void state(Generator generator, boolean grounded) {
        generator.newExtension(GeneratorFortescueAdder.class).withGrounded(grounded).add();
    }

    private boolean earthed(String id) {
        NetworkModel model = NetworkModel.threePhase(sketch.network, new MeterPlan(List.of()));
        return model.grid().injections().get(model.injection(id).orElseThrow()).legs().getFirst().to() == null;
    }

    @Test
    void theCurrentOfASinglePhaseLoadReturnsToTheSource() {
        sketch.load("load", "A", 0.1, 0).addExtension(PhaseConnection.class, PhaseConnection.wye(Phase.B));
        Solved solved = Solved.of(sketch.network);
        assertEquals(0, solved.read(MeasurementType.V, "S", 0, MeasuredPhase.N), 1e-9);
        assertEquals(100 / solved.read(MeasurementType.V, "A", 0, MeasuredPhase.B),
                solved.read(MeasurementType.I, "G", 0, MeasuredPhase.N), 1e-6);
    }

    @Test
    void withDeltaLoadsItKeepsThreeWires() {
        sketch.load("load", "A", 1, 0).newExtension(LoadAsymmetricalAdder.class)
                .withConnectionType(LoadConnectionType.DELTA).add();
        sketch.solar("PV", "A", 0.1);
        assertFalse(earthed("G"));
    }

    @ParameterizedTest
    @CsvSource({"YN, YN, 0, B, true", "D, YN, 11, B, false", "YN, D, 1, A, false", "D, YN, 11, A, true"})
    void onlyLoadsInItsOwnUnearthedZoneCount(String first, String second, int clock, String bus, boolean earthed) {
        TransformerTest.group(sketch.transformer("T", "A", "B", 0.1, 1), first, second, clock);
        sketch.load("load", bus, 1, 0);
        assertEquals(earthed, earthed("G"));
    }

    @Test
    void anotherGeneratorEarthsTheZoneOnlyIfItIsASourceOrSaysSo() {
        sketch.load("load", "A", 1, 0);
        Generator solar = sketch.solar("PV", "A", 0.1);
        assertTrue(earthed("G"));
        state(solar, false);
        assertTrue(earthed("G"));
        assertFalse(earthed("PV"));
        state(solar, true);
        assertFalse(earthed("G"));
        solar.remove();
        Generator second = sketch.source("G2", "A");
        assertFalse(earthed("G"));
        state(second, false);
        assertTrue(earthed("G") && earthed("G2"));
    }
}
