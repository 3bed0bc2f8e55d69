package org.openhif.detection;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The scores and readings of the latest frames. A frame's age is 0 for the newest. */
final class History {
    private static final int MOST_FRAMES = 128;
    private static final int LEAST_FRAMES = 32;
    /** Bounds the memory on very large networks, where the longest window is shorter. */
    private static final int MOST_VALUES = 48_000_000;

    private final float[][] scores;
    private final float[][] readings;
    private final double[] times;
    private final boolean[] tainted;
    private long frames;
    private int size;

    History(int hypotheses, int meters) {
        int depth = depth(hypotheses, meters);
        scores = new float[depth][hypotheses];
        readings = new float[depth][meters];
        times = new double[depth];
        tainted = new boolean[depth];
    }

    static int depth(int hypotheses, int meters) {
        return Math.clamp(MOST_VALUES / Math.max(1, hypotheses + meters), LEAST_FRAMES, MOST_FRAMES);
    }

    void add(double time, double[] newScores, double[] newReadings) {
        frames++;
        size = Math.min(size + 1, depth());
        narrow(newScores, scores(0));
        narrow(newReadings, readings(0));
        times[slot(0)] = time;
        tainted[slot(0)] = false;
    }

    private static void narrow(double[] from, float[] to) {
        for (int k = 0; k < to.length; k++) {
            to[k] = (float) from[k];
        }
    }

    private int slot(int age) {
        return Math.floorMod(frames - age, depth());
    }

    float[] scores(int age) {
        return scores[slot(age)];
    }

    /** By meter, in SI units; NaN where missing. */
    float[] readings(int age) {
        return readings[slot(age)];
    }

    /** The mean of a meter's readings from one age up to another; NaN if it has none. */
    double meanReading(int meter, int from, int to) {
        return IntStream.range(from, to).mapToDouble(age -> readings(age)[meter]).filter(Double::isFinite).average()
                .orElse(Double.NaN);
    }

    double time(int age) {
        return times[slot(age)];
    }

    /** The joint sizes of known causes in each of the latest frames, by age. */
    double[][] sizes(Projection known, int count) {
        double[][] sizes = new double[count][];
        Arrays.setAll(sizes, age -> known.fit(h -> scores(age)[h]));
        return sizes;
    }

    /** What known causes of those sizes leave of a hypothesis's score, at unit variance, by age. */
    double[] series(int h, Projection known, double[][] sizes) {
        double stretch = known.stretch(h);
        double[] series = new double[sizes.length];
        Arrays.setAll(series, age -> (scores(age)[h] - known.explained(h, sizes[age])) * stretch);
        return series;
    }

    /** Keeps the latest frames from being learned. */
    void taint(int count) {
        for (int age = 0; age < Math.min(count, size); age++) {
            tainted[slot(age)] = true;
        }
    }

    boolean isTainted(int age) {
        return tainted[slot(age)];
    }

    /** Drops the kept frames, which no longer compare with those to come. */
    void forget() {
        size = 0;
    }

    /** The number of frames ever added, which is also the number of the newest. */
    long frames() {
        return frames;
    }

    int size() {
        return size;
    }

    int depth() {
        return times.length;
    }
}
