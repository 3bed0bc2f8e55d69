package org.openhif.monitoring;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.Scenario.Fault;
import org.openhif.model.Scenario.MeterError;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

/** Planted faults and meter errors, in field conditions. */
class MonitorFaultTest {
    private static final Rig RIG = Rig.of(Rig.feeder());
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @ValueSource(doubles = {4, 30, 300})
    void oneArcIsOneAlarmFromOnsetToEnd(double floors) {
        double current = floors * RIG.floor("B3", B);
        Log log = Log.of(RIG, 17, new Fault("B3", B, 11, 3, current));
        Alarm raised = log.onlyFault("B3", B);
        assertEquals(11.3, raised.time(), 0.3);
        assertEquals(11, raised.onset(), 0.25);
        assertEquals(current, log.lastWord().current(), 0.35 * current);
        assertEquals(Alarm.Event.CLEARED, log.alarms.getLast().event());
        assertEquals(15, log.alarms.getLast().time(), 1);
        assertTrue(log.alarms.stream().allMatch(alarm -> alarm.id() == raised.id()));
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 25, 120})
    void worksAtAnyFrameRate(double rate) {
        Fault fault = Rig.steady("L5", C, 12, FOREVER, 8 * RIG.floor("L5", C));
        Log log = new Log(RIG).push(RIG.frames(Rig.scenario(16, rate, Conditions.FIELD, fault)));
        assertEquals(12.5, log.onlyFault("L5", C).time(), 0.5);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.get(1).kind());
        assertTrue(log.statuses.get(1).time() <= 10);
    }

    @ParameterizedTest
    @CsvSource({"false, 12, 30", "true, 12, 30", "false, 120, 4", "true, 120, 4"})
    void aFaultThatGrowsForAMinuteIsOneFault(boolean fewPmus, double start, double floors) {
        Rig rig = fewPmus ? Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L4") : RIG;
        double current = floors * rig.floor("B5", C);
        Scenario.Event[] steps = IntStream.range(0, 120)
                .mapToObj(k -> Rig.steady("B5", C, start + k / 2.0, 0.5, current * (k + 1) / 120))
                .toArray(Scenario.Event[]::new);
        Log log = new Log(rig).push(rig.frames(Rig.scenario(start + 60, 20, Conditions.FIELD, steps)));
        assertTrue(log.onlyFault("B5", C).time() < start + 40, log::toString);
        assertEquals(current, log.lastWord().current(), 0.35 * current, log::toString);
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 900})
    void slowReadingsAreWatchedAtTheirOwnPace(double seconds) {
        Fault fault = Rig.steady("B3", A, 400 * seconds, 60 * seconds, 8 * RIG.floor("B3", A));
        Log log = new Log(RIG).push(RIG.frames(Rig.scenario(500 * seconds, 1 / seconds, Conditions.FIELD, fault)));
        assertEquals(408, log.onlyFault("B3", A).time() / seconds, 8);
        assertEquals(470, log.all(Alarm.Event.CLEARED).getFirst().time() / seconds, 10);
    }

    @Test
    void aLastingFaultIsNeverLearnedAwayAndHidesNoOther() {
        double current = 2 * RIG.floor("B5", A);
        Log log = Log.of(RIG, 90, Rig.steady("B5", A, 11, FOREVER, current),
                Rig.steady("B2", A, 88, FOREVER, 5 * RIG.floor("B2", A)));
        List<Alarm> raised = log.all(Alarm.Event.RAISED);
        assertEquals(2, raised.size(), log::toString);
        assertEquals(List.of(), log.all(Alarm.Event.CLEARED));
        assertTrue(raised.getFirst().finding().suspects().contains("B5"));
        assertTrue(log.lastWord().suspects().contains("B2"));
        assertTrue(log.alarms.size() < 20, "an unchanged fault gives no stream of updates");
    }

    @ParameterizedTest
    @CsvSource({"0, 8", "0, 200", "2, 10", "6, 5"})
    void aFaultInTheWarmUpIsReportedAndNotLearned(double start, double floors) {
        double current = floors * RIG.floor("B4", C);
        Log log = Log.of(RIG, 25, Rig.steady("B4", C, start, 22 - start, current));
        assertTrue(log.onlyFault("B4", C).time() < start + 3);
        assertEquals(current, log.lastWord().current(), 0.3 * current);
        assertEquals(23, log.all(Alarm.Event.CLEARED).getFirst().time(), 1.5);
    }

    @Test
    void aFaultAndABadMeterAtOnceAreTwoAlarms() {
        String meter = RIG.power("L2", A);
        Log log = Log.of(RIG, 13, Rig.steady("B5", A, 11, FOREVER, 6 * RIG.floor("B5", A)),
                new MeterError(meter, MeterError.Kind.GAIN, 11, FOREVER, 8));
        assertEquals(Set.of("HIGH_IMPEDANCE_FAULT B5", "BAD_MEASUREMENT " + meter), log.all(Alarm.Event.RAISED).stream()
                .map(alarm -> alarm.finding().kind() + " " + alarm.finding().suspects().getFirst())
                .collect(Collectors.toSet()));
    }

    @ParameterizedTest
    @CsvSource({"GAIN, -6", "GAIN, -100", "GAIN, 1e5"})
    void aLoadMeterThatGoesWrongIsNoFault(MeterError.Kind kind, double size) {
        String meter = RIG.power("LD3", B);
        Log log = Log.of(RIG, 16, new MeterError(meter, kind, 11, FOREVER, size));
        assertEquals(meter, log.only(FindingKind.BAD_MEASUREMENT).finding().suspects().getFirst());
    }

    @Test
    void aLoadMeterThatDriftsNoFasterThanItsLoadWandersIsNamedAtLeastAsTheRivalOfAFault() {
        String meter = RIG.power("LD3", B);
        Log log = Log.of(RIG, 16, new MeterError(meter, MeterError.Kind.DRIFT, 11, FOREVER, -0.002));

        assertEquals(1, log.all(Alarm.Event.RAISED).size(), log::toString);
        assertTrue(log.lastWord().suspects().contains(meter) || log.lastWord().lookAlikes().contains(meter));
    }

    @Test
    void aStuckMeterIsNoFaultWhenItsLoadGrowsButLeavesItsBusBlind() {
        String meter = RIG.power("LD3", B);
        Log log = Log.of(RIG, 16, new MeterError(meter, MeterError.Kind.STUCK, 11, FOREVER, 0),
                new Scenario.LoadChange("LD3", B, 13, FOREVER, 1.3));
        assertEquals(meter, log.only(FindingKind.BAD_MEASUREMENT).finding().suspects().getFirst());
        assertEquals(List.of(new Place("B3", B)), log.statuses.getLast().places());
    }

    @Test
    void aFaultThatComesWithALoadStepIsStillAFault() {
        Log.of(RIG, 13, Rig.steady("B3", A, 11, FOREVER, 10 * RIG.floor("B3", A)),
                new Scenario.LoadChange("LD3", A, 11, FOREVER, 1.5)).onlyFault("B3", A);
    }

    @Test
    void withMetersAtTheHeadAndTheLoadsAloneAFaultIsAFaultThatNamesTheHeadMeter() {
        Rig rig = Rig.of(Rig.feeder(), new MeterPlan(RIG.plan().measurements().stream()
                .filter(meter -> meter.side() == 0).toList()));
        Log log = Log.of(rig, 13, new Fault("B3", A, 11, FOREVER, 10));
        log.onlyFault("B3", A);
        assertTrue(log.lastWord().lookAlikes().contains(rig.power("G", A)));
    }

    @Test
    void fewPmusOnThreeWiresNameTheZone() {
        Rig rig = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L4");
        Log log = Log.of(rig, 13, new Fault("B5", C, 11, FOREVER, 6 * rig.floor("B5", C)));
        log.onlyFault("B5", C);
        assertTrue(Set.of("L4", "B4", "L5", "B5").containsAll(log.lastWord().suspects()), log::toString);
    }

    @Test
    void theTraceCrossesItsThresholdWithTheFault() {
        List<Frame> frames = RIG.frames(Rig.scenario(12, 60, Conditions.FIELD,
                Rig.steady("B2", A, 11, FOREVER, 15 * RIG.floor("B2", A))));
        Log log = new Log(RIG).push(frames, 0, 11);
        MonitorTrace before = log.monitor.trace();
        MonitorTrace after = log.push(frames, 11, 12).monitor.trace();
        assertTrue(before.leadingScore() < before.threshold() && after.leadingScore() > after.threshold());
        assertTrue(after.phases().getFirst().exceeded());
    }
}
