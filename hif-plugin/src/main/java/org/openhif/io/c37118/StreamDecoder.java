package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;

import java.net.ProtocolException;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Follows one stream's configuration, and reads its data messages with it. */
final class StreamDecoder {
    private final PmuSource source;
    private final Counters counters;
    private final Consumer<String> notices;
    private final ConfigurationReader reader = new ConfigurationReader();
    private OptionalInt id;
    private @Nullable Configuration configuration;
    private int dataBytes;
    private boolean stale = true;
    private @Nullable BitSet changing;
    /** Where no configuration can be asked for: the stations that may have changed since the last one. */
    private final BitSet changed = new BitSet();
    private String trouble = "";

    StreamDecoder(PmuSource source, Counters counters, Consumer<String> notices) {
        this.source = source;
        this.counters = counters;
        this.notices = notices;
        this.id = source.id();
    }

    /** Whether data is held up for want of a configuration. */
    boolean needsConfiguration() {
        return stale;
    }

    @Nullable Configuration configuration() {
        return configuration;
    }

    /** The latest reason for which a message was not used; empty if data has come since. */
    String trouble() {
        return trouble;
    }

    /** After a new connection, which may find the device configured anew. */
    void restart() {
        if (source.takesCommands()) {
            stale = true;
            changing = null;
        }
    }

    Optional<DataFrame> accept(Message message) {
        Message.Type type = message.type();
        if (type == Message.Type.DATA) {
            counters.add(Counters.Kind.RECEIVED, 1);
            Optional<DataFrame> frame = isOurs(message) ? data(message) : Optional.empty();
            counters.add(Counters.Kind.DROPPED, frame.isEmpty() ? 1 : 0);
            return frame;
        }
        if ((type == Message.Type.CFG_2 || type == Message.Type.CFG_3) && isOurs(message)) {
            try {
                reader.read(message).ifPresent(this::configure);
            } catch (ProtocolException e) {
                stale = true;
                trouble = "its configuration frame cannot be read: " + e.getMessage();
                counters.add(Counters.Kind.DAMAGED, 1);
            }
        }
        return Optional.empty();
    }

    private boolean isOurs(Message message) {
        boolean ours = id.orElse(message.id()) == message.id();
        if (!ours && configuration == null) {
            trouble = "its frames have the ID code " + message.id();
        }
        return ours;
    }

    private void configure(Configuration latest) {
        if (!latest.equals(configuration)) {
            if (configuration != null) {
                notices.accept(source + ": the configuration changed");
            }
            configuration = latest;
            dataBytes = latest.dataBytes();
            id = OptionalInt.of(latest.id());
        }
        if (!source.takesCommands()) {
            changing = null; // this configuration holds for the next frame, whichever way its flags stand
            changed.clear();
        }
        stale = false;
        trouble = "";
    }

    private Optional<DataFrame> data(Message message) {
        if (configuration == null || stale) {
            trouble = trouble.isEmpty() ? "data comes without a configuration frame (CFG-2 or CFG-3)" : trouble;
            return Optional.empty();
        }
        if (message.body().length != dataBytes) {
            stale = source.takesCommands();
            trouble = "its data frames do not fit its configuration";
            return Optional.empty();
        }
        if (message.fraction() > configuration.timeBase()) {
            trouble = "its fractions of a second exceed its time base";
            return Optional.empty();
        }
        DataFrame frame = DataFrame.read(configuration, message);
        trouble = "";
        BitSet turned = turnedChangeFlags(frame);
        if (source.takesCommands()) {
            stale = !turned.isEmpty();
            return stale ? Optional.empty() : Optional.of(frame);
        }
        if (changed.isEmpty() && !turned.isEmpty()) {
            notices.accept(source + ": a station flags a change of configuration; its readings are missing until the "
                    + "next configuration frame");
        }
        changed.or(turned);
        return Optional.of(changed.isEmpty() ? frame : frame.without(changed));
    }

    /** Some devices raise the flag a minute before a change and some at it, so either turn may be the moment. */
    private BitSet turnedChangeFlags(DataFrame frame) {
        BitSet flags = new BitSet();
        for (int station = 0; station < frame.blocks().size(); station++) {
            flags.set(station, (frame.blocks().get(station).status() & Quality.CONFIGURATION_CHANGE) != 0);
        }
        BitSet turned = (BitSet) flags.clone();
        turned.xor(Objects.requireNonNullElse(changing, flags));
        changing = flags;
        return turned;
    }
}
