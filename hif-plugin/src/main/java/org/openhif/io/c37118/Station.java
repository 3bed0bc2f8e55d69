package org.openhif.io.c37118;

import java.util.List;

/**
 * One PMU's part of a configuration.
 *
 * @param format    the FORMAT word
 * @param channels  phasors, then analog values
 * @param frequency nominal, in Hz
 */
public record Station(String name, int id, int format, List<Channel> channels, int digitalWords, int frequency) {
    static final int POLAR = 1;
    static final int FLOAT_PHASORS = 2;
    static final int FLOAT_ANALOGS = 4;
    static final int FLOAT_FREQUENCY = 8;

    boolean has(int flag) {
        return (format & flag) != 0;
    }

    int phasors() {
        int count = 0;
        while (count < channels.size() && channels.get(count).isPhasor()) {
            count++;
        }
        return count;
    }

    /** The length of its block in a data message. */
    int dataBytes() {
        int phasors = phasors();
        return 2 + 2 * phasors * numberBytes(FLOAT_PHASORS) + 2 * numberBytes(FLOAT_FREQUENCY)
                + (channels.size() - phasors) * numberBytes(FLOAT_ANALOGS) + 2 * digitalWords;
    }

    private int numberBytes(int floatFlag) {
        return has(floatFlag) ? Float.BYTES : Short.BYTES;
    }
}
