package org.openhif.math;

import java.util.stream.IntStream;

/** Union-find over the numbers from 0. */
public final class DisjointSets {
    private final int[] parent;

    public DisjointSets(int size) {
        parent = IntStream.range(0, size).toArray();
    }

    /** The member that stands for the set of the given one. */
    public int find(int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    public void join(int one, int other) {
        parent[find(one)] = find(other);
    }
}
