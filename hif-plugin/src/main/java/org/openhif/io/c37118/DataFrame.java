package org.openhif.io.c37118;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * A data message, read with its configuration.
 *
 * @param stamp  nanoseconds since 1970
 * @param blocks one for each station
 */
record DataFrame(Configuration configuration, long stamp, int timeQuality, List<Block> blocks) {
    /** For a message whose body has the length that the configuration gives. */
    static DataFrame read(Configuration configuration, Message message) {
        ByteBuffer in = ByteBuffer.wrap(message.body());
        long stamp = message.second() * Configuration.SECOND
                + message.fraction() * Configuration.SECOND / configuration.timeBase();
        return new DataFrame(configuration, stamp, message.timeQuality(),
                configuration.stations().stream().map(station -> Block.read(station, in)).toList());
    }

    Quality quality(int station) {
        return new Quality(blocks.get(station).status(), timeQuality);
    }
}
