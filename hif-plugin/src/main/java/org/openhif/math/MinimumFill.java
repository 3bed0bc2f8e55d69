package org.openhif.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;

/**
 * An order of elimination: always the vertex whose neighbours lack the fewest edges between them. Unlike the least
 * degree, that leaves no fill at all in the gain matrix of a radial network.
 */
public final class MinimumFill {
    private final int[] weights;
    private final BitSet last;
    private final int[][] neighbours;
    private final int[] counts;
    /** By vertex, the weight of its neighbours, and that of the edges which they lack. */
    private final long[] degrees;
    private final long[] fills;
    /** The neighbours of the vertex that was {@linkplain #mark marked} last have the present stamp. */
    private final int[] marks;
    private final int[] versions;
    private final PriorityQueue<Candidate> queue = new PriorityQueue<>();
    private final IntSet changed;
    private int stamp;
    private int clock;

    /** Among equals the vertex that changed last goes first, so that a subtree is finished while it is in the cache. */
    private record Candidate(int vertex, long fill, int version) implements Comparable<Candidate> {
        @Override
        public int compareTo(Candidate other) {
            return fill != other.fill ? Long.compare(fill, other.fill) : Integer.compare(other.version, version);
        }
    }

    private MinimumFill(int[][] adjacency, int[] weights, BitSet last) {
        this.last = last;
        this.weights = weights;
        neighbours = new int[weights.length][];
        counts = new int[weights.length];
        degrees = new long[weights.length];
        fills = new long[weights.length];
        marks = new int[weights.length];
        versions = new int[weights.length];
        changed = new IntSet(weights.length);
        for (int vertex = 0; vertex < weights.length; vertex++) {
            neighbours[vertex] = new int[adjacency[vertex].length];
            marks[vertex] = ++stamp;
            for (int other : adjacency[vertex]) {
                if (marks[other] != stamp) {
                    marks[other] = stamp;
                    append(vertex, other);
                }
            }
        }
        for (int vertex = 0; vertex < weights.length; vertex++) {
            mark(vertex);
            for (int k = 0; k < counts[vertex]; k++) {
                int other = neighbours[vertex][k];
                fills[vertex] += weights[other] * (degrees[vertex] - weights[other] - markedWeight(other));
            }
            fills[vertex] /= 2;
            offer(vertex);
        }
    }

    /**
     * @param adjacency the neighbours of each vertex, symmetric; repeats and loops are ignored
     * @return the vertices in the order in which to eliminate them
     */
    public static int[] order(int[][] adjacency) {
        int[] ones = new int[adjacency.length];
        Arrays.fill(ones, 1);
        return order(adjacency, ones, new BitSet());
    }

    /** The same where each vertex stands for so many unknowns, and some are to come last. */
    static int[] order(int[][] adjacency, int[] weights, BitSet last) {
        MinimumFill graph = new MinimumFill(adjacency, weights, last);
        int[] order = new int[weights.length];
        for (int done = 0; done < order.length; done++) {
            order[done] = graph.next();
            graph.eliminate(order[done]);
        }
        return order;
    }

    private void offer(int vertex) {
        versions[vertex] = ++clock;
        queue.add(new Candidate(vertex, last.get(vertex) ? Long.MAX_VALUE : fills[vertex], clock));
    }

    private int next() {
        Candidate next = queue.remove();
        while (next.version() != versions[next.vertex()]) {
            next = queue.remove();
        }
        return next.vertex();
    }

    private void eliminate(int vertex) {
        int[] clique = Arrays.copyOf(neighbours[vertex], counts[vertex]);
        for (int i = 0; i < clique.length && fills[vertex] > 0; i++) {
            mark(clique[i]);
            for (int j = 0; j < i; j++) {
                if (marks[clique[j]] != stamp) {
                    join(clique[i], clique[j]);
                }
            }
        }
        for (int other : clique) {
            // It no longer lacks the edges from this vertex to its neighbours outside the clique.
            fills[other] -= weights[vertex] * (degrees[other] - weights[vertex] - degrees[vertex] + weights[other]);
            remove(other, vertex);
            changed.add(other);
        }
        for (int other : changed.drain()) {
            offer(other);
        }
        versions[vertex] = 0;
    }

    /** Adds an edge from the marked vertex. */
    private void join(int marked, int other) {
        long common = 0;
        for (int k = 0; k < counts[other]; k++) {
            int third = neighbours[other][k];
            if (marks[third] == stamp) {
                common += weights[third];
                fills[third] -= (long) weights[marked] * weights[other];
                changed.add(third);
            }
        }
        fills[marked] += weights[other] * (degrees[marked] - common);
        fills[other] += weights[marked] * (degrees[other] - common);
        append(marked, other);
        append(other, marked);
        marks[other] = stamp;
    }

    private void mark(int vertex) {
        stamp++;
        for (int k = 0; k < counts[vertex]; k++) {
            marks[neighbours[vertex][k]] = stamp;
        }
    }

    /** Of those neighbours of a vertex that the marked one has too. */
    private long markedWeight(int vertex) {
        long sum = 0;
        for (int k = 0; k < counts[vertex]; k++) {
            sum += marks[neighbours[vertex][k]] == stamp ? weights[neighbours[vertex][k]] : 0;
        }
        return sum;
    }

    private void append(int vertex, int other) {
        if (counts[vertex] == neighbours[vertex].length) {
            neighbours[vertex] = Arrays.copyOf(neighbours[vertex], 2 * counts[vertex] + 1);
        }
        neighbours[vertex][counts[vertex]++] = other;
        degrees[vertex] += weights[other];
    }

    private void remove(int from, int gone) {
        int k = 0;
        while (neighbours[from][k] != gone) {
            k++;
        }
        neighbours[from][k] = neighbours[from][--counts[from]];
        degrees[from] -= weights[gone];
    }
}
