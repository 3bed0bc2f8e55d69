package org.openhif.planning;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs independent jobs on several threads, each thread with a workspace of its own. */
public final class Workers {
    private Workers() {
    }

    /**
     * The results of jobs 0 to count - 1, in that order. The first failure ends the rest and is thrown as it is.
     *
     * @throws CancellationException if the calling thread is interrupted
     */
    public static <W, R> List<R> map(int count, int threads, Supplier<W> workspace, BiFunction<W, Integer, R> job) {
        Map<Integer, R> results = new ConcurrentHashMap<>();
        AtomicInteger next = new AtomicInteger();
        Runnable worker = () -> {
            try {
                W own = workspace.get();
                for (int k = next.getAndIncrement(); k < count; k = next.getAndIncrement()) {
                    results.put(k, job.apply(own, k));
                }
            } finally {
                next.set(count);
            }
        };
        int size = Math.min(threads, count);
        try (ExecutorService pool = Executors.newFixedThreadPool(Math.max(1, size))) {
            try {
                for (Future<?> future : pool.invokeAll(Collections.nCopies(size, Executors.callable(worker)))) {
                    future.get();
                }
            } catch (InterruptedException e) {
                next.set(count);
                Thread.currentThread().interrupt();
                throw new CancellationException("Interrupted");
            } catch (ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
        return IntStream.range(0, count).mapToObj(k -> Objects.requireNonNull(results.get(k))).toList();
    }
}
