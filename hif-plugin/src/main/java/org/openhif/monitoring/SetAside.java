package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.Gain;
import org.openhif.math.Vectors;
import org.openhif.metering.Disturbances;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How the estimate is kept clear of known causes. The rows that a cause moves get slack. A fault is also sized anew in
 * every frame and taken off the readings; where readings are missing, nothing contradicts its last size, so that stays.
 */
final class SetAside {
    /** The deviation of a clock that has lost its time, in radians. */
    static final double LOST_CLOCK = 10;
    /** The slack as a multiple of the cause's own effect. A bad meter is of no further use, a faulted place is. */
    private static final double OF_METER = 1000;
    private static final double OF_NETWORK = 10;
    /** That of a fault which is followed. More would let the state wander where its rows no longer hold it. */
    private static final double OF_FOLLOWED = 0.05;
    private static final double FAINT = 0.2;
    private final double[] expected;
    private final double[] slack;
    private final BitSet clocks = new BitSet();
    private final Map<Integer, Followed> faults = new LinkedHashMap<>();
    private final BitSet meters = new BitSet();
    private final List<Trace> traces = new ArrayList<>();

    /** The directions of a fault, and the angle of the first in radians. */
    private record Followed(double[] plain, double[] turned, double angle) {
    }

    /** A direction a of a fault, with W a. {@link #weigh} makes them orthonormal. */
    private record Trace(double[] direction, double[] weighed, double bound) {
    }

    /** @param currents those of the last frame, from which faults are {@linkplain #follow followed}; null in a window */
    SetAside(Hypotheses hypotheses, List<Ranking.Candidate> terms, @Nullable Map<Integer, Complex> currents) {
        expected = new double[hypotheses.rows()];
        slack = new double[hypotheses.rows()];
        for (Ranking.Candidate term : terms) {
            int h = term.hypothesis();
            double bound = Math.max(Math.abs(term.size()), term.deviation());
            if (hypotheses.isClock(h)) {
                clocks.set(h);
            } else if (hypotheses.isMeter(h)) {
                meters.set(h);
                expected[h] += term.size();
                slack[h] += OF_METER * bound;
            } else {
                double[] plain = hypotheses.direction(h, Disturbances.Shape.PLAIN);
                double[] turned = hypotheses.direction(h, Disturbances.Shape.QUADRATURE);
                boolean follows = currents != null && hypotheses.isFault(h);
                Complex last = currents == null ? null : currents.get(h);
                Complex size = last == null ? new Complex(term.size())
                        : last.multiply(ComplexUtils.polar2Complex(1, -hypotheses.angle(h)));
                double share = follows ? OF_FOLLOWED * size.abs() : OF_NETWORK * bound;
                hypotheses.rowsOf(h).forEach(row -> slack[row] += share * Math.hypot(plain[row], turned[row]));
                if (follows) {
                    faults.put(h, new Followed(plain.clone(), turned.clone(), hypotheses.angle(h)));
                    Vectors.add(size.getReal(), plain, expected);
                    Vectors.add(size.getImaginary(), turned, expected);
                    Stream.of(plain, turned).forEach(one ->
                            traces.add(new Trace(one, new double[slack.length], bound)));
                }
            }
        }
    }

    /** Takes the gain that has this slack. A direction that its readings hardly show is not followed. */
    void weigh(Gain gain) {
        List<Trace> all = List.copyOf(traces);
        traces.clear();
        double plainNorm = 0;
        for (int k = 0; k < all.size(); k++) {
            Trace trace = all.get(k);
            gain.weigh(trace.direction(), trace.weighed());
            for (Trace earlier : traces) {
                double overlap = Vectors.dot(earlier.direction(), trace.weighed());
                Vectors.add(-overlap, earlier.direction(), trace.direction());
                Vectors.add(-overlap, earlier.weighed(), trace.weighed());
            }
            double norm = Math.sqrt(Vectors.dot(trace.direction(), trace.weighed()));
            // The noise of a quadrature that shows far less would spill over into the size, row by row.
            boolean faint = k % 2 == 1 && norm < FAINT * plainNorm && norm * trace.bound() < Diagnosis.LARGE / 2;
            plainNorm = norm;
            if (norm * OF_NETWORK * trace.bound() > 1 && !faint) {
                Vectors.add(1 / norm - 1, trace.direction(), trace.direction());
                Vectors.add(1 / norm - 1, trace.weighed(), trace.weighed());
                traces.add(trace);
            }
        }
    }

    /** Sizes the faults by a frame's weighted residuals. */
    void follow(double[] mu) {
        traces.forEach(trace -> Vectors.add(Vectors.dot(trace.direction(), mu), trace.direction(), expected));
    }

    /** By fault that is followed, its current in A. */
    Map<Integer, Complex> currents() {
        Map<Integer, Complex> currents = new LinkedHashMap<>();
        faults.forEach((h, fault) -> currents.put(h, current(fault)));
        return currents;
    }

    private Complex current(Followed fault) {
        // The rows have unlike units, so the two directions need not be at right angles.
        double pp = Vectors.dot(fault.plain(), fault.plain());
        double pt = Vectors.dot(fault.plain(), fault.turned());
        double tt = Vectors.dot(fault.turned(), fault.turned()) + 1e-9 * pp;
        double p = Vectors.dot(fault.plain(), expected);
        double t = Vectors.dot(fault.turned(), expected);
        return pp == 0 ? Complex.ZERO : new Complex(tt * p - pt * t, pp * t - pt * p).divide(pp * tt - pt * pt)
                .multiply(ComplexUtils.polar2Complex(1, fault.angle()));
    }

    boolean isFollowing() {
        return !traces.isEmpty();
    }

    /** Takes the faults out of weighted residuals, whatever their sizes. */
    double[] takeOut(double[] mu) {
        traces.forEach(trace -> Vectors.add(-Vectors.dot(trace.direction(), mu), trace.weighed(), mu));
        return mu;
    }

    /** What the causes add to each row, in SI units. */
    double[] expected() {
        return expected;
    }

    /** By row, a further standard deviation. */
    double[] slack() {
        return slack;
    }

    /** Whether a row is a bad meter. */
    boolean discards(int row) {
        return meters.get(row);
    }

    /** The hypotheses of the clocks that may have any angle. */
    BitSet clocks() {
        return clocks;
    }
}
