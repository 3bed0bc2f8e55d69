package org.openhif.api;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.powsybl.iidm.network.Network;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;

/**
 * Follows several feeders at once, each on a thread of its own. The listeners are called one at a time.
 *
 * <pre>{@code
 * HifMonitorGroup.replay().add(north, northReadings, parameters, northListener)
 *         .add(south, southReadings, parameters, southListener).run();
 * }</pre>
 */
public final class HifMonitorGroup {
    /** After a failure, a feeder that waits for a pipe cannot be stopped, and is left behind after so long. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final boolean ordered;
    private final List<Lane> lanes = new ArrayList<>();
    private final Queue<Message> held = new PriorityQueue<>(Comparator.comparingDouble(Message::time)
            .thenComparingInt(Message::lane).thenComparingLong(Message::number));
    private long messages;
    private boolean started;
    private volatile @Nullable Throwable failure;
    private @Nullable RuntimeException feederFailure;

    /** One feeder's place in a group: the listener to start its monitor with, and the loop over its frames. */
    public interface Feed extends MonitorListener {
        /** Hands each frame to the consumer, until the frames or the group end. The caller closes them. */
        void follow(FrameSource frames, Consumer<? super Frame> monitor);
    }

    private record Message(double time, int lane, long number, Runnable delivery) {
    }

    private HifMonitorGroup(boolean ordered) {
        this.ordered = ordered;
    }

    /** For recordings: the listeners hear in the order of time, and of the feeders within a time, in every run. */
    public static HifMonitorGroup replay() {
        return new HifMonitorGroup(true);
    }

    /** For live streams: each alarm is heard at once, and a feeder that is silent or fails holds up no other. */
    public static HifMonitorGroup live() {
        return new HifMonitorGroup(false);
    }

    /** Adds a feeder on the network's working variant. */
    @SuppressWarnings("try") // the watchdog works by being open
    public HifMonitorGroup add(Network network, Readings readings, HifMonitorParameters parameters,
                               MonitorListener listener) {
        return add(listener, feed -> {
            HifMonitor monitor;
            synchronized (network) { // feeders may share a network, whose views are built on first use
                monitor = readings.locating(() -> HifMonitor.start(network, readings.plan(), parameters, feed));
            }
            try (Watchdog watchdog = ordered ? null : monitor.startWatchdog();
                 FrameSource frames = readings.frames(warning -> { })) {
                feed.follow(frames, monitor::push);
                monitor.finish();
            } catch (RuntimeException e) {
                if (!ordered) {
                    monitor.dataStopped("its input has failed. " + e.getMessage());
                }
                throw e;
            }
        });
    }

    /** Adds a feeder whose job starts its own monitor, so that it can also resume, save and follow switching. */
    public synchronized HifMonitorGroup add(MonitorListener listener, Consumer<Feed> job) {
        requireNotStarted();
        lanes.add(new Lane(lanes.size(), listener, job));
        return this;
    }

    /**
     * Returns when all feeders have ended. In a replay the first failure ends them all, and is thrown. Live, an
     * exception ends only its own feeder, and the first is thrown when the others have ended too.
     *
     * @throws CancellationException if the calling thread is interrupted
     */
    public void run() {
        synchronized (this) {
            requireNotStarted();
            started = true;
        }
        List<Thread> threads = lanes.stream()
                .map(lane -> Thread.ofPlatform().daemon().name("open-hif-feeder-" + lane.index).start(lane)).toList();
        Throwable cause = await();
        if (cause != null) {
            lanes.forEach(Lane::stop);
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            threads.forEach(thread -> Uninterruptibles.joinUninterruptibly(thread,
                    Duration.ofNanos(Math.max(1, deadline - System.nanoTime()))));
            Throwables.throwIfUnchecked(cause);
            throw new IllegalStateException(cause);
        }
    }

    private void requireNotStarted() {
        if (started) {
            throw new IllegalStateException("A group runs once, with the feeders that were added before");
        }
    }

    private synchronized @Nullable Throwable await() {
        try {
            while (failure == null && !lanes.stream().allMatch(lane -> lane.done)) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fail(new CancellationException("Interrupted"));
        }
        return failure == null ? feederFailure : failure;
    }

    private synchronized void fail(Throwable cause) {
        failure = failure == null ? cause : failure;
        notifyAll();
    }

    private synchronized void say(Lane lane, Runnable delivery) {
        requireRunning();
        if (ordered) {
            held.add(new Message(lane.clock, lane.index, messages++, delivery));
        } else {
            delivery.run();
        }
    }

    /** A message is due once every feeder is past its time, for then none can come before it. */
    private synchronized void advance(Lane lane, double time) {
        requireRunning();
        if (time > lane.clock) {
            lane.clock = time;
        }
        while (!held.isEmpty() && isPast(held.element().time())) {
            held.remove().delivery().run();
        }
    }

    private boolean isPast(double time) {
        return lanes.stream().allMatch(lane -> lane.clock > time);
    }

    private void requireRunning() {
        if (failure != null) {
            throw new CancellationException("The group has ended");
        }
    }

    private final class Lane implements Feed, Runnable {
        private final int index;
        private final MonitorListener listener;
        private final Consumer<Feed> job;
        private double clock = Double.NEGATIVE_INFINITY;
        private boolean done;
        private volatile @Nullable FrameSource source;

        Lane(int index, MonitorListener listener, Consumer<Feed> job) {
            this.index = index;
            this.listener = listener;
            this.job = job;
        }

        @Override
        public void run() {
            try {
                work();
                synchronized (HifMonitorGroup.this) {
                    advance(this, Double.POSITIVE_INFINITY);
                    done = true;
                    HifMonitorGroup.this.notifyAll();
                }
            } catch (Throwable e) { // a Groovy closure may throw a checked exception
                fail(e);
            }
        }

        private void work() {
            try {
                job.accept(this);
            } catch (RuntimeException e) {
                if (ordered) {
                    throw e;
                }
                synchronized (HifMonitorGroup.this) {
                    feederFailure = feederFailure == null ? e : feederFailure;
                }
            }
        }

        @Override
        public void follow(FrameSource frames, Consumer<? super Frame> monitor) {
            source = frames;
            advance(this, Double.NEGATIVE_INFINITY); // the group may have failed while this feeder was starting
            frames.forEach(frame -> {
                if (ordered) {
                    advance(this, frame.time());
                } else {
                    requireRunning(); // without the group's lock, which a slow listener may hold
                }
                monitor.accept(frame);
            });
        }

        void stop() {
            Optional.ofNullable(source).ifPresent(FrameSource::stop);
        }

        @Override
        public void onAlarm(Alarm alarm) {
            say(this, () -> listener.onAlarm(alarm));
        }

        @Override
        public void onStatus(MonitorStatus status) {
            say(this, () -> listener.onStatus(status));
        }
    }
}
