package org.openhif.io.c37118;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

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

    /** The same with the data of some stations marked as invalid. */
    DataFrame without(BitSet stations) {
        return new DataFrame(configuration, stamp, timeQuality, IntStream.range(0, blocks.size()).mapToObj(station -> {
            Block block = blocks.get(station);
            return stations.get(station) ? new Block(block.status() | Quality.DATA_ERROR, block.values(),
                    block.angles(), block.frequency()) : block;
        }).toList());
    }

    Quality quality(int station) {
        return new Quality(blocks.get(station).status(), timeQuality);
    }
}
