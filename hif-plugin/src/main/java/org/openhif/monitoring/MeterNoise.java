package org.openhif.monitoring;

import org.openhif.diagnosis.Hypotheses;
import org.openhif.math.Vectors;
import org.openhif.model.MeasurementType;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The real noise of each meter and clock from one frame to the next, whatever the data sheets say.
 *
 * <p>It is learned from differences of successive scores, so a bias is never taken for noise. A deviation is multiplied
 * by the scatter of its own score until that scatter is one, which is the fixed point of restricted maximum likelihood.
 */
final class MeterNoise {
    /** A clock's deviation before any is learned, and its least, in radians. */
    private static final double FIRST_CLOCK = Math.toRadians(0.03);
    private static final double LEAST_CLOCK = Math.toRadians(0.003);
    /** Of the stated deviation: readings without any noise get this share. */
    private static final double LEAST_SHARE = 0.02;
    /** In present deviations: a wild difference counts as no more. */
    private static final double WILD = 10;
    /** A scatter from n frames changes a deviation only by as much as its logarithm exceeds this over sqrt(n). */
    private static final double CHANCE = 2;
    /**
     * Meters that only check each other show just the sum of their variances. So each deviation is also drawn towards
     * the usual one of its type, by this share at each update.
     */
    private static final double PULL = 0.05;
    private static final double FROZEN_BY_CHANCE = 1e-6;
    private final Hypotheses hypotheses;
    private final IntToDoubleFunction deadbands;
    private final int[] sources;
    /** By hypothesis: a meter's deviation as a multiple of the stated one, or a clock's in radians. */
    private final double[] deviations;
    private final double[] scores;
    private final double[] lastScores;
    private final double[] differences;
    private final int[] counts;
    /** By meter: its frames in the warm-up, those in which it repeated itself, and its present run of repeats. */
    private final double[] frames;
    private final double[] repeats;
    private final int[] runs;
    private final double[] lastReadings;

    /** @param deadbands by meter, as a share of its reading; 0 unless it reports by exception */
    MeterNoise(Hypotheses hypotheses, IntToDoubleFunction deadbands) {
        this.deadbands = deadbands;
        this.hypotheses = hypotheses;
        sources = IntStream.range(0, hypotheses.size()).filter(h -> hypotheses.isMeter(h) || hypotheses.isClock(h))
                .toArray();
        deviations = IntStream.range(0, hypotheses.size()).mapToDouble(h -> hypotheses.isClock(h) ? FIRST_CLOCK : 1)
                .toArray();
        scores = new double[sources.length];
        lastScores = new double[sources.length];
        differences = new double[sources.length];
        counts = new int[sources.length];
        int meters = hypotheses.prepared().meters().size();
        frames = new double[meters];
        repeats = new double[meters];
        runs = new int[meters];
        lastReadings = new double[meters];
    }

    /**
     * Takes a frame's weighted residuals.
     *
     * @param clockPulls see {@link Samples#clockPulls}
     * @param testable   see {@link Linearisation#testable}
     * @param unfit      sets of hypotheses whose scores say nothing of their noise now
     */
    void learn(double[] mu, double[] clockPulls, double[] testable, BitSet... unfit) {
        int meters = runs.length;
        for (int m = 0; m < meters; m++) {
            scores[m] = mu[m] * testable[m];
        }
        for (int k = meters; k < sources.length; k++) {
            scores[k] = clockPulls[k - meters] * testable[sources[k]];
        }
        for (BitSet set : unfit) {
            set.stream().filter(h -> hypotheses.isMeter(h) || hypotheses.isClock(h))
                    .forEach(h -> scores[h < meters ? h : meters + h - hypotheses.firstClock()] = Double.NaN);
        }
        for (int k = 0; k < sources.length; k++) {
            double difference = Math.abs(scores[k] - lastScores[k]);
            if (difference > 0) {
                differences[k] += difference < WILD ? difference : WILD;
                counts[k]++;
            }
        }
        Vectors.copy(scores, lastScores);
    }

    /**
     * Notes which readings repeat themselves. How often they do when sound is learned in the warm-up.
     *
     * @return false if the whole stream has frozen, so that the frame is no new evidence
     */
    boolean countRepeats(double[] values, boolean warmingUp) {
        boolean moved = false;
        for (int m = 0; m < runs.length; m++) {
            if (!Double.isNaN(values[m])) {
                runs[m] = values[m] == lastReadings[m] ? runs[m] + 1 : 0;
                lastReadings[m] = values[m];
                moved |= runs[m] == 0;
            }
        }
        if (!moved && IntStream.range(0, runs.length).anyMatch(m -> !Double.isNaN(values[m]) && isFrozen(m))) {
            return false;
        }
        for (int m = 0; m < runs.length && warmingUp; m++) {
            frames[m] += Double.isNaN(values[m]) ? 0 : 1;
            repeats[m] += Double.isNaN(values[m]) || runs[m] == 0 ? 0 : 1;
        }
        return true;
    }

    /** Whether a reading has repeated itself for longer than it would by chance. */
    boolean isFrozen(int meter) {
        double chance = (repeats[meter] + 1) / (frames[meter] + 1);
        return runs[meter] > 0 && chance < 0.5 && deadbands.applyAsDouble(meter) == 0
                && Math.pow(chance, runs[meter]) < FROZEN_BY_CHANCE;
    }

    /** Brings the deviations up to date, and gives the share of them that has doubled or halved. */
    double update() {
        int jumps = 0;
        Map<MeasurementType, Double> usual = IntStream.range(0, runs.length).filter(m -> counts[m] > 0).boxed()
                .collect(Collectors.groupingBy(hypotheses.prepared()::type,
                        Collectors.averagingDouble(m -> Math.log(deviations[m]))));
        for (int k = 0; k < sources.length; k++) {
            if (counts[k] > 0) {
                // The mean absolute difference of two standard normal values is 2 / sqrt(pi).
                double log = Math.log(differences[k] / counts[k] * Math.sqrt(Math.PI) / 2);
                int h = sources[k];
                double old = deviations[h];
                double pull = hypotheses.isMeter(h)
                        ? PULL * (usual.getOrDefault(hypotheses.prepared().type(h), 0.0) - Math.log(old)) : 0;
                double beyondChance = Math.max(0, Math.abs(log) - CHANCE / Math.sqrt(counts[k]));
                deviations[h] = scaled(h, Math.exp(Math.copySign(beyondChance, log) + pull));
                jumps += Math.abs(Math.log(deviations[h] / old)) > Math.log(2) ? 1 : 0;
            }
        }
        Arrays.fill(differences, 0);
        Arrays.fill(counts, 0);
        return (double) jumps / sources.length;
    }

    private double scaled(int h, double scatter) {
        if (hypotheses.isMeter(h)) {
            // A held value is anywhere in its deadband, which no difference between frames shows.
            double held = deadbands.applyAsDouble(h) * Math.abs(lastReadings[h]) / Math.sqrt(3);
            return Math.max(Math.max(LEAST_SHARE, deviations[h] * scatter),
                    held > 0 ? held / hypotheses.prepared().measurement(h).sigma(lastReadings[h]) : 0);
        }
        if (DeviceClocks.isWeak(hypotheses, h)) {
            // The readings could not show an ordinary jitter of this clock.
            return deviations[h] * Math.min(1, scatter);
        }
        // A clock whose deviation is still small would grow too slowly by a factor. It takes half of the excess.
        double excess = Math.max(0, scatter * scatter - 1) * Math.pow(hypotheses.deviation(h), 2) / 2;
        return Math.max(LEAST_CLOCK, Math.max(deviations[h] * scatter, Math.sqrt(excess)));
    }

    /** A meter's deviation as a multiple of the stated one, or a clock's in radians. */
    double of(int h) {
        return deviations[h];
    }

    /** The same as they are now, whatever is learned later. */
    IntToDoubleFunction learned() {
        double[] kept = deviations.clone();
        return h -> kept[h];
    }

    void save(Columns columns) {
        columns.put("noise.deviations", deviations);
        columns.put("readings.counts", frames);
        columns.put("readings.repeats", repeats);
    }

    void restore(Columns columns) {
        columns.copy("noise.deviations", deviations);
        columns.copy("readings.counts", frames);
        columns.copy("readings.repeats", repeats);
    }
}
