package org.openhif.model;

import org.jspecify.annotations.Nullable;

/**
 * The published chi-square test of one phase.
 *
 * @param phase null for the readings that are on no single phase
 * @param jCme  the sum of the squared normalised composed measurement errors
 */
public record PhaseTest(@Nullable Phase phase, double jCme, double threshold, int degreesOfFreedom) {
    public boolean exceeded() {
        return jCme > threshold;
    }
}
