package org.openhif.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How small a fault a meter plan can see at each place of one topology.
 *
 * @param contingency   null for the network as it is
 * @param message       the map in one sentence
 * @param places        every live bus and mid-line, by phase; empty if there is no operating point
 * @param vulnerability the vulnerability index VI of each metered bus
 */
public record DetectabilityMap(@Nullable String contingency, Status status, String message, List<Entry> places,
                               Observability observability, Map<String, Double> vulnerability) {
    /**
     * One place. Currents are in A RMS, and NaN where the place is blind.
     *
     * @param phase             null in a balanced problem
     * @param noiseFloor        standard deviation of the fault current estimated from one frame
     * @param smallestInFrame   the current that the calibrated rule finds in one frame with the stated probability
     * @param smallestInWindow  the steady current at which the monitor's test fires within the stated time with that
     *                          probability; to name it a fault may take a tenth more
     * @param indistinguishable other places that would be named with it at {@code smallestInFrame}
     * @param meterLoss         null unless asked for
     */
    public record Entry(String element, @Nullable Phase phase, double noiseFloor, double smallestInFrame,
                        double smallestInWindow, List<String> indistinguishable, @Nullable MeterLoss meterLoss) {
        public boolean blind() {
            return Double.isNaN(noiseFloor);
        }
    }

    /**
     * The one measurement that a place would miss most.
     *
     * @param noiseFloor without it, in A; NaN if the place would be blind
     */
    public record MeterLoss(String measurement, double noiseFloor) {
    }
}
