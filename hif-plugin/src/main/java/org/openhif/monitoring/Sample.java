package org.openhif.monitoring;

/**
 * What the estimate of one frame leaves. Its arrays are used again for later frames. Seven digits are more than any
 * meter has, and halve the memory and time of the past frames.
 *
 * @param residuals one for each row, with a current phasor's two as real and imaginary part; then each clock's angle
 * @param readings  by meter, in SI units; NaN where missing
 */
record Sample(float[] residuals, float[] readings) {
}
