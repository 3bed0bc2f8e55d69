package org.openhif.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openhif.diagnosis.Sections;
import org.openhif.estimation.Sentences;
import org.openhif.grid.Grid;
import org.openhif.grid.SupplyTree;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.metering.MeterSite;
import org.openhif.model.DetectabilityMap.Blindness;
import org.openhif.model.DetectabilityMap.Reason;
import org.openhif.model.MeasurementType;
import org.openhif.diagnosis.Sections.Gap;

/** Says why a place is blind, and which meters would close the balance of its section. */
final class BlindReasons {
    static final Blindness NO_EARTH_PATH = new Blindness(Reason.NO_EARTH_PATH,
            "No meter helps, unless the network file lacks an earthing or the lines' capacitance.");
    static final Blindness TOO_LITTLE_CURRENT = new Blindness(Reason.TOO_LITTLE_CURRENT,
            "Measure the neutral displacement and the residual current, or measure them more precisely.");
    private static final Blindness UNCHECKED = new Blindness(Reason.UNCHECKED,
            "Measure the voltage there, and the current of every terminal, as phasors.");

    private final Grid grid;
    private final Earthing earthing;
    private final Sections sections;
    private final BitSet islandsWithVoltage = new BitSet();
    private final Map<List<Object>, List<Blindness>> known = new HashMap<>();

    /** @param meters those that have a reading */
    BlindReasons(Grid grid, SupplyTree tree, Earthing earthing, List<Meter> meters) {
        this.grid = grid;
        this.earthing = earthing;
        sections = new Sections(grid, tree, meters);
        meters.stream().filter(meter -> meter.measurement().type() == MeasurementType.V && meter.isLive(grid))
                .forEach(meter -> islandsWithVoltage.set(grid.island(meter.bus())));
    }

    /** All that stands in the way of seeing a fault that leaves no trace in the readings. */
    List<Blindness> of(Disturbance fault, boolean supplySide) {
        Sections.Spot spot = sections.spot(fault);
        return known.computeIfAbsent(List.of(spot, supplySide), key -> explain(spot, supplySide));
    }

    private List<Blindness> explain(Sections.Spot spot, boolean supplySide) {
        List<Blindness> reasons = new ArrayList<>();
        int head = spot.section().head();
        List<String> supplies = sites(spot, Gap.Kind.SUPPLY, SupplyTree.ALL_PHASES);
        if (!supplies.isEmpty()) {
            reasons.add(new Blindness(supplySide ? Reason.SUPPLY_SIDE : Reason.NO_CURRENT,
                    "Measure the current of " + Sentences.list(supplies) + "."));
        }
        // A load between phases moves a leak to whichever phase is not measured.
        List<String> partial = sites(spot, Gap.Kind.PARTLY_MEASURED,
                sites(spot, Gap.Kind.DELTA, spot.phases()).isEmpty() ? spot.phases() : SupplyTree.ALL_PHASES);
        if (!partial.isEmpty()) {
            reasons.add(new Blindness(Reason.PARTIAL_CURRENT, "Measure the current of " + Sentences.list(partial)
                    + " on every phase, as a phasor or as P and Q."));
        }
        List<String> loads = sites(spot, Gap.Kind.WYE, spot.phases());
        if (!loads.isEmpty()) {
            reasons.add(new Blindness(Reason.UNMETERED_LOAD, "Meter " + Sentences.list(loads) + "."
                    + (earthing.isSolid(head) ? "" : " The star point is not solidly earthed, so the network file"
                    + " should probably state its loads as delta.")));
        }
        if (!islandsWithVoltage.get(grid.island(head))) {
            reasons.add(new Blindness(Reason.NO_VOLTAGE,
                    "Measure the voltage of " + grid.buses().get(head).id() + " on every phase."));
        }
        return reasons.isEmpty() ? List.of(UNCHECKED) : List.copyOf(reasons);
    }

    private static List<String> sites(Sections.Spot spot, Gap.Kind kind, int phases) {
        return spot.section().gaps().stream().filter(gap -> gap.kind() == kind && (gap.phases() & phases) != 0)
                .map(Gap::site).map(BlindReasons::name).distinct().toList();
    }

    private static String name(MeterSite site) {
        return site.side() > 0 ? site.element() + " at side " + site.side() : site.element();
    }
}
