package org.openhif.io.c37118;

import org.junit.jupiter.api.Test;
import org.openhif.model.Frame;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

/** The waiting for sources, on a clock that the test turns. */
class AlignmentTest {
    private static final long MILLI = 1_000_000;
    private static final long PERIOD = 20 * MILLI;

    private final List<Counters> counters = List.of(new Counters("first"), new Counters("second"));
    private final Aligner aligner = new Aligner(new double[] {NaN, NaN}, counters, Duration.ofMillis(200));

    private static Sample sample(int source, long stamp, long period) {
        return new Sample(source, stamp, period, new int[] {source}, new double[] {10 + source});
    }

    private double[] poll(long now) {
        return Objects.requireNonNull(aligner.poll(now)).values();
    }

    @Test
    void anInstantLeavesAsSoonAsItIsWhole() {
        aligner.offer(sample(0, 33_333_333, PERIOD), 0);
        assertNull(aligner.poll(0));
        aligner.offer(sample(1, 33_333_000, PERIOD), MILLI); // a coarser time base
        assertArrayEquals(new double[] {10, 11}, poll(MILLI));
    }

    @Test
    void theWaitIsBoundedAndWhatComesAfterItIsLate() {
        aligner.offer(sample(0, 0, PERIOD), 0);
        assertNull(aligner.poll(199 * MILLI));
        assertArrayEquals(new double[] {10, NaN}, poll(200 * MILLI));
        assertFalse(aligner.offer(sample(1, 0, PERIOD), 201 * MILLI));
        Streams.assertCounts(counters.get(1), Map.of(Counters.Kind.LATE, 1));
    }

    @Test
    void aSlowerSourceIsNotWaitedForBetweenItsFrames() {
        aligner.offer(sample(1, 0, 2 * PERIOD), 0);
        IntStream.range(0, 3).forEach(step -> aligner.offer(sample(0, step * PERIOD, PERIOD), 0));
        assertArrayEquals(new double[] {10, 11}, poll(0));
        assertArrayEquals(new double[] {10, NaN}, poll(0));
        assertNull(aligner.poll(0));
    }

    /** Datagrams may overtake each other. */
    @Test
    void aFrameThatWasOvertakenTakesItsPlaceInTheQueue() {
        IntStream.of(0, 2, 1).forEach(step -> aligner.offer(sample(0, step * PERIOD, PERIOD), 0));
        assertArrayEquals(new double[] {0, 0.02, 0.04}, Stream.generate(() -> Objects.requireNonNull(aligner.take()))
                .limit(3).mapToDouble(Frame::time).toArray());
        Streams.assertCounts(counters.get(0), Map.of());
    }

    @Test
    void aFullQueueDropsItsOldest() {
        IntStream.range(0, 2048 + 5).forEach(step -> aligner.offer(sample(0, step * PERIOD, PERIOD), 0));
        assertEquals(0.1, Objects.requireNonNull(aligner.take()).time(), 1e-9);
        Streams.assertCounts(counters.get(0), Map.of(Counters.Kind.DROPPED, 5));
    }

    @Test
    void thePauseBeforeANewConnectionDoublesUpToHalfAMinute() {
        assertEquals(List.of(250L, 500L, 16_000L, 30_000L, 30_000L), IntStream.of(1, 2, 7, 8, Integer.MAX_VALUE)
                .mapToObj(failures -> Timing.DEFAULT.retry(failures).toMillis()).toList());
    }
}
