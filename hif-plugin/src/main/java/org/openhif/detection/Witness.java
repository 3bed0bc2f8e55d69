package org.openhif.detection;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Asks a suspect meter's own reading whether it has changed. A meter error moves that reading by its size; a fault
 * beside the meter, which leaves the same residuals, does not.
 */
final class Witness {
    /** The readings before and after an onset are each the mean of up to this many frames. */
    static final int BLOCK = 16;
    /** The frames just before an onset are left out, as it may be dated late. */
    private static final int GAP = 3;
    private static final int LEAST_FRAMES = 4;
    private static final int MOST_BLOCKS = 200;
    /** A squared number of standard deviations that chance does not explain. */
    private static final double CLEAR = 16;
    private static final double FROZEN_BY_CHANCE = 1e-6;

    private final Tracker tracker;
    private final History history;
    private final Noise noise;
    /** By meter: the squared differences of successive block means, and their number. */
    private final double[] squares;
    private final double[] blocks;
    /** By meter: the warm-up's frames with a reading, and those of them in which it repeated itself. */
    private final double[] counts;
    private final double[] repeats;
    private final double[] sums;
    private final double[] lastMeans;
    private final float[] last;
    private int frames;

    Witness(Tracker tracker, History history, Noise noise) {
        this.tracker = tracker;
        this.history = history;
        this.noise = noise;
        int meters = tracker.hypotheses().prepared().meters().size();
        squares = new double[meters];
        blocks = new double[meters];
        counts = new double[meters];
        repeats = new double[meters];
        sums = new double[meters];
        lastMeans = new double[meters];
        last = new float[meters];
        Arrays.fill(lastMeans, Double.NaN);
    }

    /** Learns how the readings move by themselves. */
    void learn(float[] readings, boolean warmingUp) {
        for (int m = 0; m < sums.length; m++) {
            sums[m] += readings[m];
        }
        for (int m = 0; warmingUp && m < sums.length; m++) {
            counts[m] += Float.isNaN(readings[m]) ? 0 : 1;
            repeats[m] += readings[m] == last[m] ? 1 : 0;
            last[m] = readings[m];
        }
        if (++frames % BLOCK == 0) {
            IntStream.range(0, sums.length).forEach(this::endBlock);
        }
    }

    private void endBlock(int m) {
        double mean = sums[m] / BLOCK;
        double square = (mean - lastMeans[m]) * (mean - lastMeans[m]);
        if (!Double.isNaN(square)) {
            // A load step is no measure of how the load wanders.
            squares[m] += Math.min(square, (blocks[m] < LEAST_FRAMES ? 100 : 9) * blockVariance(m, mean));
            if (++blocks[m] > MOST_BLOCKS) {
                squares[m] *= MOST_BLOCKS / blocks[m];
                blocks[m] = MOST_BLOCKS;
            }
        }
        lastMeans[m] = mean;
        sums[m] = 0;
    }

    private double blockVariance(int m, double reading) {
        double sigma = tracker.fit().targets().sigma(m, reading);
        return Math.max(squares[m] / Math.max(1, blocks[m]), sigma * sigma / BLOCK);
    }

    /**
     * Twice the log-likelihood ratio of an error in this meter against a cause that leaves its reading alone.
     *
     * @param since the number of frames since the onset
     * @return NaN if the frames around the onset are not kept, or if the load has changed at the same time
     */
    double testimony(int meter, int since, Projection others) {
        int start = since + GAP;
        int before = Math.min(BLOCK, history.size() - start);
        if (before < LEAST_FRAMES) {
            return Double.NaN;
        }
        int after = Math.min(BLOCK, since);
        double[] series = history.series(meter, others, history.sizes(others, start + before));
        double unit = others.stretch(meter) * tracker.hypotheses().deviation(meter);
        double error = unit * (mean(series, since - after, since) - mean(series, start, start + before));
        double level = history.meanReading(meter, start, start + before);
        double step = history.meanReading(meter, since - after, since) - level;
        // Noise averages out, and a wandering load does not. The learned variance may be either.
        double asNoise = 1.0 / before + 1.0 / after;
        double asWander = (before + after) / 3.0 + GAP;
        double variance = blockVariance(meter, level) * Math.max(asNoise * BLOCK / 2, asWander / (2 * BLOCK / 3.0));
        double againstOther = step * step / variance;
        double againstMeter = Math.pow(step - error, 2)
                / (variance + Math.pow(unit * noise.spread(meter), 2) * asNoise);
        boolean neither = Math.min(againstOther, againstMeter) > CLEAR
                && Math.min(Math.abs(step), Math.abs(step - error)) > Math.abs(error) / 3;
        return neither ? Double.NaN : againstOther - againstMeter;
    }

    private static double mean(double[] series, int from, int to) {
        return Arrays.stream(series, from, to).average().orElse(0);
    }

    /** Whether a reading has repeated itself for longer than it would by chance. */
    boolean isFrozen(int meter) {
        int run = 1;
        while (run < history.size() && history.readings(run)[meter] == history.readings(0)[meter]) {
            run++;
        }
        double chance = (repeats[meter] + 1) / (counts[meter] + 1);
        return chance < 0.5 && Math.pow(chance, run - 1) < FROZEN_BY_CHANCE;
    }

    /** What was learned, by name; the arrays are live. */
    Map<String, double[]> columns() {
        return Map.of("readings.squares", squares, "readings.blocks", blocks, "readings.counts", counts,
                "readings.repeats", repeats);
    }
}
