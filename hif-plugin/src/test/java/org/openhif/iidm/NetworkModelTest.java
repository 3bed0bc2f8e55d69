package org.openhif.iidm;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.SwitchKind;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.GeneratorFortescueAdder;
import com.powsybl.iidm.network.extensions.LineFortescueAdder;
import com.powsybl.iidm.network.extensions.LoadAsymmetricalAdder;
import com.powsybl.iidm.network.extensions.LoadConnectionType;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.test.DanglingLineNetworkFactory;
import com.powsybl.iidm.network.test.DcDetailedNetworkFactory;
import com.powsybl.iidm.network.test.EurostagTutorialExample1Factory;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.grid.Injection;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.MeasuredPhase.ALL;
import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.Q;
import static org.openhif.model.MeasurementType.V;

class NetworkModelTest {
    private static final MeterPlan NO_METERS = new MeterPlan(List.of());

    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;

    @Test
    void sequenceImpedancesCoupleThePhases() {
        network.getLine("S-A").newExtension(LineFortescueAdder.class).withRz(4).withXz(8).add();
        NetworkModel model = model();
        ZMatrixRMaj coupled = model.grid().branches().get(model.branch("S-A").orElseThrow()).impedance();
        assertArrayEquals(new double[] {2, 4, 1, 2, 1, 2, 1, 2, 2, 4, 1, 2, 1, 2, 1, 2, 2, 4}, coupled.data, 1e-12);
        assertEquals(0, model.grid().branches().get(model.branch("A-B").orElseThrow()).impedance().getReal(0, 1));
    }

    @Test
    void anOpenPhaseIsDeadDownstreamAndStillTakesAMeter() {
        network.getLine("A-B").newExtension(LineFortescueAdder.class).withOpenPhaseB(true).add();
        Solved solved = Solved.of(network);
        assertEquals(0, solved.read(V, "B", 0, MeasuredPhase.B));
        assertEquals(0, solved.read(I, "A-B", 1, MeasuredPhase.B), 1e-9);
        assertEquals(5.55476, solved.read(V, "B", 0, MeasuredPhase.A), 1e-5);
    }

    @Test
    void aPhaseDrawsAThirdOfTheLoadAndItsOffset() {
        network.getLoad("LB").newExtension(LoadAsymmetricalAdder.class).withDeltaPa(0.3).withDeltaQc(-0.15).add();
        Solved solved = Solved.of(network);
        assertEquals(0.4, solved.read(P, "LB", 0, MeasuredPhase.A), 1e-9);
        assertEquals(0.05, solved.read(Q, "LB", 0, MeasuredPhase.C), 1e-9);
    }

    @Test
    void deltaLoadsAndUnearthedGeneratorsHaveNoLegToEarth() {
        network.getLoad("LB").newExtension(LoadAsymmetricalAdder.class).withConnectionType(LoadConnectionType.DELTA)
                .add();
        feeder.solar("PV", "A", 0.1).newExtension(GeneratorFortescueAdder.class).withGrounded(false).add();
        assertEquals(Set.of("G", "LA"), model().grid().injections().stream()
                .filter(injection -> injection.legs().stream().anyMatch(leg -> leg.to() == null)).map(Injection::id)
                .collect(Collectors.toSet()));
    }

    @Test
    void aReadingOnABusAddsItsInjectionsAndShunts() {
        feeder.solar("PV", "B", 0.4);
        feeder.capacitor("C", "B", 0.002);
        Solved solved = Solved.of(network);
        assertEquals(0.5, solved.read(P, "B", 0, ALL), 1e-9);
        assertEquals(0.3 - 0.002 * Math.pow(solved.read(V, "B", 0, ALL), 2), solved.read(Q, "B", 0, ALL), 1e-9);
    }

    @Test
    void aFictitiousInjectionIsALoad() {
        network.getLoad("LB").remove();
        network.getBusBreakerView().getBus("B").setFictitiousP0(0.9).setFictitiousQ0(0.3);
        assertEquals(5.55476, Solved.of(network).read(V, "B", 0, MeasuredPhase.A), 1e-5);
    }

    @Test
    void aLineOpenAtOneEndKeepsItsCharging() {
        network.getLine("A-B").setB1(1e-4).setB2(1e-4).getTerminal2().disconnect();
        Solved solved = Solved.of(network);
        assertEquals(-2e-4 * Math.pow(solved.read(V, "A", 0, ALL), 2), solved.read(Q, "A-B", 1, ALL), 1e-5);
        assertEquals(solved.read(V, "A", 0, ALL), solved.read(V, "A-B", 2, ALL), 0.01);
        assertEquals(0, solved.read(V, "B", 0, ALL));
    }

    @Test
    void onlyTotalsOnASymmetricNetworkAreABalancedProblem() {
        Scan totals = new Scan().add(V, "S", ALL, 10, 0.1);
        assertTrue(NetworkModel.of(network, totals.plan()).grid().balanced());
        assertEquals(5.55476 * Math.sqrt(3), Solved.of(NetworkModel.of(network, totals.plan())).read(V, "B", 0, ALL),
                1e-5);
        assertFalse(NetworkModel.of(network, Scan.ofFeeder().plan()).grid().balanced());
        network.getLine("A-B").newExtension(LineFortescueAdder.class).withOpenPhaseC(true).add();
        assertFalse(NetworkModel.of(network, totals.plan()).grid().balanced());
    }

    @Test
    void solarAloneDoesNotEnergiseAnIslandUnlessItIsTheSlack() {
        Generator solar = feeder.solar("PV", "B", 1);
        network.getLine("A-B").disconnect();
        assertEquals(1, model().grid().slackBuses().size());
        SlackTerminal.reset(feeder.level("B"), solar.getTerminal());
        assertEquals(2, model().grid().slackBuses().size());
    }

    @Test
    void theStrongestSourceIsTheSlackWhateverTheOrder() {
        feeder.source("big", "B").setMaxP(2e3);
        assertEquals(List.of(model().bus("B").orElseThrow()), model().grid().slackBuses());
    }

    @Test
    void aSlackTerminalFeedsANetworkWithoutGeneration() {
        network.getGenerator("G").remove();
        assertTrue(assertThrows(InputException.class, this::model).getMessage().startsWith("Nothing feeds network"));
        SlackTerminal.reset(feeder.level("S"), network.getLine("S-A").getTerminal1());
        assertEquals(-0.409111, Solved.of(network).read(P, "S", 0, MeasuredPhase.A), 1e-6);
    }

    @Test
    void losingTheOnlySourceLeavesADeadNetwork() {
        network.getGenerator("G").disconnect();
        assertEquals(List.of(), model().grid().slackBuses());
    }

    @Test
    void aGroundOnALiveBusIsRefusedByName() {
        feeder.level("B").newGround().setId("earth").setBus("B").add();
        assertEquals("Ground 'earth' earths a live bus; a short circuit is not modelled",
                assertThrows(InputException.class, this::model).getMessage());
        network.getLine("A-B").disconnect();
        assertEquals(-1, model().grid().island(model().bus("B").orElseThrow()));
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '"', delimiter = ';', value = {"S-A; A; 'S-A' needs a side, 1 or 2",
        "S-A/3; A; 'S-A' has no side 3", "LA/2; A; 'LA' has no side 2", "LB; B; 'LB' has no phase B",
        "LB; CA; 'LB' has no phase C",
        "10.0 kV_0; A; the network has no bus, busbar section, branch or injection '10.0 kV_0'"})
    void aMeterWithoutAPlaceIsRefusedByName(String place, MeasuredPhase phase, String cause) {
        network.getLoad("LB").addExtension(PhaseConnection.class, PhaseConnection.<Load>wye(Phase.A));
        MeterPlan plan = new Scan().add(V, place, phase, 1, 1).plan();
        assertEquals("Measurement 'V:" + place + ":" + phase + "': " + cause,
                assertThrows(InputException.class, () -> NetworkModel.of(network, plan)).getMessage());
    }

    @ParameterizedTest
    @CsvSource({"la, LA", "Load.Farm, load.farm", "Farm, load.farm"})
    void aMeterOnANearlyRightIdIsToldTheRightOne(String typed, String id) {
        feeder.load("load.farm", "B", 0.1, 0);
        MeterPlan plan = new Scan().add(V, typed, ALL, 1, 1).plan();
        String message = assertThrows(InputException.class, () -> NetworkModel.of(network, plan)).getMessage();
        assertEquals("did you mean '" + id + "'?", message.substring(message.indexOf(';') + 2));
    }

    @Test
    void busbarSectionsNameTheirBusAndKeepTheirOwnInjections() {
        addYard();
        Solved solved = Solved.of(network);
        assertEquals(List.of("bar 1", "bar 2"),
                solved.model().grid().buses().get(solved.model().bus("bar 2").orElseThrow()).ids());
        assertEquals(0.2, solved.read(P, "bar 1", 0, ALL), 1e-9);
        assertEquals(0.1, solved.read(P, "bar 2", 0, ALL), 1e-9);
    }

    @Test
    void anOpenBreakerDisconnectsItsBay() {
        addYard();
        network.getSwitch("bay 2").setOpen(true);
        Solved solved = Solved.of(network);
        assertEquals(0, solved.read(P, "load 2", 0, ALL));
        assertEquals(-0.2, solved.read(P, "B-yard", 2, ALL), 1e-9);
    }

    @Test
    void aJunctionWithoutBusbarIsNamedByItsFirstNode() {
        addYard();
        network.getBusbarSectionStream().toList().forEach(bar -> bar.remove());
        assertEquals(0.3, Solved.of(network).read(P, "yard@2", 0, ALL), 1e-9);
    }

    @Test
    void aMeteredSwitchCarriesItsCurrent() {
        addYard();
        MeterPlan plan = new Scan().add(P, "tie/1", ALL, 0, 1).add(P, "bay 1/2", ALL, 0, 1).plan();
        Solved solved = Solved.of(NetworkModel.of(network, plan));
        assertEquals(0.1, solved.read(P, "tie", 1, ALL), 1e-7);
        assertEquals(-0.2, solved.read(P, "bay 1", 2, ALL), 1e-7);
        network.getSwitch("tie").setOpen(true);
        assertEquals(0, Solved.of(NetworkModel.of(network, plan)).read(V, "tie", 2, ALL));
    }

    @Test
    void aBoundaryLineIsAnInjectionWithItsSetPoint() {
        Solved solved = Solved.of(DanglingLineNetworkFactory.create());
        assertEquals(50, solved.read(P, "DL", 0, ALL), 1e-7);
    }

    @Test
    void aTieLineIsMeteredByItsOwnIdOrThoseOfItsHalves() {
        Solved solved = Solved.of(EurostagTutorialExample1Factory.createWithTieLine());
        double flow = solved.read(P, "NHV1_NHV2_1", 2, ALL);
        assertEquals(-300, flow, 5);
        assertEquals(flow, solved.read(P, "XNODE1_NHV2", 0, ALL));
    }

    @Test
    void theConvertersOfADetailedDcNetworkAreInjections() {
        Network link = DcDetailedNetworkFactory.createLccMonopoleGroundReturn();
        List<String> ids = NetworkModel.threePhase(link, NO_METERS).grid().injections().stream().map(Injection::id)
                .toList();
        assertTrue(ids.containsAll(List.of("LccFr", "LccFr@2")), ids.toString());
    }

    private NetworkModel model() {
        return NetworkModel.threePhase(network, NO_METERS);
    }

    private void addYard() {
        addYard(feeder);
    }

    /** Two coupled busbar sections with a load each, fed from B. */
    static void addYard(Sketch feeder) {
        VoltageLevel yard = feeder.substation().newVoltageLevel().setId("yard").setNominalV(10)
                .setTopologyKind(TopologyKind.NODE_BREAKER).add();
        VoltageLevel.NodeBreakerView view = yard.getNodeBreakerView();
        for (int bar = 1; bar <= 2; bar++) {
            view.newBusbarSection().setId("bar " + bar).setNode(bar - 1).add();
            view.newSwitch().setId("bay " + bar).setKind(SwitchKind.BREAKER).setNode1(bar - 1).setNode2(bar + 2).add();
            yard.newLoad().setId("load " + bar).setNode(bar + 2).setP0(0.2 / bar).setQ0(0).add();
        }
        view.newBreaker().setId("tie").setNode1(0).setNode2(1).add();
        view.newInternalConnection().setNode1(0).setNode2(2).add();
        feeder.network.newLine().setId("B-yard").setBus1("B").setVoltageLevel2("yard").setNode2(2).setR(1).setX(1)
                .add();
    }
}
