package org.openhif.iidm;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.VariantManagerConstants;
import com.powsybl.iidm.network.extensions.BranchObservability;
import com.powsybl.iidm.network.extensions.InjectionObservability;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.junit.jupiter.api.Test;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.Phase;

import java.util.Optional;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

class WriteBackTest {
    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;
    private final Scan scan = Scan.ofFeeder();

    @Test
    void writesTheStateInIidmsUnitsAndSurvivesSaving() {
        write();
        Network saved = NetworkSerDe.copy(network);
        assertEquals(5.55476 * Math.sqrt(3), saved.getBusBreakerView().getBus("B").getV(), 1e-4);
        assertEquals(-2.056, saved.getBusBreakerView().getBus("B").getAngle(), 1e-3);
        assertEquals(3 * 0.409111, saved.getLine("S-A").getTerminal1().getP(), 1e-5);
        assertEquals(-3 * 0.168222, saved.getGenerator("G").getTerminal().getQ(), 1e-5);
        assertTrue(load(saved, "LB").isObservable());
        assertEquals(Optional.of(true), load(saved, "LB").getQualityP().isRedundant());
        assertEquals(Optional.of(true), line(saved, "A-B").getQualityQ1().isRedundant());
        // Of the four readings on a phase, two read B's load and two their sum with A's: 2 kW times sqrt(2/5).
        assertEquals(0.002 * Math.sqrt(0.4 * 3), load(saved, "LB").getQualityP().getStandardDeviation(), 1e-4);
    }

    @Test
    void whatIsUnobservableLosesItsOlderValues() {
        write();
        scan.without("LA", "LB", "A-B/1").volts("A", 5645.49, 10).power("S-A/2", -403.241, -156.482);
        write();
        assertFalse(load(network, "LB").isObservable());
        assertNull(load(network, "LB").getQualityP());
        assertFalse(line(network, "A-B").isObservable());
        assertTrue(line(network, "S-A").isObservable());
        assertEquals(Double.NaN, network.getBusBreakerView().getBus("B").getV());
        assertEquals(Double.NaN, network.getLoad("LB").getTerminal().getP());
    }

    @Test
    void aCriticalReadingIsNotRedundant() {
        scan.without("S-A/1", "A-B/1");
        write();
        assertTrue(load(network, "LB").isObservable());
        assertEquals(Optional.of(false), load(network, "LB").getQualityP().isRedundant());
        assertEquals(0.002 * Math.sqrt(3), load(network, "LB").getQualityP().getStandardDeviation(), 1e-7);
    }

    @Test
    void twoLoadsUnderOneMeterAreNotObservableApart() {
        feeder.load("LB2", "B", 0, 0);
        scan.without("LB").power("B", 300, 100);
        write();
        assertFalse(load(network, "LB2").isObservable());
        assertTrue(line(network, "A-B").isObservable());
    }

    @Test
    void deadEquipmentCarriesNothing() {
        network.getLine("A-B").getTerminal2().disconnect();
        scan.without("LB", "A-B/1", "S-A/1");
        write();
        assertEquals(0, network.getLoad("LB").getTerminal().getP());
        assertEquals(Double.NaN, network.getBusBreakerView().getBus("B").getV());
    }

    @Test
    void writesNodeBreakerBusesAndSinglePhaseLoads() {
        NetworkModelTest.addYard(feeder);
        network.getLoad("load 2").addExtension(PhaseConnection.class, PhaseConnection.<Load>wye(Phase.C));
        scan.power("load 1", 0, 0).solvedOn(network);
        write();
        assertEquals(Solved.of(network).read(MeasurementType.V, "bar 2", 0, MeasuredPhase.ALL),
                network.getBusbarSection("bar 2").getV(), 1e-6);
        assertEquals(0.1, network.getLoad("load 2").getTerminal().getP(), 1e-7);
    }

    @Test
    void otherVariantsKeepTheirValues() {
        network.getVariantManager().cloneVariant(VariantManagerConstants.INITIAL_VARIANT_ID, "other");
        write();
        network.getVariantManager().setWorkingVariant("other");
        assertEquals(Double.NaN, network.getBusBreakerView().getBus("B").getV());
    }

    private void write() {
        WriteBack.apply(network, scan.plan(), Estimates.estimate(network, scan));
    }

    private static InjectionObservability<Load> load(Network network, String id) {
        return network.getLoad(id).getExtensionByName(InjectionObservability.NAME);
    }

    private static BranchObservability<Line> line(Network network, String id) {
        return network.getLine(id).getExtensionByName(BranchObservability.NAME);
    }
}
