package org.openhif.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Positions for a network without coordinates, as a feeder is drawn by hand: the longest way from the source runs from
 * left to right, and each lateral takes the nearest free row above or below. No two branches of the tree cross. Where
 * that would be much higher than wide, the rows are bent into a circle round the source. Time is linear in the buses.
 */
final class Schematic {
    private static final double ROW_SPACING = 1.45;
    private static final int MOST_ROWS_UNBENT = 30;

    private final Tree tree;
    private final int[] rows;
    /** For each side of the trunk and each column, the farthest row in use. */
    private final int[][] skylines;

    private Schematic(Tree tree) {
        this.tree = tree;
        this.rows = new int[tree.order().size()];
        this.skylines = new int[2][tree.height(tree.roots().getFirst()) + 2];
    }

    /** The position of each bus, in units of one branch. */
    static List<Point> of(Tree tree) {
        if (tree.roots().isEmpty()) {
            return List.of();
        }
        Schematic schematic = new Schematic(tree);
        for (int lateral : schematic.laterals(tree.roots().getFirst())) {
            schematic.place(lateral, schematic.freeRow(lateral, 1) < schematic.freeRow(lateral, 0) ? 1 : 0);
        }
        tree.roots().stream().skip(1).forEach(island -> schematic.place(island, 0));
        return schematic.positions();
    }

    /** The laterals along the longest way from a bus, the farthest first. That way stays in the bus's row. */
    private List<Integer> laterals(int start) {
        List<Integer> laterals = new ArrayList<>();
        for (int bus = start; tree.height(bus) > 0; bus = tree.children(bus).getFirst()) {
            List<Integer> children = tree.children(bus);
            rows[children.getFirst()] = rows[start];
            laterals.addAll(children.subList(1, children.size()));
        }
        return laterals.reversed();
    }

    private int freeRow(int start, int side) {
        return 1 + Arrays.stream(skylines[side], Math.max(0, tree.depth(start) - 1), end(start) + 1).max().orElse(0);
    }

    private int end(int start) {
        return tree.depth(start) + tree.height(start) + 1;
    }

    private void place(int start, int side) {
        int row = freeRow(start, side);
        Arrays.fill(skylines[side], tree.depth(start), end(start), row);
        rows[start] = side == 0 ? row : -row;
        laterals(start).forEach(lateral -> place(lateral, side));
    }

    private List<Point> positions() {
        int span = 1 + Arrays.stream(rows).max().orElse(0) - Arrays.stream(rows).min().orElse(0);
        if (span <= Math.max(MOST_ROWS_UNBENT, skylines[0].length)) {
            return IntStream.range(0, rows.length)
                    .mapToObj(bus -> new Point(tree.depth(bus), ROW_SPACING * rows[bus])).toList();
        }
        double turn = 2 * Math.PI / span;
        double[] radii = radii(turn);
        return IntStream.range(0, rows.length).mapToObj(bus ->
                new Point(Math.cos(turn * rows[bus]), Math.sin(turn * rows[bus])).times(radii[tree.depth(bus)]))
                .toList();
    }

    /** Each column becomes a ring, wide enough to keep its closest two buses apart. */
    private double[] radii(double turn) {
        double[] radii = new double[skylines[0].length];
        Map<Integer, List<Integer>> columns = tree.order().stream().collect(Collectors.groupingBy(tree::depth));
        for (int column = 0; column < radii.length; column++) {
            int[] used = columns.getOrDefault(column, List.of()).stream().mapToInt(bus -> rows[bus]).sorted().toArray();
            double needed = IntStream.range(1, used.length).mapToDouble(k -> 0.7 / (turn * (used[k] - used[k - 1])))
                    .max().orElse(0);
            radii[column] = Math.max(needed, column == 0 ? 0 : radii[column - 1] + 1);
        }
        return radii;
    }
}
