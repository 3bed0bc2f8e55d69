package org.openhif.report;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The buses as they hang from their sources, breadth first. A branch that closes a loop is no part of it. */
final class Tree {
    private final List<Integer> roots = new ArrayList<>();
    private final List<Integer> order = new ArrayList<>();
    private final List<List<Integer>> children = new ArrayList<>();
    private final int[] parent;
    private final int[] depth;
    private final int[] height;
    private final int loops;

    Tree(Grid grid) {
        int size = grid.buses().size();
        parent = new int[size];
        depth = new int[size];
        height = new int[size];
        Arrays.fill(depth, -1);
        List<Set<Integer>> neighbours = Stream.<Set<Integer>>generate(LinkedHashSet::new).limit(size).toList();
        for (Branch branch : grid.branches()) {
            int from = branch.terminals().getFirst().bus();
            int to = branch.terminals().getLast().bus();
            if (from != to) {
                neighbours.get(from).add(to);
                neighbours.get(to).add(from);
            }
        }
        neighbours.forEach(bus -> children.add(new ArrayList<>()));
        Stream.concat(grid.slackBuses().stream(), IntStream.range(0, size).boxed())
                .forEachOrdered(root -> grow(root, neighbours));
        Comparator<Integer> tallestFirst = Comparator.comparingInt(bus -> -height[bus]);
        for (int bus : order.reversed()) {
            children.get(bus).sort(tallestFirst);
            height[bus] = children.get(bus).isEmpty() ? 0 : height[children.get(bus).getFirst()] + 1;
        }
        roots.sort(tallestFirst);
        loops = neighbours.stream().mapToInt(Set::size).sum() / 2 - size + roots.size();
    }

    private void grow(int root, List<Set<Integer>> neighbours) {
        if (depth[root] >= 0) {
            return;
        }
        roots.add(root);
        parent[root] = -1;
        depth[root] = 0;
        order.add(root);
        for (int next = order.size() - 1; next < order.size(); next++) {
            int bus = order.get(next);
            for (int other : neighbours.get(bus)) {
                if (depth[other] < 0) {
                    depth[other] = depth[bus] + 1;
                    parent[other] = bus;
                    children.get(bus).add(other);
                    order.add(other);
                }
            }
        }
    }

    /** One bus of each island. */
    List<Integer> roots() {
        return roots;
    }

    /** All buses, each after its parent. */
    List<Integer> order() {
        return order;
    }

    /** The one with the longest way ahead of it first. */
    List<Integer> children(int bus) {
        return children.get(bus);
    }

    /** -1 for a root. */
    int parent(int bus) {
        return parent[bus];
    }

    /** The number of branches from the root. */
    int depth(int bus) {
        return depth[bus];
    }

    /** The number of branches on the longest way ahead. */
    int height(int bus) {
        return height[bus];
    }

    int loops() {
        return loops;
    }
}
