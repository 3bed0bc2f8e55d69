package org.openhif.monitoring;

/**
 * The frame at which the monitor speaks.
 *
 * @param time      in seconds
 * @param interval  the usual time between frames, in seconds
 * @param threshold the score that a cause needs at that rate of frames
 */
record Moment(double time, double interval, double threshold) {
}
