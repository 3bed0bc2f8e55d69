package org.openhif.io.opendss;

import com.powsybl.iidm.network.Injection;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.VoltageBand;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/** How a load, generator or shunt is connected to its bus, in equal legs. */
record Legs(Nodes at, List<PhaseConnection.Leg> legs, boolean connected) {
    static int phases(Element element) {
        return element.count("phases", 3, 3);
    }

    /** kV across a leg: the deck's kV is between phases, except for a single-phase element. */
    static double ratedVoltage(Element element) {
        return element.positive("kv", 12.47) / (element.isDelta("conn") || phases(element) == 1 ? 1 : Math.sqrt(3));
    }

    /** A wye's legs end on the conductor after its phases, and a delta's each on the next conductor. */
    static Legs of(Element element) {
        int phases = phases(element);
        boolean delta = element.isDelta("conn");
        int conductors = delta && phases == 3 ? 3 : phases + 1;
        Nodes at = Nodes.of(element.get("bus1"), phases, conductors);
        return between(element, at, at, k -> delta ? (k + 1) % conductors : phases);
    }

    /** Leg k runs from conductor k of one terminal to some conductor of another on the same bus. */
    static Legs between(Element element, Nodes from, Nodes to, IntUnaryOperator other) {
        int phases = phases(element);
        List<PhaseConnection.Leg> legs = new ArrayList<>();
        for (int k = 0; k < phases; k++) {
            Phase one = from.phase(k, element);
            Phase two = to.phase(other.applyAsInt(k), element);
            if (one == two) {
                throw element.error("both ends of phase " + (k + 1) + " are on node " + from.node(k));
            }
            legs.add(new PhaseConnection.Leg(one == null ? Objects.requireNonNull(two) : one, one == null ? null : two,
                    1.0 / phases, 1.0 / phases));
        }
        return new Legs(from, legs, element.connected(1, phases) && element.connected(2, phases));
    }

    /** A two-phase delta on two nodes has its second leg to earth, which is seldom meant. */
    void noteMixed(Element element, Notes notes) {
        if (legs.stream().map(leg -> leg.to() == null).distinct().count() > 1) {
            notes.add("Legs both to earth and between phases, whose rated voltages are taken in the ratio of root 3",
                    element.id());
        }
    }

    <I extends Injection<I>> void connect(I equipment) {
        equipment.addExtension(PhaseConnection.class, new PhaseConnection<I>(legs));
    }

    /** Connects equipment whose model holds within a band of voltages. */
    <I extends Injection<I>> void connect(I equipment, VoltageBand<I> band) {
        connect(equipment);
        equipment.addExtension(VoltageBand.class, band);
    }
}
