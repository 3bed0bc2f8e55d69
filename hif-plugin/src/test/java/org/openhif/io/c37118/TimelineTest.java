package org.openhif.io.c37118;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Whose clock the stream follows, on a clock that the test turns. Source 0 has three meters, and source 1 has one. */
class TimelineTest {
    private static final long SECOND = Configuration.SECOND;
    private static final long PERIOD = SECOND / 50;
    private static final long START = 1_772_619_330L * SECOND;
    private static final long SILENT = Long.MIN_VALUE;

    private final List<Counters> counters = List.of(new Counters("large"), new Counters("small"));
    private final Duration wait = Timing.DEFAULT.alignment();
    private final Aligner aligner = new Aligner(new double[] {NaN, NaN, NaN, NaN}, counters, wait);
    private long hostOffset;
    private final Timeline timeline = new Timeline(2, wait, () -> hostOffset);
    private long now;

    /** Runs for so many frames with these errors of the two clocks, and gives the number used of each source. */
    private List<Integer> run(int frames, long... errors) {
        Integer[] used = {0, 0};
        for (int frame = 0; frame < frames; frame++, now += PERIOD) {
            for (int source = 0; source < 2; source++) {
                int[] meters = source == 0 ? new int[] {0, 1, 2} : new int[] {3};
                if (errors[source] != SILENT && offer(new Sample(source, START + now + errors[source], PERIOD, meters,
                        new double[meters.length]))) {
                    used[source]++;
                }
            }
            Stream.generate(() -> aligner.poll(now)).takeWhile(Objects::nonNull).forEach(released -> { });
        }
        return List.of(used);
    }

    private boolean offer(Sample sample) {
        Timeline.Verdict verdict = timeline.judge(sample, aligner.released(), now);
        if (verdict == Timeline.Verdict.STEP) {
            aligner.stepTo(sample.stamp());
        }
        return (verdict == Timeline.Verdict.STEP || verdict == Timeline.Verdict.IN_LINE) && aligner.offer(sample, now);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 3, -3600, 600_000_000, -600_000_000})
    void aClockThatStepsCostsOnlyItsOwnSourceWhateverItsSize(long seconds) {
        long error = seconds * SECOND;
        assertEquals(List.of(100, 100), run(100, 0, 0));
        for (int frames : new int[] {1, 5000}) {
            assertEquals(List.of(frames, 0), run(frames, 0, error));
            assertEquals(List.of(100, 100), run(100, 0, 0));
            assertEquals(List.of(0, frames), run(frames, error, 0));
            assertEquals(List.of(100, 100), run(100, 0, 0));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 600_000_000, -600_000_000})
    void aStepOfAllClocksIsFollowedAfterASecond(long seconds) {
        run(100, 0, 0);
        run(52, seconds * SECOND, seconds * SECOND);
        assertEquals(List.of(100, 100), run(100, seconds * SECOND, seconds * SECOND));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 600_000_000, -600_000_000})
    void theLargerSourceWinsOverOneThatWasWrongFromTheStart(long seconds) {
        run(100, SILENT, seconds * SECOND);
        run(52, 0, seconds * SECOND);
        assertEquals(List.of(500, 0), run(500, 0, seconds * SECOND));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 600_000_000})
    void thisMachinesClockOutvotesTheLargerSource(long seconds) {
        hostOffset = START;
        run(100, seconds * SECOND, 0);
        assertEquals(List.of(0, 500), run(500, seconds * SECOND, 0));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1, 600_000_000})
    void aSoundSourceGetsTheStreamBackAfterAnOutage(long seconds) {
        run(100, 0, 0);
        run(200, seconds * SECOND, SILENT);
        run(52, seconds * SECOND, 0);
        assertEquals(List.of(0, 500), run(500, seconds * SECOND, 0));
    }

    @Test
    void aClockThatDriftsAwayLosesTheStream() {
        long drift = 0;
        for (int frame = 0; frame < 2000; frame++) {
            drift += PERIOD / 50;
            run(1, 0, drift / PERIOD * PERIOD / 2);
        }
        assertEquals(500, run(500, 0, drift / PERIOD * PERIOD / 2).getFirst());
    }

    @Test
    void theBacklogOfAStalledSourceIsUsedWhole() {
        run(100, 0, SILENT);
        long first = START + now;
        now += 150 * PERIOD;
        for (int frame = 0; frame < 150; frame++) {
            assertTrue(offer(new Sample(0, first + frame * PERIOD, PERIOD, new int[] {0}, new double[1])));
        }
        assertEquals(List.of(100, 0), run(100, 0, SILENT));
    }
}
