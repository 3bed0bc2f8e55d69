package org.openhif.io.opendss;

import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.PhaseWindings;

/**
 * A winding of a transformer, with a coil for each phase.
 *
 * @param number    counted from 1; 0 for the inner star of three windings
 * @param turn      0 for a wye; for a delta 1 if each coil ends on the next phase, -1 if on the one before
 * @param kilovolts across a coil
 * @param impedance its leg of the star equivalent, in per unit
 */
record Winding(Element owner, int number, Nodes at, int turn, double kilovolts, Complex impedance,
               Neutral neutral) {
    static Winding of(Element transformer, int number, int turn, Complex impedance, StarPoints stars) {
        int phases = Legs.phases(transformer);
        Nodes at = Nodes.of(transformer.get(Element.key("bus", number)), phases, phases + 1);
        boolean delta = transformer.isDelta(Element.key("conn", number));
        Neutral neutral = phases == 3 && !delta ? stars.ofWinding(transformer, number, at) : Neutral.SOLID;
        return new Winding(transformer, number, at, delta && phases > 1 ? turn : 0,
                transformer.positive(Element.key("kv", number), 12.47) / (delta || phases == 1 ? 1 : Math.sqrt(3)),
                impedance, neutral);
    }

    int phases() {
        return at.nodes().size() - 1;
    }

    /** The conductor on which a coil ends. Two phases in delta are two coils on three conductors. */
    int end(int coil) {
        return turn == 0 ? phases() : Math.floorMod(coil + turn, 3);
    }

    boolean hasOwnStarPoint() {
        return phases() == 3 && turn == 0 && at.node(3) > 3;
    }

    /** The rated kV between the phases of its bus. */
    double busKilovolts() {
        boolean betweenPhases = turn != 0 || !hasOwnStarPoint() && at.node(0) != 0 && at.node(end(0)) != 0;
        return kilovolts * (betweenPhases ? 1 : Math.sqrt(3));
    }

    double setting(String property, double otherwise) {
        return owner.positive(Element.key(property, number), otherwise);
    }

    double tap() {
        return setting("tap", 1);
    }

    /** The change of the tap for one position. */
    double step() {
        return (setting("maxtap", 1.1) - setting("mintap", 0.9))
                / owner.count(Element.key("numtaps", number), 32, 1000);
    }

    boolean connected() {
        return number == 0 || owner.connected(number, phases());
    }

    WindingConnectionType connection() {
        return turn != 0 ? WindingConnectionType.DELTA : neutral.connection();
    }

    PhaseWindings.Winding coil(TwoSides side, int coil, double tap) {
        return new PhaseWindings.Winding(side, at.phase(coil, owner), at.phase(end(coil), owner), kilovolts, tap,
                impedance.getReal(), impedance.getImaginary());
    }
}
