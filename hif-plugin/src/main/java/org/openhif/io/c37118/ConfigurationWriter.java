package org.openhif.io.c37118;

import org.openhif.io.csv.Names;
import org.openhif.model.InputException;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the configuration of a stream of unscaled floating-point values without digital words. */
final class ConfigurationWriter {
    private static final int MAX_NAME_BYTES = 255;
    private static final int PART_BYTES = Message.MAX_BODY_BYTES - 2;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final boolean extended;

    private ConfigurationWriter(Configuration configuration, boolean extended) {
        this.extended = extended;
        integer(configuration.timeBase());
        word(configuration.stations().size());
        configuration.stations().forEach(this::station);
        word(configuration.rate());
    }

    /** The answer to a request. Where names or length do not fit CFG-1 or CFG-2, it is CFG-3 all the same. */
    static List<Message> messages(Configuration configuration, Message.Type asked) {
        boolean shortNames = configuration.stations().stream().flatMap(station -> Stream.concat(
                Stream.of(station.name()), station.channels().stream().map(Channel::name)))
                .allMatch(name -> name.matches("[ -~]{0," + ConfigurationReader.NAME_BYTES + "}"));
        if (asked != Message.Type.CFG_3 && shortNames) {
            byte[] body = new ConfigurationWriter(configuration, false).out.toByteArray();
            if (body.length <= Message.MAX_BODY_BYTES) {
                return List.of(Message.now(asked, configuration.id(), body));
            }
        }
        byte[] whole = new ConfigurationWriter(configuration, true).out.toByteArray();
        int count = Math.ceilDiv(whole.length, PART_BYTES);
        return IntStream.range(0, count).mapToObj(part -> {
            int index = count == 1 ? 0 : part == count - 1 ? ConfigurationReader.LAST_PART : part + 1;
            int length = Math.min(PART_BYTES, whole.length - part * PART_BYTES);
            return Message.now(Message.Type.CFG_3, configuration.id(), ByteBuffer.allocate(2 + length)
                    .putChar((char) index).put(whole, part * PART_BYTES, length).array());
        }).toList();
    }

    private void station(Station station) {
        name(station.name());
        word(station.id());
        out.writeBytes(new byte[extended ? 16 : 0]); // global id
        word(station.format());
        word(station.phasors());
        word(station.channels().size() - station.phasors());
        word(0);
        station.channels().forEach(channel -> name(channel.name()));
        station.channels().forEach(this::unit);
        if (extended) {
            for (int coordinate = 0; coordinate < 3; coordinate++) {
                real(Float.POSITIVE_INFINITY); // no place
            }
            out.write('P');
            integer(1_000_000 / station.frequency()); // a window of one cycle, in microseconds
            integer(500_000 / station.frequency());
        }
        word(station.frequency() == 50 ? 1 : 0);
        word(0);
    }

    private void unit(Channel channel) {
        int current = channel.kind() == Channel.Kind.CURRENT ? 1 : 0;
        if (!extended) {
            integer(channel.isPhasor() ? current << 24 | 100_000 : 1 << 24 | 1); // a scale of 1; analogs are RMS
            return;
        }
        if (channel.isPhasor()) {
            integer((current << 3 | channel.component() & 7) << 8);
        }
        real(1);
        real(0);
    }

    private void name(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > MAX_NAME_BYTES) {
            throw new InputException("The name " + Names.quote(name) + " is longer than the " + MAX_NAME_BYTES
                    + " bytes of a PMU station or channel");
        }
        if (extended) {
            out.write(bytes.length);
        }
        out.writeBytes(bytes);
        out.writeBytes(" ".repeat(extended ? 0 : ConfigurationReader.NAME_BYTES - bytes.length)
                .getBytes(StandardCharsets.UTF_8));
    }

    private void real(float value) {
        integer(Float.floatToIntBits(value));
    }

    private void integer(int value) {
        word(value >> 16);
        word(value);
    }

    private void word(int value) {
        out.write(value >> 8);
        out.write(value);
    }
}
