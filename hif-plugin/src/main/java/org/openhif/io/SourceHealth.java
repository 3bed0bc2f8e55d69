package org.openhif.io;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How one source of readings is doing.
 *
 * @param up     whether its data come and are used
 * @param state  the same in words, with the reason if they are not
 * @param counts what became of its frames or rows, by words such as "received" and "late"
 */
public record SourceHealth(String source, boolean up, String state, Map<String, Long> counts) {
    private static final long LEAST_SILENCE = Duration.ofMillis(1500).toNanos();
    private static final long LONGEST_PERIOD = Duration.ofDays(365).toNanos();

    /** Until when, by {@link System#nanoTime}, a source is up that has just sent and has this period in nanoseconds. */
    public static long upUntil(long period) {
        return System.nanoTime() + Math.max(LEAST_SILENCE, 3 * Math.min(period, LONGEST_PERIOD));
    }

    /** The counts in words, such as "240 received, 2 late". */
    public String tally() {
        return counts.entrySet().stream().map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }
}
