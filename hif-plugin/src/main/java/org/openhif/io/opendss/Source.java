package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.openhif.model.Phase;

import java.util.Map;

/**
 * A voltage source with an earthed star point, on one phase or three.
 *
 * @param kilovolts between phases
 * @param positive  ohms; those of the phase itself if there is only one
 * @param zero      ohms, likewise
 */
record Source(Element element, Nodes at, double kilovolts, Complex positive, Complex zero) {
    private static final String GIVEN_BY = "#givenBy";

    static Source of(Element element, Deck deck) {
        int phases = Legs.phases(element);
        Nodes at = Nodes.of(element.get("bus1"), phases, phases);
        if (phases == 1 ? at.phase(0, element) == null : !at.startsWithThreePhases()) {
            throw element.error("a source is modelled only on one phase, or on nodes 1.2.3");
        }
        if (element.has("bus2") && Nodes.of(element.get("bus2"), phases, phases).nodes().stream().anyMatch(n -> n != 0)
                || phases > 1 && element.says("sequence", "n", "z")) {
            throw element.error("a source is modelled only with an earthed star point and a positive sequence");
        }
        if (element.positive("frequency", deck.frequency()) != deck.frequency()) {
            throw element.error("its frequency is not that of the deck; set DefaultBaseFrequency before the circuit");
        }
        double kilovolts = element.positive("basekv", 115) * (phases == 1 ? Math.sqrt(3) : 1);
        if (element.says("model", "i")) {
            Complex ideal = (element.has("puzideal") ? element.complex("puzideal") : new Complex(1e-6, 1e-3))
                    .multiply(baseOhms(element));
            return new Source(element, at, kilovolts, ideal, ideal);
        }
        if (!element.has("r0") || !element.has("x0")) {
            throw element.error("no impedance gives its single-phase short circuit together with its three-phase one");
        }
        Complex positive = ohms(element, "1");
        if (phases == 1) {
            Complex own = positive.multiply(2).add(ohms(element, "0")).divide(3);
            return new Source(element, at, kilovolts, own, own);
        }
        String negative = element.has("puz1") ? "puz2" : "z2";
        if (element.says(GIVEN_BY, "ohms") && element.has(negative) && element.complex(negative)
                .multiply(element.has("puz1") ? baseOhms(element) : 1).subtract(positive).abs()
                > 1e-6 * positive.abs()) {
            throw element.error("a negative-sequence impedance unlike the positive one is not modelled");
        }
        return new Source(element, at, kilovolts, positive, ohms(element, "0"));
    }

    int phases() {
        return at.nodes().size();
    }

    /** The first one. */
    Phase phase() {
        return Phase.ALL.get(at.node(0) - 1);
    }

    /** The kV between phases that it holds. */
    double voltage() {
        return kilovolts * element.positive("pu", 1);
    }

    /** The degrees by which it leads the usual angle of its phase. */
    double lead() {
        double degrees = element.number("angle", 0);
        return phase() == Phase.A ? degrees : Math.IEEEremainder(degrees + 120 * phase().ordinal(), 360);
    }

    static boolean isGivenInAmperes(Element source) {
        return source.says(GIVEN_BY, "isc");
    }

    static void set(Element source, String property, Value value) {
        source.put(property, value);
        if (property.matches("(mva|i)sc[13]|[rx][01]|(pu)?z[012]")) {
            source.put(GIVEN_BY, value.with(property.contains("sc") ? property : "ohms"));
        }
        if (property.equals("z0") || property.equals("z1") && !source.has("z0")) {
            putOhms(source, "0", source.complex(property));
        }
        if (property.equals("z1")) {
            putOhms(source, "1", source.complex(property));
        }
    }

    /**
     * After each command OpenDSS works out ohms, short-circuit powers and currents from the kind that was given last. A
     * later command that gives only a part of another kind builds on those.
     */
    static void reconcile(Element source) {
        double kilovolts = source.positive("basekv", 115);
        boolean single = source.count("phases", 3, Nodes.MAX_CONDUCTORS) == 1;
        double megavoltAmperes3 = Math.sqrt(3) * kilovolts / 1e3;
        double megavoltAmperes1 = single ? kilovolts / 1e3 : megavoltAmperes3;
        double three;
        double one;
        if (source.says(GIVEN_BY, "ohms")) {
            if (source.has("puz1")) {
                putOhms(source, "1", source.complex("puz1").multiply(baseOhms(source)));
                putOhms(source, "0", source.complex(source.has("puz0") ? "puz0" : "puz1").multiply(baseOhms(source)));
            }
            if (single) {
                putOhms(source, "0", ohms(source, "1"));
            }
            three = kilovolts * kilovolts / ohms(source, "1").abs();
            one = 3 * kilovolts * kilovolts / ohms(source, "1").multiply(2).add(ohms(source, "0")).abs();
        } else {
            boolean amperes = isGivenInAmperes(source);
            three = amperes ? source.get("isc3").positive() * megavoltAmperes3 : source.positive("mvasc3", 2000);
            one = amperes ? source.get("isc1").positive() * megavoltAmperes1 : source.positive("mvasc1", 2100);
            putOhms(source, "1", ComplexUtils.polar2Complex(kilovolts * kilovolts / three,
                    Math.atan(source.number("x1r1", 4))));
            putOhms(source, "0", zeroSequence(source, 3 * kilovolts * kilovolts / one));
        }
        // A source of no impedance keeps the short-circuit data that it had.
        if (Double.isFinite(three + one)) {
            Map.of("mvasc3", three, "mvasc1", one, "isc3", three / megavoltAmperes3, "isc1", one / megavoltAmperes1)
                    .forEach(source::put);
        }
    }

    /** The z0 of the stated X/R for which |2 z1 + z0| is the impedance of an earth fault's loop; NaN if none is. */
    private static Complex zeroSequence(Element source, double loop) {
        Complex direction = ComplexUtils.polar2Complex(1, Math.atan(source.number("x0r0", 3)));
        Complex turned = ohms(source, "1").multiply(2).divide(direction);
        return direction.multiply(Math.sqrt(loop * loop - Math.pow(turned.getImaginary(), 2)) - turned.getReal());
    }

    private static double baseOhms(Element source) {
        return Math.pow(source.positive("basekv", 115), 2) / source.positive("basemva", 100);
    }

    private static Complex ohms(Element source, String sequence) {
        return new Complex(source.number("r" + sequence, Double.NaN), source.number("x" + sequence, Double.NaN));
    }

    private static void putOhms(Element source, String sequence, Complex ohms) {
        source.remove(key -> key.equals("r" + sequence) || key.equals("x" + sequence));
        if (!ohms.isNaN()) {
            source.put("r" + sequence, ohms.getReal());
            source.put("x" + sequence, ohms.getImaginary());
        }
    }
}
