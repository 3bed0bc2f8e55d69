package org.openhif.estimation;

import java.util.function.ToDoubleFunction;

/**
 * What is uncertain in a {@link Gain} beside the meters' own noise.
 *
 * @param slack      by row, a further standard deviation in SI units; a constraint that has one is no longer exact
 * @param phasors    those that errors of branch data act on: an operating point, or the difference of two
 * @param deviations the prior standard deviation of each random effect
 */
public record Uncertainty(double[] slack, double[] phasors, ToDoubleFunction<RandomEffects.Effect> deviations) {
}
