package org.openhif.diagnosis;

import java.util.function.IntToDoubleFunction;

/**
 * The trace of a cause whose size gives it a score of one.
 *
 * @param hypothesis   the cause, or {@link #COMPANION}
 * @param size         in SI units
 * @param rows         those that it moves
 * @param moves        by how much, in SI units
 * @param shares       the part of each row's score in its own
 * @param correlations the score that it gives to every hypothesis
 */
public record Signature(int hypothesis, double size, int[] rows, double[] moves, double[] shares,
                        double[] correlations) {
    /** A departure of a real cause from its hypothesis, which is not looked for by itself. */
    static final int COMPANION = -1;

    /**
     * The same trace, which is never taken off the readings. That suits a fault's position along a line: the state
     * absorbs nearly all of it, so its fitted size is mostly noise and would throw the estimate away.
     */
    Signature leftInReadings() {
        return new Signature(hypothesis, size, rows, new double[moves.length], shares, correlations);
    }

    /** Its own score, given those of the hypotheses. */
    double score(IntToDoubleFunction scores) {
        if (hypothesis != COMPANION) {
            return scores.applyAsDouble(hypothesis);
        }
        double sum = 0;
        for (int k = 0; k < rows.length; k++) {
            sum += shares[k] * scores.applyAsDouble(rows[k]);
        }
        return sum;
    }
}
