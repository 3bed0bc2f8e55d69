package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Known causes as further unknowns of the estimate: their joint sizes, and what they leave of every score. */
final class Projection {
    /** A hypothesis that keeps less of its variance is one of the known causes, or the twin of one. */
    private static final double LEAST_VARIANCE = 1e-3;

    private final List<Signature> known = new ArrayList<>();
    /** The Cholesky factor of their correlations, by rows. */
    private final List<double[]> factor = new ArrayList<>();
    private final double[] scratch;

    /** A signature that the earlier ones already span is left out. */
    Projection(List<Signature> signatures) {
        scratch = new double[signatures.size()];
        for (Signature signature : signatures) {
            double[] row = new double[known.size() + 1];
            Arrays.setAll(row, k -> k < known.size() ? signature.score(h -> known.get(k).correlations()[h]) : 0);
            double variance = 1 - forward(row);
            if (variance > LEAST_VARIANCE / 10) {
                row[known.size()] = Math.sqrt(variance);
                known.add(signature);
                factor.add(row);
            }
        }
    }

    /** Replaces v by L^-1 v and returns its squared norm. */
    private double forward(double[] v) {
        double norm = 0;
        for (int i = 0; i < factor.size(); i++) {
            double[] row = factor.get(i);
            for (int j = 0; j < i; j++) {
                v[i] -= row[j] * v[j];
            }
            v[i] /= row[i];
            norm += v[i] * v[i];
        }
        return norm;
    }

    /** The part of the weighted sum of squared residuals that the causes explain together. */
    double explainedSquares(IntToDoubleFunction scores) {
        return forward(known.stream().mapToDouble(signature -> signature.score(scores)).toArray());
    }

    /** The multiple of each signature in the best joint fit of the scores. */
    double[] fit(IntToDoubleFunction scores) {
        double[] sizes = new double[known.size()];
        Arrays.setAll(sizes, k -> known.get(k).score(scores));
        forward(sizes);
        for (int i = sizes.length - 1; i >= 0; i--) {
            sizes[i] /= factor.get(i)[i];
            for (int j = 0; j < i; j++) {
                sizes[j] -= factor.get(i)[j] * sizes[i];
            }
        }
        return sizes;
    }

    /** What causes of these sizes put into a hypothesis's score. */
    double explained(int h, double[] sizes) {
        double sum = 0;
        for (int k = 0; k < sizes.length; k++) {
            sum += known.get(k).correlations()[h] * sizes[k];
        }
        return sum;
    }

    /** The factor that gives what is left of a score unit variance again; 0 if nothing is left. */
    double stretch(int h) {
        for (int k = 0; k < known.size(); k++) {
            scratch[k] = known.get(k).correlations()[h];
        }
        double variance = 1 - forward(scratch);
        return variance > LEAST_VARIANCE ? 1 / Math.sqrt(variance) : 0;
    }

    /** Adds what causes of these sizes do to the rows. */
    void addMoves(double[] sizes, double[] offsets) {
        for (int k = 0; k < sizes.length; k++) {
            Signature signature = known.get(k);
            for (int e = 0; e < signature.rows().length; e++) {
                offsets[signature.rows()[e]] += sizes[k] * signature.moves()[e];
            }
        }
    }
}
