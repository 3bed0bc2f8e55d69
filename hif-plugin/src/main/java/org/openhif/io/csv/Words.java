package org.openhif.io.csv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes of text at once. The first byte is the word's lowest. */
final class Words {
    static final long ONES = 0x0101010101010101L;
    static final long HIGH_BITS = ONES << 7;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {
    }

    static long at(byte[] bytes, int index) {
        return (long) LONGS.get(bytes, index);
    }

    /** The high bit of each byte that equals an ASCII character. */
    static long equalTo(long word, int character) {
        return below(word ^ character * ONES, 1);
    }

    /** The high bit of each byte that is below an ASCII character. */
    static long below(long word, int character) {
        return ~((word & ~HIGH_BITS) + (0x80 - character) * ONES | word) & HIGH_BITS;
    }

    /** The position of the first marked byte; 8 if there is none. */
    static int first(long marks) {
        return Long.numberOfTrailingZeros(marks) >>> 3;
    }
}
