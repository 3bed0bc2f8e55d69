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
    /** What to lower. */
    public enum Objective {
        /** The blind places, then the worst noise floor. */
        WORST,
        /** The blind places, then the mean noise floor. */
        MEAN,
        /** The wires whose break is unseen, then the mean number of lines to patrol. */
        BREAKS
    }

    /**
     * The number of blind places, and the noise floors of the others in A; NaN if all are blind.
     *
     * @param unseenBreaks the number of wires whose break would not be seen
     * @param meanPatrol   lines named for a break of one of the others; NaN if there is none
     */
    public record Floors(int blind, double worst, double mean, int unseenBreaks, double meanPatrol) {
        /** Without figures of breaks. */
        public Floors(int blind, double worst, double mean) {
            this(blind, worst, mean, 0, Double.NaN);
        }

        public double of(Objective objective) {
            return switch (objective) {
                case WORST -> worst;
                case MEAN -> mean;
                case BREAKS -> unseenBreaks;
            };
        }
    }

    /**
     * One PMU.
     *
     * @param element id of the branch or injection
     * @param side    0 for an injection
     * @param after   the floors with this PMU and those before it
     * @param gain    by which it lowers the objective, in A or in wires; may be negative where it ends blindness at a
     *                noisy place
     */
    public record Pmu(String element, int side, String bus, Floors after, double gain) {
    }
}
