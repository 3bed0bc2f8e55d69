package org.openhif.model;

/**
 * Network data that may be wrong.
 *
 * @param used  what the model uses, such as "impedance" or "ratio 1.0250 at tap 3"
 * @param error percent by which the true value would exceed it
 */
public record ParameterSuspect(String element, String used, double error) {
}
