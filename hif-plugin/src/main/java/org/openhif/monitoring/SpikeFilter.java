package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Hampel's filter over five frames: a value far from the median of its neighbours is replaced by that median. A wild
 * reading of any size vanishes, heavy tails are cut, and a step that lasts three frames passes unchanged. The output is
 * two frames late. Frames of several minutes have a filter over three, and are one late.
 */
final class SpikeFilter {
    static final int DELAY = 2;
    /** In deviations from the median: a value is held within the first, and fades into it at the second. */
    private static final float HELD = 2;
    private static final float WILD = 6;
    private static final int WIDTH = 2 * DELAY + 1;
    /** The oldest first. */
    private final Sample[] samples = new Sample[WIDTH];
    private final double[] times = new double[WIDTH];
    private final Sample output;
    private final float[] sorted = new float[WIDTH];
    private int filled;
    /** A bit for each frame. */
    private int misfits;
    private int delay = DELAY;

    SpikeFilter(Supplier<Sample> newSample) {
        Arrays.setAll(samples, k -> newSample.get());
        output = newSample.get();
    }

    /** Where the next frame is to be written. */
    Sample next() {
        return samples[0];
    }

    /**
     * Takes the frame that was written to {@link #next}, and gives the one in the middle; null at first.
     *
     * @param interval between frames, in seconds
     * @param fits     whether the estimate could follow it
     * @param noise    the deviation of each value
     */
    @Nullable Sample push(double time, double interval, boolean fits, Sample noise) {
        delay = Moment.frames(DELAY, interval);
        Sample newest = samples[0];
        System.arraycopy(samples, 1, samples, 0, WIDTH - 1);
        System.arraycopy(times, 1, times, 0, WIDTH - 1);
        samples[WIDTH - 1] = newest;
        times[WIDTH - 1] = time;
        misfits = (2 * misfits + (fits ? 0 : 1)) % (2 << 2 * delay);
        filled = Math.min(WIDTH, filled + 1);
        if (filled <= 2 * delay) {
            return null;
        }
        // Among frames that do not fit, medians would mix the parts of several into the trace of no cause at all.
        if (Integer.bitCount(misfits) > delay) {
            return around(0);
        }
        filter(Sample::residuals, noise);
        filter(Sample::readings, noise);
        for (int m = 0; m < output.readings().length; m++) {
            if (Float.isNaN(output.readings()[m])) {
                filterWithGaps(Sample::residuals, noise, m);
                filterWithGaps(Sample::readings, noise, m);
            }
        }
        return output;
    }

    /** The sample so many frames after the middle one. */
    private Sample around(int frames) {
        return samples[WIDTH - 1 - delay + frames];
    }

    /** It has no branch, so that the compiler can vectorise it. A missing reading gives NaN. */
    private void filter(Function<Sample, float[]> part, Sample noise) {
        float[] a = part.apply(around(-delay));
        float[] b = part.apply(around(-1));
        float[] middle = part.apply(around(0));
        float[] c = part.apply(around(1));
        float[] d = part.apply(around(delay));
        float[] sigmas = part.apply(noise);
        float[] out = part.apply(output);
        for (int k = 0; k < out.length; k++) {
            // The median is the middle value, held between the inner two of its four neighbours.
            float one = Math.max(Math.min(a[k], b[k]), Math.min(c[k], d[k]));
            float other = Math.min(Math.max(a[k], b[k]), Math.max(c[k], d[k]));
            out[k] = Math.max(Math.min(one, other), Math.min(Math.max(one, other), middle[k]));
        }
        for (int k = 0; k < out.length; k++) {
            out[k] = held(middle[k], out[k], sigmas[k]);
        }
    }

    private static float held(float value, float median, float sigma) {
        float bound = Math.max(0, Math.min(HELD * sigma, WILD * sigma - Math.abs(value - median)));
        return Math.max(median - bound, Math.min(median + bound, value));
    }

    /**
     * The median is over the frames that have the reading. Of two middle values it is the smaller in magnitude. It also
     * holds the residual of a gap, which is just what the estimate expects there.
     */
    private void filterWithGaps(Function<Sample, float[]> part, Sample noise, int meter) {
        float value = part.apply(around(0))[meter];
        int count = 0;
        for (int k = -delay; k <= delay; k++) {
            if (!Float.isNaN(around(k).readings()[meter])) {
                insert(part.apply(around(k))[meter], count++);
            }
        }
        if (count > 0) {
            float low = sorted[(count - 1) / 2];
            float high = sorted[count / 2];
            value = held(value, Math.abs(low) < Math.abs(high) ? low : high, part.apply(noise)[meter]);
        }
        part.apply(output)[meter] = value;
    }

    private void insert(float value, int count) {
        int at = count;
        for (; at > 0 && sorted[at - 1] > value; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = value;
    }

    /** Of the last output, in seconds. */
    double time() {
        return times[WIDTH - 1 - delay];
    }

    /** Adds to the residuals of the frames that wait here. */
    void shift(float[] moves) {
        for (Sample sample : samples) {
            Vectors.add(1, moves, sample.residuals());
        }
    }

    void clear() {
        filled = 0;
    }

    boolean isEmpty() {
        return filled == 0;
    }
}
