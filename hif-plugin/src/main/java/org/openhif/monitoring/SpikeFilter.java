package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Hampel's filter over five frames: a value far from the median of its neighbours is replaced by that median. A wild
 * reading of any size vanishes, heavy tails are cut, and a step that lasts three frames passes unchanged. The output is
 * two frames late.
 */
final class SpikeFilter {
    static final int DELAY = 2;
    /** In deviations from the median: a value is held within the first, and replaced beyond the second. */
    private static final double HELD = 2;
    private static final double WILD = 5;
    private static final int WIDTH = 2 * DELAY + 1;
    /** The oldest first. */
    private final Sample[] samples = new Sample[WIDTH];
    private final double[] times = new double[WIDTH];
    private final Sample output;
    private final double[] sorted = new double[WIDTH];
    private int filled;
    /** A bit for each frame. */
    private int misfits;

    SpikeFilter(Supplier<Sample> newSample) {
        Arrays.setAll(samples, k -> newSample.get());
        output = newSample.get();
    }

    /** Where the next frame is to be written. */
    Sample next() {
        return samples[0];
    }

    /**
     * Takes the frame that was written to {@link #next}, and gives the one before the last but one; null at first.
     *
     * @param fits  whether the estimate could follow it
     * @param noise the deviation of each value
     */
    @Nullable Sample push(double time, boolean fits, Sample noise) {
        Sample newest = samples[0];
        System.arraycopy(samples, 1, samples, 0, WIDTH - 1);
        System.arraycopy(times, 1, times, 0, WIDTH - 1);
        samples[WIDTH - 1] = newest;
        times[WIDTH - 1] = time;
        misfits = (2 * misfits + (fits ? 0 : 1)) % (1 << WIDTH);
        filled = Math.min(WIDTH, filled + 1);
        if (filled < WIDTH) {
            return null;
        }
        // Among frames that do not fit, medians would mix the parts of several into the trace of no cause at all.
        if (Integer.bitCount(misfits) > DELAY) {
            return samples[DELAY];
        }
        filter(Sample::residuals, noise);
        filter(Sample::readings, noise);
        return output;
    }

    private void filter(Function<Sample, double[]> part, Sample noise) {
        double[] before = part.apply(samples[DELAY - 1]);
        double[] middle = part.apply(samples[DELAY]);
        double[] after = part.apply(samples[DELAY + 1]);
        double[] sigmas = part.apply(noise);
        double[] out = part.apply(output);
        for (int k = 0; k < out.length; k++) {
            out[k] = middle[k];
            double bound = HELD * sigmas[k];
            // Near both its neighbours, a value is near the median too.
            if (!(Math.abs(middle[k] - before[k]) <= bound && Math.abs(middle[k] - after[k]) <= bound)
                    && isRead(samples[DELAY], k)) {
                double median = median(part, k);
                double excess = middle[k] - median;
                out[k] = Math.abs(excess) > WILD * sigmas[k] ? median
                        : median + Math.max(-bound, Math.min(bound, excess));
            }
        }
    }

    private static boolean isRead(Sample sample, int k) {
        return k >= sample.readings().length || !Double.isNaN(sample.readings()[k]);
    }

    /** Over the frames that have the reading. Of two middle values it is the smaller in magnitude. */
    private double median(Function<Sample, double[]> part, int k) {
        int count = 0;
        for (Sample sample : samples) {
            if (isRead(sample, k)) {
                sorted[count++] = part.apply(sample)[k];
            }
        }
        Arrays.sort(sorted, 0, count);
        double low = sorted[(count - 1) / 2];
        return Math.abs(low) < Math.abs(sorted[count / 2]) ? low : sorted[count / 2];
    }

    /** Of the last output, in seconds. */
    double time() {
        return times[DELAY];
    }

    /** Adds to the residuals of the frames that wait here. */
    void shift(double[] moves) {
        for (Sample sample : samples) {
            Vectors.add(1, moves, sample.residuals());
        }
    }

    void clear() {
        filled = 0;
    }
}
