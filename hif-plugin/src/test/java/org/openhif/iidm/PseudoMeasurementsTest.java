package org.openhif.iidm;

import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Phase;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

class PseudoMeasurementsTest {
    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;
    private final Scan scan = Scan.ofFeeder().without("LB", "S-A/1", "A-B/1");

    @Test
    void theFilesLoadsMakeAFeederObservableAndAreMarked() {
        assertEquals(Status.UNOBSERVABLE, Estimates.estimate(network, scan).status());
        StateEstimate estimate = Estimates.estimate(network, PseudoMeasurements.of(network, scan.plan(), 30).plan());
        assertEquals(5.55476, Estimates.voltage(estimate, "B", Phase.C).v(), 1e-5);
        List<Residual> pseudo = estimate.residuals().stream().filter(row -> row.origin() == Origin.PSEUDO).toList();
        assertEquals(6, pseudo.size());
        assertEquals("pseudo:P:LB:A", pseudo.getFirst().id());
        pseudo.forEach(row -> assertEquals(0.3 * Math.hypot(0.3, 0.1), row.stdDev(), 1e-9));
    }

    @Test
    void aBalancedPlanGetsTotalsForLoadsAndFixedGeneration() {
        feeder.solar("PV", "B", 0.5);
        MeterPlan plan = new Scan().add(MeasurementType.V, "S", MeasuredPhase.ALL, 10, 0.1).plan();
        Map<String, Double> values = values(PseudoMeasurements.of(network, plan, 30).plan());
        assertEquals(7, values.size());
        assertEquals(0.9, values.get("pseudo:P:LB"), 1e-12);
        assertEquals(-0.5, values.get("pseudo:P:PV"), 1e-12);
    }

    @Test
    void aResistorBetweenPhasesLeadsOnOneAndLagsOnTheOther() {
        network.getLoad("LB").setQ0(0).addExtension(PhaseConnection.class, PhaseConnection.<Load>delta(Phase.A));
        Map<String, Double> values = values(PseudoMeasurements.of(network, scan.plan(), 30).plan());
        assertEquals(0.45, values.get("pseudo:P:LB:B"), 1e-12);
        assertEquals(-0.45 / Math.sqrt(3), values.get("pseudo:Q:LB:A"), 1e-12);
        assertEquals(0.45 / Math.sqrt(3), values.get("pseudo:Q:LB:B"), 1e-12);
        assertNull(values.get("pseudo:P:LB:C"));
    }

    @Test
    void aFrameKeepsItsReadingsAndGainsThePseudoMeasurements() {
        PseudoMeasurements pseudo = PseudoMeasurements.of(network, scan.plan(), 30);
        double[] values = pseudo.extend(scan.plan().frame(4, Map.of("P:LA:A", 7))).values();
        assertEquals(7, values[pseudo.plan().indexOf("P:LA:A")]);
        assertEquals(Double.NaN, values[pseudo.plan().indexOf("P:LA:B")]);
        assertEquals(0.1, values[pseudo.plan().indexOf("pseudo:Q:LB:C")], 1e-12);
    }

    @Test
    void aLoadOfZeroStillHasADeviation() {
        network.getLoad("LB").setP0(0).setQ0(0);
        assertTrue(PseudoMeasurements.of(network, scan.plan(), 30).plan().measurements().getLast().stdDev() > 0);
        assertThrows(InputException.class, () -> PseudoMeasurements.of(network, scan.plan(), 0));
    }

    private static Map<String, Double> values(MeterPlan plan) {
        return plan.measurements().stream().collect(Collectors.toMap(Measurement::id, Measurement::value));
    }
}
