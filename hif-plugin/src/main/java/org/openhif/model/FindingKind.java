package org.openhif.model;

/** What disturbs the readings. */
public enum FindingKind {
    HIGH_IMPEDANCE_FAULT, BAD_MEASUREMENT, PARAMETER_ERROR,
    /** One or two phases of a line have parted, whether or not they touch the ground. */
    OPEN_CONDUCTOR;

    /** Whether it is a danger on the line itself, which calls for a patrol. */
    public boolean isHazard() {
        return this == HIGH_IMPEDANCE_FAULT || this == OPEN_CONDUCTOR;
    }
}
