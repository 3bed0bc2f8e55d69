package org.openhif.detection;

import java.util.List;

/**
 * Decides which frames are learned, and when standing errors are fitted.
 *
 * <p>A frame is learned only once a cause in it would have been found, and without the causes that are known. During
 * the warm-up, fits follow each other quickly; later there is one every few seconds.
 */
final class Learner {
    /** The shares of the warm-up at which errors are fitted. */
    private static final double[] STAGES = {0.08, 0.16, 0.4, 1};
    /** From this stage on the scores are free of standing errors; from the next, their noise is known. */
    private static final int CLEAN = 2;
    private static final int LEAST_FRAMES_IN_WARM_UP = 15;
    private static final int MOST_SETBACKS = 3;
    private static final int LEAST_FRAMES = 100;
    private static final double FIT_SECONDS = 10;
    private static final double DELAY_SECONDS_IN_WARM_UP = 0.3;
    private static final int REFRESH_FRAMES = 128;
    /** A score of which the known causes take more than about a tenth says little of its own noise. */
    private static final double MOST_STRETCH = 1.05;

    private final Tracker tracker;
    private final History history;
    private final Noise noise;
    private final Witness witness;
    private final Causes causes;
    private final Calibration calibration;
    private final double[] scores;
    private double warmUpSeconds;
    private int stage;
    private int setbacks;
    /** Of data, since the warm-up began or, after it, since the last fit. */
    private double seconds;
    private long learnedUpTo;

    Learner(Tracker tracker, History history, Noise noise, Witness witness, Causes causes, double warmUpSeconds) {
        this.tracker = tracker;
        this.history = history;
        this.noise = noise;
        this.witness = witness;
        this.causes = causes;
        this.warmUpSeconds = warmUpSeconds;
        calibration = new Calibration(tracker);
        scores = new double[tracker.hypotheses().size()];
    }

    /**
     * Learns what is due after a frame.
     *
     * @param interval since the frame before, in seconds
     * @return the hypotheses of causes that are too large to be standing errors
     */
    List<Integer> learn(double interval) {
        seconds += interval;
        int delay = isWarm() ? history.depth() : stage < CLEAN ? 0 : (int) (DELAY_SECONDS_IN_WARM_UP / interval);
        learnedUpTo = Math.max(learnedUpTo, history.frames() - history.size());
        while (learnedUpTo < history.frames() - Math.min(delay, history.depth() - 1)) {
            int age = (int) (history.frames() - ++learnedUpTo);
            if (!history.isTainted(age)) {
                add(age);
            }
        }
        boolean due = isWarm() ? seconds >= FIT_SECONDS && calibration.frames() >= LEAST_FRAMES
                : seconds >= STAGES[stage] * warmUpSeconds && calibration.frames() >= LEAST_FRAMES_IN_WARM_UP;
        return due && tracker.converged() ? fit() : List.of();
    }

    private void add(int age) {
        causes.subtractLasting(history.scores(age), scores);
        calibration.add(scores, history.readings(age));
        witness.learn(history.readings(age), !isWarm());
        if (stage >= CLEAN) {
            for (int h = 0; !causes.isEmpty() && h < scores.length; h++) {
                scores[h] = causes.stretch(h) > 0 && causes.stretch(h) < MOST_STRETCH ? scores[h] : 0;
            }
            noise.learn(scores);
            if (calibration.frames() % REFRESH_FRAMES == 0) {
                noise.refresh();
            }
        }
    }

    private List<Integer> fit() {
        noise.baselineFrames(calibration.frames());
        noise.refresh();
        List<Integer> implausible = calibration.fit(isWarm() ? 10 : 100);
        history.taint(history.size());
        if (stage < CLEAN || !implausible.isEmpty()) {
            history.forget();
        }
        if (!implausible.isEmpty() && stage >= CLEAN && !isWarm() && ++setbacks <= MOST_SETBACKS) {
            // The cause has passed for noise.
            noise.forget();
            stage = CLEAN - 1;
            seconds = STAGES[stage] * warmUpSeconds;
        }
        stage = Math.min(stage + 1, STAGES.length);
        seconds = isWarm() ? 0 : seconds;
        return implausible;
    }

    boolean isWarm() {
        return stage == STAGES.length;
    }

    /** Whether enough is known to look for changes. */
    boolean isArmed() {
        return stage > CLEAN;
    }

    /** Ends the warm-up, or replaces it by one of so many seconds. */
    void warmUpFor(double newSeconds) {
        warmUpSeconds = newSeconds;
        stage = newSeconds > 0 ? 0 : STAGES.length;
    }

    double warmUpSeconds() {
        return warmUpSeconds;
    }

    /** The number of frames behind the noise, and behind the last fit, at the end of a warm-up of so many. */
    static double noiseFrames(double warmUpFrames) {
        return Math.max(2 * LEAST_FRAMES_IN_WARM_UP, (1 - STAGES[CLEAN - 1]) * warmUpFrames);
    }

    static double baselineFrames(double warmUpFrames) {
        return Math.max(LEAST_FRAMES_IN_WARM_UP, (1 - STAGES[STAGES.length - 2]) * warmUpFrames);
    }
}
