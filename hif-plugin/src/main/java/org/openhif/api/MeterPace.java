package org.openhif.api;

import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.Reporting;

import java.util.Arrays;

/** How often each meter speaks, in the frames' own time, and so how long a silence of them all is no surprise. */
final class MeterPace {
    /** In seconds. */
    static final double LEAST_PATIENCE = 1.5;
    private static final int INTERVALS = 3;

    private final double[] heardAt;
    private final double[] intervals;

    /** A meter's interval is the stated one, if any, until it has been heard twice. */
    MeterPace(MeterPlan plan) {
        heardAt = new double[plan.size()];
        Arrays.fill(heardAt, Double.NaN);
        intervals = plan.measurements().stream().map(Measurement::reporting)
                .mapToDouble(Reporting::pace).toArray();
    }

    /** The seconds after this frame within which the next must come. */
    double patienceAfter(Frame frame) {
        double fastest = Double.POSITIVE_INFINITY;
        for (int meter = 0; meter < intervals.length; meter++) {
            if (!Double.isNaN(frame.values()[meter])) {
                double step = frame.time() - heardAt[meter];
                double usual = intervals[meter];
                heardAt[meter] = frame.time();
                if (step > 0) {
                    // A running mean, which an outage of any length no more than doubles.
                    intervals[meter] = usual > 0 ? (usual + Math.min(step, INTERVALS * usual)) / 2 : step;
                }
            }
            // A meter that has fallen silent sets no pace for the others.
            if (intervals[meter] > 0 && intervals[meter] < fastest) {
                double silence = frame.time() - heardAt[meter];
                fastest = silence >= 0 ? Math.min(fastest, Math.max(intervals[meter], silence / INTERVALS)) : fastest;
            }
        }
        return Double.isInfinite(fastest) ? LEAST_PATIENCE : Math.max(LEAST_PATIENCE, INTERVALS * fastest);
    }
}
