package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A load flow of the feeder, read by a deck's buses, terminals and nodes. */
record Solution(Network network, NetworkModel model, OperatingPoint point) {
    static NetworkModel model(Network network) {
        return NetworkModel.threePhase(network, new MeterPlan(List.of()));
    }

    static Optional<Solution> of(Network network) {
        NetworkModel model = model(network);
        return new LoadFlow(model.grid()).solve().map(point -> new Solution(network, model, point));
    }

    /** V to earth; a star point is taken to be at earth. */
    Complex voltage(Nodes at, int conductor) {
        int node = at.node(conductor);
        OptionalInt bus = model.bus(at.bus());
        return node == 0 || node > 3 || bus.isEmpty() ? Complex.ZERO
                : point.voltage(bus.getAsInt(), Phase.ALL.get(node - 1));
    }

    /** A into the equipment. */
    Complex current(Part.End end, int conductor) {
        int node = end.at().node(conductor);
        OptionalInt branch = model.branch(end.id());
        return node == 0 || node > 3 || branch.isEmpty() ? Complex.ZERO
                : point.current(new Port.OfBranch(branch.getAsInt(), end.side()), Phase.ALL.get(node - 1));
    }

    /** VA into the equipment. */
    Complex power(Part.End end) {
        return IntStream.range(0, end.at().nodes().size())
                .mapToObj(k -> voltage(end.at(), k).multiply(current(end, k).conjugate()))
                .reduce(Complex.ZERO, Complex::add);
    }
}
