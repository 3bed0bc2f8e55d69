package org.openhif.io.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows come at ten a second, with the stamps that a test gives them. */
class LiveClockTest {
    private static final double INTERVAL = 0.1;

    private final LiveInput input = new LiveInput("pipe", warning -> { });
    private final List<Long> passed = new ArrayList<>();
    private final List<Double> trusted = new ArrayList<>();
    private double wall;

    /** @param pace the wall-clock seconds before each row */
    private void follow(IntToDoubleFunction stamp, IntToDoubleFunction pace, boolean sharedTimes) {
        Iterator<Integer> numbers = IntStream.range(0, 40).iterator();
        LiveClock<String> clock = new LiveClock<>(() -> {
            if (!numbers.hasNext()) {
                return null;
            }
            int n = numbers.next();
            wall += pace.applyAsDouble(n);
            return new Row<>(stamp.applyAsDouble(n), n, "");
        }, sharedTimes, input, () -> wall);
        for (Row<String> row = clock.get(); row != null; row = clock.get()) {
            passed.add(row.number());
            trusted.add(row.time() - input.lead());
        }
    }

    private void assertLost(long... rows) {
        assertThat(passed).containsExactlyElementsOf(LongStream.range(0, 40)
                .filter(n -> LongStream.of(rows).noneMatch(row -> row == n)).boxed().toList());
        assertEquals(rows.length, input.health().counts().get("bad times"));
    }

    private void assertNoTimeIsTrustedEarly() {
        IntStream.range(0, passed.size())
                .forEach(i -> assertThat(trusted.get(i)).isLessThan(passed.get(i) * INTERVAL + 2 * INTERVAL));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1, 3600, -3600, 6e8})
    void aStrayTimeCostsItsOwnRow(double error) {
        follow(n -> n * INTERVAL + (n == 10 || n == 20 || n == 21 ? error : 0), n -> INTERVAL, false);

        assertLost(10, 20, 21);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 39})
    void soDoesOneAtEitherEnd(int stray) {
        follow(n -> n * INTERVAL + (n == stray ? 6e8 : 0), n -> INTERVAL, false);

        assertLost(stray);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1, 3600, -3600, 6e8})
    void aStepThereAndBackCostsNoRowAndBringsNoEventForward(double error) {
        follow(n -> n * INTERVAL + (n >= 10 && n < 30 ? error : 0), n -> INTERVAL, false);

        assertLost();
        assertNoTimeIsTrustedEarly();
        assertEquals(39 * INTERVAL, trusted.getLast(), 1e-6);
    }

    @Test
    void aGapThatTheWallClockConfirmsIsNoStep() {
        follow(n -> n * INTERVAL + (n >= 10 ? 3600 : 0), n -> n == 10 ? 3600 : INTERVAL, false);

        assertLost();
        assertEquals(3600 + 39 * INTERVAL, trusted.getLast(), 1e-6);
    }

    @Test
    void norIsAGapInAPipedFile() {
        follow(n -> n * INTERVAL + 3600 * (n / 13), n -> 0, false);

        assertLost();
        assertEquals(3 * 3600 + 39 * INTERVAL, trusted.getLast(), 1e-6);
    }

    @Test
    void aRepeatedTimeIsSkipped() {
        follow(n -> (n == 10 ? 9 : n) * INTERVAL, n -> INTERVAL, false);

        assertLost(10);
    }

    /** Each scan has four rows, of which the third is from a device that is an hour ahead. */
    @Test
    void oneMetersWrongClockCostsNoOtherReadingOfAScan() {
        follow(n -> n / 4 + (n > 16 && n % 4 == 2 ? 3600 : 0), n -> n % 4 == 0 ? 1 : 0, true);

        assertLost(18, 22, 26, 30, 34, 38);
    }
}
