package org.openhif.metering;

import java.util.List;

/**
 * The rows that are P and Q of one complex power f u conj(i). Most readings come so, and take half the work together:
 * the slopes of Q are those of P, times j by the voltage and times -j by the current.
 */
final class PowerPairs {
    private final Pair[] pairs;

    /** The rows, where their slopes begin, the phasors, and the real factor. */
    record Pair(int p, int q, int slopesOfP, int slopesOfQ, int voltage, int current, double factor) {
    }

    PowerPairs(List<Pair> pairs) {
        this.pairs = pairs.toArray(Pair[]::new);
    }

    /** As {@link Rows#evaluate}. */
    void evaluate(double[] phasors, double[] h, double[] slopes) {
        for (Pair pair : pairs) {
            double uRe = pair.factor * phasors[pair.voltage];
            double uIm = pair.factor * phasors[pair.voltage + 1];
            double iRe = phasors[pair.current];
            double iIm = phasors[pair.current + 1];
            h[pair.p] = uRe * iRe + uIm * iIm;
            h[pair.q] = uIm * iRe - uRe * iIm;
            slopes[pair.slopesOfP] = pair.factor * iRe;
            slopes[pair.slopesOfP + 1] = pair.factor * iIm;
            slopes[pair.slopesOfP + 2] = uRe;
            slopes[pair.slopesOfP + 3] = uIm;
            slopes[pair.slopesOfQ] = -pair.factor * iIm;
            slopes[pair.slopesOfQ + 1] = pair.factor * iRe;
            slopes[pair.slopesOfQ + 2] = uIm;
            slopes[pair.slopesOfQ + 3] = -uRe;
        }
    }

    /** As {@link Rows#addGradient}. */
    void addGradient(double[] multipliers, double[] slopes, double[] gradient) {
        for (Pair pair : pairs) {
            double p = multipliers[pair.p];
            double q = multipliers[pair.q];
            double uRe = slopes[pair.slopesOfP];
            double uIm = slopes[pair.slopesOfP + 1];
            double iRe = slopes[pair.slopesOfP + 2];
            double iIm = slopes[pair.slopesOfP + 3];
            gradient[pair.voltage] += p * uRe - q * uIm;
            gradient[pair.voltage + 1] += p * uIm + q * uRe;
            gradient[pair.current] += p * iRe + q * iIm;
            gradient[pair.current + 1] += p * iIm - q * iRe;
        }
    }

    /** As {@link Rows#changes}. */
    void changes(double[] slopes, double[] dq, double[] moves) {
        for (Pair pair : pairs) {
            double uRe = slopes[pair.slopesOfP];
            double uIm = slopes[pair.slopesOfP + 1];
            double iRe = slopes[pair.slopesOfP + 2];
            double iIm = slopes[pair.slopesOfP + 3];
            double duRe = dq[pair.voltage];
            double duIm = dq[pair.voltage + 1];
            double diRe = dq[pair.current];
            double diIm = dq[pair.current + 1];
            moves[pair.p] = uRe * duRe + uIm * duIm + (iRe * diRe + iIm * diIm);
            moves[pair.q] = uRe * duIm - uIm * duRe + (iIm * diRe - iRe * diIm);
        }
    }
}
