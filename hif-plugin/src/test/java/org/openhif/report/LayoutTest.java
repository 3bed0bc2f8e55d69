package org.openhif.report;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.extensions.Coordinate;
import com.powsybl.iidm.network.extensions.SubstationPositionAdder;
import org.junit.jupiter.api.Test;
import org.openhif.grid.Grid;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.MeterPlan;

import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

class LayoutTest {
    /** Bus k hangs from bus parents[k - 1], and bus 0 is the source. */
    private static Network network(int... parents) {
        Network network = Network.create("tree", "test");
        for (int bus = 0; bus <= parents.length; bus++) {
            network.newSubstation().setId("S" + bus).add().newVoltageLevel().setId("VL" + bus).setNominalV(10)
                    .setTopologyKind(TopologyKind.BUS_BREAKER).add().getBusBreakerView().newBus().setId("B" + bus)
                    .add();
            if (bus > 0) {
                network.newLine().setId("L" + bus).setBus1("B" + parents[bus - 1]).setBus2("B" + bus).setR(1).setX(1)
                        .add();
            }
        }
        network.getVoltageLevel("VL0").newGenerator().setId("G").setBus("B0").setMinP(0).setMaxP(1).setTargetP(0)
                .setTargetV(10).setVoltageRegulatorOn(true).add();
        return network;
    }

    private static List<Point> positions(Network network) {
        Feeder feeder = new Feeder(network, NetworkModel.of(network, new MeterPlan(List.of())).grid(), List.of());
        Spots spots = new Spots(feeder, feeder.draw().orElseThrow());
        return IntStream.range(0, network.getVoltageLevelCount()).mapToObj(bus -> spots.bus("B" + bus).orElseThrow())
                .toList();
    }

    @Test
    void noTwoBranchesOfARadialFeederCross() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            int[] parents = IntStream.range(0, 40).map(bus -> random.nextInt(Math.max(0, bus - 5), bus + 1)).toArray();
            List<Point> at = positions(network(parents));

            assertThat(at).doesNotHaveDuplicates();
            for (int one = 1; one < at.size(); one++) {
                for (int other = 1; other < one; other++) {
                    boolean meet = parents[one - 1] == other || parents[one - 1] == parents[other - 1];
                    assertTrue(meet || !line(at.get(one), at.get(parents[one - 1]))
                            .intersectsLine(line(at.get(other), at.get(parents[other - 1]))), Arrays.toString(parents));
                }
            }
        }
    }

    private static Line2D line(Point from, Point to) {
        return new Line2D.Double(from.x(), from.y(), to.x(), to.y());
    }

    @Test
    void theOpenEndOfALineIsDrawn() {
        Network network = network(0, 1, 1);
        network.getLine("L3").getTerminal2().disconnect();
        Grid grid = NetworkModel.of(network, new MeterPlan(List.of())).grid();

        Feeder feeder = new Feeder(network, grid, List.of());

        assertThat(new Spots(feeder, feeder.draw().orElseThrow()).element("L3")).isPresent();
    }

    /** At 60 degrees north, a degree of longitude is half as long as one of latitude. */
    @Test
    void coordinatesPutNorthAtTheTopAndKeepProportions() {
        Network network = network(0, 0, 2);
        double[][] degrees = {{60, 10}, {60.01, 10}, {60, 10.02}};
        for (int bus = 0; bus < degrees.length; bus++) {
            network.getSubstation("S" + bus).newExtension(SubstationPositionAdder.class)
                    .withCoordinate(new Coordinate(degrees[bus][0], degrees[bus][1])).add();
        }

        List<Point> at = positions(network);

        assertEquals(0, at.get(0).plus(0, -Drawing.UNIT).distance(at.get(1)), 1);
        assertEquals(0, at.get(0).plus(Drawing.UNIT, 0).distance(at.get(2)), 1);
        assertThat(at.get(3).distance(at.get(2))).as("a bus without coordinates").isBetween(1.0, Drawing.UNIT);
    }
}
