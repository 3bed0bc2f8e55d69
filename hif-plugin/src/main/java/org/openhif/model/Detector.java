package org.openhif.model;

/** A way of finding faults that a study measures. */
public enum Detector {
    /** The published rule, on one frame of a steady fault. */
    PUBLISHED,
    /** The calibrated rule, on that same frame. */
    CALIBRATED,
    /** The monitor, on the frames of an arc. */
    MONITOR
}
