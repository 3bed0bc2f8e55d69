package org.openhif.grid;

import org.openhif.model.Phase;

/**
 * One conductor of a line.
 *
 * @param branch the line's index
 * @param phase  as which it leaves side 1
 */
public record Wire(int branch, Phase phase) {
}
