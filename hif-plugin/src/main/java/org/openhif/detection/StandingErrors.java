package org.openhif.detection;

import org.apache.commons.math3.complex.Complex;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Targets;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** The learned errors of meters and branch data, and how far they can be trusted at another operating point. */
final class StandingErrors {
    /** Standard deviations of what is plausible: instrument transformers of class 0.5 to 1. */
    private static final double GAIN = 0.005;
    private static final double ANGLE = Math.toRadians(0.3);
    /** The plausible gain error and offset as shares of a meter's stated deviation, where that gives more. */
    private static final double GAIN_SHARE = 0.5;
    private static final double OFFSET_SHARE = 0.3;

    private final Hypotheses hypotheses;
    private final PreparedModel prepared;
    private final Targets targets;
    /** By hypothesis: a meter's gain error and offset, or the real and imaginary part of a parameter's error. */
    private final double[] scales;
    private final double[] shifts;
    /** By meter, its mean reading when it was last fitted; NaN if it never was. */
    private final double[] references;

    StandingErrors(Hypotheses hypotheses, Targets targets) {
        this.hypotheses = hypotheses;
        this.targets = targets;
        prepared = hypotheses.prepared();
        scales = new double[hypotheses.size()];
        shifts = new double[hypotheses.size()];
        references = new double[prepared.meters().size()];
        Arrays.fill(references, Double.NaN);
    }

    /** Adds each meter's error at its present reading to a vector over the rows. */
    void addTo(double[] offsets) {
        double[] readings = targets.values();
        for (int m = 0; m < references.length; m++) {
            offsets[m] += Double.isNaN(readings[m]) ? 0 : error(m, readings[m]);
        }
    }

    double error(int meter, double reading) {
        return scales[meter] * reading + shifts[meter];
    }

    /** The variance of a plausible error at a reading. */
    double variance(int meter, double reading) {
        return square(plausibleGain(meter) * reading) + square(plausibleOffset(meter));
    }

    private double plausibleGain(int meter) {
        return prepared.type(meter).isAngle() ? 0
                : Math.max(GAIN, GAIN_SHARE * prepared.measurement(meter).stdDevPercent() / 100);
    }

    private double plausibleOffset(int meter) {
        return Math.max(prepared.type(meter).isAngle() ? ANGLE : 0, OFFSET_SHARE * targets.sigma(meter, 0));
    }

    /** Shares a meter's weighted residual out between its gain and its offset, each by its variance. */
    void learnMeter(int meter, double reading, double mu) {
        scales[meter] += square(plausibleGain(meter)) * reading * mu;
        shifts[meter] += square(plausibleOffset(meter)) * mu;
        references[meter] = reading;
    }

    /** Adds to a parameter's complex error. */
    void learnParameter(int h, double real, double imaginary) {
        scales[h] += real;
        shifts[h] += imaginary;
    }

    /** Puts the parameters' errors into a fit's network. */
    void correct(LeastSquares fit) {
        int first = hypotheses.rows() + hypotheses.faults();
        double[] errors = new double[2 * (hypotheses.size() - first)];
        Arrays.setAll(errors, k -> (k % 2 == 0 ? scales : shifts)[first + k / 2]);
        fit.correct(errors);
    }

    /**
     * The variance that unlearned meter errors can put into a score at other readings than the fitted ones.
     *
     * <p>With u_i the score of meter i's plausible error now, and rho_i its reference over its reading, the fit has
     * removed sum(u_i rho_i e_i). What remains of sum(u_i e_i) has the variance min over c of sum(u_i^2 |1 - c
     * rho_i|^2). A current's rho is complex.
     *
     * @param readings by meter, the mean of the frames in question
     */
    double allowance(Signature signature, IntToDoubleFunction readings) {
        double whole = 0;
        double re = 0;
        double im = 0;
        double norm = 0;
        for (int m = 0; m < references.length; m++) {
            // A score holds corr(h, m) / deviation(m) for each unit of error in meter m.
            double correlation = signature.correlations()[m];
            double reading = Math.abs(correlation) > 1e-3 ? readings.applyAsDouble(m) : Double.NaN;
            if (!Double.isNaN(reading)) {
                double share = square(correlation / hypotheses.deviation(m)) * variance(m, reading);
                Complex rho = ratio(m, readings);
                whole += share;
                re += share * rho.getReal();
                im += share * rho.getImaginary();
                norm += share * square(rho.abs());
            }
        }
        return Math.max(0, whole - (norm > 0 ? (re * re + im * im) / norm : 0));
    }

    private Complex ratio(int meter, IntToDoubleFunction readings) {
        boolean isAngle = prepared.type(meter).isAngle();
        int magnitude = isAngle ? prepared.partner(meter) : meter;
        int angle = isAngle ? meter : prepared.partner(meter);
        double size = magnitude == PreparedModel.NONE ? 1 : references[magnitude] / readings.applyAsDouble(magnitude);
        double turn = angle == PreparedModel.NONE ? 0 : references[angle] - readings.applyAsDouble(angle);
        return Double.isFinite(size + turn) ? new Complex(size * Math.cos(turn), size * Math.sin(turn)) : Complex.ZERO;
    }

    private static double square(double x) {
        return x * x;
    }

    /** What was learned, by name; the arrays are live. */
    Map<String, double[]> columns() {
        return Map.of("errors.scales", scales, "errors.shifts", shifts, "errors.references", references);
    }
}
