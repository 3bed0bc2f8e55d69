package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;

/**
 * The return path of a line, in one of OpenDSS's three models. Lengths are in metres and impedances in ohms per metre.
 *
 * @param resistivity ohm metres
 */
record Earth(Model model, double resistivity, double frequency) {
    /** Times the root of resistivity over frequency, the depth of Carson's equivalent return conductor. */
    static final double DEPTH = 658.5;
    private static final double MU0 = 4e-7 * Math.PI;

    enum Model {
        CARSON, FULL_CARSON, DERI
    }

    static Earth of(Element line, double frequency) {
        if (line.has("earthmodel") && !line.says("earthmodel", "c", "f", "d")) {
            throw line.get("earthmodel").error("is not Carson, FullCarson or Deri");
        }
        return new Earth(line.says("earthmodel", "c") ? Model.CARSON
                : line.says("earthmodel", "f") ? Model.FULL_CARSON : Model.DERI, line.positive("rho", 100), frequency);
    }

    /**
     * The mutual impedance of two conductors, or but for its resistance that of one with itself.
     *
     * @param distance between them, or the geometric mean radius
     * @param across   their horizontal distance
     * @param heights  the sum of their distances from the surface
     */
    Complex impedance(double distance, double across, double heights) {
        Complex logarithm = switch (model) {
            case CARSON -> new Complex(Math.log(DEPTH * Math.sqrt(resistivity / frequency)), -Math.PI / 4);
            case FULL_CARSON -> carson(across, heights);
            case DERI -> {
                // The images lie under a perfect conductor at the complex depth sqrt(rho / (j omega mu0)).
                Complex down = new Complex(0, 2 * Math.PI * frequency * MU0 / resistivity).sqrt().reciprocal()
                        .multiply(2).add(heights);
                yield down.multiply(down).add(across * across).log().divide(2);
            }
        };
        return logarithm.subtract(Math.log(distance)).multiply(new Complex(0, frequency * MU0));
    }

    /** ln D + 2 (Q - j P), with Carson's series for P and Q to the fourth order. */
    private Complex carson(double across, double heights) {
        double image = Math.hypot(across, heights);
        double angle = Math.atan2(Math.abs(across), heights);
        double k = image * Math.sqrt(2 * Math.PI * frequency * MU0 / resistivity);
        double first = k * Math.cos(angle) / (3 * Math.sqrt(2));
        double third = Math.pow(k, 3) * Math.cos(3 * angle) / (45 * Math.sqrt(2));
        double p = Math.PI / 8 - first + third - Math.PI * Math.pow(k, 4) * Math.cos(4 * angle) / 1536
                + k * k / 16 * ((0.6728 + Math.log(2 / k)) * Math.cos(2 * angle) + angle * Math.sin(2 * angle));
        double q = -0.0386 + Math.log(2 / k) / 2 + first + third - Math.PI * k * k * Math.cos(2 * angle) / 64
                - Math.pow(k, 4) / 384 * ((1.0895 + Math.log(2 / k)) * Math.cos(4 * angle)
                        + angle * Math.sin(4 * angle));
        return new Complex(Math.log(image) + 2 * q, -2 * p);
    }

    /** Carson's models take the stated AC resistance; Deri's works out the skin effect of a solid round wire. */
    double resistance(double alternating, double direct) {
        if (model != Model.DERI) {
            return alternating;
        }
        if (direct == 0) {
            return 0;
        }
        // Z = Rdc (a / 2) I0(a) / I1(a) with a^2 = 2 j f mu0 / Rdc, by the continued fraction of the ratio.
        Complex square = new Complex(0, 2 * frequency * MU0 / direct);
        Complex fraction = new Complex(200);
        for (int order = 99; order > 0; order--) {
            fraction = square.divide(fraction).add(2.0 * order);
        }
        return direct * fraction.getReal() / 2;
    }
}
