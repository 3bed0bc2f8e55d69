package org.openhif.model;

/** Where a reading comes from. */
public enum Origin {
    /** A real meter. */
    METER,
    /** The network file's own load or generation. */
    PSEUDO,
    /** The previous estimate. It is no independent evidence. */
    SYNTHETIC
}
