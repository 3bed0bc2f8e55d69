package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** The residuals of the frames so far, kept comparable with those to come while the model behind them changes. */
final class PastResiduals {
    private final FrameEstimator estimator;
    private final Hypotheses hypotheses;
    private final StandingErrors errors;
    private final ScoreScatter scatter;
    private final SpikeFilter filter;
    private final History history;
    private final int length;
    /** The baselines that incidents hold on to. */
    private List<Block> baselines = List.of();

    PastResiduals(FrameEstimator estimator, StandingErrors errors, ScoreScatter scatter) {
        this.estimator = estimator;
        this.errors = errors;
        this.scatter = scatter;
        hypotheses = estimator.hypotheses();
        filter = new SpikeFilter(estimator.samples()::newSample);
        length = filter.next().residuals().length;
        history = new History(length, filter.next().readings().length);
    }

    /** Where the next frame's sample is to be written. */
    Sample next() {
        return filter.next();
    }

    /** Takes that sample, and says whether a frame has entered the history. */
    boolean add(double time, double interval) {
        Sample filtered = filter.push(time, interval, estimator.lastFits(), estimator.linearisation().deviations());
        if (filtered != null) {
            history.add(filtered, 1, filter.time(), interval);
        }
        return filtered != null;
    }

    /** Has these blocks outside the history follow the standing errors too. */
    void keep(List<Block> blocks) {
        baselines = blocks;
    }

    /** Changes the standing errors, and every kept residual by as much. So learning never hides a change. */
    void relearn(Runnable change) {
        double[] before = errors.moves();
        change.run();
        double[] after = errors.moves();
        Arrays.setAll(after, row -> before[row] - after[row]);
        shift(after, 0);
    }

    /** Follows standing errors that have changed, and moves the residuals from a frame on. */
    void shift(double[] rows, long firstFrame) {
        float[] moves = estimator.samples().residualsOf(rows);
        Stream.concat(history.since(firstFrame), baselines.stream().filter(block -> block.first() >= firstFrame))
                .forEach(block -> block.shift(moves));
        filter.shift(moves);
        errors.apply();
        estimator.refit();
    }

    void dropSince(long frame) {
        history.drop(frame, Long.MAX_VALUE);
        filter.clear();
    }

    /** Whether frames were dropped after the last one was added. */
    boolean hasJustDropped() {
        return filter.isEmpty();
    }

    /** Keeps what these hypotheses showed lately from being learned as scatter. */
    void distrust(BitSet moved) {
        scatter.discardWaiting(moved);
    }

    /** A block's mean residuals over the rows. */
    double[] rows(Block block) {
        return estimator.samples().toRows(means(block), new double[hypotheses.rows()]);
    }

    /** The highest score that a single frame with a block's mean residuals would have. */
    double leadingScore(Block block) {
        return hypotheses.leadingScore(estimator.samples().score(means(block), new double[hypotheses.size()]));
    }

    private double[] means(Block block) {
        return block.residualsAbove(null, new double[length]);
    }

    History history() {
        return history;
    }
}
