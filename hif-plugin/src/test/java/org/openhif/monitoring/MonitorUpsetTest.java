package org.openhif.monitoring;

import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.Magnitude;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

/** Devices that fail, readings that go missing or wild, and how the monitor finds its way back. */
class MonitorUpsetTest {
    private static final Rig RIG = Rig.of(Rig.feeder());
    private static final Rig PMUS = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L5");
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    private static Stream<Frame> between(List<Frame> frames, double from, double to) {
        return frames.stream().filter(frame -> frame.time() >= from && frame.time() < to);
    }

    /** One alarm on a device from 11 to 14 s, and then the fault that begins at 18 s. */
    private static void assertOneAlarmAndRecovery(Log log, String meter, String place, Phase phase) {
        assertEquals(List.of("RAISED BAD_MEASUREMENT", "CLEARED BAD_MEASUREMENT", "RAISED HIGH_IMPEDANCE_FAULT"),
                log.alarms.stream().filter(alarm -> alarm.event() != Alarm.Event.UPDATED)
                        .map(alarm -> alarm.event() + " " + alarm.finding().kind()).toList(), log::toString);
        assertTrue(log.alarms.getFirst().finding().suspects().contains(meter), log::toString);
        assertTrue(log.lastWord().suspects().contains(place) && log.lastWord().phase() == phase, log::toString);
        assertEquals(18.3, log.all(Alarm.Event.RAISED).getLast().time(), 0.3);
    }

    private static List<Frame> withLateFault(Rig rig, String place, Phase phase) {
        return rig.frames(Rig.scenario(19, 60, Conditions.FIELD,
                Rig.steady(place, phase, 18, FOREVER, 6 * rig.floor(place, phase))));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 1.1, -1, 1000})
    void aDeviceWhosePowersAllGoWrongIsOneAlarm(double factor) {
        List<Frame> frames = withLateFault(RIG, "B3", B);
        between(frames, 11, 14).forEach(frame -> RIG.change(frame, value -> factor * value, "P:LD3", "Q:LD3",
                "P:L3/2", "Q:L3/2"));
        assertOneAlarmAndRecovery(new Log(RIG).push(frames), "P:LD3:A", "B3", B);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 40, 500})
    void currentsThatTurnAgainstTheirVoltagesAreOneAlarm(double degreesASecond) {
        List<Frame> frames = withLateFault(RIG, "B3", B);
        between(frames, 11, 14).forEach(frame -> {
            for (String name : List.of(":LD3:A", ":LD3:B", ":LD3:C", ":L3/2:A", ":L3/2:B", ":L3/2:C")) {
                int p = RIG.plan().indexOf("P" + name);
                int q = RIG.plan().indexOf("Q" + name);
                Complex power = new Complex(frame.values()[p], frame.values()[q]).multiply(
                        new Complex(0, Math.toRadians(5 + degreesASecond * (frame.time() - 11))).exp());
                frame.values()[p] = power.getReal();
                frame.values()[q] = power.getImaginary();
            }
        });
        Log log = new Log(RIG).push(frames);
        assertOneAlarmAndRecovery(log, "P:LD3:A", "B3", B);
        assertTrue(log.alarms.getFirst().finding().description().contains("turns its currents"), log::toString);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e9, 1e300, -1e12})
    void oneWildReadingLeavesNoTrace(double value) {
        Map<Place, Double> clean = new Log(RIG).push(withLateFault(RIG, "B3", A), 0, 18).monitor.detectableCurrents();
        for (int wild : new int[]{0, 3, 19, 200, 700}) {
            for (String meter : List.of("P:LD3:A", "V:B0:A")) {
                List<Frame> frames = withLateFault(RIG, "B3", A);
                frames.get(wild).values()[RIG.plan().indexOf(meter)] = value;
                Log log = new Log(RIG).push(frames, 0, 18);
                log.monitor.detectableCurrents().forEach((place, limit) ->
                        assertEquals(1, limit / clean.get(place), 0.3, meter + " in frame " + wild + "\n" + log));
                assertEquals(18.3, log.push(frames, 18, 19).onlyFault("B3", A).time(), 0.3);
            }
        }
    }

    @Test
    void theFaultsOwnPlaceIsBlindWhileNoReadingShowsIt() {
        List<Frame> frames = RIG.frames(Rig.scenario(17, 60, Conditions.FIELD,
                Rig.steady("B3", A, 11, FOREVER, 6 * RIG.floor("B3", A))));
        between(frames, 13, 15).forEach(frame -> RIG.change(frame, value -> Double.NaN, "P:LD3", "Q:LD3"));
        Log log = new Log(RIG).push(frames, 0, 15);
        assertTrue(log.statuses.getLast().places().contains(new Place("B3", A)), log::toString);
        log.push(frames, 15, 17).onlyFault("B3", A);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
    }

    /** No other meter says what flows to L5's bus, so a free state could explain any angle there. */
    @ParameterizedTest
    @ValueSource(doubles = {5, 20, 70, 500})
    void aLostLockThatTheStateCouldFollowIsNoFault(double degreesASecond) {
        List<Frame> frames = withLateFault(PMUS, "B5", C);
        between(frames, 11, 16).forEach(
                frame -> PMUS.turn(frame, degreesASecond * (frame.time() - 11), "VA:L5", "IA:L5"));
        List<Alarm> faults = new Log(PMUS).push(frames).all(Alarm.Event.RAISED).stream()
                .filter(alarm -> alarm.finding().kind() == FindingKind.HIGH_IMPEDANCE_FAULT).toList();
        assertTrue(faults.size() == 1 && faults.getFirst().time() > 18, faults::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {"all missing", "one device missing", "no voltage", "frozen", "wild", "lost lock"})
    void anAlarmOutlastsAnUpsetWithItsSize(String upset) {
        double current = 10 * PMUS.floor("B5", C);
        List<Frame> frames = PMUS.frames(Rig.scenario(26, 60, Conditions.FIELD, Rig.steady("B5", C, 11, 12, current)));
        double[] last = frames.get(13 * 60 - 1).values();
        between(frames, 13, 19).forEach(frame -> {
            switch (upset) {
                case "all missing" -> Arrays.fill(frame.values(), Double.NaN);
                case "one device missing" -> PMUS.change(frame, value -> Double.NaN, "V:L5", "VA:L5", "I:L5", "IA:L5");
                case "no voltage" -> Arrays.fill(frame.values(), 0);
                case "frozen" -> System.arraycopy(last, 0, frame.values(), 0, last.length);
                case "wild" -> PMUS.change(frame, value -> frame.time() % 1 == 0 ? 1e30 : value, "I:L1:A");
                default -> PMUS.turn(frame, 70 * (frame.time() - 13), "VA:L5", "IA:L5");
            }
        });
        Log log = new Log(PMUS).push(frames);
        List<Alarm> fault = log.alarms.stream()
                .filter(alarm -> alarm.finding().kind() == FindingKind.HIGH_IMPEDANCE_FAULT).toList();
        assertTrue(fault.stream().allMatch(alarm -> alarm.id() == 1
                && Math.abs(alarm.finding().current() / current - 1) < 0.2), log::toString);
        assertEquals(Alarm.Event.CLEARED, fault.getLast().event(), log::toString);
        assertEquals(24, fault.getLast().time(), 1, log::toString);
        assertTrue(log.all(Alarm.Event.RAISED).size() <= (upset.equals("lost lock") ? 2 : 1), log::toString);
    }

    @Test
    void readingsThatFitNoCauseAreOneLocalStatementUntilTheyFitAgain() {
        Rig rig = Rig.of(Feeders.radial(0, 1, 2, 3, 1, 5, 6));
        List<Frame> frames = rig.frames(Rig.scenario(19, 60, Conditions.FIELD,
                Rig.steady("B7", A, 12.5, FOREVER, 6 * rig.floor("B7", A))));
        Random random = new Random(1);
        double[] factors = random.doubles(rig.plan().measurements().size(), 0.3, 1.7).toArray();
        between(frames, 11, 14).forEach(frame -> IntStream.range(0, factors.length)
                .filter(m -> rig.plan().measurements().get(m).id().matches("[PQ]:(LD3|LD4|L3/2|L4/.):."))
                .forEach(m -> frame.values()[m] *= factors[m]));
        Log log = new Log(rig).push(frames);
        assertEquals(List.of("B7"), log.all(Alarm.Event.RAISED).stream().map(Alarm::finding)
                .filter(finding -> finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT)
                .map(finding -> finding.suspects().getFirst()).toList(), log::toString);
        assertTrue(log.all(Alarm.Event.RAISED).size() <= 3, log::toString);
        assertEquals(1, log.monitor.openAlarms().size(), log::toString);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 1, 1e3, 1e5})
    void noMeterErrsByMoreThanItCould(double share) {
        List<Frame> frames = PMUS.frames(Rig.scenario(13, 60, Conditions.FIELD));
        between(frames, 11, 13).forEach(frame -> PMUS.change(frame, value -> value / (1 + share), "V:L5:B"));
        Log log = new Log(PMUS).push(frames);
        assertFalse(log.alarms.isEmpty());
        for (Alarm alarm : log.alarms) {
            Magnitude size = alarm.finding().size();
            double most = Map.of("kV", 14.0, "degrees", 180.0).getOrDefault(size.unit(), 0.0);
            assertTrue(Math.max(-size.low(), size.high()) <= most, log::toString);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aPmuThatLosesHalfOfItsFramesLeavesAFaultWhatItIs(long seed) {
        Rig rig = Rig.withPmus(Feeders.threeWire(Feeders.radial(0, 1, 2)), "L1", "L3");
        List<Frame> frames = rig.frames(Rig.scenario(14, 25, Conditions.FIELD,
                Rig.steady("B1", Phase.A, 11, Double.POSITIVE_INFINITY, 3)));
        Random random = new Random(seed);
        frames.stream().filter(frame -> frame.time() > 10 && random.nextBoolean())
                .forEach(frame -> rig.change(frame, value -> Double.NaN, "V:L3", "VA:L3", "I:L3", "IA:L3"));
        Log log = new Log(rig).push(frames);
        assertEquals(11.75, log.onlyFault("B1", Phase.A).time(), 0.75, log::toString);
        assertFalse(log.lastWord().suspects().contains("B3"), log::toString);
    }
}
