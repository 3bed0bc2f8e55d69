package org.openhif.io.csv;

import java.util.stream.DoubleStream;

/** Plain decimal numbers, from bytes straight to doubles. */
final class Decimal {
    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS = DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

    private Decimal() {
    }

    /**
     * The number between two positions, or NaN if the text is anything but a sign, digits, one decimal mark and an
     * exponent, or has more than 18 digits or a power of ten beyond 22. Up to 15 digits the result is correctly
     * rounded; beyond that it may be the neighbouring double where the decimal lies almost midway between the two.
     */
    static double parse(byte[] bytes, int start, int end, int mark) {
        boolean negative = bytes[start] == '-';
        int at = negative || bytes[start] == '+' ? start + 1 : start;
        int first = at;
        int point = -1;
        long digits = 0;
        for (; at < end; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9 && digits < 100_000_000_000_000_000L) {
                digits = 10 * digits + digit;
            } else if (bytes[at] == mark && point < 0) {
                point = at;
            } else {
                break;
            }
        }
        int exponent = (point < 0 ? 0 : point + 1 - at) + (at < end ? exponent(bytes, at, end) : 0);
        if (at - first <= (point < 0 ? 0 : 1) || Math.abs(exponent) >= POWERS.length) {
            return Double.NaN;
        }
        double value = scale(digits, exponent);
        return negative ? -value : value;
    }

    /** The value of text such as "e-05"; far out of range if it is none. */
    private static int exponent(byte[] bytes, int start, int end) {
        int at = start + (bytes[start + 1] == '-' || bytes[start + 1] == '+' ? 2 : 1);
        if ((bytes[start] | 0x20) != 'e' || at >= end || end - at > 3) {
            return Integer.MAX_VALUE;
        }
        int exponent = 0;
        for (; at < end; at++) {
            if (bytes[at] < '0' || bytes[at] > '9') {
                return Integer.MAX_VALUE;
            }
            exponent = 10 * exponent + bytes[at] - '0';
        }
        return bytes[start + 1] == '-' ? -exponent : exponent;
    }

    private static double scale(long digits, int exponent) {
        double high = (double) digits;
        double power = POWERS[Math.abs(exponent)];
        if (digits <= 1L << 53) { // both are exact, so there is one rounding
            return exponent < 0 ? high / power : high * power;
        }
        double low = (double) (digits - (long) high);
        if (exponent >= 0) {
            return Math.fma(high, power, low * power);
        }
        double quotient = high / power;
        return quotient + (Math.fma(-quotient, power, high) + low) / power;
    }
}
