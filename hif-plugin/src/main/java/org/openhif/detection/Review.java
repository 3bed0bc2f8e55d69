package org.openhif.detection;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What the kept frames say of one cause, with all others taken out. */
final class Review {
    /** Rivals are the hypotheses that correlate with the cause at least this much. */
    private static final double RIVAL = 0.2;
    /** In robust standard deviations: a frame further from the median, wild or of an extinct arc, is left out. */
    private static final double OUTLIER = 3.5;
    /** A cause is still there if the latest frames of these numbers show it with these scores. */
    private static final int RECENT_FRAMES = 24;
    private static final double RECENT_SCORE = 4.5;
    private static final int LATEST_FRAMES = 6;
    private static final double LATEST_SCORE = 2;

    private final Cause cause;
    private final Hypotheses hypotheses;
    private final History history;
    private final Noise noise;
    private final Projection others;
    private final double[] series;

    /** @param frames the length of the window, which ends at the newest frame */
    Review(Cause cause, int frames, Hypotheses hypotheses, History history, Noise noise, Projection others) {
        this.cause = cause;
        this.hypotheses = hypotheses;
        this.history = history;
        this.noise = noise;
        this.others = others;
        series = history.series(cause.hypothesis, others, history.sizes(others, frames));
    }

    /** The mean of the latest frames' scores, as far as it speaks for the hypothesis. */
    double mean(int frames) {
        return hypotheses.evidence(cause.hypothesis,
                Arrays.stream(series, 0, Math.min(frames, frames())).average().orElse(0));
    }

    /** The evidence of the latest frames, in standard deviations. */
    double score(int frames) {
        return mean(frames) / noise.deviation(cause.hypothesis, Math.min(frames, frames()), 0);
    }

    boolean isPresent() {
        return score(RECENT_FRAMES) > RECENT_SCORE && score(LATEST_FRAMES) > LATEST_SCORE
                && mean(LATEST_FRAMES) > mean(RECENT_FRAMES) / 4;
    }

    /** The cause's rivals by their mean scores, all over the same frames. */
    Ranking rank() {
        double median = median(series);
        double scatter = Math.max(noise.spread(cause.hypothesis),
                1.48 * median(Arrays.stream(series).map(score -> Math.abs(score - median)).toArray()));
        float[][] kept = IntStream.range(0, frames()).filter(age -> Math.abs(series[age] - median) <= OUTLIER * scatter)
                .mapToObj(history::scores).toArray(float[][]::new);
        double[] correlations = cause.signatures.getFirst().correlations();
        IntStream rivals = IntStream.range(0, correlations.length).filter(h -> Math.abs(correlations[h]) > RIVAL);
        return new Ranking(hypotheses, rivals, h -> mean(kept, h), others,
                noise.deviation(cause.hypothesis, kept.length, 0));
    }

    private static double mean(float[][] frames, int h) {
        double sum = 0;
        for (float[] scores : frames) {
            sum += scores[h];
        }
        return sum / frames.length;
    }

    private static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }

    int frames() {
        return series.length;
    }

    Projection others() {
        return others;
    }
}
