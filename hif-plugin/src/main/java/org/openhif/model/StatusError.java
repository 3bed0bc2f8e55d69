package org.openhif.model;

import java.util.List;

/**
 * A switch, or the connection of some equipment, that the network file has wrong.
 *
 * @param side       1, 2 or 3 if it is wrong at one side only, else 0
 * @param open       its state in the field
 * @param switches   those that make this state; none for a terminal in bus/breaker topology
 * @param lookAlikes other elements whose status, or readings whose error, would explain the frame as well
 */
public record StatusError(String element, int side, boolean open, List<String> switches, List<String> lookAlikes) {
}
