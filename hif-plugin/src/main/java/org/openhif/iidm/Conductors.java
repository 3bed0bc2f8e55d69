package org.openhif.iidm;

import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeSides;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Optional;

/** The phases that equipment is built with. */
final class Conductors {
    private Conductors() {
    }

    /** All three, unless an extension says otherwise. An open phase is still there. */
    static List<Phase> of(Terminal terminal) {
        Connectable<?> equipment = terminal.getConnectable();
        if (equipment.getExtensionByName(PhaseImpedances.NAME) instanceof PhaseImpedances line) {
            return terminal.getSide() == ThreeSides.ONE ? line.getPhases1() : line.getPhases2();
        }
        if (equipment.getExtensionByName(PhaseWindings.NAME) instanceof PhaseWindings transformer) {
            return Phase.ALL.stream().filter(phase -> transformer.getUnits().stream()
                    .flatMap(unit -> unit.windings().stream())
                    .anyMatch(winding -> winding.side().toThreeSides() == terminal.getSide()
                            && (winding.from() == phase || winding.to() == phase))).toList();
        }
        return connection(equipment).map(connection -> Phase.ALL.stream().filter(phase -> connection.getLegs().stream()
                .anyMatch(leg -> leg.from() == phase || leg.to() == phase)).toList()).orElse(Phase.ALL);
    }

    static Optional<PhaseConnection<?>> connection(Connectable<?> equipment) {
        return equipment.getExtensionByName(PhaseConnection.NAME) instanceof PhaseConnection<?> connection
                ? Optional.of(connection) : Optional.empty();
    }
}
