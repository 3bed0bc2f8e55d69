package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.model.Frame;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Joins the sources' samples of one instant into a frame. An instant leaves when no source is still due for it, or
 * when it has waited long enough. Times are nanoseconds on the caller's clock.
 */
final class Aligner {
    /** Time bases round differently; frames are at least four times as far apart. */
    static final long SAME_INSTANT = 250_000;
    static final long NEVER = Long.MIN_VALUE / 2;
    private static final int MAX_INSTANTS = 2048;
    private static final int MIN_INSTANTS = 32;
    private static final int MAX_READINGS = 8 << 20;

    private final double[] blank;
    private final List<Counters> counters;
    private final long patience;
    private final int capacity;
    private final NavigableMap<Long, Slot> slots = new TreeMap<>();
    /** For each source: its latest stamp that was used, and the earliest that may follow it. */
    private final long[] latest;
    private final long[] due;
    private long released = NEVER;

    private record Slot(long deadline, List<Sample> samples) {
    }

    Aligner(double[] blank, List<Counters> counters, Duration patience) {
        this.blank = blank;
        this.counters = counters;
        this.patience = patience.toNanos();
        this.capacity = Math.clamp(MAX_READINGS / Math.max(1, blank.length), MIN_INSTANTS, MAX_INSTANTS);
        this.latest = new long[counters.size()];
        this.due = new long[counters.size()];
        forgetSources();
    }

    int capacity() {
        return capacity;
    }

    /** The stamp of the last instant to leave. */
    long released() {
        return released;
    }

    /** Takes a sample, unless it is late. If the queue is full, its oldest instant is dropped. */
    boolean offer(Sample sample, long now) {
        Long near = slots.ceilingKey(sample.stamp() - SAME_INSTANT);
        long stamp = near != null && near <= sample.stamp() + SAME_INSTANT ? near : sample.stamp();
        Slot slot = slots.getOrDefault(stamp, new Slot(now + patience, new ArrayList<>()));
        if (slot.samples().isEmpty() ? stamp <= released + SAME_INSTANT
                : slot.samples().stream().anyMatch(other -> other.source() == sample.source())) {
            counters.get(sample.source()).add(Counters.Kind.LATE, 1);
            return false;
        }
        slot.samples().add(sample);
        slots.put(stamp, slot);
        countLost(sample);
        if (sample.hasReadings()) {
            counters.get(sample.source()).used(sample.period());
        } else {
            counters.get(sample.source()).trouble("its readings are flagged or missing");
        }
        if (slots.size() > capacity) {
            dropFirst();
        }
        return true;
    }

    private void countLost(Sample sample) {
        int source = sample.source();
        if (sample.period() > 0 && latest[source] != NEVER) {
            long steps = Math.round((double) (sample.stamp() - latest[source]) / sample.period());
            // One that was overtaken fills a gap that has been counted.
            long lost = steps < 0 ? -Math.min(1, counters.get(source).get(Counters.Kind.LOST)) : Math.max(0, steps - 1);
            counters.get(source).add(Counters.Kind.LOST, lost);
        }
        latest[source] = Math.max(latest[source], sample.stamp());
        due[source] = latest[source] + Math.max(sample.period(), 2 * SAME_INSTANT);
    }

    /** The oldest instant, if it may leave. */
    @Nullable Frame poll(long now) {
        if (slots.isEmpty()) {
            return null;
        }
        long stamp = slots.firstKey();
        boolean awaited = Arrays.stream(due).anyMatch(next -> next <= stamp + SAME_INSTANT);
        return awaited && timeLeft(now) > 0 ? null : take();
    }

    /** Until the oldest instant leaves whatever comes; the longest of times if there is none. */
    long timeLeft(long now) {
        return slots.isEmpty() ? Long.MAX_VALUE : slots.firstEntry().getValue().deadline() - now;
    }

    /** The oldest instant as it is; null if there is none. */
    @Nullable Frame take() {
        Map.Entry<Long, Slot> first = slots.pollFirstEntry();
        if (first == null) {
            return null;
        }
        released = first.getKey();
        Frame frame = new Frame(seconds(released), blank.clone());
        for (Sample sample : first.getValue().samples()) {
            for (int i = 0; i < sample.meters().length; i++) {
                frame.values()[sample.meters()[i]] = sample.values()[i];
            }
        }
        return frame;
    }

    static double seconds(long stamp) {
        return Math.floorDiv(stamp, Configuration.SECOND)
                + (double) Math.floorMod(stamp, Configuration.SECOND) / Configuration.SECOND;
    }

    /** Follows a step of the clocks to this stamp. The step is no loss of frames. */
    void stepTo(long stamp) {
        while (!slots.isEmpty() && stamp <= slots.lastKey()) {
            dropFirst();
        }
        released = slots.isEmpty() ? NEVER : released;
        forgetSources();
    }

    private void forgetSources() {
        Arrays.fill(latest, NEVER);
        Arrays.fill(due, NEVER);
    }

    private void dropFirst() {
        Map.Entry<Long, Slot> first = slots.pollFirstEntry();
        released = first.getKey();
        first.getValue().samples().forEach(sample -> counters.get(sample.source()).add(Counters.Kind.DROPPED, 1));
    }
}
