package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.diagnosis.Ranking;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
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
    /** The slack need not follow a smaller change of the size, as a share. */
    private static final double ALIKE = 0.25;
    private final double[] expected;
    private final double[] slack;
    private final BitSet clocks = new BitSet();
    private final Map<Integer, Followed> faults = new LinkedHashMap<>();
    private final BitSet meters = new BitSet();
    private final BitSet devices = new BitSet();
    private final List<Trace> traces = new ArrayList<>();

    /** The directions of a fault, and the angle of the first in radians. */
    private record Followed(double[] plain, double[] turned, double angle) {
    }

    /** A direction a of a fault, with W a and the step that a causes. {@link #weigh} makes them orthonormal. */
    private record Trace(double[] direction, double[] weighed, double[] change, double bound) {
        void add(double factor, Trace other) {
            Vectors.add(factor, other.direction, direction);
            Vectors.add(factor, other.weighed, weighed);
            Vectors.add(factor, other.change, change);
        }
    }

    /** @param currents from which the faults are {@linkplain #follow followed} on; null in a window */
    SetAside(Hypotheses hypotheses, List<Ranking.Candidate> terms, @Nullable Map<Integer, Complex> currents) {
        expected = new double[hypotheses.rows()];
        slack = new double[hypotheses.rows()];
        int phasors = hypotheses.prepared().model().phasors().length();
        for (Ranking.Candidate term : terms) {
            int h = term.hypothesis();
            double bound = bound(term);
            if (hypotheses.device(h) != PreparedModel.NONE) {
                devices.set(hypotheses.device(h));
            }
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
                            traces.add(new Trace(one, new double[slack.length], new double[phasors], bound)));
                }
            }
        }
    }

    /** Whether setting one cause aside serves the other as well. */
    static boolean isAlike(Ranking.Candidate one, Ranking.Candidate other) {
        return one.hypothesis() == other.hypothesis() && Math.abs(Math.log(bound(one) / bound(other))) < ALIKE;
    }

    private static double bound(Ranking.Candidate term) {
        return Math.max(Math.abs(term.size()), term.deviation());
    }

    /** Takes the gain that has this slack. A direction that its readings hardly show is not followed. */
    void weigh(Gain gain) {
        List<Trace> all = List.copyOf(traces);
        traces.clear();
        double plainNorm = 0;
        for (int k = 0; k < all.size(); k++) {
            Trace trace = all.get(k);
            gain.weigh(trace.direction(), trace.weighed());
            Vectors.copy(gain.change(), trace.change());
            traces.forEach(earlier -> trace.add(-Vectors.dot(earlier.direction(), trace.weighed()), earlier));
            double norm = Math.sqrt(Vectors.dot(trace.direction(), trace.weighed()));
            // The noise of a quadrature that shows far less would spill over into the size, row by row.
            boolean faint = k % 2 == 1 && norm < FAINT * plainNorm && norm * trace.bound() < Diagnosis.LARGE / 2;
            plainNorm = norm;
            if (norm * OF_NETWORK * trace.bound() > 1 && !faint) {
                trace.add(1 / norm - 1, trace);
                traces.add(trace);
            }
        }
    }

    /** Sizes the faults by a frame's step, and takes their change out of it. */
    void follow(LeastSquares fit) {
        for (Trace trace : traces) {
            double size = Vectors.dot(trace.direction(), fit.mu());
            Vectors.add(size, trace.direction(), expected);
            fit.takeOff(size, trace.direction(), trace.weighed(), trace.change());
        }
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

    /** Whether a meter or clock at a bus is among the causes. */
    boolean hasDevice(int bus) {
        return devices.get(bus);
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
