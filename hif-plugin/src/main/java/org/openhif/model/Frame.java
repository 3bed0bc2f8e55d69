package org.openhif.model;

/**
 * The readings of one instant.
 *
 * @param time   in seconds; since 1970-01-01T00:00Z where the source gives dates
 * @param values in the order and units of the meter plan, NaN where missing; the array is not copied
 */
public record Frame(double time, double[] values) {
    /**
     * The NaN of a meter that reported, but marked its reading as bad. It is missing like any other NaN. Unlike mere
     * silence, it also says that the meter's last value holds no longer.
     */
    public static final double INVALID = Double.longBitsToDouble(0x7ff8_0000_0000_0badL);

    public static boolean isInvalid(double value) {
        return Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits(INVALID);
    }
}
