package org.openhif.metering;

import org.openhif.math.IntList;
import org.openhif.math.IntSet;
import org.openhif.math.Panels;
import org.openhif.math.SparsePattern;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes the slopes of {@link Rows} to the state. The two rows of a panel read the same phasors, as P and Q do. */
public final class Jacobian {
    private final Rows rows;
    private final Panels panels;
    /** By panel, where its places begin. */
    private final int[] starts;
    /** For each entry in the expansion of each phasor that a panel reads, the index of its tile in the panel. */
    private final int[] places;

    public Jacobian(Rows rows, Phasors network, Panels panels) {
        this.rows = rows;
        this.panels = panels;
        starts = new int[panels.size()];
        IntList found = new IntList();
        int[] tiles = new int[network.stateLength()];
        for (int panel = 0; panel < panels.size(); panel++) {
            for (int tile = panels.start(panel); tile < panels.start(panel + 1); tile++) {
                if (panels.pairs()[tile] < tiles.length) {
                    tiles[panels.pairs()[tile]] = 4 * (tile - panels.start(panel));
                }
            }
            starts[panel] = found.size();
            int row = panels.vector(panel, 0);
            for (int e = rows.start(row); e < rows.start(row + 1); e++) {
                for (int k = network.start(rows.entryPhasor(e)); k < network.end(rows.entryPhasor(e)); k++) {
                    found.add(tiles[network.column(k)]);
                }
            }
        }
        places = found.toArray();
    }

    /** Of rows that have no part in the matrix of a pattern. */
    public static Jacobian of(Rows rows, Phasors network, SparsePattern pattern) {
        int[] couples = Panels.couple(IntStream.range(0, rows.size()), rows::phasorsOf);
        IntSet support = new IntSet(network.stateLength());
        return new Jacobian(rows, network, new Panels(pattern, couples, panel -> {
            rows.addSupport(couples[2 * panel], network, support);
            return support.drain();
        }));
    }

    public Panels panels() {
        return panels;
    }

    /** Writes a panel at an index. The network may be any copy of the one that this was made for. */
    public void write(int panel, Phasors network, double[] slopes, double[] out, int at) {
        Arrays.fill(out, at, at + 4 * (panels.start(panel + 1) - panels.start(panel)), 0);
        double[] expansion = network.expansion();
        int row = panels.vector(panel, 0);
        int other = panels.vector(panel, 1);
        // An empty lane repeats the first.
        int shift = other == Panels.NONE ? 0 : 2 * (rows.start(other) - rows.start(row));
        int place = starts[panel];
        int e = rows.start(row);
        do {
            double x0 = slopes[2 * e];
            double y0 = slopes[2 * e + 1];
            double x1 = slopes[2 * e + shift];
            double y1 = slopes[2 * e + shift + 1];
            int end = network.end(rows.entryPhasor(e));
            for (int k = network.start(rows.entryPhasor(e)); k < end; k++) {
                double re = expansion[2 * k];
                double im = expansion[2 * k + 1];
                int tile = at + places[place++];
                out[tile] += re * x0 + im * y0;
                out[tile + 1] += re * x1 + im * y1;
                out[tile + 2] += re * y0 - im * x0;
                out[tile + 3] += re * y1 - im * x1;
            }
        } while (++e < rows.start(row + 1));
    }
}
