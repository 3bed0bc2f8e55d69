package org.openhif.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;

/** A fill-reducing elimination order: always the vertex with the fewest neighbours left. */
public final class MinimumDegree {
    private MinimumDegree() {
    }

    /**
     * @param adjacency the neighbours of each vertex, symmetric; repeats and loops are ignored
     * @return the vertices in the order in which to eliminate them
     */
    public static int[] order(int[][] adjacency) {
        int size = adjacency.length;
        List<Set<Integer>> graph = new ArrayList<>(size);
        // Among equals the vertex that changed last goes first, so that a subtree is finished while it is in the cache.
        PriorityQueue<Candidate> queue = new PriorityQueue<>(
                Comparator.comparingInt(Candidate::degree).thenComparingInt(candidate -> -candidate.stamp()));
        int[] stamps = new int[size];
        int clock = 0;
        for (int vertex = 0; vertex < size; vertex++) {
            Set<Integer> neighbours = Arrays.stream(adjacency[vertex]).boxed()
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            neighbours.remove(vertex);
            graph.add(neighbours);
            stamps[vertex] = ++clock;
            queue.add(new Candidate(vertex, neighbours.size(), clock));
        }
        int[] order = new int[size];
        int done = 0;
        while (done < size) {
            Candidate next = queue.remove();
            if (next.stamp() != stamps[next.vertex()]) {
                continue;
            }
            order[done++] = next.vertex();
            Set<Integer> clique = graph.set(next.vertex(), Set.of());
            for (int neighbour : clique) {
                Set<Integer> joined = graph.get(neighbour);
                joined.addAll(clique);
                joined.remove(neighbour);
                joined.remove(next.vertex());
                stamps[neighbour] = ++clock;
                queue.add(new Candidate(neighbour, joined.size(), clock));
            }
        }
        return order;
    }

    private record Candidate(int vertex, int degree, int stamp) {
    }
}
