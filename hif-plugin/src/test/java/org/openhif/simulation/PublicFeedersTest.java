package org.openhif.simulation;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.grid.Wire;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Real feeders have regulators, delta loads and laterals behind a break. */
class PublicFeedersTest {
    private static final Path DATA = Path.of("../../shared/data/opendss");

    @ParameterizedTest
    @ValueSource(strings = {"ieee13/IEEE13Nodeckt.dss", "ieee123/Run_IEEE123Bus.DSS"})
    void everyWireCanBreakAndLandAndKirchhoffsLawHoldsBeyondIt(String deck) {
        assumeTrue(Files.isDirectory(DATA), "skipped: there is no folder " + DATA);
        Grid grid = NetworkModel.threePhase(Network.read(DATA.resolve(deck)), new MeterPlan(List.of())).grid();
        Simulator healthy = new Simulator(grid, List.of(), Scenario.DEFAULT);
        List<Wire> wires = IntStream.range(0, grid.branches().size()).mapToObj(grid::wires).flatMap(List::stream)
                .toList();

        assertThat(wires).hasSizeGreaterThan(20).allSatisfy(wire -> {
            Simulator broken = healthy.fork(new Scenario.Break(grid.branches().get(wire.branch()).id(), wire.phase(), 0)
                    .withLanding(new Scenario.Landing(2, 0, 200)), 1);
            broken.next();
            for (Phase phase : Phase.ALL) {
                assertThat(grid.ports(grid.bus(new Port.OfBranch(wire.branch(), 1))).stream()
                        .map(port -> broken.point().current(port, phase)).reduce(Complex.ZERO, Complex::add).abs())
                        .isLessThan(1e-3);
            }
        });
    }
}
