package org.openhif.io.c37118;

import org.openhif.io.Encodings;

import java.io.ByteArrayOutputStream;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads CFG-2, and CFG-3, which has names of any length, finer scales, and may come in parts. */
final class ConfigurationReader {
    static final int MAX_BYTES = 16 << 20;
    static final int NAME_BYTES = 16;
    static final int LAST_PART = 0xffff;
    /** The place, service class, window and group delay of a PMU. */
    static final int DESCRIPTION_BYTES = 21;
    private static final int LABELS_IN_WORD = 16;

    private final ByteArrayOutputStream parts = new ByteArrayOutputStream();
    private int nextPart;

    /** The configuration that a CFG-2 or CFG-3 message gives or completes; empty while parts are to come. */
    Optional<Configuration> read(Message message) throws ProtocolException {
        try {
            ByteBuffer in = ByteBuffer.wrap(message.body());
            if (message.type() == Message.Type.CFG_2) {
                return Optional.of(configuration(message.id(), in, false));
            }
            int part = in.getChar();
            if (part <= 1) {
                parts.reset();
            } else if (nextPart < 2 || part != nextPart && part != LAST_PART) {
                nextPart = 0;
                throw new ProtocolException("a part of it is missing");
            }
            if (parts.size() + in.remaining() > MAX_BYTES) {
                nextPart = 0;
                throw new ProtocolException("it is longer than the limit of " + (MAX_BYTES >> 20) + " MiB");
            }
            parts.write(in.array(), in.position(), in.remaining());
            nextPart = part == LAST_PART ? 0 : part + 1;
            return nextPart > 1 ? Optional.empty()
                    : Optional.of(configuration(message.id(), ByteBuffer.wrap(parts.toByteArray()), true));
        } catch (BufferUnderflowException e) {
            throw new ProtocolException("it ends before the channels that it announces");
        }
    }

    private static Configuration configuration(int id, ByteBuffer in, boolean extended) throws ProtocolException {
        int timeBase = in.getInt() & 0xffffff;
        List<Station> stations = new ArrayList<>();
        for (int count = in.getChar(); count > 0; count--) {
            stations.add(station(in, extended));
        }
        Configuration configuration = new Configuration(id, timeBase, in.getShort(), List.copyOf(stations));
        if (in.hasRemaining()) {
            throw new ProtocolException("it is longer than the channels that it announces");
        }
        if (timeBase == 0) {
            throw new ProtocolException("its time base is 0");
        }
        if (configuration.dataBytes() > Message.MAX_BODY_BYTES) {
            throw new ProtocolException("its data frames would be longer than " + Message.MAX_BYTES + " bytes");
        }
        return configuration;
    }

    private static Station station(ByteBuffer in, boolean extended) {
        String name = name(in, extended);
        int id = in.getChar();
        in.get(new byte[extended ? 16 : 0]); // global id
        int format = in.getChar();
        int phasors = in.getChar();
        int analogs = in.getChar();
        int digitalWords = in.getChar();
        List<String> names = Stream.generate(() -> name(in, extended)).limit(phasors + analogs).toList();
        for (int label = 0; label < LABELS_IN_WORD * digitalWords; label++) {
            name(in, extended);
        }
        List<Channel> channels = new ArrayList<>();
        for (String channel : names) {
            channels.add(channels.size() >= phasors ? analog(channel, in, extended)
                    : extended ? extendedPhasor(channel, in) : phasor(channel, in, format));
        }
        in.get(new byte[Integer.BYTES * digitalWords + (extended ? DESCRIPTION_BYTES : 0)]);
        int frequency = (in.getChar() & 1) == 0 ? 60 : 50;
        in.getChar(); // the count of changes; the content itself is compared
        return new Station(name, id, format, List.copyOf(channels), digitalWords, frequency);
    }

    /** The scale is in 1e-5 V or A, and applies to integers only. */
    private static Channel phasor(String name, ByteBuffer in, int format) {
        int unit = in.getInt();
        return new Channel(name, unit >>> 24 == 0 ? Channel.Kind.VOLTAGE : Channel.Kind.CURRENT,
                (format & Station.FLOAT_PHASORS) == 0 ? (unit & 0xffffff) / 1e5 : 1, 0, -1);
    }

    private static Channel extendedPhasor(String name, ByteBuffer in) {
        int type = in.getInt() >> 8;
        return new Channel(name, (type & 8) == 0 ? Channel.Kind.VOLTAGE : Channel.Kind.CURRENT, in.getFloat(),
                in.getFloat(), type & 7);
    }

    /** CFG-2 leaves the meaning of an analog value's scale to the user, so it is not applied. */
    private static Channel analog(String name, ByteBuffer in, boolean extended) {
        if (extended) {
            return new Channel(name, Channel.Kind.ANALOG, in.getFloat(), in.getFloat(), -1);
        }
        in.getInt();
        return new Channel(name, Channel.Kind.ANALOG);
    }

    /** Devices pad with spaces, or end a name with a zero byte and leave anything behind it. */
    private static String name(ByteBuffer in, boolean extended) {
        byte[] bytes = new byte[extended ? in.get() & 0xff : NAME_BYTES];
        in.get(bytes);
        int length = 0;
        while (length < bytes.length && bytes[length] != 0) {
            length++;
        }
        return Encodings.decode(bytes, 0, length).strip();
    }
}
