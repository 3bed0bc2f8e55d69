package org.openhif.detection;

import java.util.Arrays;
import java.util.Map;

/**
 * How each score really scatters on the healthy stream, whatever the data sheets say.
 *
 * <p>A score with variance v and a correlation rho from frame to frame has the spread sqrt(v (1 + rho) / (1 - rho)):
 * that of white noise whose long means scatter as much. It is widened while few frames back it.
 */
final class Noise {
    /** In standard deviations of one frame: what no learning is trusted to take out of a score. */
    private static final double LEAST_BIAS = 0.08;
    private static final double LEAST_SPREAD = 0.3;
    private static final double MOST_CORRELATION = 0.98;
    private static final int LEAST_FRAMES = 30;
    /** Older frames fade. */
    private static final int MOST_FRAMES = 3600;
    /** In standard deviations: a wild frame counts as no more than this. */
    private static final double WILD = 5;
    /** About the threshold, at which an uncertain spread matters. */
    private static final double TAIL = 7;

    private final double[] counts;
    private final double[] squares;
    private final double[] products;
    private final double[] previous;
    private final double[] limits;
    private final double[] spreads;
    private final double[] inverses;
    private int baselineFrames = 1;

    Noise(int hypotheses) {
        counts = new double[hypotheses];
        squares = new double[hypotheses];
        products = new double[hypotheses];
        previous = new double[hypotheses];
        limits = new double[hypotheses];
        spreads = new double[hypotheses];
        inverses = new double[hypotheses];
        refresh();
    }

    /** Takes the scores of a healthy frame. A score of exactly 0 is none. */
    void learn(double[] scores) {
        for (int h = 0; h < scores.length; h++) {
            double score = Math.abs(scores[h]) < limits[h] ? scores[h] : Math.copySign(limits[h], scores[h]);
            counts[h] += score == 0 ? 0 : 1;
            squares[h] += score * score;
            products[h] += score * previous[h];
            previous[h] = score;
        }
    }

    /** Brings the spreads up to date with what was learned. */
    void refresh() {
        double sum = 0;
        int known = 0;
        double widenedFor = 0;
        double widening = 1;
        for (int h = 0; h < counts.length; h++) {
            if (counts[h] > MOST_FRAMES) {
                squares[h] *= MOST_FRAMES / counts[h];
                products[h] *= MOST_FRAMES / counts[h];
                counts[h] = MOST_FRAMES;
            }
            if (counts[h] >= LEAST_FRAMES) {
                if (counts[h] != widenedFor) {
                    widenedFor = counts[h];
                    widening = widening(widenedFor);
                }
                double deviation = Math.max(LEAST_SPREAD, Math.sqrt(squares[h] / counts[h]));
                double rho = Math.clamp(products[h] / Math.max(squares[h], 1e-30), 0, MOST_CORRELATION);
                limits[h] = WILD * deviation;
                spreads[h] = deviation * Math.sqrt((1 + rho) / (1 - rho)) * widening;
                sum += spreads[h];
                known++;
            }
        }
        double unknown = 2 * Math.max(1, sum / Math.max(1, known));
        for (int h = 0; h < counts.length; h++) {
            if (counts[h] < LEAST_FRAMES) {
                spreads[h] = unknown;
                limits[h] = WILD * unknown;
            }
            inverses[h] = 1 / spreads[h];
        }
    }

    void forget() {
        columns().values().forEach(column -> Arrays.fill(column, 0));
        refresh();
    }

    /** Student's factor for a spread from so many frames, of which three give one degree of freedom. */
    static double widening(double frames) {
        return Quantiles.student(TAIL, frames / 3) / TAIL;
    }

    double spread(int h) {
        return spreads[h];
    }

    /** By hypothesis, one over its spread. */
    double[] inverses() {
        return inverses;
    }

    /** The standard deviation of a healthy score's mean over so many frames, with a further variance. */
    double deviation(int h, double frames, double allowance) {
        return Math.sqrt(variance(spreads[h], frames, baselineFrames) + allowance);
    }

    static double variance(double spread, double frames, double baseline) {
        return spread * spread * (1 / frames + 1 / baseline) + LEAST_BIAS * LEAST_BIAS;
    }

    /** The number of frames from which the standing errors were last fitted. */
    int baselineFrames() {
        return baselineFrames;
    }

    void baselineFrames(int frames) {
        baselineFrames = frames;
    }

    /** What was learned, by name; the arrays are live. */
    Map<String, double[]> columns() {
        return Map.of("noise.counts", counts, "noise.squares", squares, "noise.products", products);
    }
}
