package org.openhif.monitoring;

import org.openhif.diagnosis.Quantiles;
import org.openhif.math.Vectors;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * How each hypothesis's score scatters between a window and its baseline on the healthy stream, for each length of
 * window. It is given as a multiple of the variance that white noise would have, since real errors drift.
 *
 * <p>A variance from few windows is drawn towards that of all hypotheses, as far as those are alike (empirical Bayes),
 * and widened by Student's law for what remains unknown of it.
 */
final class ScoreScatter {
    /** Windows overlap by half, so each brings this much of a degree of freedom. */
    private static final double INDEPENDENT = 2 / 3.0;
    private static final int LEAST_WINDOWS = 6;
    /** A window is learned so many windows late, once a cause in it would have been found. */
    private static final int DELAY = 2;
    /** Readings without noise leave no scatter, but their model is not that exact. */
    static final double LEAST_VARIANCE = 0.25;
    /** About the threshold, at which an uncertain variance matters. */
    private static final double TAIL = 7;
    private final int size;
    private final RunningVariances learned;
    private final Map<Integer, Deque<float[]>> waiting = new HashMap<>();
    private final NavigableMap<Integer, float[]> widened = new TreeMap<>();
    private final Map<Integer, Integer> windows = new HashMap<>();

    ScoreScatter(int hypotheses) {
        size = hypotheses;
        learned = new RunningVariances(hypotheses);
    }

    /**
     * @param degreesOfFreedom of one frame, which bound what the hypotheses can tell of each other
     * @param scores           writes those of a window, with NaN where a hypothesis has none
     */
    void learn(int level, int degreesOfFreedom, Consumer<float[]> scores) {
        Deque<float[]> queue = waiting.computeIfAbsent(level, key -> new ArrayDeque<>());
        float[] values = queue.size() == DELAY ? queue.remove() : null;
        if (values == null) {
            values = new float[size];
        } else {
            learned.learn(level, values, variances(level - 1));
            int count = windows.merge(level, 1, Integer::sum);
            if (count % Math.min(32, 1 + count / 8) == 0) {
                widen(level, degreesOfFreedom);
            }
        }
        scores.accept(values);
        queue.add(values);
    }

    /** Drops the windows that wait to be learned, since a cause has been found in them. */
    void discardWaiting(BitSet hypotheses) {
        int[] moved = hypotheses.stream().toArray();
        waiting.values().forEach(queue -> queue.forEach(
                values -> Arrays.stream(moved).forEach(h -> values[h] = Float.NaN)));
    }

    private void widen(int level, int degreesOfFreedom) {
        float[] own = learned.at(level).variances();
        float[] counts = learned.at(level).counts();
        int known = 0;
        double sum = 0;
        double squares = 0;
        double allCounts = 0;
        for (int h = 0; h < size; h++) {
            if (counts[h] >= LEAST_WINDOWS) {
                double variance = own[h] > LEAST_VARIANCE ? own[h] : LEAST_VARIANCE;
                known++;
                sum += variance;
                squares += variance * variance;
                allCounts += counts[h];
            }
        }
        if (known == 0) {
            return;
        }
        double mean = sum / known;
        double degrees = INDEPENDENT * allCounts / known;
        // Chance alone gives the variances a relative variance of 2 / degrees. The rest is a real difference.
        double unlike = squares / known / (mean * mean) - 1 - 2 / degrees;
        double shared = 1 / (Math.max(0, unlike) / 2 + 2 / (degrees * Math.max(1, degreesOfFreedom)));
        double student = studentFactor(shared + degrees);
        double unlearned = studentFactor(shared);
        // Doubt alone never makes a window worse than one of half its length.
        IntToDoubleFunction half = variances(level - 1);
        IntToDoubleFunction shorter = widened.lowerKey(level) == null ? h -> Double.POSITIVE_INFINITY
                : h -> 2 * half.applyAsDouble(h);
        float[] result = widened.computeIfAbsent(level, key -> new float[size]);
        for (int h = 0; h < size; h++) {
            double ownDegrees = INDEPENDENT * counts[h];
            double moderated = (shared * mean + ownDegrees * own[h]) / (shared + ownDegrees)
                    * (ownDegrees > degrees / 2 ? student : ownDegrees == 0 ? unlearned
                    : studentFactor(shared + ownDegrees));
            // A score that scatters beyond chance keeps its own variance, however alike the others are.
            double least = Math.max(LEAST_VARIANCE, own[h] / (1 + 2 / Math.sqrt(ownDegrees)));
            result[h] = (float) Math.max(least, Math.min(moderated, shorter.applyAsDouble(h)));
        }
    }

    private static double studentFactor(double degrees) {
        return Math.pow(Quantiles.student(TAIL, Math.max(LEAST_WINDOWS, degrees)) / TAIL, 2);
    }

    /** Whether enough windows of a level have been seen to test with it. */
    boolean isKnown(int level) {
        return widened.containsKey(level);
    }

    boolean isKnown() {
        return !widened.isEmpty();
    }

    /** By hypothesis, the variance of its mean score in a window less that in a baseline, given their frames. */
    IntToDoubleFunction ofChange(double frames, double baselineFrames) {
        IntToDoubleFunction window = variances(History.level(frames));
        IntToDoubleFunction baseline = variances(History.level(Math.min(frames, baselineFrames)));
        return h -> window.applyAsDouble(h) / frames + baseline.applyAsDouble(h) / baselineFrames;
    }

    /** By hypothesis. Beyond the levels that are known, a longer window is taken to gain nothing. */
    IntToDoubleFunction variances(int level) {
        Map.Entry<Integer, float[]> known = widened.floorEntry(level);
        Map.Entry<Integer, float[]> nearest = known == null ? widened.firstEntry() : known;
        if (nearest == null) {
            return h -> Math.scalb(1.0, Math.max(0, level));
        }
        float[] variances = nearest.getValue();
        double growth = Math.scalb(1.0, Math.max(0, level - nearest.getKey()));
        return h -> growth * variances[h];
    }

    /** Follows new weights, by which a hypothesis's variance is multiplied. */
    void rescale(double[] factors) {
        float[] ofVariances = Vectors.narrow(factors, new float[size]);
        float[] ofScores = Vectors.narrow(Arrays.stream(factors).map(Math::sqrt).toArray(), new float[size]);
        Stream.concat(learned.levels().stream().map(level -> learned.at(level).variances()), widened.values().stream())
                .forEach(variances -> Vectors.multiply(ofVariances, variances));
        waiting.values().forEach(queue -> queue.forEach(values -> Vectors.multiply(ofScores, values)));
    }

    void forget() {
        Stream.of(learned.levels(), waiting.keySet(), widened.keySet(), windows.keySet()).forEach(Set::clear);
    }

    void save(Columns columns) {
        learned.save("scores", columns);
    }

    void restore(Columns columns, int degreesOfFreedom) {
        learned.restore("scores", columns);
        learned.levels().forEach(level -> widen(level, degreesOfFreedom));
    }
}
