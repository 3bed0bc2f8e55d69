package org.openhif.grid;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

/**
 * Equipment whose current the estimator does not know beforehand: a load, a generator, a converter.
 *
 * <p>Its legs say where current can flow, so a bus without any has zero injection and a delta draws no zero sequence.
 * Their powers and the target voltage serve the load flow only.
 *
 * @param source        whether it can energise an island
 * @param targetVoltage V phase to earth that it holds at its bus, NaN if it regulates none
 */
public record Injection(String id, int bus, List<Leg> legs, Response response, boolean source, double targetVoltage) {
    /**
     * A current path between two conductors.
     *
     * @param to    null for earth
     * @param power VA drawn at the rated voltage; negative for generation
     */
    public record Leg(Phase from, @Nullable Phase to, Complex power) {
    }

    /**
     * How the power follows the voltage u across a leg: P = P0 (u/u0)^a and Q = Q0 (u/u0)^b. An exponent of 0 is
     * constant power, 1 constant current and 2 constant impedance.
     *
     * @param ratedVoltage u0 as a multiple of the leg's nominal voltage
     */
    public record Response(double activeExponent, double reactiveExponent, double ratedVoltage) {
        public static final Response CONSTANT_POWER = new Response(0, 0, 1);
    }
}
