package org.openhif.math;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Sorts numbered items by a key. */
public final class Groups {
    private static final int[] NO_ITEMS = {};

    private Groups() {
    }

    /** For each key the items that have it; a negative key is none. */
    public static int[][] byKey(int items, IntUnaryOperator key, int keys) {
        int[] counts = new int[keys];
        for (int item = 0; item < items; item++) {
            int k = key.applyAsInt(item);
            if (k >= 0) {
                counts[k]++;
            }
        }
        int[][] lists = new int[keys][];
        Arrays.setAll(lists, k -> counts[k] == 0 ? NO_ITEMS : new int[counts[k]]);
        for (int item = items - 1; item >= 0; item--) {
            int k = key.applyAsInt(item);
            if (k >= 0) {
                lists[k][--counts[k]] = item;
            }
        }
        return lists;
    }
}
