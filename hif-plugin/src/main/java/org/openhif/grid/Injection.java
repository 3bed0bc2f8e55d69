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
    /** In per unit: a load that sags is an impedance under the first, and keeps its power from the second on. */
    private static final double COLLAPSED = 0.5;
    private static final double SAGGED = 0.85;

    public Injection asSource(boolean energises) {
        return new Injection(id, bus, legs, response, energises, targetVoltage);
    }

    /** The same equipment, which gives way at low voltages if its response does not say so yet. */
    Injection sagging() {
        return response.min() > 0 ? this : new Injection(id, bus, legs, new Response(response.active(),
                response.reactive(), response.ratedVoltage(), COLLAPSED, SAGGED, response.max(),
                response.ratedAtEdges()), source, targetVoltage);
    }

    /**
     * A current path between two conductors.
     *
     * @param to    null for earth
     * @param power VA drawn at the rated voltage; negative for generation
     */
    public record Leg(Phase from, @Nullable Phase to, Complex power) {
    }

    /**
     * How the power follows the voltage u across a leg, in per unit of the rated voltage. From {@code min} to
     * {@code max} it is a sum of terms. Above, the leg keeps the impedance that it has at {@code max}. Under
     * {@code low} it has its rated impedance, and from there to {@code min} its current is linear in u.
     *
     * @param ratedVoltage as a multiple of the leg's nominal voltage: the bus's, times sqrt 3 between phases
     * @param ratedAtEdges whether the rules outside the band start from the rated power, not from the sum of the terms
     */
    public record Response(List<Term> active, List<Term> reactive, double ratedVoltage, double low, double min,
                           double max, boolean ratedAtEdges) {
        public static final Response CONSTANT_POWER = new Response(0, 0, 1);

        /** P = P0 u^a and Q = Q0 u^b at every voltage. */
        public Response(double activeExponent, double reactiveExponent, double ratedVoltage) {
            this(List.of(new Term(1, activeExponent)), List.of(new Term(1, reactiveExponent)), ratedVoltage, 0, 0,
                    Double.POSITIVE_INFINITY, false);
        }

        /** The power at u over the rated power, for the active or the reactive terms. */
        double factor(List<Term> terms, double u) {
            if (u <= low) {
                return u * u;
            }
            double within = Math.clamp(u, min, max);
            double sum = 0;
            for (int k = 0; k < terms.size(); k++) {
                Term term = terms.get(k);
                sum += term.exponent() == 0 ? term.share() : term.share() * Math.pow(within, term.exponent());
            }
            sum = ratedAtEdges && u != within ? 1 : sum;
            if (u < min) {
                return u * (low + (sum / min - low) * (u - low) / (min - low));
            }
            return u > max ? sum * u * u / (max * max) : sum;
        }
    }

    /** A share of the power times u^exponent: 0 is constant power, 1 constant current and 2 constant impedance. */
    public record Term(double share, double exponent) {
    }
}
