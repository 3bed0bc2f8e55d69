package org.openhif.metering;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.ComplexList;
import org.openhif.math.Groups;
import org.openhif.math.IntList;
import org.openhif.math.IntSet;

import java.util.Arrays;
import java.util.List;

/**
 * How small changes spread through the edges of {@link Phasors} to the rows, at a fixed state. Each reaches only a few
 * phasors, which it numbers on its own.
 */
final class Ripples {
    /** By ripple, where its seeds, steps and reads begin, and the length of its phasors. */
    private final int[] seedStarts;
    private final int[] stepStarts;
    private final int[] readStarts;
    private final int[] lengths;
    private final int room;
    /** Two numbers for each seed: its target among the ripple's phasors, and its source among all. */
    private final int[] seeds;
    private final double[] coefficients;
    /** Three for each step: its edge, and the source and target of that among the ripple's phasors. */
    private final int[] steps;
    /** Three for each read: one of the ripple's phasors, the slope of a row by it, and that row's entry. */
    private final int[] reads;

    /** For each unit of size the target grows by the coefficient times the source. */
    record Seed(int target, int source, Complex coefficient) {
    }

    private Ripples(Builder builder) {
        seedStarts = builder.seedStarts.toArray();
        stepStarts = builder.stepStarts.toArray();
        readStarts = builder.readStarts.toArray();
        lengths = builder.lengths.toArray();
        room = Arrays.stream(lengths).max().orElse(0);
        seeds = builder.seeds.toArray();
        coefficients = builder.coefficients.drain();
        steps = builder.steps.toArray();
        reads = builder.reads.toArray();
    }

    /** The room that any ripple needs for the moves of its phasors. */
    int room() {
        return room;
    }

    /**
     * Writes the moves of a ripple's phasors in a network at q, into the room at the end of an array.
     *
     * @param unit whether only the direction of a source counts, as for a fault of one ampere
     */
    void move(int ripple, Disturbances.Shape shape, boolean unit, Phasors network, double[] q, double[] moves) {
        int base = moves.length - room;
        for (int k = base; k < base + lengths[ripple]; k += 2) {
            moves[k] = 0;
            moves[k + 1] = 0;
        }
        for (int k = seedStarts[ripple]; k < seedStarts[ripple + 1]; k += 2) {
            int source = seeds[k + 1];
            double scale = unit ? 1 / Math.sqrt(q[source] * q[source] + q[source + 1] * q[source + 1]) : 1;
            if (shape == Disturbances.Shape.ALONG_LINE && source != seeds[seedStarts[ripple] + 1]) {
                scale = -scale;
            }
            double re = scale * (shape == Disturbances.Shape.QUADRATURE ? -q[source + 1] : q[source]);
            double im = scale * (shape == Disturbances.Shape.QUADRATURE ? q[source] : q[source + 1]);
            moves[base + seeds[k]] += coefficients[k] * re - coefficients[k + 1] * im;
            moves[base + seeds[k] + 1] += coefficients[k] * im + coefficients[k + 1] * re;
        }
        int k = stepStarts[ripple];
        while (k < stepStarts[ripple + 1]) {
            int edge = steps[k++];
            int source = base + steps[k++];
            int target = base + steps[k++];
            double re = moves[source];
            double im = moves[source + 1];
            moves[target] += network.coefficient(edge, 0) * re - network.coefficient(edge, 1) * im;
            moves[target + 1] += network.coefficient(edge, 0) * im + network.coefficient(edge, 1) * re;
        }
    }

    /** Adds to the entries what the moves at their end do to their rows. */
    void read(int ripple, double[] slopes, double[] entries) {
        int k = readStarts[ripple];
        while (k < readStarts[ripple + 1]) {
            int move = entries.length - room + reads[k++];
            int slope = reads[k++];
            entries[reads[k++]] += slopes[slope] * entries[move] + slopes[slope + 1] * entries[move + 1];
        }
    }

    /** Traces one ripple after another. */
    static final class Builder {
        private final Phasors phasors;
        private final int[][] edgesFrom;
        private final int[][] termsOn;
        private final int[] rowOfTerm;
        private final IntSet reached;
        /** By phasor its place in the present ripple, and by row one more than its last entry. */
        private final int[] places;
        private final int[] entriesAfter;
        private final IntList seedStarts = new IntList();
        private final IntList stepStarts = new IntList();
        private final IntList readStarts = new IntList();
        private final IntList lengths = new IntList();
        private final IntList seeds = new IntList();
        private final ComplexList coefficients = new ComplexList();
        private final IntList steps = new IntList();
        private final IntList reads = new IntList();

        Builder(Phasors phasors, Rows rows) {
            this.phasors = phasors;
            int count = phasors.length() / 2;
            rowOfTerm = new int[rows.start(rows.size())];
            for (int row = 0; row < rows.size(); row++) {
                Arrays.fill(rowOfTerm, rows.start(row), rows.start(row + 1), row);
            }
            edgesFrom = Groups.byKey(phasors.edges(), edge -> phasors.source(edge) / 2, count);
            termsOn = Groups.byKey(rowOfTerm.length, e -> rows.entryPhasor(e) / 2, count);
            reached = new IntSet(count);
            places = new int[count];
            entriesAfter = new int[rows.size()];
            mark();
        }

        /** Appends the rows that it moves to a list, in which their places are their entries. */
        void add(List<Seed> own, IntList entryRows) {
            own.forEach(seed -> reach(seed.target() / 2));
            int[] ascending = reached.drain();
            for (int k = 0; k < ascending.length; k++) {
                places[ascending[k]] = 2 * k;
            }
            for (Seed seed : own) {
                seeds.add(places[seed.target() / 2]);
                seeds.add(seed.source());
                coefficients.add(seed.coefficient());
            }
            int firstEntry = entryRows.size();
            for (int phasor : ascending) {
                for (int edge : edgesFrom[phasor]) {
                    steps.add(edge);
                    steps.add(places[phasor]);
                    steps.add(places[phasors.target(edge) / 2]);
                }
                for (int term : termsOn[phasor]) {
                    int row = rowOfTerm[term];
                    if (entriesAfter[row] <= firstEntry) {
                        entryRows.add(row);
                        entriesAfter[row] = entryRows.size();
                    }
                    reads.add(places[phasor]);
                    reads.add(2 * term);
                    reads.add(entriesAfter[row] - 1);
                }
            }
            lengths.add(2 * ascending.length);
            mark();
        }

        private void reach(int phasor) {
            if (reached.add(phasor)) {
                for (int edge : edgesFrom[phasor]) {
                    reach(phasors.target(edge) / 2);
                }
            }
        }

        private void mark() {
            seedStarts.add(seeds.size());
            stepStarts.add(steps.size());
            readStarts.add(reads.size());
        }

        Ripples build() {
            return new Ripples(this);
        }
    }
}
