package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

/** The ohms of reactors, for each of their phases. */
final class Reactances {
    private Reactances() {
    }

    static Conductors uncoupled(int phases, Complex ohms) {
        return Conductors.of(phases, (k, l) -> k == l ? ohms : Complex.ZERO, (k, l) -> 0.0);
    }

    static double fromRating(Element element, double kilovars) {
        return 1e3 * Math.pow(Legs.ratedVoltage(element), 2) * Legs.phases(element) / kilovars;
    }

    static Conductors reactor(Element reactor, double frequency) {
        int phases = Legs.phases(reactor);
        if (reactor.flag("parallel")) {
            reactor.refuse("parallel");
        }
        String given = reactor.latest("kvar", "x", "z", "lmh", "rmatrix", "xmatrix", "z1");
        if (given.endsWith("matrix")) {
            double[][] r = reactor.has("rmatrix") ? reactor.get("rmatrix").matrix(phases) : new double[phases][phases];
            double[][] x = reactor.get("xmatrix").matrix(phases);
            return Conductors.of(phases, (k, l) -> new Complex(r[k][l], x[k][l]), (k, l) -> 0.0);
        }
        if (given.equals("z1")) {
            Complex positive = reactor.complex("z1");
            if (reactor.has("z2") && !reactor.complex("z2").equals(positive)) {
                reactor.refuse("z2");
            }
            Complex zero = phases > 1 && reactor.has("z0") ? reactor.complex("z0") : positive;
            return Conductors.of(phases, (k, l) -> zero.add(positive.multiply(k == l ? 2 : -1)).divide(3),
                    (k, l) -> 0.0);
        }
        Complex ohms = new Complex(
                reactor.latest("r", "z").equals("z") ? reactor.complex("z").getReal() : reactor.number("r", 0),
                switch (given) {
                    case "x" -> reactor.get("x").number();
                    case "z" -> reactor.complex("z").getImaginary();
                    case "lmh" -> reactor.get("lmh").number() * 2e-3 * Math.PI * frequency;
                    default -> fromRating(reactor, reactor.positive("kvar", 100));
                });
        double parallel = reactor.number("rp", 0);
        return uncoupled(phases, parallel == 0 ? ohms : ohms.multiply(parallel).divide(ohms.add(parallel)));
    }
}
