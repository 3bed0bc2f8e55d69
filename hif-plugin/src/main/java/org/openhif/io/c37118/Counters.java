package org.openhif.io.c37118;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import org.openhif.io.SourceHealth;

/** What became of one source's frames. Any thread may read it. */
public final class Counters {
    private final String source;
    private final AtomicLongArray counts = new AtomicLongArray(Kind.values().length);
    private volatile long upUntil = System.nanoTime();
    private volatile String trouble = "no data yet";

    /** What is counted. */
    public enum Kind {
        /** Data frames with a sound checksum. */
        RECEIVED,
        /** Time stamps, between two frames that were used, for which none came in time or in a usable state. */
        LOST,
        /** Frames that came after their instant had been passed on, or came twice. */
        LATE,
        /** Frames given up: from a full queue, without a configuration that fits, or with a stray time stamp. */
        DROPPED,
        /** Frames whose status or time quality took out some of the readings. */
        FLAGGED,
        /** Stretches of bytes that were no sound message. */
        DAMAGED,
        /** Connections after the first. */
        RECONNECTED
    }

    Counters(String source) {
        this.source = source;
    }

    void add(Kind kind, long count) {
        counts.addAndGet(kind.ordinal(), count);
    }

    /** Some readings of a frame were used, and the next is due in so many nanoseconds. */
    void used(long period) {
        upUntil = SourceHealth.upUntil(period);
        trouble = "it sends no data";
    }

    /** Why no readings are used, should it last. */
    void trouble(String cause) {
        trouble = cause;
    }

    SourceHealth health() {
        boolean up = System.nanoTime() - upUntil < 0;
        Map<String, Long> named = new LinkedHashMap<>();
        Arrays.stream(Kind.values()).forEach(kind -> named.put(kind.name().toLowerCase(Locale.ROOT), get(kind)));
        return new SourceHealth(source, up, up ? "receiving" : trouble, named);
    }

    public long get(Kind kind) {
        return counts.get(kind.ordinal());
    }

    /** The sum of all counts but that of the frames received. */
    public long troubles() {
        return Arrays.stream(Kind.values()).filter(kind -> kind != Kind.RECEIVED).mapToLong(this::get).sum();
    }

    @Override
    public String toString() {
        return source + ": " + health().tally();
    }
}
