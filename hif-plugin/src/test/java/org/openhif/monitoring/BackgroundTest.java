package org.openhif.monitoring;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

/** Small feeders whose factorisations are given six frames, as those of a large one are. */
class BackgroundTest {
    private static final Rig DENSE = Rig.of(Rig.equipped());
    private static final Rig PMUS = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L4", "L5");
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    private static Log log(Rig rig, Executor executor) {
        return new Log(rig, new Background(executor, 0.105 / rig.model().model().rows().size(), new AtomicBoolean()));
    }

    private static List<Frame> lossy(List<Frame> frames) {
        Random random = new Random(3);
        frames.forEach(frame -> Arrays.setAll(frame.values(),
                m -> random.nextDouble() < 0.01 ? Double.NaN : frame.values()[m]));
        return frames;
    }

    /** A step of load, a meter that is silent for 2 s, one that is wrong for 3 s, a wild reading, and a fault. */
    private static List<Frame> eventful(Rig rig, String silent, String wrong, int floors) {
        List<Frame> frames = lossy(rig.frames(Rig.scenario(30, 60, Conditions.FIELD,
                new Scenario.LoadChange("LD3", A, 10.5, FOREVER, 1.5),
                Rig.steady("B5", C, 23, 4, floors * rig.floor("B5", C)))));
        frames.subList(12 * 60, 14 * 60).forEach(frame -> rig.change(frame, value -> Double.NaN, silent));
        frames.subList(17 * 60, 20 * 60).forEach(frame -> rig.change(frame, value -> 1.3 * value, wrong));
        rig.change(frames.get(22 * 60), value -> 50 * value, wrong);
        return frames;
    }

    private static List<String> events(Log log) {
        return log.alarms.stream().filter(alarm -> alarm.event() != Alarm.Event.UPDATED)
                .map(alarm -> alarm.event() + " " + alarm.finding().kind()).toList();
    }

    /** Work that reads anything of a later frame would differ between its earliest and its latest start. */
    @ParameterizedTest
    @CsvSource({"false, P:LD2:B, P:L2/1:A, 6", "false, V:B0:A, P:LD4:B, 100", "true, I:L2:B, V:L4:A, 6",
        "true, VA:L1:A, V:L2:C, 100"})
    void theOutputIsTheSameWheneverTheWorkIsDone(boolean pmus, String silent, String wrong, int floors) {
        Rig rig = pmus ? PMUS : DENSE;
        List<Frame> frames = eventful(rig, silent, wrong, floors);
        Log atOnce = log(rig, Runnable::run).push(frames);
        for (Executor executor : List.of(work -> { }, Background.onThreads().executor())) {
            Log other = log(rig, executor).push(frames);
            assertEquals(atOnce.alarms, other.alarms);
            assertEquals(atOnce.statuses, other.statuses);
            assertEquals(atOnce.monitor.detectableCurrents(), other.monitor.detectableCurrents());
        }
        assertEquals(List.of("RAISED BAD_MEASUREMENT", "CLEARED BAD_MEASUREMENT", "RAISED HIGH_IMPEDANCE_FAULT",
                "CLEARED HIGH_IMPEDANCE_FAULT"), events(atOnce), atOnce::toString);
        assertEquals(23.5, atOnce.all(Alarm.Event.RAISED).getLast().time(), 0.5, atOnce::toString);
        assertEquals(floors * rig.floor("B5", C), atOnce.lastWord().current(), 0.3 * atOnce.lastWord().current());
        assertTrue(atOnce.lastWord().suspects().contains("B5"), atOnce::toString);
    }

    @Test
    void itLearnsTheLimitsOfAMonitorThatWaits() {
        List<Frame> frames = DENSE.frames(Rig.scenario(30, 60, Conditions.FIELD));
        Map<Place, Double> waiting = new Log(DENSE).push(frames).monitor.detectableCurrents();
        log(DENSE, Runnable::run).push(frames).monitor.detectableCurrents()
                .forEach((place, limit) -> assertEquals(1, limit / waiting.get(place), 0.15, place::toString));
    }

    @Test
    void scatteredGapsCostNoFactorisation() {
        Scenario healthy = Rig.scenario(30, 60, Conditions.FIELD);
        assertEquals(computations(DENSE.frames(healthy)), computations(lossy(DENSE.frames(healthy))), 3);
    }

    private static int computations(List<Frame> frames) {
        AtomicInteger count = new AtomicInteger();
        Log log = log(DENSE, work -> count.incrementAndGet()).push(frames, 0, 10);
        count.set(0);
        assertEquals(List.of(), log.push(frames, 10, 30).alarms);
        assertTrue(count.get() >= 6, "two fits of three steps each");
        return count.get();
    }

    /** Work that is done within a frame reaches no executor. */
    @Test
    void stepsOfLoadAndWildReadingsLeaveTheFitsInTheBackground() {
        List<Frame> frames = lossy(DENSE.frames(Rig.scenario(30, 60, Conditions.FIELD, IntStream.range(0, 40)
                .mapToObj(k -> new Scenario.LoadChange("LD" + (1 + k % 5), A, 10 + k / 2.0, 0.7, k % 2 == 0 ? 2 : 0.5))
                .toArray(Scenario.Event[]::new))));
        IntStream.range(20, 60).forEach(k -> DENSE.change(frames.get(30 * k + 7), value -> 5 * value, "P:LD2:B"));
        computations(frames);
    }

    @Test
    void aPlaceIsBlindWhileItsMetersAreSilent() {
        List<Frame> frames = lossy(DENSE.frames(Rig.scenario(14, 60, Conditions.FIELD)));
        frames.subList(11 * 60, 13 * 60).forEach(frame -> DENSE.change(frame, value -> Double.NaN, "P:LD4", "Q:LD4"));
        Log log = log(DENSE, Runnable::run).push(frames, 0, 11.75);
        assertTrue(log.statuses.getLast().places().contains(new Place("B4", B)), log::toString);
        assertEquals(MonitorStatus.Kind.WATCHING, log.push(frames, 11.75, 14).statuses.getLast().kind(), log::toString);
    }

    @Test
    void liveWorkIsTakenWhenItIsReadyAndAwaitedInTheEnd() {
        List<Frame> frames = DENSE.frames(Rig.scenario(18, 60, Conditions.FIELD,
                Rig.steady("L2", A, 12, FOREVER, 15 * DENSE.floor("L2", A))));
        double[] times = Stream.<Executor>of(Runnable::run, work -> { }).mapToDouble(executor -> {
            Log log = log(DENSE, executor).push(frames, 0, 11);
            log.monitor.goLive();
            return log.push(frames, 11, 18).onlyFault("L2", A).time();
        }).toArray();
        double replayed = log(DENSE, Runnable::run).push(frames).onlyFault("L2", A).time();
        assertTrue(times[0] < replayed && replayed < times[1], Arrays.toString(times) + " " + replayed);
    }

    @Test
    void aFaultInTheLastFramesIsSaidAtTheFinish() {
        Log log = log(DENSE, Runnable::run).push(DENSE.frames(Rig.scenario(12.2, 60, Conditions.FIELD,
                Rig.steady("L2", A, 12, FOREVER, 15 * DENSE.floor("L2", A)))));
        assertEquals(List.of(), log.alarms);
        log.monitor.finish();
        assertFalse(log.alarms.isEmpty());
        log.onlyFault("L2", A);
    }
}
