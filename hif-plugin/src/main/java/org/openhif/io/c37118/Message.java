package org.openhif.io.c37118;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/**
 * One frame of the protocol, between its synchronisation word and its checksum.
 *
 * @param id          the stream's ID code
 * @param second      since 1970-01-01T00:00Z, without leap seconds
 * @param timeQuality the leap-second flags, and in the low four bits the code of the clock's error
 * @param fraction    of the second, in counts of the configuration's time base
 */
record Message(Type type, int id, long second, int timeQuality, int fraction, byte[] body) {
    static final int SYNC = 0xaa;
    static final int HEADER_BYTES = 14;
    static final int MIN_BYTES = HEADER_BYTES + 2;
    static final int MAX_BYTES = 0xffff;
    static final int MAX_BODY_BYTES = MAX_BYTES - MIN_BYTES;

    /** In the order of their codes. */
    enum Type {
        DATA, HEADER, CFG_1, CFG_2, COMMAND, CFG_3
    }

    /** What a command message asks for, in the order of the codes from 1. */
    enum Request {
        STOP, START, HEADER, CFG_1, CFG_2, CFG_3
    }

    /** A message that carries no measurement, stamped with the present second. */
    static Message now(Type type, int id, byte[] body) {
        return new Message(type, id, Instant.now().getEpochSecond(), 0, 0, body);
    }

    static Message command(int id, Request request) {
        return now(Type.COMMAND, id, new byte[] {0, (byte) (request.ordinal() + 1)});
    }

    /** Whether the byte after the synchronisation byte has a known type, and the version of 2005 or 2011. */
    static boolean isKnownKind(int kind) {
        return kind >> 4 < Type.values().length && ((kind & 0xf) == 1 || (kind & 0xf) == 2);
    }

    /** Takes apart a whole message of a known kind. */
    static Message decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        return new Message(Type.values()[bytes[1] >> 4], in.getChar(4), Integer.toUnsignedLong(in.getInt(6)),
                bytes[10] & 0xff, in.getInt(10) & 0xffffff, Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length - 2));
    }

    /** Only CFG-3 was added in 2011; the other types keep version 1, which every device reads. */
    byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(MIN_BYTES + body.length);
        out.put((byte) SYNC).put((byte) (type.ordinal() << 4 | (type == Type.CFG_3 ? 2 : 1)))
                .putChar((char) out.capacity()).putChar((char) id).putInt((int) second)
                .putInt(timeQuality << 24 | fraction).put(body);
        return out.putChar((char) Crc.of(out.array(), out.position())).array();
    }

    Optional<Request> request() {
        return type == Type.COMMAND && body.length >= 2 && body[0] == 0 && body[1] >= 1
                && body[1] <= Request.values().length ? Optional.of(Request.values()[body[1] - 1]) : Optional.empty();
    }
}
