package org.openhif.iidm;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerPhaseAngleClockAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.BadData;
import org.openhif.model.BusVoltage;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Phase;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.iidm.Estimates.assertLoadFlowState;
import static org.openhif.iidm.Estimates.flow;
import static org.openhif.iidm.Estimates.phasesOf;
import static org.openhif.iidm.Estimates.prepare;
import static org.openhif.iidm.Estimates.verdict;
import static org.openhif.iidm.Estimates.voltage;
import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.IA;
import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.V;
import static org.openhif.model.MeasurementType.VA;

/** Situations that have misled state estimators, on {@link Sketch#feeder()}. The figures were worked out apart. */
class EdgeCasesTest {
    private final Sketch feeder = Sketch.feeder();
    private final Network network = feeder.network;
    private final Scan scan = Scan.ofFeeder();

    @Test
    void exactReadingsGiveTheState() {
        StateEstimate estimate = estimate();
        assertBaseState(estimate);
        assertEquals(12, estimate.finalTest().degreesOfFreedom());
        assertEquals(27.0 / 15, estimate.observability().redundancy(), 1e-9);
    }

    @Test
    void moreReadingsThanUnknownsCanLeaveABusUnobservable() {
        scan.without("LA", "LB", "A-B/1").volts("A", 5645.49, 10).power("S-A/2", -403.241, -156.482);
        StateEstimate estimate = estimate();
        assertEquals(Status.UNOBSERVABLE, estimate.status());
        assertEquals(phasesOf("B"), estimate.observability().unobservable());
        assertTrue(estimate.buses().stream().noneMatch(bus -> bus.id().equals("B")));
        assertVoltage(estimate, "A", 5645.49, -1.143);
    }

    @Test
    void withoutAVoltageReadingTheMessageAsksForOne() {
        scan.without("S", "S-A/1", "A-B/1");
        StateEstimate estimate = estimate();
        assertEquals(Status.UNOBSERVABLE, estimate.status());
        assertTrue(estimate.message().contains("voltage reading"), estimate.message());
        assertEquals(List.of(), estimate.buses());
    }

    @Test
    void anIterationCutShortGivesNoVerdict() {
        // With no load in the file, the start is flat.
        network.getLoads().forEach(load -> load.setP0(0).setQ0(0));
        StateEstimate estimate = new StateEstimator(prepare(network, scan.plan()),
                new EstimatorSettings(1, 0.001, true, 0),
                BadDataSearch::new).estimate(scan.plan().frame());
        assertEquals(Status.NOT_CONVERGED, estimate.status());
        assertEquals(1, estimate.iterations());
        assertNull(estimate.initialTest());
        assertEquals(List.of(), estimate.badData());
        assertEquals(List.of(), estimate.buses());
    }

    @Test
    void aReadingThatIsTooHighIsTheOnlyOneRemoved() {
        scan.reading("P:LB:A", 0.360);
        StateEstimate estimate = estimate();
        assertEquals(550.7, estimate.initialTest().objective(), 0.1);
        assertEquals(12, estimate.initialTest().degreesOfFreedom());
        assertEquals(32.909, estimate.initialTest().threshold(), 1e-3);
        assertEquals(23.5, onlyRemoved(estimate, "P:LB:A").normalizedCme(), 0.05);
        assertEquals(26, estimate.residuals().size());
    }

    @Test
    void aReversedSignIsRemoved() {
        scan.reading("P:LB:A", -0.300);
        assertEquals(-234, onlyRemoved(estimate(), "P:LB:A").normalizedCme(), 1);
    }

    @ParameterizedTest
    @CsvSource({"P:LB:A, 300", "P:LB:A, -300", "P:LB:A, 300000", "P:LB:A, 0.0003", "Q:LB:C, 100", "P:S-A/1:B, 409.111",
        "Q:A-B/1:A, 106.482", "P:LB:A, 3", "P:LB:A, 30", "P:LB:A, 1e300"})
    void aPowerInTheWrongUnitIsRemoved(String id, double value) {
        scan.reading(id, value);
        onlyRemoved(estimate(), id);
    }

    @ParameterizedTest
    @ValueSource(doubles = {5554.76, 9.6211, 0.9621, 0.00555, 0, -5.55476})
    void aVoltageInTheWrongUnitIsRemoved(double value) {
        scan.volts("A", 5645.49, 10).volts("B", 5554.76, 10).reading("V:B:A", value);
        onlyRemoved(estimate(), "V:B:A");
    }

    @ParameterizedTest
    @CsvSource({"P:LA:A, 1e5", "Q:LA:C, 50", "Q:S-A/1:B, 1.68", "P:S-A/1:A, 4.09"})
    void aGrossErrorInACriticalSetIsNamedAndNoOtherReadingRemoved(String id, double value) {
        scan.reading(id, value);
        List<BadData> errors = estimate().badData();
        assertEquals(1, errors.size());
        assertTrue(ids(errors.getFirst()).contains(id), errors.toString());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.00577, 57.7, 5773.5})
    void theOnlyVoltageReadingIsNamedIfItCannotBeTrue(double value) {
        scan.reading("V:S:A", value);
        StateEstimate estimate = estimate();
        assertEquals(List.of(List.of("V:S:A")), estimate.badData().stream().map(EdgeCasesTest::ids).toList());
        assertTrue(estimate.message().endsWith("An error remains in V:S:A."), estimate.message());
    }

    @ParameterizedTest
    @ValueSource(strings = {"P:LB:A", "Q:A-B/1:C", "V:B:B"})
    void aMeterOfRelativeAccuracyThatFailsToZeroIsRemoved(String id) {
        scan.volts("A", 5645.49, 10).volts("B", 5554.76, 10).reading(id, 0);
        onlyRemoved(Estimates.estimate(network, new MeterPlan(scan.plan().measurements().stream()
                .map(meter -> new Measurement(meter.id(), meter.element(), meter.side(), meter.phase(), meter.type(),
                        0, 1).withValue(meter.value())).toList())), id);
    }

    @Test
    void aFrameThatOverflowsDoesNotSpoilTheNext() {
        MeterPlan plan = scan.plan();
        StateEstimator estimator = new StateEstimator(prepare(network, plan), EstimatorSettings.DEFAULT,
                BadDataSearch::new);
        double[] wild = new double[plan.size()];
        Arrays.setAll(wild, meter -> Math.pow(-10, 10 * meter));
        assertEquals(Status.NOT_CONVERGED, estimator.estimate(new Frame(0, wild)).status());
        assertBaseState(estimator.estimate(plan.frame()));
    }

    @Test
    void criticalReadingsAreUntestableAndStay() {
        scan.without("S-A/1", "A-B/1").reading("P:LB:A", 0.360);
        StateEstimate estimate = estimate();
        assertEquals(0, estimate.finalTest().objective(), 1e-9);
        assertEquals(5.53054, voltage(estimate, "B", Phase.A).v(), 1e-5);
        assertEquals(15, estimate.observability().criticalMeasurements().size());
        assertEquals(List.of(), estimate.badData());
        assertTrue(estimate.residuals().stream().allMatch(residual -> residual.innovationIndex() == 0));
        assertTrue(estimate.buses().stream().allMatch(bus -> Double.isFinite(bus.vStdDev() + bus.angleStdDev())));
        assertEquals(Status.BLIND, verdict(network, scan).status());
    }

    @Test
    void readingsThatTieAreReportedAsAGroup() {
        scan.without("A-B/1").reading("P:LB:A", 0.360);
        StateEstimate estimate = estimate();
        assertEquals(314.1, estimate.initialTest().objective(), 0.1);
        assertEquals(1, estimate.badData().size());
        BadData group = estimate.badData().getFirst();
        assertFalse(group.removed());
        assertEquals(Set.of("P:S-A/1:A", "P:LA:A", "P:LB:A"), Set.copyOf(ids(group)));
        group.suspects().forEach(suspect -> assertEquals(17.65, Math.abs(suspect.normalizedCme()), 0.1));
    }

    @Test
    void aDyn5TransformerNeedsNoStartingValues() {
        addDyn5();
        network.getLoads().forEach(load -> load.setP0(0).setQ0(0));
        StateEstimate estimate = estimate();
        assertBaseState(estimate);
        assertVoltage(estimate, "L", 222.19, -152.056);
        assertEquals(0.1, flow(estimate, "LA", 0, Phase.A).p(), 1e-5);
        assertEquals(0, flow(estimate, "T", 2, Phase.A).p(), 1e-9);
    }

    @Test
    void aWrongTapIsReportedAtTheTransformerWithTheTapUsed() {
        addDyn5().newRatioTapChanger().setTapPosition(0).beginStep().setRho(1).endStep()
                .beginStep().setRho(1.025).endStep().add();
        scan.volts("L", 227.75, 0.4);
        List<ParameterSuspect> suspects = estimate().badData().stream()
                .flatMap(bad -> bad.parameters().stream()).toList();
        assertTrue(suspects.stream().anyMatch(suspect -> suspect.toString().matches(".*=T,.*ratio 1.0000 at tap 0.*")),
                suspects.toString());
        List<Finding> findings = verdict(network, scan).findings();
        assertFalse(findings.isEmpty());
        assertTrue(findings.stream().noneMatch(finding -> finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT),
                findings.toString());
    }

    @ParameterizedTest
    @CsvSource({"LB, LB2", "B, B2", "B, LB2"})
    void loadsOnCoupledBusbarsAreAdded(String first, String second) {
        feeder.buses(10, "B2").coupler("coupler", "B", "B2");
        feeder.load("LB2", "B2", 0, 0);
        scan.without("LB").power(first, 200, 60).power(second, 100, 40);
        StateEstimate estimate = estimate();
        assertBaseState(estimate);
        assertVoltage(estimate, "B2", 5554.76, -2.056);
        assertEquals(0.2, flow(estimate, "LB", 0, Phase.B).p(), 1e-5);
        assertEquals(0.1, flow(estimate, "LB2", 0, Phase.B).p(), 1e-5);
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true", "true, true"})
    void aBusBehindAnOpenLineIsDeEnergisedNotUnobservable(boolean openAtA, boolean openAtB) {
        Line line = network.getLine("A-B");
        if (openAtA) {
            line.getTerminal1().disconnect();
        }
        if (openAtB) {
            line.getTerminal2().disconnect();
        }
        withoutLoadB().power("A-B/2", 0, 0).volts("B", 0, 10);
        StateEstimate estimate = estimate();
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(5.73859, voltage(estimate, "A", Phase.A).v(), 1e-5);
        assertEquals(phasesOf("B"), estimate.observability().deEnergized());
        assertEquals(List.of(), estimate.observability().unobservable());
        assertEquals(List.of(), estimate.badData());
    }

    @Test
    void aReadingOnADeadBusIsReported() {
        network.getLine("A-B").getTerminal1().disconnect();
        withoutLoadB().reading("P:LB:A", 0.3);
        assertEquals(List.of("P:LB:A"), estimate().badData().stream().flatMap(bad -> ids(bad).stream()).toList());
    }

    @Test
    void aZeroInjectionNeedsNoMeter() {
        network.getLoad("LA").remove();
        scan.without("LA", "S-A/1", "A-B/1");
        StateEstimate estimate = estimate();
        assertEquals(Status.OK, estimate.status());
        assertEquals(5.68202, voltage(estimate, "A", Phase.A).v(), 1e-5);
        assertEquals(5.59190, voltage(estimate, "B", Phase.A).v(), 1e-5);
    }

    @Test
    void aReadingAgainstAZeroInjectionIsReported() {
        network.getLoad("LA").remove();
        scan.without("LA", "S-A/1", "A-B/1").add(P, "A", MeasuredPhase.A, 0.050, 0.002);
        StateEstimate estimate = estimate();
        assertEquals(List.of("P:A:A"), ids(estimate.badData().getFirst()));
        assertEquals(25, estimate.badData().getFirst().suspects().getFirst().normalizedCme(), 1e-6);
        assertEquals(5.68202, voltage(estimate, "A", Phase.A).v(), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -9, Double.NaN, Double.POSITIVE_INFINITY})
    void aBadDeviationNamesTheMeter(double sigma) {
        InputException error = assertThrows(InputException.class,
                () -> scan.add(P, "LB", MeasuredPhase.A, -300, sigma));
        assertTrue(error.getMessage().contains("'P:LB:A'"), error.getMessage());
    }

    @Test
    void aMeterOnNothingNamesItselfAndTheElement() {
        scan.add(P, "X9/1", MeasuredPhase.A, 0.1, 0.002);
        assertEquals("Measurement 'P:X9/1:A': the network has no bus, busbar section, branch or injection 'X9'",
                assertThrows(InputException.class, this::estimate).getMessage());
    }

    @Test
    void namesAndOrderDoNotMatter() {
        Sketch renamed = new Sketch().buses(10, "1866", "4", "2");
        renamed.load("LB", "1866", 0.9, 0.3);
        renamed.line("A-B", "2", "1866", 1, 2);
        renamed.load("LA", "2", 0.3, 0.15);
        renamed.line("S-A", "4", "2", 1, 2);
        renamed.source("G", "4");
        StateEstimate estimate = Estimates.estimate(renamed.network, scan.without("S").volts("4", 5773.503, 10));
        assertVoltage(estimate, "4", 5773.50, 0);
        assertVoltage(estimate, "2", 5645.49, -1.143);
        assertVoltage(estimate, "1866", 5554.76, -2.056);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 90, -180})
    void aCurrentPhasorOfZeroHasAnyAngle(double angle) {
        withoutLoadB().each(VA, "S", 0, 0.1).each(I, "A-B/1", 0, 0.1).each(IA, "A-B/1", angle, 0.5);
        StateEstimate estimate = estimate();
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(5.73859, voltage(estimate, "A", Phase.A).v(), 1e-5);
        assertEquals(5.73859, voltage(estimate, "B", Phase.A).v(), 1e-5);
        assertEquals(List.of(), estimate.badData());
        assertTrue(estimate.residuals().stream().allMatch(residual -> Double.isFinite(residual.stdDev())));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-179, 180, 90, -59.5})
    void anglesWrap(double clock) {
        scan.volts("A", 5645.49, 10).volts("B", 5554.76, 10).each(VA, "S", clock, 0.1)
                .each(VA, "A", clock - 1.143, 0.1).each(VA, "B", clock - 2.056, 0.1);
        StateEstimate estimate = estimate();
        assertVoltage(estimate, "A", 5645.49, clock - 1.143);
        assertVoltage(estimate, "B", 5554.76, clock - 2.056);
        assertEquals(0, estimate.initialTest().objective(), 1e-3);
        estimate.residuals().stream().filter(residual -> residual.id().startsWith("VA"))
                .forEach(residual -> assertEquals(0, residual.value() - residual.estimate(), 1e-3, residual.id()));
    }

    @Test
    void weightsMayLieTwelveDecadesApart() {
        scan.power("LA", 100, 50, 0.001).power("LB", 300, 100, 1000);
        assertBaseState(estimate());
    }

    @Test
    void weightsTwelveDecadesApartMayAllBeCritical() {
        scan.without("S-A/1", "A-B/1").power("LA", 100, 50, 0.001).power("LB", 300, 100, 1000);
        assertBaseState(estimate());
    }

    @Test
    void aLeafNeedsNoMeter() {
        scan.without("LB", "A-B/1");
        assertBaseState(estimate());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0, 1e-12, 1e-4})
    void aLinkOfAlmostNoImpedanceChangesNothing(double ohms) {
        moveSourceBehindLink(ohms);
        StateEstimate estimate = estimate();
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(5.55476, voltage(estimate, "B", Phase.A).v(), 1e-5);
        assertEquals(0.409111, flow(estimate, "link", 1, Phase.A).p(), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0})
    void aLinkOfAlmostNoImpedanceChangesNothingOnARing(double ohms) {
        feeder.line("S-B", "S", "B", 1, 2);
        scan.power("S-B/1", 0, 0).solvedOn(network);
        StateEstimate without = estimate();
        assertLoadFlowState(Solved.of(network), without);
        moveSourceBehindLink(ohms);
        StateEstimate with = estimate();
        without.buses().forEach(bus -> assertEquals(bus.v(), voltage(with, bus.id(), bus.phase()).v(), 1e-5));
    }

    @Test
    void aMissingReadingIsNeitherZeroNorTheLastValue() {
        MeterPlan plan = scan.plan();
        StateEstimator estimator = new StateEstimator(prepare(network, plan), EstimatorSettings.DEFAULT,
                BadDataSearch::new);
        assertEquals(Status.UNOBSERVABLE, estimator.estimate(plan.frame(0, Map.of())).status());
        assertBaseState(estimator.estimate(plan.frame()));
        StateEstimate third = estimator.estimate(plan.frame(2, scan.without("A-B/1").plan().measurements().stream()
                .collect(Collectors.toMap(Measurement::id, Measurement::value))));
        assertBaseState(third);
        assertEquals(6, third.finalTest().degreesOfFreedom());
    }

    @Test
    void aMeterOnOnePhaseIsOneReading() {
        scan.add(V, "B", MeasuredPhase.B, 5.55476, 0.01);
        StateEstimate estimate = estimate();
        assertBaseState(estimate);
        assertEquals(28, estimate.residuals().size());
        assertEquals(13, estimate.finalTest().degreesOfFreedom());
    }

    @Test
    void lineToLineVoltagesAndTotalsAreOneReadingEach() {
        scan.add(V, "A", MeasuredPhase.AB, 9.77828, 0.01).add(P, "S-A/1", MeasuredPhase.ALL, 1.22733, 0.002);
        StateEstimate estimate = estimate();
        assertBaseState(estimate);
        assertEquals(29, estimate.residuals().size());
        assertEquals(14, estimate.finalTest().degreesOfFreedom());
    }

    private StateEstimate estimate() {
        return Estimates.estimate(network, scan);
    }

    private Scan withoutLoadB() {
        return scan.power("LB", 0, 0).power("A-B/1", 0, 0).power("S-A/1", 100.380, 50.759);
    }

    private TwoWindingsTransformer addDyn5() {
        TwoWindingsTransformer transformer = feeder.buses(0.4, "L").transformer("T", "B", "L", 0, 0.01);
        transformer.newExtension(TwoWindingsTransformerFortescueAdder.class).add();
        transformer.newExtension(TwoWindingsTransformerPhaseAngleClockAdder.class).withPhaseAngleClock(5).add();
        return transformer;
    }

    private void moveSourceBehindLink(double ohms) {
        network.getGenerator("G").remove();
        feeder.buses(10, "grid").source("G", "grid");
        feeder.line("link", "grid", "S", ohms, 0);
    }

    private static List<String> ids(BadData bad) {
        return bad.suspects().stream().map(Residual::id).toList();
    }

    private static Residual onlyRemoved(StateEstimate estimate, String id) {
        assertEquals(List.of(List.of(id)), estimate.badData().stream().map(EdgeCasesTest::ids).toList(),
                estimate.message());
        assertTrue(estimate.badData().getFirst().removed());
        assertBaseState(estimate);
        return estimate.badData().getFirst().suspects().getFirst();
    }

    private static void assertBaseState(StateEstimate estimate) {
        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertVoltage(estimate, "S", 5773.50, 0);
        assertVoltage(estimate, "A", 5645.49, -1.143);
        assertVoltage(estimate, "B", 5554.76, -2.056);
        assertEquals(0, estimate.finalTest().objective(), 1e-4);
    }

    private static void assertVoltage(StateEstimate estimate, String bus, double volts, double degrees) {
        for (Phase phase : Phase.ALL) {
            BusVoltage voltage = voltage(estimate, bus, phase);
            assertEquals(volts, 1e3 * voltage.v(), 0.01, bus);
            assertEquals(0, Math.IEEEremainder(voltage.angle() - degrees - Math.toDegrees(phase.angle()), 360), 1e-3,
                    bus);
        }
    }
}
