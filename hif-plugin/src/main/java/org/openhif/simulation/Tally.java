package org.openhif.simulation;

import org.openhif.model.Detector;
import org.openhif.model.Rate;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** What happened in some runs of a study. Whole numbers only, so tallies add up to the same in any order. */
public final class Tally {
    private final SortedMap<String, Long> counts = new TreeMap<>();

    /** What is counted. {@code PREDICTED} sums probabilities in millionths. */
    enum Outcome {
        TRIALS, ALARMED, DETECTED, LOCATED, RANKED_FIRST, TOP_RESIDUAL, PREDICTED
    }

    /** A whole number of which a median is wanted: a delay in frames, or the lines to patrol. */
    enum Figure {
        DELAY, PATROL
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

        void observe(Figure figure, int value) {
            add(key(figure) + value, 1);
        }

        private String key(Figure figure) {
            return prefix + figure.name().toLowerCase(Locale.ROOT);
        }

        private long get(Outcome outcome) {
            return counts.getOrDefault(prefix + outcome, 0L);
        }

        Rate rate(Outcome outcome) {
            return Rate.of(get(outcome), get(Outcome.TRIALS));
        }

        double predicted() {
            return get(Outcome.PREDICTED) / 1e6 / get(Outcome.TRIALS);
        }

        /** The lower median of what was observed; NaN if nothing was. */
        double median(Figure figure) {
            Map<Integer, Long> times = new TreeMap<>();
            // A colon follows the digits.
            counts.subMap(key(figure) + "0", key(figure) + ":")
                    .forEach((key, count) -> times.put(Integer.valueOf(key.substring(key(figure).length())), count));
            long left = (times.values().stream().mapToLong(Long::longValue).sum() + 1) / 2;
            for (Map.Entry<Integer, Long> entry : times.entrySet()) {
                left -= entry.getValue();
                if (left <= 0) {
                    return entry.getKey();
                }
            }
            return Double.NaN;
        }
    }
}
