package org.openhif.io.c37118;

import java.util.Arrays;

/**
 * One source's readings at one instant.
 *
 * @param stamp  nanoseconds since 1970
 * @param period nanoseconds until the source's next frame; 0 if it is not known
 * @param meters positions in the meter plan, one for each value
 */
record Sample(int source, long stamp, long period, int[] meters, double[] values) {
    boolean hasReadings() {
        return Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
    }
}
