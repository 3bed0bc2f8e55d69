package org.openhif.estimation;

import org.openhif.model.Observability;
import org.openhif.model.Place;

import java.util.BitSet;
import java.util.List;

/**
 * What one set of readings determines, whatever their values.
 *
 * @param pins             slots of the state that the readings leave open, and a weak prior holds
 * @param openPhasors      the phasors that they leave open
 * @param weakLoads        the currents of loads that they determine, but little better than their priors do
 * @param critical         meters that no other checks
 * @param blindFaults      faults that leave no residual
 * @param freeStates       unknowns less independent constraints
 * @param voltageMissing   whether an island has no reading of a voltage magnitude
 * @param betterReferences buses that would make more of their island observable if they were its slack bus
 */
public record Coverage(BitSet pins, BitSet openPhasors, BitSet weakLoads, BitSet critical, BitSet blindFaults,
                       int freeStates, int degreesOfFreedom, boolean voltageMissing, List<Integer> betterReferences,
                       Observability observability) {

    public boolean observable() {
        return observability.unobservable().isEmpty();
    }

    /** A sentence that names what is unobservable. */
    public String describeUnobservable() {
        List<String> buses = observability.unobservable().stream().map(Place::element).distinct().toList();
        return "The readings leave " + (buses.size() == 1 ? "bus " : "buses ") + Sentences.list(buses) + " unobservable"
                + (voltageMissing ? ": a voltage reading is missing." : ".");
    }
}
