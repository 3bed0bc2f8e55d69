package org.openhif.io;

import java.util.Map;

/**
 * How one source of readings is doing.
 *
 * @param up     whether its data come and are used
 * @param state  the same in words, with the reason if they are not
 * @param counts what became of its frames or rows, by words such as "received" and "late"
 */
public record SourceHealth(String source, boolean up, String state, Map<String, Long> counts) {
}
