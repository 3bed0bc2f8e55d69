package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.ComplexList;
import org.openhif.math.IntList;
import org.openhif.math.IntSet;
import org.openhif.model.MeasurementType;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Real functions h of the phasors, and their derivatives. A row is a sum of terms of one kind, in SI units.
 *
 * <p>The derivatives are kept by phasor: entry e says that the row moves by {@code slopes[2 e]} for each unit of the
 * real part of its phasor and by {@code slopes[2 e + 1]} for the imaginary part. {@link Phasors} takes them to the
 * state.
 */
public final class Rows {
    private final Kind[] kinds;
    private final int[] starts;
    private final int[] phasors;
    private final double[] factors;
    private final PowerPairs pairs;
    /** The rows that are in no pair, and their entries with the row of each. */
    private final int[] singles;
    private final int[] singleEntries;
    private final int[] singleRows;

    /** With f a term's factor and u, i or q its phasors. */
    enum Kind {
        /** Re(f u conj(i)); a term is two entries, the voltage and the current. */
        POWER,
        /** |q|, one term. */
        MAGNITUDE,
        /** Re(f) arg(q). */
        ANGLE,
        /** Re(f q). */
        LINEAR
    }

    private Rows(Builder builder) {
        kinds = builder.kinds.toArray(Kind[]::new);
        starts = Arrays.copyOf(builder.starts.toArray(), kinds.length + 1);
        starts[kinds.length] = builder.phasors.size();
        phasors = builder.phasors.toArray();
        factors = builder.factors.drain();
        BitSet paired = new BitSet();
        pairs = new PowerPairs(findPairs(paired));
        singles = IntStream.range(0, kinds.length).filter(row -> !paired.get(row)).toArray();
        singleEntries = Arrays.stream(singles).flatMap(row -> IntStream.range(starts[row], starts[row + 1])).toArray();
        singleRows = Arrays.stream(singles).flatMap(row -> IntStream.range(starts[row], starts[row + 1]).map(e -> row))
                .toArray();
    }

    /** The factor of a P is real, and that of its Q is -j times as much. */
    private List<PowerPairs.Pair> findPairs(BitSet paired) {
        int[] powers = IntStream.range(0, kinds.length)
                .filter(row -> kinds[row] == Kind.POWER && starts[row + 1] == starts[row] + 2).toArray();
        int[] reactiveByCurrent = new int[Arrays.stream(phasors).max().orElse(0) + 1];
        Arrays.fill(reactiveByCurrent, -1);
        Arrays.stream(powers).filter(row -> factors[2 * starts[row]] == 0)
                .forEach(row -> reactiveByCurrent[phasors[starts[row] + 1]] = row);
        List<PowerPairs.Pair> found = new ArrayList<>();
        for (int p : powers) {
            int e = starts[p];
            int q = reactiveByCurrent[phasors[e + 1]];
            if (q >= 0 && q != p && !paired.get(q) && phasors[starts[q]] == phasors[e] && factors[2 * e + 1] == 0
                    && factors[2 * starts[q] + 1] == -factors[2 * e]) {
                found.add(new PowerPairs.Pair(p, q, 2 * e, 2 * starts[q], phasors[e], phasors[e + 1], factors[2 * e]));
                paired.set(p);
                paired.set(q);
            }
        }
        return found;
    }

    public int size() {
        return kinds.length;
    }

    /** An array for the derivatives. */
    public double[] newSlopes() {
        return new double[2 * phasors.length];
    }

    /** Computes every row and its derivatives at the phasors q. */
    public void evaluate(double[] q, double[] h, double[] slopes) {
        pairs.evaluate(q, h, slopes);
        for (int row : singles) {
            int e = starts[row];
            int end = starts[row + 1];
            if (kinds[row] == Kind.POWER) {
                double sum = power(e, q, slopes);
                while ((e += 2) < end) {
                    sum += power(e, q, slopes);
                }
                h[row] = sum;
            } else {
                h[row] = 0;
                for (; e < end; e++) {
                    h[row] += term(kinds[row], e, q, slopes);
                }
            }
        }
    }

    private double power(int e, double[] q, double[] slopes) {
        double fRe = factors[2 * e];
        double fIm = factors[2 * e + 1];
        double uRe = q[phasors[e]];
        double uIm = q[phasors[e] + 1];
        double iRe = q[phasors[e + 1]];
        double iIm = q[phasors[e + 1] + 1];
        double byRe = fRe * uRe - fIm * uIm;
        double byIm = fRe * uIm + fIm * uRe;
        slopes[2 * e] = fRe * iRe + fIm * iIm;
        slopes[2 * e + 1] = fRe * iIm - fIm * iRe;
        slopes[2 * e + 2] = byRe;
        slopes[2 * e + 3] = byIm;
        return byRe * iRe + byIm * iIm;
    }

    private double term(Kind kind, int e, double[] q, double[] slopes) {
        double re = q[phasors[e]];
        double im = q[phasors[e] + 1];
        if (kind == Kind.LINEAR) {
            slopes[2 * e] = factors[2 * e];
            slopes[2 * e + 1] = -factors[2 * e + 1];
            return slopes[2 * e] * re + slopes[2 * e + 1] * im;
        }
        // A phasor under a microvolt or microampere is rounding noise and has no direction.
        double magnitude = Math.sqrt(re * re + im * im);
        double inverse = magnitude > 1e-6 ? 1 / magnitude : 0;
        if (kind == Kind.MAGNITUDE) {
            slopes[2 * e] = re * inverse;
            slopes[2 * e + 1] = im * inverse;
            return magnitude;
        }
        slopes[2 * e] = -factors[2 * e] * im * inverse * inverse;
        slopes[2 * e + 1] = factors[2 * e] * re * inverse * inverse;
        return factors[2 * e] * Math.atan2(im, re);
    }

    /** Makes a row of one term {@code x Re(q) + y Im(q)} in this evaluation, and returns that value. */
    public double project(int row, double x, double y, double[] q, double[] slopes) {
        int e = starts[row];
        slopes[2 * e] = x;
        slopes[2 * e + 1] = y;
        return x * q[phasors[e]] + y * q[phasors[e] + 1];
    }

    /** Writes the slopes of what a row leaves unread: Q for P, P for Q, and for a magnitude the move across it. */
    public void across(int row, double[] slopes, double[] out) {
        for (int e = starts[row]; e < starts[row + 1]; e++) {
            // A voltage and a current move their power in opposite senses when they turn.
            int sense = kinds[row] == Kind.POWER && (e - starts[row]) % 2 == 0 ? -1 : 1;
            out[2 * e] = -sense * slopes[2 * e + 1];
            out[2 * e + 1] = sense * slopes[2 * e];
        }
    }

    /** Makes every power a function of its current alone, as it is at no load. */
    public void dropVoltageSlopes(double[] slopes) {
        for (int row = 0; row < kinds.length; row++) {
            for (int e = starts[row]; kinds[row] == Kind.POWER && e < starts[row + 1]; e += 2) {
                Arrays.fill(slopes, 2 * e, 2 * e + 2, 0);
            }
        }
    }

    /** Whether a row of one term has no derivative, as the angle of a zero current. */
    public boolean isFlat(int row, double[] slopes) {
        return slopes[2 * starts[row]] == 0 && slopes[2 * starts[row] + 1] == 0;
    }

    /** Adds the rows' derivatives, each times its multiplier, to a gradient over the phasors. */
    public void addGradient(double[] multipliers, double[] slopes, double[] gradient) {
        pairs.addGradient(multipliers, slopes, gradient);
        for (int k = 0; k < singleEntries.length; k++) {
            int e = singleEntries[k];
            gradient[phasors[e]] += multipliers[singleRows[k]] * slopes[2 * e];
            gradient[phasors[e] + 1] += multipliers[singleRows[k]] * slopes[2 * e + 1];
        }
    }

    /** Writes the {@link #change} of every row. */
    public void changes(double[] slopes, double[] dq, double[] moves) {
        pairs.changes(slopes, dq, moves);
        for (int row : singles) {
            moves[row] = change(row, slopes, dq);
        }
    }

    /** How far a row moves, to first order, when the phasors move by dq. */
    public double change(int row, double[] slopes, double[] dq) {
        double sum = 0;
        int e = starts[row];
        do {
            sum += slopes[2 * e] * dq[phasors[e]] + slopes[2 * e + 1] * dq[phasors[e] + 1];
        } while (++e < starts[row + 1]);
        return sum;
    }

    /**
     * How far a meter's row moves when its instrument transformers add q, or j q if turned, to the phasor that they
     * read. For a power that is the current.
     */
    public double ratioError(int row, double[] slopes, double[] q, boolean turned) {
        int step = kinds[row] == Kind.POWER ? 2 : 1;
        double sum = 0;
        for (int e = starts[row] + step - 1; e < starts[row + 1]; e += step) {
            double re = q[phasors[e]];
            double im = q[phasors[e] + 1];
            sum += turned ? slopes[2 * e + 1] * re - slopes[2 * e] * im : slopes[2 * e] * re + slopes[2 * e + 1] * im;
        }
        return sum;
    }

    /** How far an angle moves when it turns by one radian, and a power when its currents do. */
    double turn(int row, double[] slopes) {
        double sum = kinds[row] == Kind.POWER ? 0 : 1;
        for (int e = starts[row]; kinds[row] == Kind.POWER && e < starts[row + 1]; e += 2) {
            // The slope by the voltage is conj(f) i, and that by the current f u.
            double fRe = factors[2 * e];
            double fIm = factors[2 * e + 1];
            double iRe = fRe * slopes[2 * e] - fIm * slopes[2 * e + 1];
            double iIm = fRe * slopes[2 * e + 1] + fIm * slopes[2 * e];
            sum += (slopes[2 * e + 3] * iRe - slopes[2 * e + 2] * iIm) / (fRe * fRe + fIm * fIm);
        }
        return sum;
    }

    /** The slope of a row of one term by the real (0) or imaginary (1) part of its phasor. */
    public double slope(int row, double[] slopes, int part) {
        return slopes[2 * starts[row] + part];
    }

    /** Adds the pairs of the state that a row depends on to a set. */
    public void addSupport(int row, Phasors network, IntSet support) {
        for (int e = starts[row]; e < starts[row + 1]; e++) {
            for (int k = network.start(phasors[e]); k < network.end(phasors[e]); k++) {
                support.add(network.column(k));
            }
        }
    }

    /** How far a row moves when each unknown moves by its scale; the norm of its Jacobian in per unit. */
    public double reach(int row, Phasors network, double[] slopes, double[] scales) {
        double sum = 0;
        for (int e = starts[row]; e < starts[row + 1]; e++) {
            double reach = network.reach(phasors[e], scales);
            sum += reach * reach * (slopes[2 * e] * slopes[2 * e] + slopes[2 * e + 1] * slopes[2 * e + 1]);
        }
        return Math.sqrt(sum);
    }

    /** The phasor of a row's first term. */
    public int phasor(int row) {
        return phasors[starts[row]];
    }

    /** All phasors that a row reads. */
    public IntStream phasors(int row) {
        return Arrays.stream(phasors, starts[row], starts[row + 1]);
    }

    /** The same as an array. */
    int[] phasorsOf(int row) {
        return Arrays.copyOfRange(phasors, starts[row], starts[row + 1]);
    }

    int start(int row) {
        return starts[row];
    }

    int entryPhasor(int entry) {
        return phasors[entry];
    }

    /** Collects rows; each has at least one term. */
    static final class Builder {
        private final List<Kind> kinds = new ArrayList<>();
        private final IntList starts = new IntList();
        private final IntList phasors = new IntList();
        private final ComplexList factors = new ComplexList();

        Builder row(Kind kind) {
            kinds.add(kind);
            starts.add(phasors.size());
            return this;
        }

        Builder term(int phasor, Complex factor) {
            phasors.add(phasor);
            factors.add(factor);
            return this;
        }

        /** Adds P or Q of a voltage and a current, times a real factor, to a power row. */
        Builder power(MeasurementType type, int voltage, int current, double factor) {
            return term(voltage, type == MeasurementType.P ? new Complex(factor) : new Complex(0, -factor))
                    .term(current, Complex.ZERO);
        }

        int size() {
            return kinds.size();
        }

        Rows build() {
            return new Rows(this);
        }
    }
}
