package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * How long live sources are waited for.
 *
 * @param alignment  for the other sources, once one has sent an instant
 * @param giveUp     without data from any source before the stream ends; null for never
 * @param stall      without data before a connection is made anew
 * @param firstRetry after a failure; it doubles with each further one
 */
public record Timing(Duration alignment, @Nullable Duration giveUp, Duration stall, Duration firstRetry) {
    public static final Timing DEFAULT = new Timing(Duration.ofMillis(200), null, Duration.ofSeconds(5),
            Duration.ofMillis(250));
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(30);

    /** The pause after so many failures in a row, from 1. */
    Duration retry(int failures) {
        return Collections.min(List.of(firstRetry.multipliedBy(1L << Math.min(failures - 1, 20)), LONGEST_RETRY));
    }

    /** Between requests for a configuration: several fit before the connection counts as stalled. */
    Duration request() {
        return stall.dividedBy(5);
    }
}
