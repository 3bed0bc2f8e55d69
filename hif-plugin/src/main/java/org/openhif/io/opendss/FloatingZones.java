package org.openhif.io.opendss;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.List;
import org.openhif.grid.Grid;

/**
 * Names the unearthed zones whose voltages to earth differ from those of OpenDSS. It holds them by a millionth of each
 * transformer's rating to earth, which the import leaves out. That shows where the lines have little capacitance.
 */
final class FloatingZones {
    /** The charging power, as a share of the transformers' rating, above which a millionth no longer shows. */
    private static final double CHARGED = 0.01;

    private FloatingZones() {
    }

    static void note(Network network, Notes notes) {
        Grid grid = Solution.model(network).grid();
        for (List<Integer> zone : grid.unearthedZones()) {
            List<VoltageLevel> levels = zone.stream().map(grid.buses()::get).filter(bus -> bus.physical())
                    .map(bus -> network.getVoltageLevel(Levels.levelId(bus.id()))).toList();
            double charging = levels.stream().mapToDouble(level -> Math.pow(level.getNominalV(), 2)
                    * level.getLineStream().mapToDouble(Line::getB1).sum()).sum();
            double rating = levels.stream().flatMap(VoltageLevel::getTwoWindingsTransformerStream).distinct()
                    .mapToDouble(TwoWindingsTransformer::getRatedS).filter(Double::isFinite).sum();
            if (charging < CHARGED * rating) {
                notes.add("Unearthed zones with little capacitance, whose voltages to earth may differ from those of"
                        + " OpenDSS, each by one bus", levels.getFirst().getNameOrId());
            }
        }
    }
}
