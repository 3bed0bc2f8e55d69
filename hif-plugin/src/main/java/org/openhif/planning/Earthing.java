package org.openhif.planning;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.math.DisjointSets;

/** The zones within which an earth current stays, and how their star points are earthed. Loads earth nothing here. */
final class Earthing {
    private final DisjointSets zones;
    private final BitSet notSolid = new BitSet();

    Earthing(Grid grid) {
        zones = new DisjointSets(grid.buses().size());
        grid.branches().stream().filter(Branch::passesEarthCurrent).forEach(branch ->
                zones.join(branch.terminals().getFirst().bus(), branch.terminals().getLast().bus()));
        new Grid(grid.buses(), grid.branches(), grid.injections().stream().filter(Injection::source).toList(),
                grid.slackBuses(), grid.balanced()).unearthedZones().stream().flatMap(List::stream)
                .forEach(bus -> notSolid.set(zones.find(bus)));
        grid.branches().stream().filter(Branch::hasStarPointImpedance).forEach(branch -> IntStream.range(0, 2)
                .filter(branch::reachesEarth)
                .forEach(end -> notSolid.set(zones.find(branch.terminals().get(end).bus()))));
    }

    /** False where the star point is isolated, or earthed through a coil or a resistor. */
    boolean isSolid(int bus) {
        return !notSolid.get(zones.find(bus));
    }
}
