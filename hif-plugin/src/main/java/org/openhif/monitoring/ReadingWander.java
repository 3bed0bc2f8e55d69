package org.openhif.monitoring;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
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
        window.readingsAbove(before, steps);
        learned.learn(level, steps, m -> 2 * Math.pow(sigmas.applyAsDouble(m), 2));
    }

    /**
     * By meter, the variance of a step between windows of so many frames. Noise averages out, and a wandering load does
     * not.
     */
    double[] variances(int frames) {
        int wanted = History.level(frames);
        int[] nearestFirst = learned.levels().stream()
                .sorted(Comparator.comparingInt(level -> Math.abs(level - wanted))).mapToInt(level -> level).toArray();
        List<RunningVariances.Level> levels = Arrays.stream(nearestFirst).mapToObj(learned::at).toList();
        double[] variances = new double[steps.length];
        for (int m = 0; m < variances.length; m++) {
            double noise = 2 * Math.pow(sigmas.applyAsDouble(m), 2);
            int k = 0;
            while (k < levels.size() && levels.get(k).counts()[m] < LEAST_WINDOWS) {
                k++;
            }
            variances[m] = k == levels.size() ? noise : Math.max(noise / frames,
                    Math.scalb((double) levels.get(k).variances()[m], Math.abs(nearestFirst[k] - wanted)));
        }
        return variances;
    }

    void save(Columns columns) {
        learned.save("readings", columns);
    }

    void restore(Columns columns) {
        learned.restore("readings", columns);
    }
}
