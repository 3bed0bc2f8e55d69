package org.openhif.api;

import com.google.common.util.concurrent.Uninterruptibles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

class InOrderTest {
    private static Iterator<Integer> counting() {
        return Stream.iterate(0, n -> n + 1).iterator();
    }

    @Test
    void keepsTheOrderWhenALaterItemEndsFirst() {
        CountDownLatch thirdDone = new CountDownLatch(1);
        List<Integer> results = new ArrayList<>();

        InOrder.<Integer, Integer>map(IntStream.range(0, 1000).iterator(), () -> item -> {
            if (item == 0) {
                Uninterruptibles.awaitUninterruptibly(thirdDone);
            } else if (item == 2) {
                thirdDone.countDown();
            }
            return -item;
        }, 3, results::add);

        assertEquals(IntStream.range(0, 1000).map(n -> -n).boxed().toList(), results);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void deliversAllThatPrecedesAFailureAndReadsLittleFurther(int threads) {
        AtomicInteger worked = new AtomicInteger();
        List<Integer> results = new ArrayList<>();

        assertThrows(InputException.class, () -> InOrder.<Integer, Integer>map(counting(), () -> item -> {
            worked.incrementAndGet();
            if (item == 5) {
                throw new InputException("planted");
            }
            return item;
        }, threads, results::add));

        assertEquals(List.of(0, 1, 2, 3, 4), results);
        assertThat(worked.get()).isLessThan(30);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anInterruptEndsAnEndlessStream(int threads) {
        Thread caller = Thread.currentThread();

        assertThrows(CancellationException.class, () -> InOrder.map(counting(), Function::<Integer>identity, threads,
                item -> {
                    if (item == 7) {
                        caller.interrupt();
                    }
                }));

        assertTrue(Thread.interrupted());
    }
}
