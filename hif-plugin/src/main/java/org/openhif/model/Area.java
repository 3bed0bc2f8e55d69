package org.openhif.model;

import java.util.List;

/**
 * Buses whose voltages the readings determine but for a common angle.
 *
 * @param reference the bus that their angles are against
 */
public record Area(String reference, List<String> buses) {
}
