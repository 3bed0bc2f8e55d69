package org.openhif.simulation;

import org.openhif.model.Detector;
import org.openhif.model.Rate;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** What happened in some runs of a study. Whole numbers only, so tallies add up to the same in any order. */
public final class Tally {
    private final Map<String, Long> counts = new TreeMap<>();

    /** What is counted. {@code PREDICTED} sums probabilities in millionths. */
    enum Outcome {
        TRIALS, ALARMED, DETECTED, LOCATED, RANKED_FIRST, TOP_RESIDUAL, PREDICTED
    }

    public static Tally of(Map<String, Long> counts) {
        Tally tally = new Tally();
        tally.counts.putAll(counts);
        return tally;
    }

    public void add(Tally other) {
        other.counts.forEach(this::add);
    }

    public Map<String, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }

    private void add(String key, long amount) {
        if (amount != 0) {
            counts.merge(key, amount, Long::sum);
        }
    }

    Cell healthy(int noise, Detector detector) {
        return new Cell("noise" + noise + "." + detector + ".healthy.");
    }

    Cell faulted(int noise, Detector detector, int target) {
        return new Cell("noise" + noise + "." + detector + ".fault" + target + ".");
    }

    /** The counts of one detector on one case. */
    final class Cell {
        private final String prefix;

        private Cell(String prefix) {
            this.prefix = prefix;
        }

        void count(Outcome outcome, boolean happened) {
            add(prefix + outcome, happened ? 1 : 0);
        }

        void predict(double probability) {
            add(prefix + Outcome.PREDICTED, Math.round(1e6 * probability));
        }

        void delay(int frames) {
            add(prefix + "delay" + frames, 1);
        }

        private long get(Object outcome) {
            return counts.getOrDefault(prefix + outcome, 0L);
        }

        Rate rate(Outcome outcome) {
            return Rate.of(get(outcome), get(Outcome.TRIALS));
        }

        double predicted() {
            return get(Outcome.PREDICTED) / 1e6 / get(Outcome.TRIALS);
        }

        /** In frames, over the detected faults; NaN if there are none. */
        double medianDelay(int longest) {
            long seen = 0;
            for (int frames = 0; frames <= longest; frames++) {
                seen += get("delay" + frames);
                if (seen > 0 && 2 * seen >= get(Outcome.DETECTED)) {
                    return frames;
                }
            }
            return Double.NaN;
        }
    }
}
