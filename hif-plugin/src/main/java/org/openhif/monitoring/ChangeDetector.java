package org.openhif.monitoring;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.Hypotheses;
import org.openhif.math.Vectors;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the scores that differ between a window of the latest frames and the baseline before it.
 *
 * <p>Windows double in length, and each is tested twice in its own length. One that comes near the threshold is tested
 * more often, and at every onset that the history's blocks allow.
 */
final class ChangeDetector {
    /** No window is shorter, unless a single frame is longer: more tests would cost time and gain little. */
    private static final double SHORTEST_SECONDS = 0.1;
    /** A score this far under the threshold is followed closely. */
    private static final double NEAR = 2;
    /** A change that has been excused is news again when it has grown by this factor. */
    private static final double GROWN = 1.5;

    private final FrameEstimator estimator;
    private final Hypotheses hypotheses;
    private final History history;
    private final ScoreScatter scatter;
    private final ReadingWander wander;
    private final BitSet near = new BitSet();
    /** The levels that came near the threshold while nothing could be examined. */
    private final BitSet waiting = new BitSet();
    private final Block window;
    /** The residuals of the baseline, and the readings of the window before. */
    private final Block baseline;
    private final Block previous;
    private final double[] residuals;
    private final double[] rows;
    private final double[] scores;
    /** By hypothesis, the mean score in a frame that needs no examination, and the last frame for which that holds. */
    private final double[] excused;
    private long excusedUntil;
    private double leadingScore;

    /** A window whose residuals differ from those of its baseline. */
    record Change(Block window, Block baseline) {
    }

    ChangeDetector(FrameEstimator estimator, History history, ScoreScatter scatter, ReadingWander wander) {
        this.estimator = estimator;
        this.history = history;
        this.scatter = scatter;
        this.wander = wander;
        hypotheses = estimator.hypotheses();
        window = history.newBlock();
        Sample sample = estimator.samples().newSample();
        residuals = new double[sample.residuals().length];
        baseline = new Block(residuals.length, 0);
        previous = new Block(0, sample.readings().length);
        rows = new double[hypotheses.rows()];
        scores = new double[hypotheses.size()];
        excused = new double[scores.length];
    }

    /**
     * Tests the windows that are due after the newest frame, and learns their scatter.
     *
     * @param disturbed the hypotheses that known causes move, whose scatter is not learned
     */
    @Nullable Change detect(double threshold, double interval, BitSet disturbed) {
        // A change that has had to wait may be older than the windows that still show it.
        long age = history.suspectedOnset() == 0 ? 0 : history.frames() - history.suspectedOnset() + 1;
        history.suspectOnset(0);
        for (int level = firstLevel(interval); level <= History.topLevel(interval); level++) {
            boolean followed = near.get(level)
                    && (waiting.get(level) || history.frames() % Math.max(1, (1 << level) / 8) == 0);
            waiting.clear(level);
            if ((isDue(level) || followed) && gather(1 << level)) {
                int leader = test(level, threshold);
                Change change = near.get(level) ? findOnset(leader, age, threshold) : null;
                if (isDue(level)) {
                    learn(level, disturbed);
                }
                if (change != null) {
                    near.clear();
                    return change;
                }
            }
        }
        return null;
    }

    /** The same while other work is under way. What comes near the threshold waits for the next detection. */
    void watch(double threshold, double interval, BitSet disturbed) {
        for (int level = firstLevel(interval); level <= History.topLevel(interval); level++) {
            if (isDue(level) && gather(1 << level)) {
                int leader = test(level, threshold);
                waiting.set(level, near.get(level));
                if (!near.get(level)) {
                    learn(level, disturbed);
                } else if (history.suspectedOnset() == 0) {
                    findOnset(leader, 0, threshold);
                }
            }
        }
    }

    /**
     * Passes over a change that has proved to be no cause, such as what wrong line data make of a step of load. It is
     * examined again when it has grown, or is twice as old, or halfway to the age at which a cause would pass.
     *
     * @param share the highest score of its examination, as a share of the threshold
     */
    void excuse(Change change, double share) {
        score(change.window(), change.baseline());
        double factor = GROWN * Math.sqrt(whiteVariance(change.window().frames(), change.baseline().frames()));
        Arrays.setAll(excused, h -> factor * Math.abs(scores[h]));
        excusedUntil = history.frames()
                + (long) (change.window().frames() * Math.min(1, (1 / (share * share) - 1) / 2));
    }

    private static int firstLevel(double interval) {
        return Math.max(0, Math.getExponent(2 * SHORTEST_SECONDS / interval));
    }

    /** The levels take turns, so that no frame has many tests. */
    private boolean isDue(int level) {
        int length = 1 << level;
        return history.frames() % Math.max(1, length / 2) == length / 4;
    }

    private void learn(int level, BitSet disturbed) {
        scatter.learn(level, estimator.fit().coverage().degreesOfFreedom(), values -> {
            double[] testable = estimator.linearisation().testable();
            for (int h = 0; h < values.length; h++) {
                values[h] = (float) (scores[h] + 0 * testable[h]); // NaN with it
            }
            hypotheses.prepared().model().priors().ofStarPoints().forEach(row -> values[row] = (float) scores[row]);
            disturbed.stream().forEach(h -> values[h] = Float.NaN);
        });
        wander.learn(level, window, history.sum(0, window.first(), 1 << level, previous));
    }

    private boolean gather(int length) {
        history.sum(0, Long.MAX_VALUE, length, window);
        return window.frames() >= length && window.frames() < 2 * length
                && history.sum(0, window.first(), (long) History.BASELINE * length, baseline).frames() >= length;
    }

    /** The scores as white noise would make them standard normal. */
    private void score(Block one, Block before) {
        double factor = 1 / Math.sqrt(whiteVariance(one.frames(), before.frames()));
        one.residualsAbove(before, residuals);
        for (int k = 0; k < residuals.length; k++) {
            residuals[k] *= factor;
        }
        estimator.samples().score(residuals, scores);
    }

    /** Of a difference between two means of white noise. */
    static double whiteVariance(double frames, double baselineFrames) {
        return 1 / frames + 1 / baselineFrames;
    }

    /** Scores the window that was gathered, notes whether it is near the threshold, and gives its leader. */
    private int test(int level, double threshold) {
        score(window, baseline);
        if (!scatter.isKnown(level)) {
            near.clear(level);
            return 0;
        }
        IntToDoubleFunction variances = scatter.variances(History.level(window.frames()));
        int leader = 0;
        double highest = 0;
        double excuse = history.frames() > excusedUntil ? 0
                : 1 / Math.sqrt(whiteVariance(window.frames(), baseline.frames()));
        for (int h = 0; h < scores.length; h++) {
            double square = scores[h] * scores[h];
            if (square > highest * variances.applyAsDouble(h)
                    && hypotheses.evidence(h, scores[h]) > excuse * excused[h]) {
                highest = square / variances.applyAsDouble(h);
                leader = h;
            }
        }
        leadingScore = Math.sqrt(highest);
        near.set(level, leadingScore > threshold - NEAR);
        return leader;
    }

    /**
     * The change in one hypothesis since its likeliest onset, if that passes the threshold. That is then suspected.
     *
     * @param age the frames for which it is known to have lasted
     */
    private @Nullable Change findOnset(int h, long age, double threshold) {
        int longest = 2 * window.frames();
        double[] weighed = estimator.samples().withoutFaults(hypotheses.weighed(h));
        // Running sums of frames and of their scores, from the newest block back.
        double[] frames = new double[history.blocks() + 1];
        double[] sums = new double[frames.length];
        int blocks = 0;
        for (; blocks < history.blocks() && frames[blocks] < (History.BASELINE + 1.0) * longest; blocks++) {
            Block block = history.block(blocks);
            frames[blocks + 1] = frames[blocks] + block.frames();
            sums[blocks + 1] = sums[blocks] + block.frames() * hypotheses.deviation(h)
                    * Vectors.dot(weighed, estimator.samples().toRows(block.residualsAbove(null, residuals), rows));
        }
        int length = 0;
        double best = 0;
        for (int end = 1, stop = 1; end < blocks && frames[end] <= longest; end++) {
            while (stop < blocks && frames[stop] < (History.BASELINE + 1) * frames[end]) {
                stop++;
            }
            double before = frames[stop] - frames[end];
            double score = hypotheses.evidence(h, sums[end] / frames[end] - (sums[stop] - sums[end]) / before)
                    / Math.sqrt(scatter.ofChange(frames[end], before).applyAsDouble(h));
            if (score > best) {
                best = score;
                length = (int) frames[end];
            }
        }
        leadingScore = Math.max(leadingScore, best);
        if (best <= threshold) {
            return null;
        }
        Block since = age > length ? history.latest(age, history.frames() - age + 1) : history.latest(length, 0);
        history.suspectOnset(since.first());
        return new Change(since, history.before(since, (long) History.BASELINE * since.frames()));
    }

    /** The evidence of the last test for its strongest hypothesis, in standard deviations of the healthy stream. */
    double leadingScore() {
        return leadingScore;
    }
}
