package org.openhif.planning;

import org.openhif.diagnosis.BreakZones;
import org.openhif.estimation.PreparedModel;
import org.openhif.grid.Grid;
import org.openhif.grid.Wire;
import org.openhif.model.DetectabilityMap.Break;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Where a meter plan would see a conductor part. */
final class BreakMap {
    private static final Break UNSEEN = new Break(false, List.of());

    private BreakMap() {
    }

    /** By wire; empty in a balanced problem, which has no single conductors. */
    static Map<Wire, Break> of(PreparedModel model) {
        Grid grid = model.grid();
        if (grid.balanced()) {
            return Map.of();
        }
        BreakZones zones = new BreakZones(model);
        Map<Wire, Break> breaks = new LinkedHashMap<>();
        IntStream.range(0, grid.branches().size()).mapToObj(grid::wires).flatMap(List::stream)
                .forEach(wire -> breaks.put(wire, !zones.isSeen(wire) ? UNSEEN : new Break(true,
                        zones.zone(wire).stream().map(other -> grid.branches().get(other.branch()).id()).distinct()
                                .toList())));
        return Collections.unmodifiableMap(breaks);
    }
}
