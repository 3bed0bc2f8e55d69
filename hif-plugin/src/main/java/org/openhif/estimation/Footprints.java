package org.openhif.estimation;

import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;
import org.openhif.metering.Disturbances;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The footprint b = H'W a of each disturbance a on the state, which absorbs b' M^-1 b of its information. A footprint
 * is a sum of parts, one for each panel of the Jacobian in which the disturbance has rows.
 */
final class Footprints {
    private static final int LANES = SparsePattern.WIDTH;

    /** By panel of disturbances. */
    private final Part[][] parts;

    /**
     * @param from   the offset of the Jacobian's panel
     * @param places for each of its columns, the index in the panel of footprints
     * @param shares for each of its lanes, the disturbance's entry for that row; one past the last entry if it has none
     */
    private record Part(int from, int[] places, int[] shares) {
    }

    Footprints(Disturbances disturbances, Panels panels, Panels rows, int slots) {
        parts = new Part[panels.all().size()][];
        int[] columns = new int[slots];
        Map<Panels.Support, int[]> shared = new HashMap<>();
        int[] none = new int[LANES];
        Arrays.fill(none, disturbances.start(disturbances.size()));
        for (Panels.Panel panel : panels.all()) {
            for (int column = 0; column < panel.slots().length; column++) {
                columns[panel.slots()[column]] = column;
            }
            List<Part> found = new ArrayList<>();
            for (int lane = 0; lane < panel.vectors().length; lane++) {
                int d = panel.vectors()[lane];
                Map<Integer, Part> byPanel = new TreeMap<>();
                for (int k = disturbances.start(d); k < disturbances.start(d + 1); k++) {
                    Panels.Panel source = rows.holding(disturbances.row(k));
                    Part part = byPanel.get(source.index());
                    if (part == null) {
                        Panels.Support places = new Panels.Support(places(source.slots(), columns, lane));
                        part = new Part(source.offset(), shared.computeIfAbsent(places, Panels.Support::blocks),
                                none.clone());
                        byPanel.put(source.index(), part);
                    }
                    part.shares()[rows.lane(disturbances.row(k))] = k;
                }
                found.addAll(byPanel.values());
            }
            parts[panel.index()] = found.toArray(Part[]::new);
        }
    }

    private static int[] places(int[] slots, int[] columns, int lane) {
        int[] places = new int[slots.length];
        Arrays.setAll(places, k -> LANES * columns[slots[k]] + lane);
        return places;
    }

    /** @param shares w a for each entry of the disturbances, then a zero */
    void write(Panels.Panel panel, double[] shares, double[] jacobian, double[] out) {
        Arrays.fill(out, 0, LANES * panel.positions().length, 0);
        for (Part part : parts[panel.index()]) {
            double s0 = shares[part.shares()[0]];
            double s1 = shares[part.shares()[1]];
            double s2 = shares[part.shares()[2]];
            double s3 = shares[part.shares()[3]];
            double s4 = shares[part.shares()[4]];
            double s5 = shares[part.shares()[5]];
            int[] places = part.places();
            for (int column = 0; column < places.length; column++) {
                int j = part.from() + LANES * column;
                out[places[column]] += (s0 * jacobian[j] + s1 * jacobian[j + 1] + s2 * jacobian[j + 2])
                        + (s3 * jacobian[j + 3] + s4 * jacobian[j + 4] + s5 * jacobian[j + 5]);
            }
        }
    }
}
