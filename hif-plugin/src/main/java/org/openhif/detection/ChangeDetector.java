package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.math.IntList;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds the scores whose mean has left zero.
 *
 * <p>A two-sided CUSUM for each hypothesis only points at candidates. The test is the mean over the best of all recent
 * windows, against the scatter that such a mean has on the healthy stream. Scores are clipped in both, so that no
 * single frame decides.
 */
final class ChangeDetector {
    static final int LEAST_FRAMES = 5;
    /** In spreads: the CUSUM's drift, its level that makes a candidate, its cap, and the clip of a score. */
    private static final double DRIFT = 0.4;
    private static final double TRIGGER = 12;
    private static final double CAP = 100;
    private static final double CLIP = 4;
    /** A cause leaves up to this share of its score in related ones, since no model is exact. */
    private static final double MODEL_ERROR = 0.02;
    static final double RELATED = 0.05;
    private static final int REST_FRAMES = 3;

    private final Hypotheses hypotheses;
    private final StandingErrors errors;
    private final History history;
    private final Noise noise;
    private final Causes causes;
    private final double[] sums;
    private final long[] restsUntil;

    /**
     * A change in a hypothesis's score.
     *
     * @param frames how long ago it began
     * @param score  the evidence, in standard deviations
     */
    record Change(int hypothesis, int frames, double score) {
    }

    ChangeDetector(Tracker tracker, History history, Noise noise, Causes causes) {
        hypotheses = tracker.hypotheses();
        errors = tracker.errors();
        this.history = history;
        this.noise = noise;
        this.causes = causes;
        sums = new double[hypotheses.size()];
        restsUntil = new long[hypotheses.size()];
    }

    /** Takes what the known causes leave of the newest frame's scores, and gives a change above the threshold. */
    @Nullable Change detect(double[] scores, double threshold) {
        if (!accumulate(scores)) {
            return null;
        }
        int[] candidates = candidates();
        double[][] sizes = history.sizes(causes.projection(), candidates.length > 0 ? history.size() : 0);
        Change best = Arrays.stream(candidates).mapToObj(h -> scan(h, sizes))
                .max(Comparator.comparingDouble(Change::score)).orElse(null);
        return best != null && best.score() > threshold && verify(best, sizes, threshold)
                ? dominant(best, candidates, sizes) : null;
    }

    private int[] candidates() {
        IntList found = new IntList();
        for (int h = 0; h < sums.length; h++) {
            if (Math.abs(sums[h]) > TRIGGER && hypotheses.evidence(h, sums[h]) > 0
                    && restsUntil[h] < history.frames()) {
                found.add(h);
            }
        }
        return found.toArray();
    }

    /** Advances every CUSUM, and says whether one is above the trigger. */
    private boolean accumulate(double[] scores) {
        double[] inverses = noise.inverses();
        for (int h = 0; h < sums.length; h++) {
            double sum = sums[h] + clip(scores[h] * inverses[h], CLIP);
            sums[h] = clip(sum - clip(sum, DRIFT), CAP);
        }
        for (double sum : sums) {
            if (Math.abs(sum) > TRIGGER) {
                return true;
            }
        }
        return false;
    }

    private static double clip(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    /** The best window of those that the CUSUM has seen. */
    private Change scan(int h, double[][] sizes) {
        double[] series = history.series(h, causes.projection(), sizes);
        double spread = noise.spread(h);
        double sum = 0;
        int bestFrames = 0;
        double best = 0;
        for (int frames = 1; frames <= series.length; frames++) {
            sum += Math.signum(sums[h]) * clip(series[frames - 1] / spread, CLIP);
            double score = sum * spread / frames / noise.deviation(h, frames, 0);
            if (frames >= LEAST_FRAMES && score > best && sum <= Math.abs(sums[h]) + DRIFT * frames + 1) {
                best = score;
                bestFrames = frames;
            }
        }
        return new Change(h, bestFrames, best);
    }

    /** Tests a change again, allowing for a new operating point and for the inexact model of the known causes. */
    private boolean verify(Change change, double[][] sizes, double threshold) {
        int h = change.hypothesis();
        double[][] window = Arrays.copyOf(sizes, change.frames());
        Signature signature = hypotheses.signature(h);
        double allowance = errors.allowance(signature, m -> history.meanReading(m, 0, change.frames()));
        for (Cause cause : causes.all()) {
            if (Math.abs(signature.correlations()[cause.hypothesis]) > RELATED
                    || !hypotheses.canBeTakenOff(cause.hypothesis)) {
                double score = IntStream.range(0, change.frames())
                        .mapToDouble(age -> history.scores(age)[cause.hypothesis]).average().orElse(0);
                allowance += Math.pow(MODEL_ERROR * score, 2);
            }
        }
        allowance *= Math.pow(causes.stretch(h), 2);
        double limit = CLIP * noise.spread(h) + 2 * threshold * Math.sqrt(allowance);
        double[] series = history.series(h, causes.projection(), window);
        double mean = Arrays.stream(series).map(score -> clip(score, limit)).average().orElse(0);
        boolean real = Math.abs(mean) > threshold * noise.deviation(h, change.frames(), allowance);
        for (int other = 0; !real && other < sums.length; other++) {
            if (Math.abs(signature.correlations()[other]) > 0.5) {
                restsUntil[other] = history.frames() + REST_FRAMES;
            }
        }
        return real;
    }

    /** Clipping makes all scores of a large cause alike. Their plain means show whose it is. */
    private Change dominant(Change change, int[] candidates, double[][] sizes) {
        double[][] window = Arrays.copyOf(sizes, change.frames());
        int strongest = change.hypothesis();
        double highest = 2 * plainMean(strongest, window);
        for (int h : candidates) {
            double mean = plainMean(h, window);
            if (mean > highest) {
                highest = mean;
                strongest = h;
            }
        }
        return new Change(strongest, change.frames(), change.score());
    }

    private double plainMean(int h, double[][] window) {
        double[] series = history.series(h, causes.projection(), window);
        return hypotheses.evidence(h, Arrays.stream(series).average().orElse(0));
    }

    /** The evidence for the strongest candidate, however weak. */
    double leadingScore() {
        int leader = 0;
        for (int h = 1; h < sums.length; h++) {
            leader = hypotheses.evidence(h, sums[h]) > hypotheses.evidence(leader, sums[leader]) ? h : leader;
        }
        return sums.length == 0 ? 0 : scan(leader, history.sizes(causes.projection(), history.size())).score();
    }

    /** Forgets the evidence that a cause now explains. */
    void reset(Cause cause) {
        for (Signature signature : cause.signatures) {
            double least = cause.peak > Diagnosis.LARGE / 2 ? -1 : RELATED;
            Arrays.setAll(sums, h -> Math.abs(signature.correlations()[h]) > least ? 0 : sums[h]);
        }
    }

    void reset() {
        Arrays.fill(sums, 0);
    }
}
