package org.openhif.monitoring;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** The mean squares of many values, one set for each {@link History#level} of window. Old and wild values fade. */
final class RunningVariances {
    /** The number of values after which the older ones fade. */
    private static final int MEMORY = 400;
    /** A value counts as no more than so many present deviations. */
    private static final float WILD = 3.5f;
    private final int size;
    private final Map<Integer, Level> levels = new TreeMap<>();

    /** By value, the mean of its squares and their number. */
    record Level(float[] variances, float[] counts) {
    }

    RunningVariances(int size) {
        this.size = size;
    }

    Level at(int level) {
        return levels.computeIfAbsent(level, key -> new Level(new float[size], new float[size]));
    }

    /**
     * @param values NaN where there is none
     * @param least  by value, a variance that it has at least, for the clipping
     */
    void learn(int level, float[] values, IntToDoubleFunction least) {
        float[] variances = at(level).variances();
        float[] counts = at(level).counts();
        for (int k = 0; k < size; k++) {
            float square = values[k] * values[k];
            if (!(square <= WILD * WILD * variances[k])) {
                if (Float.isNaN(square)) {
                    continue;
                }
                square = (float) Math.min(square, WILD * WILD * Math.max(variances[k], least.applyAsDouble(k)));
            }
            float count = counts[k] < MEMORY ? counts[k] + 1 : MEMORY;
            counts[k] = count;
            variances[k] += (square - variances[k]) / count;
        }
    }

    /** Of those that hold anything, ascending. */
    Set<Integer> levels() {
        return levels.keySet();
    }

    void save(String name, Columns columns) {
        levels.forEach((level, values) -> {
            columns.put(name + ".variances." + level, values.variances());
            columns.put(name + ".counts." + level, values.counts());
        });
    }

    void restore(String name, Columns columns) {
        for (int level = 0; level < Integer.SIZE; level++) {
            if (columns.has(name + ".counts." + level)) {
                columns.copy(name + ".variances." + level, at(level).variances());
                columns.copy(name + ".counts." + level, at(level).counts());
            }
        }
    }
}
