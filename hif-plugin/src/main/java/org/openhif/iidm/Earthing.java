package org.openhif.iidm;

import com.powsybl.iidm.network.extensions.LegFortescue;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescue;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

import static com.powsybl.iidm.network.extensions.WindingConnectionType.DELTA;
import static com.powsybl.iidm.network.extensions.WindingConnectionType.Y_GROUNDED;

/**
 * The zero-sequence data of a pair of windings.
 *
 * @param rz         with {@code xz} the zero-sequence impedance in ohms at side 2; NaN if not given
 * @param freeFluxes whether the core draws no zero-sequence current
 */
record Earthing(Winding first, Winding second, double rz, double xz, boolean freeFluxes) {
    private static final Winding SOLID = new Winding(Y_GROUNDED, Complex.ZERO);

    /** @param neutral ohms from the star point to earth */
    record Winding(WindingConnectionType connection, Complex neutral) {
        boolean earthed() {
            return connection == Y_GROUNDED;
        }

        /** What the neutral adds to the zero-sequence impedance: it carries the current of all three phases. */
        Complex zeroSequence() {
            return earthed() ? neutral.multiply(3) : Complex.ZERO;
        }
    }

    static Earthing of(@Nullable TwoWindingsTransformerFortescue data, int clock) {
        return data == null ? assumed(clock) : new Earthing(
                new Winding(data.getConnectionType1(), new Complex(data.getGroundingR1(), data.getGroundingX1())),
                new Winding(data.getConnectionType2(), new Complex(data.getGroundingR2(), data.getGroundingX2())),
                data.getRz(), data.getXz(), data.isFreeFluxes());
    }

    /** A leg of a three-winding transformer, whose star bus passes the zero sequence on to the other legs. */
    static Earthing ofLeg(@Nullable LegFortescue data, int clock) {
        return data == null ? assumed(clock) : new Earthing(
                new Winding(data.getConnectionType(), new Complex(data.getGroundingR(), data.getGroundingX())), SOLID,
                data.getRz(), data.getXz(), data.isFreeFluxes() || data.getConnectionType() != Y_GROUNDED);
    }

    /** Earthed wye on both sides, unless an odd clock number shows that one must be a delta. */
    private static Earthing assumed(int clock) {
        return new Earthing(clock % 2 == 0 ? SOLID : new Winding(DELTA, Complex.ZERO), SOLID, Double.NaN, Double.NaN,
                false);
    }

    /** Whether zero-sequence current can flow in the series impedance: on to the other side, or to earth. */
    boolean conducts() {
        return first.earthed() && balances(second) || second.earthed() && balances(first);
    }

    /**
     * Whether the magnetising admittance at side 1 holds in the zero sequence too. Where current flows through a coil
     * or resistor at the star point, that has the zero-sequence voltage across it, and the core does not.
     */
    boolean coreEarths() {
        return first.earthed() && !freeFluxes && (first.neutral().abs() == 0 || !conducts());
    }

    /** A three-limb core of known zero-sequence impedance answers an earthed winding as a delta would. */
    private boolean balances(Winding facing) {
        return facing.earthed() || facing.connection() == DELTA || !freeFluxes && !Double.isNaN(xz);
    }
}
