package org.openhif.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How small a fault a meter plan can see at each place of one topology.
 *
 * @param contingency   null for the network as it is
 * @param message       the map in a few sentences
 * @param places        every live bus and mid-line, by phase; empty if there is no operating point
 * @param vulnerability the vulnerability index VI of each metered bus
 */
public record DetectabilityMap(@Nullable String contingency, Status status, String message, List<Entry> places,
                               Observability observability, Map<String, Double> vulnerability) {
    /**
     * One place. Currents are in A RMS and resistances in ohms. They are NaN where the place is blind, or cannot draw
     * that current; a resistance also where the network file has no load flow.
     *
     * @param phase              null in a balanced problem
     * @param noiseFloor         standard deviation of the fault current estimated from one frame
     * @param smallestInFrame    the current that the calibrated rule finds in one frame with the stated probability
     * @param smallestInWindow   the steady current at which the monitor's test fires within the stated time with that
     *                           probability; to name it a fault may take a tenth more
     * @param indistinguishable  other places that would be named with it at {@code smallestInFrame}
     * @param meterLoss          null unless asked for
     * @param resistanceInFrame  the largest that draws {@code smallestInFrame}
     * @param resistanceInWindow the largest that draws {@code smallestInWindow}
     * @param blindness          all that must be mended to see a fault here; empty where one is seen
     * @param conductorBreak     null at a bus, and in a balanced problem
     */
    public record Entry(String element, @Nullable Phase phase, double noiseFloor, double smallestInFrame,
                        double smallestInWindow, List<String> indistinguishable, @Nullable MeterLoss meterLoss,
                        double resistanceInFrame, double resistanceInWindow, List<Blindness> blindness,
                        @Nullable Break conductorBreak) {
        /** A file of an earlier release has no reasons. */
        public Entry {
            blindness = Objects.requireNonNullElse(blindness, List.of());
        }

        /** A place with its currents only. */
        public Entry(String element, @Nullable Phase phase, double noiseFloor, double smallestInFrame,
                     double smallestInWindow, List<String> indistinguishable, @Nullable MeterLoss meterLoss) {
            this(element, phase, noiseFloor, smallestInFrame, smallestInWindow, indistinguishable, meterLoss,
                    Double.NaN, Double.NaN, List.of(), null);
        }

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

    /**
     * One reason why a place is blind.
     *
     * @param advice the meters that would help, for an engineer
     */
    public record Blindness(Reason reason, String advice) {
    }

    /** Why a fault to earth would not be seen. */
    public enum Reason {
        UNMETERED_LOAD("an unmetered earthed-wye load takes the same current"),
        NO_CURRENT("no current is measured upstream"),
        PARTIAL_CURRENT("a current is measured on too few phases, or without its angle"),
        NO_VOLTAGE("no voltage is read"),
        UNCHECKED("the readings do not check each other"),
        TOO_LITTLE_CURRENT("even a bolted fault draws less than the meters can see"),
        NO_EARTH_PATH("no earth current can flow"),
        SUPPLY_SIDE("a fault is on the supply side of the first meters");

        private final String words;

        Reason(String words) {
            this.words = words;
        }

        /** As a clause of a sentence. */
        public String words() {
            return words;
        }
    }

    /**
     * What the monitor would say if this conductor parted and hung clear of the ground, at the network file's loads.
     *
     * @param seen   false where that is not promised
     * @param patrol the lines that would be named, this one among them, from the source on; empty if it is not seen
     */
    public record Break(boolean seen, List<String> patrol) {
    }
}
