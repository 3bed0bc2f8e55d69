package org.openhif.math;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Sorts numbered items by a key. */
public final class Groups {
    private Groups() {
    }

    /** For each key the items that have it; a negative key is none. */
    public static int[][] byKey(int items, IntUnaryOperator key, int keys) {
        int[] counts = new int[keys];
        IntStream.range(0, items).map(key).filter(k -> k >= 0).forEach(k -> counts[k]++);
        int[][] lists = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int item = items - 1; item >= 0; item--) {
            int k = key.applyAsInt(item);
            if (k >= 0) {
                lists[k][--counts[k]] = item;
            }
        }
        return lists;
    }
}
