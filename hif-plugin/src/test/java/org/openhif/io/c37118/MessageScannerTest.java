package org.openhif.io.c37118;

import org.junit.jupiter.api.Test;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

import static org.junit.jupiter.api.Assertions.assertEquals;

class MessageScannerTest {
    private static final int FRAMES = 200;

    private final Counters counters = new Counters("test");

    /** The frames found in a stream that comes in pieces of random length. */
    private List<ByteBuffer> scan(byte[] stream, Random random) {
        MessageScanner scanner = new MessageScanner(counters);
        List<ByteBuffer> found = new ArrayList<>();
        int at = 0;
        while (at < stream.length) {
            int length = Math.min(1 + random.nextInt(100), stream.length - at);
            scanner.scan(ByteBuffer.wrap(stream, at, length))
                    .forEach(message -> found.add(ByteBuffer.wrap(message.encode())));
            at += length;
        }
        scanner.end();
        return found;
    }

    @Test
    void hasTheCheckValueOfCrcCcitt() {
        assertEquals(0x29b1, Crc.of("123456789".getBytes(StandardCharsets.US_ASCII), 9));
    }

    @Test
    void findsEverySoundFrameAndNoOtherAmongRandomDamage() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            ByteArrayOutputStream stream = new ByteArrayOutputStream();
            List<ByteBuffer> sound = new ArrayList<>();
            for (int step = 0; step < FRAMES; step++) {
                byte[] frame = Wire.data(step, random.doubles(1 + random.nextInt(20)).toArray());
                if (random.nextInt(5) == 0) {
                    stream.writeBytes(damaged(frame, random));
                } else {
                    stream.writeBytes(frame);
                    sound.add(ByteBuffer.wrap(frame));
                }
            }
            assertEquals(sound, scan(stream.toByteArray(), random), "seed " + seed);
        }
    }

    private static byte[] damaged(byte[] frame, Random random) {
        switch (random.nextInt(4)) {
            case 0 -> frame[random.nextInt(frame.length)] ^= (byte) (1 << random.nextInt(8));
            case 1 -> frame[2 + random.nextInt(2)] ^= (byte) (1 + random.nextInt(255)); // its length
            case 2 -> random.nextBytes(frame);
            default -> {
                return Arrays.copyOf(frame, 1 + random.nextInt(frame.length - 2));
            }
        }
        return frame;
    }

    @Test
    void aLengthThatIsTooLongHoldsUpNothing() {
        byte[] stream = Wire.join(Wire.data(0, 1), Wire.hex("aa01ffff"), Wire.data(1, 1));
        assertEquals(2, new MessageScanner(counters).scan(ByteBuffer.wrap(stream)).size());
        assertEquals(1, counters.get(Counters.Kind.DAMAGED));
    }

    @Test
    void readsTheLongestFrameAfterGarbageThatLooksLikeHeaders() {
        byte[] longest = Wire.frame(0x01, 0, 0, new byte[Message.MAX_BODY_BYTES]);
        List<ByteBuffer> found = scan(Wire.join(Wire.hex("aa01fff0".repeat(100_000)), longest), new Random(1));
        assertEquals(ByteBuffer.wrap(longest), found.getLast());
    }

    @Test
    void countsAFrameThatIsCutShortAtTheEnd() {
        assertEquals(1, scan(Arrays.copyOf(Wire.ramp(0, 2), 50), new Random(1)).size());
        assertEquals(1, counters.get(Counters.Kind.DAMAGED));
    }
}
