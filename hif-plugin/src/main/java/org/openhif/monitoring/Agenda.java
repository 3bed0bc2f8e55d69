package org.openhif.monitoring;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import org.jspecify.annotations.Nullable;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The monitor's work between frames: chores in a fixed order, whose long computations run in the background.
 *
 * <p>A computation is given a number of frames, and its result is taken at the last of them, however early or late it
 * is ready. So a replay does not depend on the machine or its load. Live, it is taken when it is ready. No other chore
 * runs meanwhile, and a computation may read whatever only chores change. It must not read what a frame changes.
 */
final class Agenda {
    /** Live frames may come in a burst. They wait for a computation that has had so many times its frames. */
    private static final int LIVE_PATIENCE = 4;

    private final Executor executor;
    private final BooleanSupplier live;
    private final Deque<Runnable> chores = new ArrayDeque<>();
    /** Those that the running chore has added. They are its parts, so they come before the older ones. */
    private final Deque<Runnable> parts = new ArrayDeque<>();
    private @Nullable FutureTask<Runnable> computation;
    private int framesEach;
    private int framesLeft;

    Agenda(Executor executor, BooleanSupplier live) {
        this.live = live;
        this.executor = executor;
    }

    void then(Runnable chore) {
        parts.add(chore);
    }

    /**
     * Adds a chore with a computation.
     *
     * @param factorisations about its length
     * @param setUp          gathers what it needs of the frames, and gives the computation
     */
    <T> void compute(int factorisations, Supplier<Supplier<T>> setUp, Consumer<T> use) {
        then(this::waitAFrame); // the chore before and the setting up are each a frame's work
        then(() -> {
            Supplier<T> work = setUp.get();
            if (isInline()) {
                use.accept(work.get());
            } else {
                framesLeft = factorisations * framesEach * (live.getAsBoolean() ? LIVE_PATIENCE : 1);
                FutureTask<Runnable> task = new FutureTask<>(() -> {
                    T result = work.get();
                    return () -> use.accept(result);
                });
                computation = task;
                executor.execute(task);
            }
        });
    }

    private void waitAFrame() {
        if (!isInline()) {
            framesLeft = 1;
            computation = new FutureTask<>(() -> () -> { });
        }
    }

    /**
     * Counts a frame, and goes on with the chores if the computation is due.
     *
     * @param frames those that a factorisation is given from now on. With none, all chores are finished at once.
     */
    void nextFrame(int frames) {
        framesEach = frames;
        if (computation != null && (--framesLeft == 0 || isInline() || live.getAsBoolean() && computation.isDone())) {
            FutureTask<Runnable> due = computation;
            computation = null;
            chores.addFirst(await(due));
        }
        run();
    }

    /** Does the chores, up to a computation in the background. */
    void run() {
        while (computation == null && !(chores.isEmpty() && parts.isEmpty())) {
            while (!parts.isEmpty()) {
                chores.addFirst(parts.removeLast());
            }
            chores.remove().run();
        }
    }

    void finish() {
        nextFrame(0);
    }

    private static Runnable await(FutureTask<Runnable> task) {
        task.run(); // if its own thread has not begun it
        try {
            return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(task));
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
            throw new IllegalStateException(e);
        }
    }

    /** Whether all work is done within its frame. */
    boolean isInline() {
        return framesEach == 0;
    }

    boolean isBusy() {
        return computation != null;
    }
}
