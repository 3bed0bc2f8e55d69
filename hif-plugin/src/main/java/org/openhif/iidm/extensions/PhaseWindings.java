package org.openhif.iidm.extensions;

import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.List;

/**
 * A transformer as single-phase units, each with its own connections and taps: a bank of regulators, an open delta, a
 * centre-tapped service transformer. In a three-phase computation it replaces all other data of the transformer.
 */
public final class PhaseWindings extends AbstractExtension<TwoWindingsTransformer> {
    public static final String NAME = "phaseWindings";

    private final List<Unit> units;

    /**
     * A coil. Its per-unit values are on the unit's rated power and on {@code ratedU} times {@code tap}.
     *
     * @param from   the conductor at its dotted end; null for earth
     * @param to     the conductor at its other end; null for earth
     * @param ratedU kV across it
     * @param tap    the factor on its turns
     * @param r      per unit, its leg of the unit's star equivalent
     * @param x      per unit, likewise
     */
    public record Winding(TwoSides side, @Nullable Phase from, @Nullable Phase to, double ratedU, double tap, double r,
                          double x) {
        public Winding {
            Require.that(from != to, "A winding must join two different conductors");
            Require.positive("The rated voltage of a winding", ratedU);
            Require.positive("The tap of a winding", tap);
            Require.finite("The impedance of a winding", r, x);
        }

        public Winding withTap(double newTap) {
            return new Winding(side, from, to, ratedU, newTap, r, x);
        }
    }

    /**
     * Coils on one core.
     *
     * @param ratedS   MVA
     * @param g        per unit, the core's conductance, across the second winding
     * @param b        per unit, the core's susceptance, which is negative
     * @param windings the first on side 1, then one or more on side 2
     */
    public record Unit(double ratedS, double g, double b, List<Winding> windings) {
        public Unit {
            Require.positive("The rated power of a unit", ratedS);
            Require.finite("The admittance of a core", g, b);
            Require.that(windings.size() > 1 && windings.getFirst().side() == TwoSides.ONE
                    && windings.stream().skip(1).allMatch(winding -> winding.side() == TwoSides.TWO),
                    "A unit needs one winding on side 1, then at least one on side 2");
            windings = List.copyOf(windings);
        }
    }

    public PhaseWindings(List<Unit> units) {
        Require.that(!units.isEmpty(), "A transformer needs at least one unit");
        this.units = new ArrayList<>(units);
    }

    @Override
    public String getName() {
        return NAME;
    }

    public List<Unit> getUnits() {
        return List.copyOf(units);
    }

    /** Sets the tap of a winding of a unit, both counted from 0. */
    public PhaseWindings setTap(int unit, int winding, double tap) {
        Unit old = units.get(unit);
        List<Winding> windings = new ArrayList<>(old.windings());
        windings.set(winding, windings.get(winding).withTap(tap));
        units.set(unit, new Unit(old.ratedS(), old.g(), old.b(), windings));
        return this;
    }
}
