package org.openhif.monitoring;

import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Learned values by name, each a column over the hypotheses of the model that they were learned with. */
final class Columns {
    private final Map<String, float[]> values;
    /** For each hypothesis then, its index now; negative if it is gone. */
    private final IntUnaryOperator indices;

    Columns() {
        this(new TreeMap<>(), h -> h);
    }

    Columns(Map<String, float[]> values, IntUnaryOperator indices) {
        this.values = values;
        this.indices = indices;
    }

    void put(String name, float[] column) {
        values.put(name, column.clone());
    }

    void put(String name, double[] column) {
        values.put(name, Vectors.narrow(column, new float[column.length]));
    }

    /** A block's means, but for the rows that are no meters. */
    void put(String name, Block block, int meters) {
        put(name + ".residuals", IntStream.range(0, meters).mapToDouble(block::residual).toArray());
        put(name + ".readings", IntStream.range(0, meters).mapToDouble(block::reading).toArray());
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    void copy(String name, float[] into) {
        forEach(name, into.length, (h, value) -> into[h] = value);
    }

    void copy(String name, double[] into) {
        forEach(name, into.length, (h, value) -> into[h] = value);
    }

    /** The means of a block. */
    Sample copy(String name, Sample into) {
        Arrays.fill(into.readings(), Float.NaN);
        copy(name + ".residuals", into.residuals());
        copy(name + ".readings", into.readings());
        return into;
    }

    private void forEach(String name, int length, BiConsumer<Integer, Float> action) {
        float[] column = values.getOrDefault(name, new float[0]);
        for (int then = 0; then < column.length; then++) {
            int now = indices.applyAsInt(then);
            if (now >= 0 && now < length) {
                action.accept(now, column[then]);
            }
        }
    }

    Map<String, float[]> values() {
        return values;
    }
}
