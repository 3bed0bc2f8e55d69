package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.List;

/** The load flow of a network, read by the user's ids. */
record Solved(NetworkModel model, OperatingPoint point) {
    static Solved of(Network network) {
        return of(NetworkModel.threePhase(network, new MeterPlan(List.of())));
    }

    static Solved of(NetworkModel model) {
        return new Solved(model, new LoadFlow(model.grid()).solve().orElseThrow());
    }

    /** In V. */
    Complex voltage(String bus, Phase phase) {
        return point.voltage(model.bus(bus).orElseThrow(), phase);
    }

    double read(MeasurementType type, String element, int side, MeasuredPhase phase) {
        return model.place(new Measurement("probe", element, side, phase, type, 1, 0)).read(model.grid(), point);
    }

    /** The sum of a terminal's three currents, in A. */
    Complex residualCurrent(String branch, int side) {
        Port port = new Port.OfBranch(model.branch(branch).orElseThrow(), side - 1);
        return Phase.ALL.stream().map(phase -> point.current(port, phase)).reduce(Complex.ZERO, Complex::add);
    }
}
