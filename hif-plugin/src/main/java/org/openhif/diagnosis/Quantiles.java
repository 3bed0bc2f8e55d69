package org.openhif.diagnosis;

import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.special.Erf;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Quantiles far out in the tails, where those of Commons Math have lost their digits. */
public final class Quantiles {
    private static final Map<List<Number>, Double> CHI_SQUARES = new ConcurrentHashMap<>();

    private Quantiles() {
    }

    /** The z that a standard normal variable exceeds with a probability, by Newton's method on its logarithm. */
    public static double normal(double tail) {
        double z = Math.sqrt(-2 * Math.log(tail));
        double step = 1;
        for (int k = 0; k < 8 && Math.abs(step) > 1e-7; k++) { // the error is about the square of the last step
            double beyond = Erf.erfc(z / Math.sqrt(2)) / 2;
            step = Math.log(beyond / tail) * beyond * Math.sqrt(2 * Math.PI) * Math.exp(z * z / 2);
            z += step;
        }
        return z;
    }

    /** What takes the place of z where the variance is estimated with so many degrees of freedom. */
    public static double student(double z, double degrees) {
        return Math.sqrt(degrees * Math.expm1(z * z * (degrees - 1.5) / ((degrees - 1) * (degrees - 1))));
    }

    /** The value under which a chi-square variable stays with a probability; 0 without degrees of freedom. */
    static double chiSquare(int degrees, double probability) {
        return degrees == 0 ? 0 : CHI_SQUARES.computeIfAbsent(List.of(degrees, probability),
                key -> new ChiSquaredDistribution(null, degrees).inverseCumulativeProbability(probability));
    }
}
