package org.openhif.planning;

import org.apache.commons.math3.complex.Complex;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.math.DisjointSets;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The zones within which an earth current stays, and how their star points are earthed. Loads earth nothing here. */
final class Earthing {
    private final DisjointSets zones;
    private final BitSet notSolid = new BitSet();

    Earthing(Grid grid) {
        zones = new DisjointSets(grid.buses().size());
        grid.branches().stream().filter(Earthing::passes).forEach(branch ->
                zones.join(branch.terminals().getFirst().bus(), branch.terminals().getLast().bus()));
        new Grid(grid.buses(), grid.branches(), grid.injections().stream().filter(Injection::source).toList(),
                grid.slackBuses(), grid.balanced()).unearthedZones().stream().flatMap(List::stream)
                .forEach(bus -> notSolid.set(zones.find(bus)));
        grid.branches().stream().filter(Branch::hasStarPointImpedance).forEach(branch -> IntStream.range(0, 2)
                .filter(end -> reachesEarth(branch, end))
                .forEach(end -> notSolid.set(zones.find(branch.terminals().get(end).bus()))));
    }

    /** Whether an earth current at one end of a branch is one at the other end too, unlike behind a delta. */
    static boolean passes(Branch branch) {
        return branch.paths() > 0 && reachesEarth(branch, 0) && reachesEarth(branch, 1);
    }

    /** Whether a voltage common to the phases of a terminal drives a series path. */
    private static boolean reachesEarth(Branch branch, int terminal) {
        return IntStream.range(0, branch.paths()).anyMatch(path -> IntStream.range(3 * terminal, 3 * terminal + 3)
                .mapToObj(conductor -> branch.incidence(path, conductor)).reduce(Complex.ZERO, Complex::add)
                .abs() > 1e-9);
    }

    /** False where the star point is isolated, or earthed through a coil or a resistor. */
    boolean isSolid(int bus) {
        return !notSolid.get(zones.find(bus));
    }
}
