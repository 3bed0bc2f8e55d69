package org.openhif.model;

/** What disturbs the readings. */
public enum FindingKind {
    HIGH_IMPEDANCE_FAULT, BAD_MEASUREMENT, PARAMETER_ERROR
}
