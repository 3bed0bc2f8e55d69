package org.openhif.monitoring;

import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Bridges the readings that are missing for a moment, so that the factor need not follow them.
 *
 * <p>A reading that the estimate fits exactly has no say in it. So a gap keeps its row, which is filled with the last
 * estimate. Where the other readings contradict that, conjugate gradients find the values that they agree with.
 */
final class Gaps {
    /** A meter that is silent for longer leaves the factor, and what it watched is named blind. */
    private static final double LONGEST_SECONDS = 0.125;
    /** No more than this share of the factor's readings is bridged, or waits to join it. */
    private static final double MOST_SHARE = 0.1;
    /** A filled value with a lower score is like any reading's noise. One that is corrected gets the second. */
    private static final double CONTRADICTED = 4;
    private static final double AGREED = 1;
    private static final int MOST_ITERATIONS = 12;

    private final PreparedModel prepared;
    /** By meter: whether the factor has it, its last reading, and the time of that in seconds. */
    private final boolean[] used;
    private final double[] last;
    private final double[] heardAt;
    private final BitSet rows = new BitSet();
    private double time;
    private boolean few;
    private boolean outdated;

    Gaps(PreparedModel prepared) {
        this.prepared = prepared;
        used = new boolean[prepared.meters().size()];
        last = new double[used.length];
        heardAt = new double[used.length];
    }

    /** Notes which readings a frame has. */
    void hear(double[] values, double frameTime) {
        time = frameTime;
        int inFactor = 0;
        int others = 0;
        outdated = false;
        for (int m = 0; m < used.length; m++) {
            boolean present = !Double.isNaN(values[m]);
            heardAt[m] = present ? time : heardAt[m];
            inFactor += used[m] ? 1 : 0;
            if (present != used[m]) {
                others++;
                outdated |= isAlive(m) != used[m];
            }
        }
        few = others <= MOST_SHARE * inFactor;
    }

    private boolean isAlive(int meter) {
        return Math.abs(time - heardAt[meter]) <= LONGEST_SECONDS;
    }

    /** Whether the last frame had about the readings of the factor. */
    boolean areFew() {
        return few;
    }

    /** Whether a meter has fallen silent, or come back. */
    boolean isOutdated() {
        return outdated;
    }

    /** The last reading of each meter that is alive, else NaN. */
    double[] alive() {
        double[] values = new double[used.length];
        Arrays.setAll(values, m -> isAlive(m) ? last[m] : Double.NaN);
        return values;
    }

    /** Uses the meters that are alive from now on. */
    void followAlive() {
        for (int m = 0; outdated && m < used.length; m++) {
            used[m] = isAlive(m);
        }
        outdated = false;
    }

    /** Uses the meters that have one of these readings from now on. */
    void follow(double[] values) {
        for (int m = 0; m < used.length; m++) {
            used[m] = !Double.isNaN(values[m]);
        }
    }

    /** The same, and takes the others as silent. */
    void bridgeNone(double[] values) {
        follow(values);
        for (int m = 0; m < used.length; m++) {
            heardAt[m] = used[m] ? heardAt[m] : Double.NaN;
        }
        outdated = false;
    }

    /** Gives a frame just the meters that are used. The value in a gap only keeps its row on. */
    void fill(double[] values) {
        rows.clear();
        for (int m = 0; m < used.length; m++) {
            if (!Double.isNaN(values[m])) {
                last[m] = values[m];
                values[m] = used[m] ? values[m] : Double.NaN;
            } else if (used[m]) {
                values[m] = last[m];
                rows.set(m);
                if (prepared.partner(m) != PreparedModel.NONE && prepared.isRectangular(m)) {
                    rows.set(prepared.partner(m));
                }
            }
        }
    }

    /** The meters whose rows are filled. */
    BitSet rows() {
        return rows;
    }

    /** Takes a frame's step without the gaps, and gives its length; infinite if they could not be closed. */
    double step(Linearisation problem) {
        LeastSquares fit = problem.fit();
        if (rows.isEmpty()) {
            return problem.followFaults(fit.step());
        }
        int[] at = rows.stream().toArray();
        Arrays.stream(at).forEach(fit::fillIn);
        double length = problem.followFaults(fit.step());
        // In units of each gap's deviation, W has a unit diagonal.
        double[] deviations = Arrays.stream(at).mapToDouble(m -> problem.testable()[m])
                .map(deviation -> deviation > 0 ? deviation : 0).toArray();
        double[] scores = new double[at.length];
        Arrays.setAll(scores, k -> deviations[k] * fit.mu()[at[k]]);
        if (areUnder(scores, CONTRADICTED)) {
            return length;
        }
        double[] errors = new double[fit.mu().length];
        double[] trial = new double[errors.length];
        double[] weighed = new double[errors.length];
        double[] direction = scores.clone();
        for (int turn = 0; turn < MOST_ITERATIONS && !areUnder(scores, AGREED); turn++) {
            for (int k = 0; k < at.length; k++) {
                trial[at[k]] = deviations[k] * direction[k];
            }
            fit.gain().weigh(trial, weighed);
            problem.aside().takeOut(weighed);
            double before = Vectors.dot(scores, scores);
            double size = before / Arrays.stream(at).mapToDouble(m -> trial[m] * weighed[m]).sum();
            for (int k = 0; k < at.length; k++) {
                errors[at[k]] += size * trial[at[k]];
                scores[k] -= size * deviations[k] * weighed[at[k]];
            }
            double kept = Vectors.dot(scores, scores) / before;
            Arrays.setAll(direction, k -> scores[k] + kept * direction[k]);
        }
        length = problem.followFaults(fit.stepWithout(errors));
        return areUnder(scores, CONTRADICTED) ? length : Double.POSITIVE_INFINITY;
    }

    private static boolean areUnder(double[] scores, double bound) {
        return Arrays.stream(scores).allMatch(score -> Math.abs(score) < bound);
    }
}
