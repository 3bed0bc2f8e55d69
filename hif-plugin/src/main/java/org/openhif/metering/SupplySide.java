package org.openhif.metering;

import java.util.BitSet;
import java.util.List;
import org.openhif.grid.Grid;
import org.openhif.grid.SupplyTree;
import org.openhif.model.Origin;

/** The way from each slack bus up to the first meters. What lies there is the business of whoever supplies it. */
final class SupplySide {
    private final BitSet buses = new BitSet();
    private final BitSet branches = new BitSet();

    SupplySide(Grid grid, List<Meter> meters) {
        SupplyTree tree = new SupplyTree(grid);
        BitSet metered = new BitSet();
        meters.stream().filter(meter -> meter.bus() != Meter.DISCONNECTED)
                .filter(meter -> meter.measurement().origin() == Origin.METER).forEach(one -> metered.set(one.bus()));
        BitSet behindMeter = new BitSet();
        tree.buses().forEach(bus -> {
            int parent = tree.parent(bus);
            behindMeter.set(bus, parent != SupplyTree.NONE && (metered.get(parent) || behindMeter.get(parent)));
        });
        for (int first : tree.buses().filter(bus -> metered.get(bus) && !behindMeter.get(bus)).toArray()) {
            for (int bus = first; bus != SupplyTree.NONE && !buses.get(bus); bus = tree.parent(bus)) {
                buses.set(bus);
                if (tree.feeder(bus) != SupplyTree.NONE) {
                    branches.set(tree.feeder(bus));
                }
            }
        }
        // A load makes a bus part of the feeder.
        grid.injections().stream().filter(injection -> !injection.source() && metered.get(injection.bus()))
                .forEach(load -> buses.clear(load.bus()));
    }

    boolean holds(Disturbance fault) {
        return (fault.kind() == Disturbance.Kind.BUS_FAULT ? buses : branches).get(fault.index());
    }
}
