package org.openhif.model;

import org.jspecify.annotations.Nullable;

/**
 * The estimated flow from a bus into a branch or an injection, and its standard deviation.
 *
 * @param side  1, 2 or 3 on a branch, 0 on an injection
 * @param phase null in a balanced problem, where the powers are three-phase totals
 * @param p     MW
 * @param q     Mvar
 * @param i     A
 */
public record TerminalFlow(String element, int side, @Nullable Phase phase, double p, double q, double i,
                           double pStdDev, double qStdDev) {
}
