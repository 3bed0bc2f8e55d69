package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;
import org.openhif.io.ByteInput;

import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a stream comes from, as the user names it. Its text is what messages show. */
public sealed interface PmuSource {
    String FORMS = "tcp://HOST[:PORT][/ID][?udp=PORT], udp://HOST[:PORT][/ID], listen://ADDRESS[:PORT][/ID] "
            + "or a recording, FILE[#ID]";

    /** The stream's ID code; without one, that of the first configuration to come. */
    OptionalInt id();

    boolean takesCommands();

    /** How a live source is reached. */
    enum Mode {
        /** Commands and data on one connection, unless the data has a UDP port of its own. */
        TCP,
        /** Commands and data by UDP. */
        UDP,
        /** The device sends by UDP, unasked, to an address of this machine. */
        LISTEN
    }

    /** A device on the network. The data port is this machine's, and 0 where data comes the way of the commands. */
    record Live(String text, Mode mode, String host, int port, OptionalInt id, int dataPort) implements PmuSource {
        private static final Pattern FORM = Pattern.compile("(?i)(tcp|udp|listen)://(?:\\[([\\w:.%]+)]|([\\w.-]+))"
                + "(?::(\\d{1,5}))?(?:/(\\d{1,5})?)?(?:\\?udp=(\\d{1,5}))?");
        private static final int TCP_PORT = 4712;
        private static final int UDP_PORT = 4713;

        private static Live parse(String text) {
            Matcher form = FORM.matcher(text);
            if (!form.matches()) {
                throw new IllegalArgumentException(text);
            }
            Mode mode = Mode.valueOf(form.group(1).toUpperCase(Locale.ROOT));
            if (mode != Mode.TCP && form.group(6) != null) {
                throw new IllegalArgumentException(text);
            }
            return new Live(text, mode, Objects.requireNonNullElse(form.group(2), form.group(3)),
                    word(form.group(4), 1).orElse(mode == Mode.TCP ? TCP_PORT : UDP_PORT), word(form.group(5), 0),
                    word(form.group(6), 1).orElse(0));
        }

        @Override
        public boolean takesCommands() {
            return mode != Mode.LISTEN;
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A file of a stream's bytes; "-" is standard input. */
    record Recorded(Path file, OptionalInt id) implements PmuSource {
        @Override
        public boolean takesCommands() {
            return false;
        }

        @Override
        public String toString() {
            return ByteInput.name(file);
        }
    }

    /**
     * Reads a source's name.
     *
     * @throws IllegalArgumentException if it has none of the {@link #FORMS}
     */
    static PmuSource parse(String text, FileSystem fileSystem) {
        if (text.contains("://")) {
            return Live.parse(text.strip());
        }
        if (text.matches("[\\w.-]+:\\d+(/\\d+)?") && !Files.exists(fileSystem.getPath(text))) {
            throw new IllegalArgumentException(text); // an address without its protocol
        }
        Matcher withId = Pattern.compile("(.+)#(\\d{1,5})").matcher(text);
        return withId.matches() && !Files.exists(fileSystem.getPath(text))
                ? new Recorded(fileSystem.getPath(withId.group(1)), word(withId.group(2), 0))
                : new Recorded(fileSystem.getPath(text), OptionalInt.empty());
    }

    private static OptionalInt word(@Nullable String digits, int least) {
        if (digits == null) {
            return OptionalInt.empty();
        }
        int value = Integer.parseInt(digits);
        if (value < least || value > 0xffff) {
            throw new IllegalArgumentException(digits);
        }
        return OptionalInt.of(value);
    }
}
