package org.openhif.tools;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;

/** Runs an action if Ctrl-C or a termination signal comes before this is closed. The action runs on its own thread. */
final class OnInterrupt implements AutoCloseable {
    /** An action that is stuck, as behind a full pipe, must not keep the process alive. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Thread hook;

    OnInterrupt(Runnable action) {
        hook = new Thread(() -> Uninterruptibles.joinUninterruptibly(Thread.ofPlatform().start(action), PATIENCE));
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Whether the signal has come. */
    static boolean hasCome() {
        try {
            Runtime.getRuntime().removeShutdownHook(new Thread(() -> { }));
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The JVM is already shutting down, and the action has started.
        }
    }
}
