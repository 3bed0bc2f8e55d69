package org.openhif.iidm;

import com.powsybl.cgmes.conformity.Cgmes3Catalog;
import com.powsybl.cgmes.conformity.CgmesConformity1Catalog;
import com.powsybl.cgmes.conformity.CgmesConformity3Catalog;
import com.powsybl.cgmes.conformity.ReliCapGridCatalog;
import com.powsybl.cgmes.model.GridModelReference;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Named.named;

/**
 * The voltages and powers in the SV file of one of ENTSO-E's test sets, taken as readings, return that file's voltages.
 * With -Dcgmes.all=true it tries every set whose SV file comes near a solution of the network that PowSyBl imports.
 */
class CgmesConformityTest {
    /** The files are rounded, and miss PowSyBl's own branch equations by up to tens of Mvar. */
    private static final double PER_UNIT = 0.005;

    static Stream<Named<GridModelReference>> sets() {
        Stream<Named<GridModelReference>> usual = Stream.of(
                named("MicroGrid BE, with solved taps", CgmesConformity1Catalog.microGridBaseCaseBE()),
                named("MiniGrid, with no regulator on", CgmesConformity1Catalog.miniNodeBreaker()),
                named("SmallGrid, with HVDC", CgmesConformity1Catalog.smallNodeBreakerHvdc()));
        return !Boolean.getBoolean("cgmes.all") ? usual : Stream.concat(usual, Stream.of(
                CgmesConformity1Catalog.microGridBaseCaseNL(), CgmesConformity1Catalog.microGridBaseCaseAssembled(),
                CgmesConformity1Catalog.microGridType4BE(), CgmesConformity1Catalog.miniBusBranch(),
                CgmesConformity1Catalog.smallBusBranch(), CgmesConformity1Catalog.smallNodeBreaker(),
                CgmesConformity3Catalog.microGridBaseCaseBE(), CgmesConformity3Catalog.microGridBaseCaseNL(),
                CgmesConformity3Catalog.microGridBaseCaseAssembled(), Cgmes3Catalog.microGrid(),
                Cgmes3Catalog.miniGrid(), Cgmes3Catalog.smallGrid(), ReliCapGridCatalog.belgovia(),
                ReliCapGridCatalog.britheim(), ReliCapGridCatalog.galia(), ReliCapGridCatalog.svedala(),
                ReliCapGridCatalog.hvdcEspheimSvedala(), ReliCapGridCatalog.hvdcNordheimGalia(),
                ReliCapGridCatalog.espheim())
                .map(set -> Named.<GridModelReference>of(set.name(), set)));
    }

    @ParameterizedTest
    @MethodSource("sets")
    void theSolvedVoltagesAreReturned(GridModelReference set) {
        Network network = Network.read(set.dataSource());
        // By terminal, since the buses are made anew when the estimate corrects a switch.
        Map<Terminal, Double> solved = new HashMap<>();
        network.getBusView().getBusStream().filter(bus -> bus.getV() > 0)
                .forEach(bus -> bus.getConnectedTerminals().forEach(terminal -> solved.put(terminal, bus.getV())));

        StateEstimate estimate = StateEstimation.run(network,
                Readings.of(new ExactMeters(network, ExactMeters.Kind.STATE_VARIABLES).plan()),
                new StateEstimationParameters().setWriteState(true)).last();

        assertThat(estimate.status()).as(estimate.message()).isIn(Status.OK, Status.UNOBSERVABLE);
        solved.keySet().removeIf(terminal -> !terminal.isConnected());
        assertThat(solved).isNotEmpty();
        solved.forEach((terminal, kilovolts) -> assertEquals(kilovolts, terminal.getBusView().getBus().getV(),
                PER_UNIT * terminal.getVoltageLevel().getNominalV(), terminal.getConnectable().getId()));
    }
}
