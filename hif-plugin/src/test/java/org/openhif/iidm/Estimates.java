package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.StateEstimator;
import org.openhif.grid.Bus;
import org.openhif.grid.Grid;
import org.openhif.model.BusVoltage;
import org.openhif.model.HifVerdict;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;
import org.openhif.model.TerminalFlow;

import java.util.List;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** Runs the estimator on a network, and checks what it says. */
final class Estimates {
    private Estimates() {
    }

    static PreparedModel prepare(Network network, MeterPlan plan) {
        NetworkModel model = NetworkModel.of(network, plan);
        return PreparedModel.of(model.grid(), model.meters());
    }

    static StateEstimate estimate(Network network, MeterPlan plan) {
        return new StateEstimator(prepare(network, plan), EstimatorSettings.DEFAULT,
                BadDataSearch::new).estimate(plan.frame());
    }

    static StateEstimate estimate(Network network, Scan scan) {
        return estimate(network, scan.plan());
    }

    static HifVerdict verdict(Network network, Scan scan) {
        return new HifAnalyzer(prepare(network, scan.plan()), AnalysisSettings.DEFAULT).analyze(scan.plan().frame());
    }

    static BusVoltage voltage(StateEstimate estimate, String bus, Phase phase) {
        return estimate.buses().stream().filter(at -> at.id().equals(bus) && at.phase() == phase).findFirst()
                .orElseThrow(() -> new AssertionError("No voltage for " + bus + ": " + estimate.message()));
    }

    static TerminalFlow flow(StateEstimate estimate, String element, int side, Phase phase) {
        return estimate.flows().stream()
                .filter(at -> at.element().equals(element) && at.side() == side && at.phase() == phase).findFirst()
                .orElseThrow(() -> new AssertionError("No flow for " + element + ": " + estimate.message()));
    }

    static List<Place> phasesOf(String bus) {
        return Phase.ALL.stream().map(phase -> new Place(bus, phase)).toList();
    }

    /** The estimate is whole, blames nothing, and has the voltages of a load flow within 1e-7 pu. */
    static void assertLoadFlowState(Solved truth, StateEstimate estimate) {
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(List.of(), estimate.badData());
        Grid grid = truth.model().grid();
        for (int node = 0; node < 3 * grid.buses().size(); node++) {
            Bus bus = grid.buses().get(node / 3);
            Phase phase = Phase.ALL.get(node % 3);
            if (grid.live(node) && !bus.internal()) {
                Complex error = phasor(voltage(estimate, bus.id(), phase)).subtract(truth.voltage(bus.id(), phase));
                assertEquals(0, error.abs() / bus.nominalVoltage(), 1e-7, bus.id() + ":" + phase);
            }
        }
    }

    /** In V. */
    static Complex phasor(BusVoltage voltage) {
        return ComplexUtils.polar2Complex(1e3 * voltage.v(), Math.toRadians(voltage.angle()));
    }
}
