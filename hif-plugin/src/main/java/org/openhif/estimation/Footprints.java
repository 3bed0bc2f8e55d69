package org.openhif.estimation;

import org.openhif.math.IntSet;
import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The footprint b = H'W a of each disturbance a on the state, which absorbs b' M^-1 b of its information. */
final class Footprints {
    private final Disturbances disturbances;
    private final Panels rows;
    private final Panels panels;

    /**
     * @param rows   those of the Jacobian
     * @param wanted the disturbances that get one
     */
    Footprints(Disturbances disturbances, IntPredicate wanted, Panels rows, SparsePattern pattern) {
        this.disturbances = disturbances;
        this.rows = rows;
        IntSet support = new IntSet(pattern.length());
        int[][] supports = new int[disturbances.size()][];
        int[] couples = Panels.couple(IntStream.range(0, supports.length).filter(wanted), d -> {
            for (int k = disturbances.start(d); k < disturbances.start(d + 1); k++) {
                int source = rows.holding(disturbances.row(k));
                for (int tile = rows.start(source); tile < rows.start(source + 1); tile++) {
                    support.add(rows.pairs()[tile]);
                }
            }
            supports[d] = support.drain();
            return supports[d];
        });
        panels = new Panels(pattern, couples, panel -> supports[couples[2 * panel]]);
    }

    Panels panels() {
        return panels;
    }

    /** Writes one panel, given the directions a, the rows' weights and the values of all their panels. */
    void write(int panel, double[] entries, double[] weights, double[] jacobian, double[] out) {
        Arrays.fill(out, 0, 4 * (panels.start(panel + 1) - panels.start(panel)), 0);
        for (int lane = 0; lane < panels.lanes(panel); lane++) {
            int d = panels.vector(panel, lane);
            int k = disturbances.start(d);
            int end = disturbances.start(d + 1);
            while (k < end) {
                int source = rows.holding(disturbances.row(k));
                double share0 = 0;
                double share1 = 0;
                if (disturbances.row(k) == rows.vector(source, 0)) {
                    share0 = weights[disturbances.row(k)] * entries[k++];
                }
                if (k < end && disturbances.row(k) == rows.vector(source, 1)) {
                    share1 = weights[disturbances.row(k)] * entries[k++];
                }
                add(source, share0, share1, jacobian, panel, lane, out);
            }
        }
    }

    /** Adds multiples of the two rows of a source to one lane of a panel. */
    private void add(int source, double share0, double share1, double[] jacobian, int panel, int lane, double[] out) {
        int[] sourcePairs = rows.pairs();
        int[] pairs = panels.pairs();
        int from = rows.start(source);
        int end = rows.start(source + 1);
        for (int tile = panels.start(panel), at = lane; from < end; tile++, at += 4) {
            if (pairs[tile] == sourcePairs[from]) {
                out[at] += share0 * jacobian[4 * from] + share1 * jacobian[4 * from + 1];
                out[at + 2] += share0 * jacobian[4 * from + 2] + share1 * jacobian[4 * from + 3];
                from++;
            }
        }
    }
}
