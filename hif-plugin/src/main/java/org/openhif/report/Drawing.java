package org.openhif.report;

import java.util.List;

/**
 * The bare network as SVG.
 *
 * @param buses  the position of each bus of the grid
 * @param routes the course of each branch, from its first terminal; its middle is the middle point
 */
record Drawing(Html svg, List<Point> buses, List<List<Point>> routes) {
    /** The usual length of a branch. */
    static final double UNIT = 100;
}
