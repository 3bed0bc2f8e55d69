package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.Groups;
import org.openhif.math.IntList;

import java.util.Arrays;

/**
 * Every voltage and current of a grid as a linear function of the state.
 *
 * <p>A phasor is named by the index of its real part in a vector q; the imaginary part follows. The vector begins with
 * the state. The rest is computed by a list of edges, each {@code q[target] += c * q[source]}, in which a phasor is
 * complete before it is used. Run backwards the list gives gradients, and an edge's coefficient is where a line's
 * admittance or a transformer's ratio is corrected.
 */
public final class Phasors {
    /** The parameter of an edge whose coefficient is certain. */
    static final int FIXED = -1;

    private final int stateLength;
    private final int length;
    private final int[] targets;
    private final int[] sources;
    private final double[] coefficients;
    private final Terms terms;
    /** Each phasor written out over the state: entries starts[p / 2] to starts[p / 2 + 1] of columns. */
    private final int[] starts;
    private final int[] columns;
    private final double[] expansion;
    private final double[] scratch;

    /** By term: an edge, a parameter, and what an error of one in that adds to the edge's coefficient. */
    record Terms(int[] edges, int[] parameters, double[] units) {
    }

    Phasors(int stateLength, int length, int[] targets, int[] sources, double[] coefficients, Terms terms) {
        this.terms = terms;
        this.stateLength = stateLength;
        this.length = length;
        this.targets = targets;
        this.sources = sources;
        this.coefficients = coefficients;
        starts = new int[length / 2 + 1];
        IntList found = new IntList();
        int[] seenBy = new int[stateLength];
        int edge = 0;
        for (int phasor = 0; phasor < length; phasor += 2) {
            if (phasor < stateLength) {
                found.add(phasor);
            }
            for (; edge < targets.length && targets[edge] == phasor; edge++) {
                for (int k = start(sources[edge]); k < end(sources[edge]); k++) {
                    if (seenBy[found.get(k)] != phasor) {
                        seenBy[found.get(k)] = phasor;
                        found.add(found.get(k));
                    }
                }
            }
            starts[phasor / 2 + 1] = found.size();
        }
        columns = found.toArray();
        expansion = new double[2 * columns.length];
        scratch = new double[stateLength];
        expand();
    }

    private Phasors(Phasors like, double[] coefficients) {
        stateLength = like.stateLength;
        length = like.length;
        targets = like.targets;
        sources = like.sources;
        terms = like.terms;
        starts = like.starts;
        columns = like.columns;
        this.coefficients = coefficients;
        expansion = new double[like.expansion.length];
        scratch = new double[stateLength];
        expand();
    }

    Phasors with(double[] otherCoefficients) {
        return new Phasors(this, otherCoefficients);
    }

    /** The same network with an error in each parameter; errors are complex, in pairs. */
    public Phasors corrected(double[] errors) {
        double[] changed = coefficients.clone();
        double[] units = terms.units();
        for (int t = 0; t < terms.edges().length; t++) {
            double re = errors[2 * terms.parameters()[t]];
            double im = errors[2 * terms.parameters()[t] + 1];
            changed[2 * terms.edges()[t]] += re * units[2 * t] - im * units[2 * t + 1];
            changed[2 * terms.edges()[t] + 1] += re * units[2 * t + 1] + im * units[2 * t];
        }
        return with(changed);
    }

    private void expand() {
        int edge = 0;
        for (int phasor = 0; phasor < length; phasor += 2) {
            if (phasor < stateLength) {
                scratch[phasor] = 1;
            }
            for (; edge < targets.length && targets[edge] == phasor; edge++) {
                double re = coefficients[2 * edge];
                double im = coefficients[2 * edge + 1];
                for (int k = start(sources[edge]); k < end(sources[edge]); k++) {
                    scratch[columns[k]] += re * expansion[2 * k] - im * expansion[2 * k + 1];
                    scratch[columns[k] + 1] += re * expansion[2 * k + 1] + im * expansion[2 * k];
                }
            }
            for (int k = start(phasor); k < end(phasor); k++) {
                expansion[2 * k] = scratch[columns[k]];
                expansion[2 * k + 1] = scratch[columns[k] + 1];
                scratch[columns[k]] = 0;
                scratch[columns[k] + 1] = 0;
            }
        }
    }

    /** The length of the state at the head of q. */
    public int stateLength() {
        return stateLength;
    }

    /** The length of q. */
    public int length() {
        return length;
    }

    /** Computes all phasors from the state at the head of q. */
    public void propagate(double[] q) {
        Arrays.fill(q, stateLength, length, 0);
        int target = -1;
        double sumRe = 0;
        double sumIm = 0;
        for (int e = 0; e < targets.length; e++) {
            if (targets[e] != target) {
                target = targets[e];
                sumRe = 0;
                sumIm = 0;
            }
            double re = coefficients[2 * e];
            double im = coefficients[2 * e + 1];
            double x = q[sources[e]];
            double y = q[sources[e] + 1];
            sumRe += re * x - im * y;
            sumIm += re * y + im * x;
            q[target] = sumRe;
            q[target + 1] = sumIm;
        }
    }

    /** The transpose of {@link #propagate}: adds a gradient over all phasors into its head, the state. */
    public void pullBack(double[] gradient) {
        for (int e = targets.length - 1; e >= 0; e--) {
            double re = coefficients[2 * e];
            double im = coefficients[2 * e + 1];
            double x = gradient[targets[e]];
            double y = gradient[targets[e] + 1];
            gradient[sources[e]] += re * x + im * y;
            gradient[sources[e] + 1] += re * y - im * x;
        }
    }

    /** How far a phasor moves when each unknown moves by its scale, in quadrature. */
    public double reach(int phasor, double[] scales) {
        double sum = 0;
        for (int k = start(phasor); k < end(phasor); k++) {
            double scale = scales[columns[k]];
            sum += scale * scale * (expansion[2 * k] * expansion[2 * k] + expansion[2 * k + 1] * expansion[2 * k + 1]);
        }
        return Math.sqrt(sum);
    }

    /** The first of the entries that write a phasor out over the state. */
    int start(int phasor) {
        return starts[phasor / 2];
    }

    int end(int phasor) {
        return starts[phasor / 2 + 1];
    }

    /** The slot of the state that an entry multiplies. */
    int column(int entry) {
        return columns[entry];
    }

    /** The complex coefficient of each entry. */
    double[] expansion() {
        return expansion;
    }

    int edges() {
        return targets.length;
    }

    int target(int edge) {
        return targets[edge];
    }

    int source(int edge) {
        return sources[edge];
    }

    /** For each of so many parameters, its terms. */
    int[][] termsOf(int parameters) {
        return Groups.byKey(terms.edges().length, t -> terms.parameters()[t], parameters);
    }

    /** What an error of one in a term's parameter does. */
    Ripples.Seed seed(int term) {
        int edge = terms.edges()[term];
        return new Ripples.Seed(targets[edge], sources[edge],
                new Complex(terms.units()[2 * term], terms.units()[2 * term + 1]));
    }

    /** Its real (0) or imaginary (1) part. */
    double coefficient(int edge, int part) {
        return coefficients[2 * edge + part];
    }
}
