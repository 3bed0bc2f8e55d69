package org.openhif.io.c37118;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Frames put together from the standard's tables, with none of the code under test. */
final class Wire {
    static final int ID = 7;
    static final long START = 1_772_619_330L;
    /** Fifty frames a second. */
    static final int STEP_MICROS = 20_000;

    private Wire() {
    }

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    static byte[] floats(double... values) {
        ByteBuffer out = ByteBuffer.allocate(Float.BYTES * values.length);
        Arrays.stream(values).forEach(value -> out.putFloat((float) value));
        return out.array();
    }

    static byte[] words(int... values) {
        ByteBuffer out = ByteBuffer.allocate(Short.BYTES * values.length);
        Arrays.stream(values).forEach(value -> out.putShort((short) value));
        return out.array();
    }

    static byte[] name(String name) {
        return "%-16s".formatted(name).getBytes(StandardCharsets.US_ASCII);
    }

    /** The kind is the byte after the synchronisation byte. */
    static byte[] frame(int kind, int step, int timeQuality, byte[] body) {
        long micros = START * 1_000_000 + (long) step * STEP_MICROS;
        ByteBuffer out = ByteBuffer.allocate(16 + body.length);
        out.put((byte) 0xaa).put((byte) kind).put(words(out.capacity(), ID)).putInt((int) (micros / 1_000_000))
                .putInt(timeQuality << 24 | (int) (micros % 1_000_000)).put(body);
        return sealed(out);
    }

    /** The same frame from a stream with another ID code. */
    static byte[] withId(int id, byte[] frame) {
        return sealed(ByteBuffer.wrap(frame.clone()).putShort(4, (short) id).position(frame.length - 2));
    }

    /** The same frame from a clock that is wrong by so many seconds. */
    static byte[] shifted(int seconds, byte[] frame) {
        ByteBuffer out = ByteBuffer.wrap(frame.clone());
        return sealed(out.putInt(6, out.getInt(6) + seconds).position(frame.length - 2));
    }

    private static byte[] sealed(ByteBuffer out) {
        int crc = 0xffff;
        for (int at = 0; at < out.position(); at++) {
            crc ^= (out.get(at) & 0xff) << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 0x8000) == 0 ? crc << 1 : crc << 1 ^ 0x1021;
            }
        }
        return out.put(words(crc)).array();
    }

    /** CFG-2 of one 50 Hz station, from its FORMAT word up to its units. */
    static byte[] configuration(String station, byte[] channels) {
        return frame(0x31, 0, 0, join(hex("000f4240 0001"), name(station), words(ID), channels, words(1, 0, 50)));
    }

    /** A station of voltages, as polar floating-point phasors. */
    static byte[] voltages(String station, String... channels) {
        return configuration(station, join(words(3, channels.length, 0, 0),
                join(Arrays.stream(channels).map(Wire::name).toArray(byte[][]::new)), new byte[4 * channels.length]));
    }

    /** Data for {@link #voltages}: each at an angle of half a radian. */
    static byte[] flagged(int step, int status, int timeQuality, double... volts) {
        return frame(0x01, step, timeQuality, join(words(status),
                join(Arrays.stream(volts).mapToObj(volt -> floats(volt, 0.5)).toArray(byte[][]::new)), words(0, 0)));
    }

    static byte[] data(int step, double... volts) {
        return flagged(step, 0, 0, volts);
    }

    /** Frames of one voltage, which reads as many kV as the frame's step. */
    static byte[] ramp(int from, int to) {
        return join(IntStream.range(from, to).mapToObj(step -> data(step, 1000.0 * step)).toArray(byte[][]::new));
    }
}
