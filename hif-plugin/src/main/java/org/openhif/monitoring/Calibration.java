package org.openhif.monitoring;

import org.openhif.diagnosis.Diagnosis;
import org.openhif.diagnosis.Hypotheses;

import java.util.stream.IntStream;

/**
 * Fits the standing errors and the meters' noise: after a few frames at first, then at doubling intervals, and in the
 * end every few seconds. Before each fit the same frames are tested against the network file, so that a cause is not
 * learned that was there from the start, or has crept in more slowly than the longest window sees.
 */
final class Calibration {
    private static final int FIRST_FRAMES = 16;
    private static final double FIT_SECONDS = 10;
    /** The least number of frames between later fits, and in a warm-up. */
    private static final int LEAST_FRAMES = 64;
    /** The noise is known once fewer than this share of the deviations double or halve at a fit. */
    private static final double SETTLED = 0.05;
    private final FrameEstimator estimator;
    private final Hypotheses hypotheses;
    private final MeterNoise noise;
    private final StandingErrors errors;
    private final ScoreScatter scatter;
    private final PastResiduals past;
    private final WindowTest test;
    private final Incidents incidents;
    private long lastFit;
    private int stretch = FIRST_FRAMES;
    /** What the warm-up under way is to last, 0 if there is none. */
    private double warmUpSeconds;
    private int fits;

    Calibration(FrameEstimator estimator, MeterNoise noise, StandingErrors errors, ScoreScatter scatter,
                PastResiduals past, WindowTest test, Incidents incidents) {
        this.estimator = estimator;
        this.noise = noise;
        this.errors = errors;
        this.scatter = scatter;
        this.past = past;
        this.test = test;
        this.incidents = incidents;
        hypotheses = estimator.hypotheses();
    }

    /** Learns what is due after a frame. */
    void learn(Moment now) {
        History history = past.history();
        if (history.frames() - lastFit >= stretch && (estimator.fits(now) || estimator.isLost())) {
            // The newest frames are left out, since a cause in them may not have been found yet.
            Block newest = history.latest(stretch / FIRST_FRAMES, 0);
            Block window = history.sum(0, newest.first(), stretch * 3L / 4, history.newBlock());
            if (window.frames() >= FIRST_FRAMES / 2) {
                lastFit = history.frames();
                fit(window, now);
            }
        }
        if (history.frames() * now.interval() >= warmUpSeconds && fits > 1 && scatter.isKnown()) {
            warmUpSeconds = 0;
        }
    }

    private void fit(Block window, Moment now) {
        if (estimator.isLost()) {
            // What was learned may be the reason.
            past.relearn(errors::forget);
        }
        if (reweigh() > SETTLED && !isWarm() && stretch <= LEAST_FRAMES) {
            // With deviations that far off, neither a test nor the scatter so far means anything.
            scatter.forget();
            stretch += FIRST_FRAMES / 2;
        } else if (incidents.explain(window, null, now)) {
            // The cause may have passed for standing errors so far.
            past.relearn(errors::forget);
            stretch = FIRST_FRAMES;
        } else if (!isWarm() || !estimator.isLost() && !incidents.hasFault()) {
            // What was learned under a fault would not suit the frames before and after it.
            boolean bent = past.leadingScore(window) > Diagnosis.LARGE / 2;
            past.relearn(() -> test.fit(window));
            if (bent && !isWarm()) {
                past.dropSince(0);
                scatter.forget();
            }
            fits++;
            stretch = (int) Math.min(2.0 * stretch, longestStretch(now.interval()));
        }
    }

    private static double longestStretch(double interval) {
        return Math.max(Math.max(FIRST_FRAMES, Moment.frames(LEAST_FRAMES, interval)), FIT_SECONDS / interval);
    }

    /** Gives the meters their learned weights. The scatter of each size stays, so that of its score changes. */
    private double reweigh() {
        // The deviation of an angle follows its magnitude, so both are taken at this frame.
        estimator.linearise();
        double[] before = IntStream.range(0, hypotheses.size()).mapToDouble(hypotheses::deviation).toArray();
        double jumps = noise.update();
        estimator.refit();
        // Where a prior is the larger part of a residual, a meter's deviation can jump without consequence.
        jumps = Math.min(jumps, IntStream.range(0, before.length).filter(h -> before[h] > 0 && hypotheses.isTestable(h))
                .mapToDouble(h -> Math.abs(Math.log(before[h] / hypotheses.deviation(h))) > Math.log(2) ? 1 : 0)
                .average().orElse(0));
        scatter.rescale(h -> before[h] > 0 && hypotheses.isTestable(h)
                ? Math.pow(before[h] / hypotheses.deviation(h), 2) : 1);
        return jumps;
    }

    boolean isWarm() {
        return warmUpSeconds == 0;
    }

    /** Begins a warm-up of so many seconds, or with 0 goes on from what was learned before. */
    void warmUpFor(double newSeconds, double interval) {
        warmUpSeconds = newSeconds;
        lastFit = past.history().frames();
        stretch = newSeconds > 0 ? FIRST_FRAMES : (int) longestStretch(interval);
    }

    double warmUpSeconds() {
        return warmUpSeconds;
    }
}
