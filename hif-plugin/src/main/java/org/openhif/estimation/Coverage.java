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
 * @param areas            the unobservable parts that lack nothing but an angle reference
 */
public record Coverage(BitSet pins, BitSet openPhasors, BitSet weakLoads, BitSet critical, BitSet blindFaults,
                       int freeStates, int degreesOfFreedom, boolean voltageMissing, Areas areas,
                       Observability observability) {

    public boolean observable() {
        return observability.unobservable().isEmpty();
    }

    /** A sentence that names what is unobservable. */
    public String describeUnobservable() {
        return describe(observability.unobservable());
    }

    String describe(List<Place> unobservable) {
        List<String> buses = unobservable.stream().map(Place::element).distinct().toList();
        return "The readings leave " + (buses.size() == 1 ? "bus " : "buses ") + Sentences.list(buses) + " unobservable"
                + (voltageMissing ? ": a voltage reading is missing." : ".");
    }
}
