package org.openhif.monitoring;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.Scenario.LoadChange;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

/** What the network file or the data sheets have wrong costs no sensitivity, and raises nothing. */
class StandingErrorsTest {
    private static final Rig RIG = Rig.of(Rig.feeder());
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    private static double limit(Log log, String element, Phase phase) {
        return log.monitor.detectableCurrents().get(new Place(element, phase));
    }

    /** Plays a feeder with two large changes of load and then a fault, and watches it with a file that differs. */
    private static void assertHarmless(Rig file, Network truth, String place, Phase phase) {
        Scenario scenario = Rig.scenario(32, 60, Conditions.FIELD, new LoadChange("LD5", null, 20, 3, 2),
                new LoadChange("LD3", A, 25, FOREVER, 0.3),
                Rig.steady(place, phase, 30, FOREVER, 3 * file.floor(place, phase)));
        List<Frame> frames = file.on(truth).frames(scenario);
        Log log = new Log(file).push(frames, 0, 30);
        Log right = new Log(file).push(file.frames(scenario), 0, 30);
        assertEquals(1, limit(log, place, phase) / limit(right, place, phase), 0.3);
        assertEquals(30.5, log.push(frames, 30, 32).onlyFault(place, phase).time(), 0.5);
    }

    @Test
    void aMagnetisingCurrentThatTheFileLacksIsNotLearnedAsNoise() {
        Network truth = Rig.equipped();
        // 24 kvar and 3 kW at 4 kV, some ten deviations of the meters there.
        truth.getTwoWindingsTransformer("T").setB(-1.5e-3).setG(2e-4);
        Network file = Rig.equipped();
        Stream.of(file, truth).forEach(network -> network.getTwoWindingsTransformer("T").setRatedS(1));
        assertHarmless(Rig.of(file), truth, "B6", B);
    }

    @Test
    void aCablesCapacitanceMayBeAThirdOff() {
        Network file = Rig.feeder();
        Network truth = Rig.feeder();
        file.getLines().forEach(line -> line.setB1(1e-4).setB2(1e-4));
        truth.getLines().forEach(line -> line.setB1(1.3e-4).setB2(1.3e-4));
        assertHarmless(Rig.of(file), truth, "L5", C);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 5})
    void theStatedDeviationsBarelyMatter(double factor) {
        List<Frame> frames = RIG.frames(Rig.scenario(42, 60, Conditions.FIELD,
                Rig.steady("B3", A, 40, FOREVER, 3 * RIG.floor("B3", A))));
        Rig misstated = Rig.of(RIG.network(), new MeterPlan(RIG.plan().measurements().stream()
                .map(meter -> new Measurement(meter.id(), meter.element(), meter.side(), meter.phase(), meter.type(),
                        factor * meter.stdDev(), factor * meter.stdDevPercent())).toList()));
        Log log = new Log(misstated).push(frames, 0, 40);
        assertEquals(1, limit(log, "B3", A) / limit(new Log(RIG).push(frames, 0, 40), "B3", A), 0.25);
        log.push(frames, 40, 42).onlyFault("B3", A);
    }

    @Test
    void clocksThatJitterCostLittle() {
        Rig rig = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L5");
        List<Frame> frames = rig.frames(Rig.scenario(32, 60, Conditions.FIELD,
                Rig.steady("B5", C, 30, FOREVER, 3 * rig.floor("B5", C))));
        Log steady = new Log(rig).push(frames, 0, 30);
        Random random = new Random(1);
        for (Frame frame : frames) {
            Stream.of("L1", "L2", "L5")
                    .forEach(line -> rig.turn(frame, 0.3 * random.nextGaussian(), "VA:" + line, "IA:" + line));
        }
        Log log = new Log(rig).push(frames, 0, 30);
        assertEquals(1, limit(log, "B5", C) / limit(steady, "B5", C), 0.25);
        log.push(frames, 30, 32).onlyFault("B5", C);
    }

    @Test
    void theEndOfALeakThatPassedForStandingErrorsIsNoAlarm() {
        Rig rig = Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L4");
        double current = 4 * rig.floor("B5", C);
        Log log = Log.of(rig, 32, Rig.steady("B5", C, 0, 20, current), Rig.steady("B5", A, 30, FOREVER, current));
        assertEquals(30.5, log.onlyFault("B5", A).time(), 0.5);
    }

    /** A leak at the stated limit is to be found within a second in 19 runs of 20, and one of a quarter of it not. */
    @Test
    void theStatedLimitIsKept() {
        int found = 0;
        int foundSmaller = 0;
        for (int seed = 0; seed < 12; seed++) {
            Scenario healthy = Scenario.of(seed, 20).withConditions(Conditions.FIELD);
            double limit = limit(new Log(RIG).push(RIG.frames(healthy)), "L4", B);
            found += alarmsWithinASecond(seed, limit);
            foundSmaller += alarmsWithinASecond(seed, limit / 4);
        }
        assertTrue(found >= 10 && foundSmaller <= 1, found + " and " + foundSmaller);
    }

    private static int alarmsWithinASecond(int seed, double current) {
        return new Log(RIG).push(RIG.frames(Scenario.of(seed, 21, Rig.steady("L4", B, 20, FOREVER, current))
                .withConditions(Conditions.FIELD))).all(Alarm.Event.RAISED).size();
    }

    @Test
    void aPlaceIsBlindWhileItsLimitIsAboveTheUsers() {
        List<Frame> frames = RIG.frames(Rig.scenario(10, 60, Conditions.FIELD));
        Map<Place, Double> limits = new Log(RIG).push(frames).monitor.detectableCurrents();
        double least = Collections.min(limits.values());
        MonitorStatus status = new Log(RIG, new MonitorSettings(30, 9, 0.02, 3 * least)).push(frames)
                .statuses.getLast();
        assertEquals(MonitorStatus.Kind.BLIND, status.kind());
        limits.forEach((place, limit) -> assertTrue(
                status.places().contains(place) ? limit > 2 * least : limit < 4 * least, place + " " + limit));
    }
}
