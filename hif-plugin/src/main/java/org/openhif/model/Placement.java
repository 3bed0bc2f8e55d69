package org.openhif.model;

import java.util.List;

/**
 * Where new PMUs help most. Each reads its bus's voltage and its terminal's current on every phase.
 *
 * @param before       the floors under the present meters
 * @param pmus         the most useful first
 * @param measurements their readings, ready to join a meter plan
 */
public record Placement(Objective objective, Floors before, List<Pmu> pmus, List<Measurement> measurements) {
    /** What to lower, once as few places as possible are blind. */
    public enum Objective {
        WORST, MEAN
    }

    /** The number of blind places, and the noise floors of the others in A; NaN if all are blind. */
    public record Floors(int blind, double worst, double mean) {
        public double of(Objective objective) {
            return objective == Objective.WORST ? worst : mean;
        }
    }

    /**
     * One PMU.
     *
     * @param element id of the branch or injection
     * @param side    0 for an injection
     * @param after   the floors with this PMU and those before it
     * @param gain    A by which it lowers the objective; may be negative where it ends blindness at a noisy place
     */
    public record Pmu(String element, int side, String bus, Floors after, double gain) {
    }
}
