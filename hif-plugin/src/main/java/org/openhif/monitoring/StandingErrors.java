package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Tolerances;
import org.openhif.estimation.LeastSquares;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;
import org.openhif.metering.Parameter;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The learned errors of meters and branch data, and how much of them is still unknown. */
final class StandingErrors {
    /** What is left of the admittance of an open branch. */
    private static final double OPEN = 1e-4;
    /** No impedance is cut to less than this share at once. */
    private static final double LEAST_IMPEDANCE = 0.1;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final MeterNoise noise;
    /** By hypothesis: a meter's gain error and offset, a parameter's real and imaginary error, a clock's angle. */
    private final double[] scales;
    private final double[] shifts;
    /** By hypothesis, a parameter's error that was too large to be ordinary: a tap, a switch, a mistyped value. */
    private final double[] settings;
    /** By hypothesis, the share of its prior variance that the last fit has left. */
    private final double[] remaining;
    /** By fault, the deviation with which the last fit could tell it from standing errors, in A. */
    private final double[] unresolved;
    /** By meter, its mean reading when it was last fitted; NaN if it never was. */
    private final double[] references;
    /** By row, what the offsets and the clocks add. */
    private final double[] offsets;

    StandingErrors(LeastSquares fit, Hypotheses hypotheses, MeterNoise noise) {
        this.fit = fit;
        this.hypotheses = hypotheses;
        this.noise = noise;
        scales = new double[hypotheses.size()];
        shifts = new double[hypotheses.size()];
        settings = new double[hypotheses.size()];
        remaining = new double[hypotheses.size()];
        unresolved = new double[hypotheses.size()];
        references = new double[hypotheses.prepared().meters().size()];
        offsets = new double[hypotheses.rows()];
        Arrays.fill(remaining, 1);
        Arrays.fill(references, Double.NaN);
    }

    /** Follows a new linearisation, in which the clocks move the rows otherwise. */
    void aim() {
        Arrays.fill(offsets, 0);
        System.arraycopy(shifts, 0, offsets, 0, references.length);
        for (int h = hypotheses.firstClock(); h < shifts.length; h++) {
            hypotheses.addDirection(h, shifts[h], offsets);
        }
    }

    /** Writes by row each meter's error at its reading, and each clock's. */
    void writeMeterErrors(double[] readings, double[] rows) {
        Vectors.copy(offsets, rows);
        for (int m = 0; m < references.length; m++) {
            if (!Double.isNaN(readings[m])) {
                rows[m] += scales[m] * readings[m];
            }
        }
    }

    /** A theta: what the ordinary errors that were learned do to the rows, at the present state. */
    double[] moves() {
        aim();
        double[] moves = new double[offsets.length];
        writeMeterErrors(IntStream.range(0, references.length).mapToDouble(fit::value).toArray(), moves);
        parameters().forEach(h -> {
            hypotheses.addDirection(h, Disturbances.Shape.PLAIN, scales[h], moves);
            hypotheses.addDirection(h, Disturbances.Shape.QUADRATURE, shifts[h], moves);
        });
        return moves;
    }

    private IntStream parameters() {
        return IntStream.range(hypotheses.rows() + hypotheses.faults(), hypotheses.firstClock());
    }

    /** The prior variance that a meter's ratio error has where the phasors are q, or have changed by q. */
    double ratioVariance(int meter, double[] q) {
        return square(gainTolerance(meter) * ratioError(meter, q, false))
                + square(Tolerances.ANGLE * ratioError(meter, q, true));
    }

    /** The prior variance of a meter's whole error at the present state. */
    double variance(int meter) {
        // The noise of a magnitude near zero is all on one side.
        double offsetShare = fit.targets().isIdle(meter, fit.value(meter)) ? 1
                : Tolerances.OFFSET_SHARE * Math.min(1, noise.of(meter));
        return ratioVariance(meter, fit.linearisedAt()) + square(offsetShare * fit.targets().sigma(meter, 0));
    }

    private double ratioError(int meter, double[] q, boolean turned) {
        return hypotheses.prepared().model().rows().ratioError(meter, fit.gain().slopes(), q, turned);
    }

    private double gainTolerance(int meter) {
        double percent = Math.min(1, noise.of(meter)) * hypotheses.prepared().measurement(meter).stdDevPercent();
        return Math.max(Tolerances.GAIN, Tolerances.GAIN_SHARE * percent / 100);
    }

    /** The prior deviation of one part of a parameter's error. */
    double tolerance(int h, Disturbances.Shape shape) {
        return Tolerances.of(hypotheses.parameter(h).kind(), shape) * (isAdmittance(h) ? factor(h) : 1);
    }

    private boolean isAdmittance(int h) {
        return hypotheses.parameter(h).kind() == Parameter.Kind.ADMITTANCE;
    }

    /** Shares a meter's fitted error out between its gain and its offset, each by its variance. */
    void learnMeter(int meter, double reading, double mu, double information) {
        double estimate = fit.value(meter);
        double gain = hypotheses.prepared().type(meter).isAngle() ? 0
                : Math.min(square(gainTolerance(meter)), variance(meter) / square(estimate)) * estimate * mu;
        scales[meter] += Double.isNaN(gain) ? 0 : gain;
        shifts[meter] += variance(meter) * mu - (Double.isNaN(gain) ? 0 : gain * estimate);
        remaining[meter] = Math.clamp(1 - variance(meter) * information, 0, 1);
        references[meter] = reading;
    }

    /** @param size in prior deviations */
    void learnParameter(int h, Disturbances.Shape shape, double size, double information) {
        double tolerance = tolerance(h, shape);
        if (shape == Disturbances.Shape.PLAIN) {
            scales[h] += tolerance * size;
            remaining[h] = Math.clamp(1 - tolerance * tolerance * information, 0, 1);
        } else {
            shifts[h] += tolerance * size;
        }
    }

    /** @param pull the product of its direction with the weighted residuals */
    void learnClock(int h, double pull) {
        shifts[h] += square(Tolerances.ANGLE) * pull;
    }

    /** Forgets the ordinary errors, which a cause has passed for. */
    void forget() {
        Arrays.fill(scales, 0);
        Arrays.fill(shifts, 0);
        Arrays.fill(remaining, 1);
    }

    /** Whether a meter's error of this size is within its accuracy class. */
    boolean isOrdinary(int meter, double size) {
        return square(size) <= square(Tolerances.ORDINARY) * variance(meter);
    }

    /** Whether a parameter is still near the network file's. */
    boolean isOrdinary(int h) {
        return Math.abs(settings[h])
                <= Tolerances.ORDINARY * Tolerances.of(hypotheses.parameter(h).kind(), Disturbances.Shape.PLAIN);
    }

    /** Takes an error of a meter or a parameter into the model, given its first-order size. */
    void absorb(int h, double size) {
        if (hypotheses.isMeter(h)) {
            shifts[h] += size;
        } else {
            setFactor(h, factorAfter(h, size));
        }
    }

    /** The error of an impedance is minus that of its admittance, and has no bound. */
    private double factorAfter(int h, double size) {
        return isAdmittance(h) && (size < 0 || !hypotheses.canBeTakenOff(h))
                ? factor(h) / Math.max(LEAST_IMPEDANCE, 1 - size / factor(h)) : factor(h) + size;
    }

    /** The values to try for a parameter whose error is beyond the first order: also that of the file, and open. */
    DoubleStream factorsToTry(int h, double size) {
        return size < 0 ? DoubleStream.of(OPEN, 1, factorAfter(h, size)) : DoubleStream.of(1, factorAfter(h, size));
    }

    void setFactor(int h, double factor) {
        double kept = isAdmittance(h) ? Math.min(1, factor / factor(h)) : 1;
        scales[h] *= kept;
        shifts[h] *= kept;
        settings[h] = factor - 1;
    }

    /** What a measure gives with another value of a parameter. The network must be applied anew afterwards. */
    double tryFactor(int h, double factor, DoubleSupplier measure) {
        double[] kept = {settings[h], scales[h], shifts[h]};
        setFactor(h, factor);
        apply();
        settings[h] = kept[0];
        scales[h] = kept[1];
        shifts[h] = kept[2];
        return measure.getAsDouble();
    }

    /** What multiplies a parameter of the network file, ordinary errors aside. */
    double factor(int h) {
        return 1 + settings[h];
    }

    /** Puts the errors into the estimate: those of the parameters into its network. */
    void apply() {
        aim();
        int first = hypotheses.rows() + hypotheses.faults();
        double[] errors = new double[2 * (hypotheses.firstClock() - first)];
        parameters().forEach(h -> {
            errors[2 * (h - first)] = settings[h] + scales[h];
            errors[2 * (h - first) + 1] = shifts[h];
        });
        fit.correct(errors);
    }

    void learnFault(int h, double deviation) {
        unresolved[h] = deviation;
    }

    double unresolved(int h) {
        return unresolved[h];
    }

    double remaining(int h) {
        return remaining[h];
    }

    double reference(int meter) {
        return references[meter];
    }

    private static double square(double x) {
        return x * x;
    }

    void save(Columns columns) {
        columns().forEach(columns::put);
    }

    /** @param told the parameters whose position the network now states */
    void restore(Columns columns, IntPredicate told) {
        columns().forEach(columns::copy);
        parameters().filter(told).forEach(h -> settings[h] = 0);
        apply();
    }

    private Map<String, double[]> columns() {
        return Map.of("errors.scales", scales, "errors.shifts", shifts, "errors.settings", settings,
                "errors.remaining", remaining, "errors.unresolved", unresolved, "errors.references", references);
    }
}
