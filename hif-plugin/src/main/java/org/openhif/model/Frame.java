package org.openhif.model;

import org.jspecify.annotations.Nullable;

/**
 * The readings of one instant, or their means over an interval that ends then.
 *
 * @param time    in seconds; since 1970-01-01T00:00Z where the source gives dates
 * @param values  in the order and units of the meter plan, NaN where missing; the array is not copied
 * @param spreads for values that were carried over from other times, the standard deviation that this adds to their
 *                meters' own, in the same order and units; null if there are none
 */
public record Frame(double time, double[] values, double @Nullable [] spreads) {
    /**
     * The NaN of a meter that reported, but marked its reading as bad. It is missing like any other NaN. Unlike mere
     * silence, it also says that the meter's last value holds no longer.
     */
    public static final double INVALID = Double.longBitsToDouble(0x7ff8_0000_0000_0badL);

    /** Readings that were all taken at this time. */
    public Frame(double time, double[] values) {
        this(time, values, null);
    }

    /** The same frame with other values, which may go on beyond these. */
    public Frame withValues(double[] others) {
        return new Frame(time, others, spreads);
    }

    public static boolean isInvalid(double value) {
        return Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits(INVALID);
    }
}
