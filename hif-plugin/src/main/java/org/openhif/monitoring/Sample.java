package org.openhif.monitoring;

/**
 * What the estimate of one frame leaves. Its arrays are used again for later frames.
 *
 * @param residuals one for each row, with a current phasor's two as real and imaginary part; then each clock's angle
 * @param readings  by meter, in SI units; NaN where missing
 */
record Sample(double[] residuals, double[] readings) {
}
