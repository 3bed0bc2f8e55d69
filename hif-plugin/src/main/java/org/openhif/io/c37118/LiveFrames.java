package org.openhif.io.c37118;

import com.google.common.base.Throwables;
import org.jspecify.annotations.Nullable;
import org.openhif.io.ClockLead;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Frames from live sources. Each source's thread queues its samples, and the caller of next takes them in order. */
final class LiveFrames implements PmuFrames {
    private static final long NOTICE_INTERVAL = 60 * Configuration.SECOND;
    /** A source that first answers later than this, and lacks a channel, does not end the run. */
    private static final long START = 10 * Configuration.SECOND;
    private static final long LOOK_INTERVAL = Configuration.SECOND / 10;

    private final List<PmuSource.Live> sources;
    private final Timing timing;
    private final Consumer<String> notices;
    private final List<Counters> counters;
    private final List<Receiver> receivers;
    private final ChannelMap channels;
    private final Aligner aligner;
    private final Timeline timeline;
    private final Map<String, Long> noticedAt = new HashMap<>();
    private final ClockLead lead = new ClockLead();
    private final long startedAt = System.nanoTime();
    private long lastUsed = startedAt;
    private double trustedTime;
    private boolean anyUsed;
    private boolean stopped;
    private @Nullable Throwable failure;

    LiveFrames(List<PmuSource.Live> sources, MeasurementsFile meters, Timing timing, Consumer<String> notices) {
        this.sources = sources;
        this.timing = timing;
        this.notices = notices;
        this.counters = sources.stream().map(source -> new Counters(source.toString())).toList();
        this.channels = new ChannelMap(meters, sources, counters, notices);
        this.aligner = new Aligner(meters.blankValues(), counters, timing.alignment());
        this.timeline = new Timeline(sources.size(), timing.alignment(),
                () -> TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()) - System.nanoTime());
        this.receivers = IntStream.range(0, sources.size())
                .mapToObj(i -> new Receiver(sources.get(i), timing, counters.get(i), listener(i))).toList();
    }

    LiveFrames start() {
        receivers.forEach(Receiver::start);
        return this;
    }

    private Receiver.Listener listener(int source) {
        return new Receiver.Listener() {
            @Override
            public void frame(DataFrame frame) {
                accept(source, frame);
            }

            @Override
            public void interrupted(String cause) {
                counters.get(source).trouble(cause);
                notices.accept(sources.get(source) + ": " + cause + "; trying again");
            }

            @Override
            public void notice(String text) {
                notices.accept(text);
            }

            @Override
            public void failed(Throwable error) {
                fail(error);
            }
        };
    }

    private synchronized void accept(int source, DataFrame frame) {
        long now = System.nanoTime();
        if (anyUsed && now - startedAt > START) {
            channels.tolerate();
        }
        Optional<Sample> sample = channels.sample(source, frame);
        if (sample.isEmpty()) {
            refuse(source, "its clock has failed, so its frames are not used", now);
            return;
        }
        long expected = timeline.expected(now);
        switch (timeline.judge(sample.get(), aligner.released(), now)) {
            case IN_LINE -> offer(sample.get(), now);
            case STEP -> {
                rarely(source, "its time stamps have made a step, which the stream follows", now);
                lead.stepped(Aligner.seconds(expected), Aligner.seconds(frame.stamp()));
                aligner.stepTo(frame.stamp());
                offer(sample.get(), now);
            }
            case AHEAD -> {
                counters.get(source).add(Counters.Kind.DROPPED, 1);
                refuse(source, "frames are stamped ahead of the stream, and are not used" + advice(), now);
            }
            case BEHIND -> {
                counters.get(source).add(Counters.Kind.LATE, 1);
                refuse(source, "frames come late or are stamped behind the stream, and are not used" + advice(), now);
            }
        }
    }

    private void offer(Sample sample, long now) {
        if (aligner.offer(sample, now)) {
            lastUsed = now;
            anyUsed = true;
            notifyAll();
        }
    }

    private String advice() {
        return "; check its clock, or wait longer than " + timing.alignment().toMillis() + " ms for the slowest source";
    }

    private void refuse(int source, String cause, long now) {
        counters.get(source).trouble(cause);
        rarely(source, cause, now);
    }

    private void rarely(int source, String text, long now) {
        String notice = sources.get(source) + ": " + text;
        if (now - noticedAt.getOrDefault(notice, now - NOTICE_INTERVAL) >= NOTICE_INTERVAL) {
            noticedAt.put(notice, now);
            notices.accept(notice);
        }
    }

    private synchronized void fail(Throwable error) {
        failure = error;
        notifyAll();
    }

    @Override
    public synchronized @Nullable Frame next() {
        try {
            while (!stopped) {
                if (failure != null) {
                    Throwables.throwIfUnchecked(failure);
                    throw new IllegalStateException(failure);
                }
                long now = System.nanoTime();
                Frame frame = aligner.poll(now);
                if (frame != null) {
                    return pass(frame);
                }
                if (timing.giveUp() != null && now - lastUsed >= timing.giveUp().toNanos()) {
                    return last();
                }
                TimeUnit.NANOSECONDS.timedWait(this, Math.min(aligner.timeLeft(now), LOOK_INTERVAL));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return null;
    }

    private @Nullable Frame last() {
        if (!anyUsed) {
            throw new InputException(IntStream.range(0, sources.size())
                    .mapToObj(i -> sources.get(i) + ": no usable data: " + (counters.get(i).get(Counters.Kind.FLAGGED)
                            > 0 ? "its clock has failed" : receivers.get(i).trouble()))
                    .collect(Collectors.joining("; ")));
        }
        Frame frame = aligner.take();
        return frame == null ? null : pass(frame);
    }

    private Frame pass(Frame frame) {
        trustedTime = lead.trustedLive(frame.time());
        return frame;
    }

    @Override
    public double trustedTime() {
        return trustedTime;
    }

    @Override
    public List<Counters> counters() {
        return counters;
    }

    @Override
    public void stop() {
        synchronized (this) {
            stopped = true;
            notifyAll();
        }
        receivers.forEach(Receiver::close);
    }

    @Override
    public void close() {
        stop();
    }
}
