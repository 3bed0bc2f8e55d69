package org.openhif.monitoring;

import org.openhif.diagnosis.Diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * Fits the standing errors and the meters' noise: after a few frames at first, then at doubling intervals, and in the
 * end every few seconds. Before each fit the same frames are tested against the network file, so that a cause is not
 * learned that was there from the start, or has crept in more slowly than the longest window sees.
 */
final class Calibration {
    private static final int FIRST_FRAMES = 16;
    private static final double FIT_SECONDS = 10;
    /** A later fit is put off by up to this share of the time between fits. */
    private static final double STAGGER = 0.25;
    /** The least number of frames between later fits, and in a warm-up. */
    private static final int LEAST_FRAMES = 64;
    /** The noise is known once fewer than this share of the deviations double or halve at a fit. */
    private static final double SETTLED = 0.05;
    private final FrameEstimator estimator;
    private final MeterNoise noise;
    private final StandingErrors errors;
    private final ScoreScatter scatter;
    private final PastResiduals past;
    private final WindowTest test;
    private final Incidents incidents;
    private final Agenda agenda;
    private long lastFit;
    private int stretch = FIRST_FRAMES;
    /** What the warm-up under way is to last, 0 if there is none. */
    private double warmUpSeconds;
    private int fits;
    /** The frames by which the next fit is put off. */
    private int stagger;

    Calibration(FrameEstimator estimator, MeterNoise noise, StandingErrors errors, ScoreScatter scatter,
                PastResiduals past, WindowTest test, Incidents incidents, Agenda agenda) {
        this.agenda = agenda;
        this.estimator = estimator;
        this.noise = noise;
        this.errors = errors;
        this.scatter = scatter;
        this.past = past;
        this.test = test;
        this.incidents = incidents;
    }

    /** Puts on the agenda what is due to be learned after a frame. */
    void learn(Moment now) {
        History history = past.history();
        if (history.frames() - lastFit >= stretch + (isWarm() ? stagger : 0)
                && (estimator.fits(now) || estimator.isLost())) {
            // The newest frames are left out, since a cause in them may not have been found yet.
            Block newest = history.latest(stretch / FIRST_FRAMES, 0);
            Block window = history.sum(0, newest.first(), stretch * 3L / 4, history.newBlock());
            if (window.frames() >= FIRST_FRAMES / 2) {
                lastFit = history.frames();
                // Monitors that began together must not all fit in one frame. Noise is as good as a random number.
                stagger = Math.floorMod(estimator.readings().hash(),
                        1 + (int) (STAGGER * Math.min(stretch, FIT_SECONDS / now.interval())));
                fit(window, now);
            }
        }
    }

    /** Ends the warm-up if it has lasted, and enough is known. */
    void endWarmUp(Moment now) {
        if (past.history().frames() * now.interval() >= warmUpSeconds && fits > 1 && scatter.isKnown()) {
            warmUpSeconds = 0;
        }
    }

    private void fit(Block window, Moment now) {
        if (estimator.isLost()) {
            // What was learned may be the reason.
            past.relearn(errors::forget);
        }
        reweigh(jumps -> {
            if (jumps > SETTLED && !isWarm() && stretch <= LEAST_FRAMES) {
                // With deviations that far off, neither a test nor the scatter so far means anything.
                scatter.forget();
                stretch += FIRST_FRAMES / 2;
            } else {
                incidents.explain(window, null, now, (evidence, found) -> fitErrors(window, found, now));
            }
        });
    }

    /** @param found whether the test against the network file has shown a new cause */
    private void fitErrors(Block window, boolean found, Moment now) {
        if (found) {
            // The cause may have passed for standing errors so far.
            past.relearn(errors::forget);
            stretch = FIRST_FRAMES;
        } else if (!isWarm() || !estimator.isLost() && !incidents.hasFault()) {
            // What was learned under a fault would not suit the frames before and after it.
            boolean bent = !isWarm() && past.leadingScore(window) > Diagnosis.LARGE / 2;
            past.relearn(() -> test.fit(window));
            if (bent) {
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

    /**
     * Gives the meters their learned weights. The scatter of each size stays, so that of its score changes.
     *
     * @param then is given the share of the deviations that have doubled or halved
     */
    private void reweigh(DoubleConsumer then) {
        agenda.then(() -> {
            IntToDoubleFunction old = noise.learned();
            double jumps = noise.update();
            // The deviation of an angle follows its magnitude, so both are taken at one frame.
            estimator.renewals().renew(List.of(old, noise.learned()), deviations -> {
                double[] ratios = new double[deviations.getFirst().length];
                Arrays.setAll(ratios, h -> deviations.getFirst()[h] / deviations.getLast()[h]);
                scatter.rescale(Arrays.stream(ratios).map(ratio -> ratio > 0 ? ratio * ratio : 1).toArray());
                // Where a prior is the larger part of a residual, a meter's deviation can jump without consequence.
                then.accept(Math.min(jumps, Arrays.stream(ratios).filter(ratio -> ratio > 0)
                        .map(ratio -> ratio > 2 || ratio < 0.5 ? 1 : 0).average().orElse(0)));
            });
        });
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
