package org.openhif.monitoring;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.MeasurementType;

/**
 * The means of faster meters over the intervals of slow ones. A scan stands for the time since the one before it, and a
 * report by exception for the time until the next. Phasors are averaged as complex numbers about one voltage's angle,
 * since all of them turn with the frequency.
 */
final class IntervalMeans {
    /** A mean needs readings for this share of the interval, and is of no interval that is longer by as much. */
    private static final double COVERED = 0.8;

    private final PreparedModel prepared;
    private final LatestReadings latest;
    private final double[] integrals;
    private final double[] seconds;
    /** By meter, its last term and the time up to which it is summed. */
    private final double[] terms;
    private final double[] summedTo;
    private int reference = PreparedModel.NONE;
    private double start = Double.NaN;

    IntervalMeans(PreparedModel prepared, LatestReadings latest) {
        this.prepared = prepared;
        this.latest = latest;
        integrals = new double[prepared.meters().size()];
        seconds = integrals.clone();
        terms = integrals.clone();
        summedTo = integrals.clone();
        Arrays.fill(terms, Double.NaN);
        Arrays.fill(summedTo, Double.NEGATIVE_INFINITY);
    }

    /** Takes the new readings of some meters. */
    void take(int[] meters, double time) {
        if (reference == PreparedModel.NONE) {
            reference = Arrays.stream(meters).filter(m -> prepared.type(m) == MeasurementType.VA
                    && !prepared.isResidual(m) && !Double.isNaN(latest.at(m, time))).findFirst().orElse(reference);
        }
        for (int m : meters) {
            if (latest.fresh().get(m) || latest.cadence(m).isByException()) {
                double term = term(m, time);
                double span = time - Math.max(start, Math.max(summedTo[m], time - latest.patience(m)));
                double value = latest.cadence(m).isByException() ? terms[m] : term;
                if (span > 0 && !Double.isNaN(value)) {
                    integrals[m] += span * value;
                    seconds[m] += span;
                }
                terms[m] = term;
                summedTo[m] = time;
            }
        }
    }

    /** The reading, or of a phasor the real part for its magnitude and the imaginary part for its angle. */
    private double term(int m, double time) {
        int partner = prepared.partner(m);
        boolean angle = prepared.type(m).isAngle();
        if (!angle && partner == PreparedModel.NONE) {
            return latest.at(m, time);
        }
        double turned = reference == PreparedModel.NONE ? Double.NaN
                : Math.IEEEremainder(latest.at(angle ? m : partner, time) - latest.at(reference, time), 360);
        return partner == PreparedModel.NONE ? turned : latest.at(angle ? partner : m, time)
                * (angle ? Math.sin(Math.toRadians(turned)) : Math.cos(Math.toRadians(turned)));
    }

    /** Writes the means of the interval that ends now, and begins the next. False if it saw no start of this one. */
    boolean finish(PaceGroup group, double time, double[] out) {
        boolean whole = !Double.isNaN(start) || group.faster().length == 0;
        double length = group.meanSeconds();
        IntToDoubleFunction mean = m -> seconds[m] >= COVERED * length && (time - start) * COVERED <= length
                ? integrals[m] / seconds[m] : Double.NaN;
        for (int m : group.faster()) {
            int partner = prepared.partner(m);
            out[m] = partner == PreparedModel.NONE ? mean.applyAsDouble(m) : prepared.type(m).isAngle()
                    ? Math.toDegrees(Math.atan2(mean.applyAsDouble(m), mean.applyAsDouble(partner)))
                    : Math.hypot(mean.applyAsDouble(m), mean.applyAsDouble(partner));
        }
        Arrays.fill(integrals, 0);
        Arrays.fill(seconds, 0);
        reference = PreparedModel.NONE;
        start = time + group.pace() - length;
        return whole;
    }
}
