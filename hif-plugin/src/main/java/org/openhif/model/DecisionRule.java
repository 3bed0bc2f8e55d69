package org.openhif.model;

/** How a frame's residuals become a verdict. */
public enum DecisionRule {
    /** The two-step rule of Cooper, Bretas, Meyn and Bretas, as published. */
    PUBLISHED,
    /** A test of each possible cause, at a stated false-alarm probability. */
    CALIBRATED
}
