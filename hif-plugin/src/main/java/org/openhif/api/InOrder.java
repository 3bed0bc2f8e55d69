package org.openhif.api;

import com.google.common.base.Throwables;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Maps a stream on several threads, and hands on the results one at a time in the stream's order. Each thread reads
 * an item, works on it, and then delivers whatever is due, so reading and writing overlap with the work too.
 * Memory is bounded, and a result never waits for a later item.
 */
final class InOrder<T, R> {
    private static final int ITEMS_AHEAD_PER_THREAD = 4;

    private final Iterator<T> items;
    private final Supplier<? extends Function<T, R>> engines;
    private final Consumer<? super R> consumer;
    private final Semaphore room;
    private final Object reading = new Object();
    private final Object consuming = new Object();
    /** What to do at each position of the stream when its turn comes: hand on a result, fail, or end. */
    private final Map<Long, Runnable> waiting = new HashMap<>();
    private final CompletableFuture<Boolean> end = new CompletableFuture<>();
    private long read;
    private boolean exhausted;
    private long due;

    private InOrder(Iterator<T> items, Supplier<? extends Function<T, R>> engines, int threads,
                    Consumer<? super R> consumer) {
        this.items = items;
        this.engines = engines;
        this.consumer = consumer;
        this.room = new Semaphore(ITEMS_AHEAD_PER_THREAD * threads);
    }

    /** Each thread gets an engine of its own. An interrupt of the caller ends the run by a CancellationException. */
    static <T, R> void map(Iterator<T> items, Supplier<? extends Function<T, R>> engines, int threads,
                           Consumer<? super R> consumer) {
        if (threads > 1) {
            new InOrder<>(items, engines, threads, consumer).run(threads);
            return;
        }
        Function<T, R> engine = engines.get();
        while (items.hasNext()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("Interrupted");
            }
            consumer.accept(engine.apply(items.next()));
        }
    }

    private void run(int threads) {
        for (int i = 0; i < threads; i++) {
            Thread.ofPlatform().daemon().name("open-hif-" + i).start(this::work);
        }
        try {
            end.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted");
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
            throw new IllegalStateException(e);
        } finally {
            synchronized (consuming) { // the consumer is never called after the run has returned
                end.complete(false);
            }
            room.release(threads);
        }
    }

    private void work() {
        Function<T, R> engine = null;
        while (true) {
            room.acquireUninterruptibly();
            long position;
            T item;
            synchronized (reading) {
                if (exhausted || end.isDone()) {
                    return;
                }
                position = read++;
                item = next(position);
            }
            if (item == null) {
                deliver();
                return;
            }
            try {
                engine = engine == null ? engines.get() : engine;
                R result = engine.apply(item);
                queue(position, () -> consumer.accept(result));
            } catch (RuntimeException | Error e) {
                queue(position, () -> end.completeExceptionally(e));
            }
            deliver();
        }
    }

    /** The next item; or null, with the stream's end or failure queued at that position. */
    private @Nullable T next(long position) {
        try {
            if (items.hasNext()) {
                return items.next();
            }
            queue(position, () -> end.complete(true));
        } catch (RuntimeException | Error e) {
            queue(position, () -> end.completeExceptionally(e));
        }
        exhausted = true;
        return null;
    }

    private synchronized void queue(long position, Runnable step) {
        waiting.put(position, step);
    }

    /** Only the thread that holds the due step advances the turn, so the others go back to work at once. */
    private void deliver() {
        for (Runnable step = takeDue(0); step != null; step = takeDue(1)) {
            synchronized (consuming) {
                if (end.isDone()) {
                    return;
                }
                try {
                    step.run();
                } catch (Throwable e) { // a Groovy closure may throw a checked exception
                    end.completeExceptionally(e);
                }
            }
            room.release();
        }
    }

    private synchronized @Nullable Runnable takeDue(int delivered) {
        due += delivered;
        return waiting.remove(due);
    }
}
