package org.openhif.math;

import java.util.Arrays;

/** Collects one small set of bounded numbers after another, without boxing. */
public final class IntSet {
    private final boolean[] present;
    private int[] values = new int[16];
    private int size;

    /** @param bound one more than the largest number */
    public IntSet(int bound) {
        present = new boolean[bound];
    }

    /** Whether the number was new. */
    public boolean add(int value) {
        if (present[value]) {
            return false;
        }
        present[value] = true;
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
        return true;
    }

    /** Empties the set, and returns its numbers in ascending order. */
    public int[] drain() {
        int[] sorted = Arrays.copyOf(values, size);
        for (int value : sorted) {
            present[value] = false;
        }
        size = 0;
        Arrays.sort(sorted);
        return sorted;
    }
}
