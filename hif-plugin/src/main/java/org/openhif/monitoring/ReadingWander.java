package org.openhif.monitoring;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;

/** How far each meter's mean reading moves by itself from one window to the next, for each length of window. */
final class ReadingWander {
    private static final int LEAST_WINDOWS = 4;
    private final RunningVariances learned;
    private final IntToDoubleFunction sigmas;
    private final float[] steps;

    /** @param sigmas by meter, its noise in one frame */
    ReadingWander(int meters, IntToDoubleFunction sigmas) {
        this.sigmas = sigmas;
        learned = new RunningVariances(meters);
        steps = new float[meters];
    }

    void learn(int level, Block window, Block before) {
        for (int m = 0; m < steps.length; m++) {
            steps[m] = (float) (window.reading(m) - before.reading(m));
        }
        learned.learn(level, steps, m -> 2 * Math.pow(sigmas.applyAsDouble(m), 2));
    }

    /** The variance of a step between windows of so many frames. Noise averages out, and a wandering load does not. */
    double variance(int meter, int frames) {
        int wanted = History.level(frames);
        double noise = 2 * Math.pow(sigmas.applyAsDouble(meter), 2);
        return learned.levels().stream().filter(level -> learned.at(level).counts()[meter] >= LEAST_WINDOWS)
                .min(Comparator.comparingInt(level -> Math.abs(level - wanted)))
                .map(level -> Math.max(noise / frames,
                        Math.scalb((double) learned.at(level).variances()[meter], Math.abs(level - wanted))))
                .orElse(noise);
    }

    void save(Columns columns) {
        learned.save("readings", columns);
    }

    void restore(Columns columns) {
        learned.restore("readings", columns);
    }
}
