package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.math.Vectors;

import java.util.Arrays;

/** The sums over some consecutive {@link Sample}s. A window and its baseline are blocks too. */
final class Block {
    private final float[] residuals;
    private final float[] readings;
    private final float[] counts;
    private int frames;
    private long first;
    private double start;

    /** With none of the one or the other, it sums only the rest. */
    Block(int residuals, int meters) {
        this.residuals = new float[residuals];
        readings = new float[meters];
        counts = new float[meters];
    }

    /** So many frames with the means of a sample. */
    Block set(Sample means, int count, long firstFrame, double time) {
        for (int k = 0; k < residuals.length; k++) {
            residuals[k] = count * means.residuals()[k];
        }
        for (int m = 0; m < readings.length; m++) {
            boolean missing = Float.isNaN(means.readings()[m]);
            readings[m] = missing ? 0 : count * means.readings()[m];
            counts[m] = missing ? 0 : count;
        }
        frames = count;
        first = firstFrame;
        start = time;
        return this;
    }

    Block clear() {
        Arrays.fill(residuals, 0);
        Arrays.fill(readings, 0);
        Arrays.fill(counts, 0);
        frames = 0;
        return this;
    }

    void add(Block other) {
        Vectors.add(1, other.residuals, residuals);
        Vectors.add(1, other.readings, readings);
        Vectors.add(1, other.counts, counts);
        if (frames == 0 || other.first < first) {
            first = other.first;
            start = other.start;
        }
        frames += other.frames;
    }

    /** Adds to the residuals of every frame. */
    void shift(float[] moves) {
        Vectors.add(frames, moves, residuals);
    }

    /** The mean. */
    double residual(int k) {
        return (double) residuals[k] / frames;
    }

    /** Writes the mean residuals, less those of a baseline if there is one. */
    double[] residualsAbove(@Nullable Block baseline, double[] out) {
        double share = 1.0 / frames;
        double baselineShare = baseline == null ? 0 : 1.0 / baseline.frames;
        float[] subtracted = baseline == null ? residuals : baseline.residuals;
        for (int k = 0; k < out.length; k++) {
            out[k] = share * residuals[k] - baselineShare * subtracted[k];
        }
        return out;
    }

    /** Writes the mean readings less those of another block; NaN where either has none. */
    void readingsAbove(Block other, float[] out) {
        for (int m = 0; m < out.length; m++) {
            out[m] = readings[m] / counts[m] - other.readings[m] / other.counts[m];
        }
    }

    /** The mean; NaN if the meter has no reading here. */
    double reading(int meter) {
        return (double) readings[meter] / counts[meter];
    }

    /** The share of the frames in which a meter has a reading. */
    double presence(int meter) {
        return (double) counts[meter] / frames;
    }

    int frames() {
        return frames;
    }

    /** The number of its first frame in the history. */
    long first() {
        return first;
    }

    /** The time of that frame, in seconds. */
    double start() {
        return start;
    }
}
