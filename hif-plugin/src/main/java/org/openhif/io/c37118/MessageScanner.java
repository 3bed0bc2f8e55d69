package org.openhif.io.c37118;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/**
 * Finds the messages in a stream of bytes, however it is split and whatever lies between them. Every place that looks
 * like a header is a candidate, checked in constant time when its last byte comes. So a damaged length holds up none
 * of the messages behind it, and garbage costs about as much as data.
 */
final class MessageScanner {
    private static final int MASK = Message.MAX_BYTES;
    /** The synchronisation word and the length. */
    private static final int LEAD_BYTES = 4;

    private final Counters counters;
    private final byte[] ring = new byte[MASK + 1];
    private final char[] crcBefore = new char[MASK + 1];
    private final PriorityQueue<Candidate> candidates = new PriorityQueue<>(Comparator.comparingLong(Candidate::end));
    private final BitSet knownIds = new BitSet();
    private long position;
    private int crc;
    /** Where the last message ended, and where the one that begins there claims to end. */
    private long boundary;
    private long expectedEnd;

    private record Candidate(long start, long end) {
    }

    MessageScanner(Counters counters) {
        this.counters = counters;
    }

    /** Takes all the bytes that remain, and gives the messages that they complete. */
    List<Message> scan(ByteBuffer bytes) {
        List<Message> messages = new ArrayList<>();
        while (bytes.hasRemaining()) {
            byte next = bytes.get();
            ring[index(position)] = next;
            crcBefore[index(position++)] = (char) crc;
            crc = Crc.update(crc, next);
            long start = position - LEAD_BYTES;
            if (start >= boundary && at(start) == Message.SYNC && Message.isKnownKind(at(start + 1))
                    && word(start + 2) >= Message.MIN_BYTES) {
                candidates.add(new Candidate(start, start + word(start + 2)));
                expectedEnd = start == boundary ? start + word(start + 2) : expectedEnd;
            }
            while (!candidates.isEmpty() && candidates.element().end() == position) {
                check(candidates.remove().start()).ifPresent(messages::add);
            }
        }
        return messages;
    }

    private Optional<Message> check(long start) {
        int length = (int) (position - start);
        int id = word(start + LEAD_BYTES);
        // Sixteen bits of checksum alone are too few to break into a message that may still turn out sound.
        boolean breaksIn = start > boundary && expectedEnd >= position;
        if (!Crc.holds(crcBefore[index(start)], crc, length) || breaksIn && !knownIds.isEmpty() && !knownIds.get(id)) {
            return Optional.empty();
        }
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = ring[index(start + i)];
        }
        skipTo(start);
        boundary = position;
        knownIds.set(id);
        return Optional.of(Message.decode(bytes));
    }

    /** Ends the stream: what is left of an unfinished message counts as damage. */
    void end() {
        skipTo(position);
    }

    private void skipTo(long start) {
        if (start > boundary) {
            counters.add(Counters.Kind.DAMAGED, 1);
        }
        boundary = start;
        expectedEnd = 0;
        candidates.clear();
    }

    private int word(long offset) {
        return at(offset) << 8 | at(offset + 1);
    }

    private int at(long offset) {
        return ring[index(offset)] & 0xff;
    }

    private static int index(long offset) {
        return (int) (offset & MASK);
    }
}
