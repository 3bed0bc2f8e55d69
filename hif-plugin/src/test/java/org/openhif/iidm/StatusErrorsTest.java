package org.openhif.iidm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.StateEstimate;
import org.openhif.model.StatusError;

/**
 * The readings come from the network as it is in the field, and the estimator gets it with one status wrong.
 *
 * <pre>
 * G - 1 --- 2 =coupler= 2b      a ring, with the chord 1-3
 *     | \\               |      loads at 2, 2b, 3, 4 and the spur 5
 *     4 --- 3 ----------+       a capacitor at 3
 *     5
 * </pre>
 */
class StatusErrorsTest {

    private static Network mesh() {
        Sketch sketch = new Sketch().buses(10, "1", "2", "2b", "3", "4", "5");
        sketch.source("G", "1");
        sketch.coupler("coupler", "2", "2b");
        for (String line : List.of("1-2", "2b-3", "3-4", "1-4", "1-3", "4-5")) {
            sketch.line(line, line.split("-")[0], line.split("-")[1], 0.5, 1).setB1(2e-4).setB2(2e-4);
        }
        Stream.of("2", "2b", "3", "4", "5").forEach(bus -> sketch.load("L" + bus, bus, 1.2, 0.4));
        sketch.capacitor("C", "3", 0.005);
        sketch.solar("PV", "4", 0.8);
        return sketch.network;
    }

    /** Two busbars with a coupler, each fed by a line from S through a disconnector and a breaker. */
    private static Network station() {
        Sketch sketch = new Sketch().buses(10, "S");
        sketch.source("G", "S");
        VoltageLevel level = sketch.substation().newVoltageLevel().setId("VL").setNominalV(10)
                .setTopologyKind(TopologyKind.NODE_BREAKER).add();
        VoltageLevel.NodeBreakerView view = level.getNodeBreakerView();
        for (int bar = 0; bar < 2; bar++) {
            view.newBusbarSection().setId("bar" + bar).setNode(bar).add();
            view.newDisconnector().setId("D" + bar).setNode1(bar).setNode2(2 + bar).add();
            view.newBreaker().setId("Q" + bar).setNode1(2 + bar).setNode2(4 + bar).add();
            sketch.network.newLine().setId("F" + bar).setBus1("S").setVoltageLevel2("VL").setNode2(4 + bar).setR(0.5)
                    .setX(1).setB1(3e-4).setB2(3e-4).add();
            view.newBreaker().setId("QL" + bar).setNode1(bar).setNode2(6 + bar).add();
            level.newLoad().setId("L" + bar).setNode(6 + bar).setP0(1 + bar).setQ0(0.5).add();
        }
        view.newDisconnector().setId("DC").setNode1(0).setNode2(8).add();
        view.newBreaker().setId("QC").setNode1(8).setNode2(1).add();
        return sketch.network;
    }

    private static Network opened(Network network, String... elements) {
        for (String element : elements) {
            String[] parts = element.split("/");
            new NetworkChange(parts[0], NetworkChange.Action.OPEN, parts.length == 1 ? 0 : Integer.parseInt(parts[1]),
                    null, Double.NaN).prepare(network).run();
        }
        return network;
    }

    private static Scan meters(Network field, String... unmetered) {
        Scan scan = new Scan();
        field.getVoltageLevelStream().filter(level -> !Buses.hasNodes(level))
                .flatMap(level -> level.getBusBreakerView().getBusStream())
                .forEach(bus -> scan.volts(bus.getId(), 0, 10));
        field.getBusbarSections().forEach(bar -> scan.volts(bar.getId(), 0, 10));
        field.getLines().forEach(line -> scan.power(line.getId() + "/1", 0, 0));
        field.getLoads().forEach(load -> scan.power(load.getId(), 0, 0));
        field.getGenerators().forEach(generator -> scan.power(generator.getId(), 0, 0));
        return scan.without(unmetered).solvedOn(field);
    }

    private static StateEstimate estimate(Network file, Scan scan) {
        return StateEstimation.run(file, Readings.of(scan.plan())).last();
    }

    @ParameterizedTest
    @CsvSource({"1-3, 1-3, 0, -", "1-3, 1-3, 0, 1-3/1", "1-3/2, 1-3, 2, -", "4-5, 4-5, 0, -", "coupler, coupler, 0, -",
        "C, C, 0, -"})
    void aStatusThatIsWrongEitherWay(String change, String element, int side, String unmetered) {
        for (boolean open : new boolean[]{true, false}) {
            Network field = open ? opened(mesh(), change) : mesh();
            StateEstimate estimate = estimate(open ? mesh() : opened(mesh(), change), meters(field, unmetered));
            assertEquals(List.of(List.of(element, side, open)), estimate.statusErrors().stream()
                    .map(error -> List.of(error.element(), error.side(), error.open())).toList(), estimate.message());
            assertTrue(estimate.message().startsWith("The status of " + element), estimate.message());
            Estimates.assertLoadFlowState(Solved.of(field), estimate);
        }
    }

    @ParameterizedTest
    @CsvSource({"Q0, F0", "QC, QC"})
    void aBreakerIsNamedInNodeBreakerTopology(String breaker, String element) {
        for (boolean open : new boolean[]{true, false}) {
            Network field = open ? opened(station(), breaker) : station();
            Network file = open ? station() : opened(station(), breaker);
            StateEstimate estimate = estimate(file, meters(field));
            assertEquals(List.of(List.of(element, List.of(breaker), open)), estimate.statusErrors().stream()
                    .map(error -> List.of(error.element(), error.switches(), error.open())).toList(),
                    estimate.message());
            Estimates.assertLoadFlowState(Solved.of(field), estimate);
            assertEquals(!open, file.getSwitch(breaker).isOpen());
        }
    }

    @Test
    void aGeneratorThatRunsAndALineThatIsOpenBesideABadReading() {
        Scan scan = meters(opened(mesh(), "1-3")).reading("P:L5:B", 0.7);
        StateEstimate estimate = estimate(opened(mesh(), "PV"), scan);
        assertEquals(Set.of("1-3", "PV"),
                estimate.statusErrors().stream().map(StatusError::element).collect(Collectors.toSet()));
        assertEquals(List.of("P:L5:B"),
                estimate.badData().stream().map(error -> error.suspects().getFirst().id()).toList());
    }

    @Test
    void metersThatFailToZeroOpenNothing() {
        StateEstimate estimate = estimate(mesh(), meters(mesh()).power("1-3/1", 0, 0));
        assertEquals(List.of(), estimate.statusErrors());
        assertTrue(estimate.badData().stream().flatMap(error -> error.suspects().stream())
                .allMatch(suspect -> suspect.id().contains("1-3")), estimate.message());
    }

    @Test
    void theStatusIsWrittenWithTheState() {
        Network file = mesh();
        StateEstimation.run(file, Readings.of(meters(opened(mesh(), "1-3")).plan()),
                new StateEstimationParameters().setWriteState(true));
        assertFalse(file.getLine("1-3").getTerminal1().isConnected());
        assertEquals(Solved.of(opened(mesh(), "1-3")).read(MeasurementType.P, "1-2", 1, MeasuredPhase.ALL),
                file.getLine("1-2").getTerminal1().getP(), 1e-6);
    }
}
