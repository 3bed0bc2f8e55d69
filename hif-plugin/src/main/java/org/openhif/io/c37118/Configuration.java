package org.openhif.io.c37118;

import java.util.List;

/**
 * What a stream's data messages hold.
 *
 * @param timeBase counts in a second
 * @param rate     frames a second or, if negative, seconds a frame
 */
public record Configuration(int id, int timeBase, int rate, List<Station> stations) {
    static final long SECOND = 1_000_000_000L;

    /** Nanoseconds from one frame to the next; 0 if the stream does not say. */
    long period() {
        return rate > 0 ? SECOND / rate : -rate * SECOND;
    }

    int dataBytes() {
        return stations.stream().mapToInt(Station::dataBytes).sum();
    }
}
