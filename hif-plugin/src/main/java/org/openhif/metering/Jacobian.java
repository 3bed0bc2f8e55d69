package org.openhif.metering;

import org.openhif.math.IntList;
import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;

import java.util.Arrays;

/**
 * Takes the slopes of {@link Rows} to the state, a panel at a time. The chain rule is written out once as a flat list,
 * since the loops over lanes, phasors and columns are too short to run well.
 */
public final class Jacobian {
    private static final int LANES = SparsePattern.WIDTH;

    private final Panels panels;
    /** By panel, where its terms begin. */
    private final int[] starts;
    /** Three numbers for each term: the indices of its slope, of its coefficient in the expansion, and in the panel. */
    private final int[] terms;

    /** @param panels one vector for each row */
    public Jacobian(Rows rows, Phasors network, Panels panels) {
        this.panels = panels;
        starts = new int[panels.all().size() + 1];
        IntList found = new IntList();
        int[] columns = new int[network.stateLength()];
        for (Panels.Panel panel : panels.all()) {
            for (int column = 0; column < panel.slots().length; column++) {
                if (panel.slots()[column] < columns.length) {
                    columns[panel.slots()[column]] = column;
                }
            }
            for (int lane = 0; lane < panel.vectors().length; lane++) {
                int row = panel.vectors()[lane];
                for (int e = rows.start(row); e < rows.start(row + 1); e++) {
                    for (int k = network.start(rows.entryPhasor(e)); k < network.end(rows.entryPhasor(e)); k++) {
                        found.add(2 * e);
                        found.add(2 * k);
                        found.add(LANES * columns[network.column(k)] + lane);
                    }
                }
            }
            starts[panel.index() + 1] = found.size();
        }
        terms = found.toArray();
    }

    public Panels panels() {
        return panels;
    }

    /** Writes a panel at an offset. The network may be any copy of the one that this was made for. */
    public void write(Panels.Panel panel, Phasors network, double[] slopes, double[] out, int offset) {
        Arrays.fill(out, offset, offset + LANES * panel.positions().length, 0);
        double[] expansion = network.expansion();
        int end = starts[panel.index() + 1];
        for (int t = starts[panel.index()]; t < end; t += 3) {
            double x = slopes[terms[t]];
            double y = slopes[terms[t] + 1];
            double re = expansion[terms[t + 1]];
            double im = expansion[terms[t + 1] + 1];
            int at = offset + terms[t + 2];
            out[at] += re * x + im * y;
            out[at + LANES] += re * y - im * x;
        }
    }
}
