package org.openhif.io.c37118;

/** CRC-CCITT: the remainder by x^16 + x^12 + x^5 + 1, highest bit first, starting from all ones. */
final class Crc {
    private static final int POLYNOMIAL = 0x11021;
    private static final int START = 0xffff;
    private static final char[] OF_BYTE = new char[256];
    /** x^(8n), by which n further bytes multiply a remainder. */
    private static final char[] SHIFTS = new char[Message.MAX_BYTES + 1];

    static {
        for (int value = 0; value < OF_BYTE.length; value++) {
            OF_BYTE[value] = (char) multiply(value << 8, 1 << 8);
        }
        SHIFTS[0] = 1;
        for (int bytes = 1; bytes < SHIFTS.length; bytes++) {
            SHIFTS[bytes] = (char) update(SHIFTS[bytes - 1], (byte) 0);
        }
    }

    private Crc() {
    }

    static int update(int crc, byte next) {
        return (crc << 8 ^ OF_BYTE[(crc >> 8 ^ next) & 0xff]) & 0xffff;
    }

    static int of(byte[] bytes, int length) {
        int crc = START;
        for (int i = 0; i < length; i++) {
            crc = update(crc, bytes[i]);
        }
        return crc;
    }

    /**
     * Whether a stretch of a stream ends in its own checksum, from the stream's running CRC before and after it.
     * Such a stretch takes the start value to zero, and the CRC is linear in its start value.
     */
    static boolean holds(int before, int after, int length) {
        return after == multiply(before ^ START, SHIFTS[length]);
    }

    private static int multiply(int a, int b) {
        int product = 0;
        for (int bit = 15; bit >= 0; bit--) {
            product = product << 1 ^ (product >> 15) * POLYNOMIAL ^ (b >> bit & 1) * a;
        }
        return product;
    }
}
