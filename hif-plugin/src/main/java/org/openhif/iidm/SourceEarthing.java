package org.openhif.iidm;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.GeneratorFortescue;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Earths the sources that must be earthed, though their {@code GeneratorFortescue} says no. That is the default of the
 * flag, which Open Load Flow never reads, and the unbalance of loads in earthed wye needs a way back.
 */
final class SourceEarthing {
    private SourceEarthing() {
    }

    /**
     * The injections, with those sources earthed whose zone has loads to earth and no other earthing.
     *
     * @param equipment that of each injection
     * @param gridOf    the grid that has only the given injections
     */
    static List<Injection> settle(List<Injection> injections, List<Identifiable<?>> equipment,
                                  Function<List<Injection>, Grid> gridOf) {
        IntPredicate doubtful = k -> injections.get(k).source() && !reachesEarth(injections.get(k))
                && says(equipment.get(k), false);
        if (IntStream.range(0, injections.size()).noneMatch(doubtful)) {
            return injections;
        }
        BitSet loaded = new BitSet();
        IntStream.range(0, injections.size())
                .filter(k -> reachesEarth(injections.get(k)) && isLoad(equipment.get(k)))
                .forEach(k -> loaded.set(injections.get(k).bus()));
        BitSet needy = new BitSet();
        gridOf.apply(IntStream.range(0, injections.size())
                        .filter(k -> injections.get(k).source() || says(equipment.get(k), true))
                        .mapToObj(injections::get).toList())
                .unearthedZones().stream().filter(zone -> zone.stream().anyMatch(loaded::get))
                .forEach(zone -> zone.forEach(needy::set));
        return IntStream.range(0, injections.size()).mapToObj(k ->
                doubtful.test(k) && needy.get(injections.get(k).bus()) ? earthed(injections.get(k)) : injections.get(k))
                .toList();
    }

    /** A connection by our own extension is always meant. */
    private static boolean says(Identifiable<?> equipment, boolean grounded) {
        if (!(equipment instanceof Generator unit) || Conductors.connection(unit).isPresent()) {
            return false;
        }
        GeneratorFortescue data = unit.getExtension(GeneratorFortescue.class);
        return data != null && data.isGrounded() == grounded;
    }

    /** The fictitious load of a bus belongs to its voltage level. */
    private static boolean isLoad(Identifiable<?> equipment) {
        return equipment instanceof Load || equipment instanceof VoltageLevel;
    }

    private static boolean reachesEarth(Injection injection) {
        return injection.legs().stream().anyMatch(leg -> leg.to() == null);
    }

    private static Injection earthed(Injection source) {
        return new Injection(source.id(), source.bus(),
                source.legs().stream().map(leg -> new Injection.Leg(leg.from(), null, leg.power())).toList(),
                source.response(), true, source.targetVoltage());
    }
}
