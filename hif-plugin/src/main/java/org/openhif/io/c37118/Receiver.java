package org.openhif.io.c37118;

import com.google.common.util.concurrent.Uninterruptibles;
import org.openhif.io.FileErrors;

import java.io.IOException;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;

/** Keeps one live source sending, on a thread of its own: connects, asks, and after a failure connects again. */
final class Receiver implements AutoCloseable {
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final PmuSource.Live source;
    private final Timing timing;
    private final Counters counters;
    private final Listener listener;
    private final StreamDecoder decoder;
    private final Thread thread;
    private volatile boolean closed;
    private volatile String trouble = "no answer";
    private int failures;
    private boolean everSent;

    /** Called on the receiver's thread. */
    interface Listener {
        void frame(DataFrame frame);

        /** The connection has failed, for the first time or for a new reason, and will be made again. */
        void interrupted(String cause);

        default void notice(String text) {
        }

        /** The receiver has ended, as the listener itself threw. */
        void failed(Throwable error);

        /** Every sound message, before it is decoded. */
        default void message(Message message) {
        }
    }

    Receiver(PmuSource.Live source, Timing timing, Counters counters, Listener listener) {
        this.source = source;
        this.timing = timing;
        this.counters = counters;
        this.listener = listener;
        this.decoder = new StreamDecoder(source, counters, listener::notice);
        this.thread = Thread.ofPlatform().daemon().name("pmu " + source).unstarted(this::run);
    }

    void start() {
        thread.start();
    }

    /** Why the latest connection failed. */
    String trouble() {
        return trouble;
    }

    private void run() {
        try {
            while (!closed) {
                try (Link link = new Link(source, counters)) {
                    link.connect(timing.stall());
                    follow(link);
                } catch (IOException e) {
                    pause(e instanceof PortUnreachableException ? "nothing listens there" : FileErrors.reason(e));
                }
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            listener.failed(e);
        }
    }

    private void pause(String cause) {
        if (closed) {
            return;
        }
        if (++failures == 1 || !cause.equals(trouble)) {
            listener.interrupted(cause);
        }
        trouble = cause;
        try {
            // Listening troubles no device, and what comes during a pause is lost.
            Thread.sleep(timing.retry(source.takesCommands() ? failures : 1));
        } catch (InterruptedException e) {
            closed = true;
        }
    }

    private void follow(Link link) throws IOException {
        decoder.restart();
        long lastData = System.nanoTime();
        long nextRequest = lastData;
        int requests = 0;
        boolean started = false;
        boolean flowing = false;
        while (!closed) {
            long now = System.nanoTime();
            if (now - lastData > patience().toNanos()) {
                throw new SocketTimeoutException(silence(flowing));
            }
            if (decoder.needsConfiguration() && (requests == 0 || now - nextRequest >= 0)) {
                // CFG-3 is optional, and the only form that holds a large concentrator's channels.
                send(link, requests++ % 3 < 2 ? Message.Request.CFG_2 : Message.Request.CFG_3);
                nextRequest = now + timing.request().toNanos();
            } else if (!decoder.needsConfiguration() && !started) {
                send(link, Message.Request.START);
                started = true;
            }
            for (Message message : link.receive(timing.request())) {
                listener.message(message);
                Optional<DataFrame> frame = decoder.accept(message);
                if (frame.isPresent()) {
                    if (!flowing) {
                        announce();
                    }
                    flowing = true;
                    requests = 0;
                    lastData = System.nanoTime();
                    listener.frame(frame.get());
                }
            }
        }
        if (Thread.interrupted() || started) { // a pending interrupt would close the channel under the command
            send(link, Message.Request.STOP);
        }
    }

    private void announce() {
        counters.add(Counters.Kind.RECONNECTED, everSent ? 1 : 0);
        listener.notice(source + (everSent ? ": receiving again" : ": receiving"));
        everSent = true;
        failures = 0;
    }

    /** A device that takes no commands sends its configuration once a minute. */
    private Duration patience() {
        Configuration configuration = decoder.configuration();
        if (configuration == null) {
            return source.takesCommands() ? timing.stall() : timing.stall().multipliedBy(13);
        }
        return timing.stall().plusNanos(2 * configuration.period());
    }

    private String silence(boolean flowing) {
        if (!decoder.trouble().isEmpty()) {
            return decoder.trouble();
        }
        return flowing ? "it stopped sending" : !decoder.needsConfiguration() || !source.takesCommands()
                ? "it sends no data" : "no answer to commands with the ID code " + commandId();
    }

    private int commandId() {
        Configuration configuration = decoder.configuration();
        return configuration == null ? source.id().orElse(1) : configuration.id();
    }

    private void send(Link link, Message.Request request) throws IOException {
        link.send(Message.command(commandId(), request));
    }

    /** Tells the device to stop, which one that sends by UDP would otherwise never do. */
    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        Uninterruptibles.joinUninterruptibly(thread, CLOSING);
    }
}
