package org.openhif.math;

import java.util.Arrays;

/** A growing list of ints, for building large index arrays without boxing. */
public final class IntList {
    private int[] values = new int[16];
    private int size;

    public void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    public int get(int index) {
        return values[index];
    }

    public int size() {
        return size;
    }

    public int[] toArray() {
        return Arrays.copyOf(values, size);
    }

    /** Returns the values, and leaves the list empty and small. */
    public int[] drain() {
        int[] all = toArray();
        values = new int[16];
        size = 0;
        return all;
    }
}
