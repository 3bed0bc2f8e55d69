package org.openhif.monitoring;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.Scenario.LoadChange;
import org.openhif.model.Scenario.MeterError;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;
import org.openhif.simulation.Simulator;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;

/** What must raise no alarm, and what the monitor says of its own sight. */
class MonitorQuietTest {
    private static final Rig RIG = Rig.of(Rig.feeder());
    private static final Rig EQUIPPED = Rig.of(Rig.equipped()).withVoltages("B5", "B6");
    private static final Conditions ROUGH = new Conditions(1, 4, 0.3, 0.2, 0.1, 5, 1, 0.05);
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    @Test
    void anHourOfRoughHealthyFramesRaisesNothing() {
        Log log = new Log(RIG);
        new Simulator(RIG.model().grid(), RIG.model().meters(), Rig.scenario(3600, 10, ROUGH))
                .forEachRemaining(next -> log.monitor.push(next.frame()));
        log.assertQuiet();
        assertEquals(List.of(MonitorStatus.Kind.WARMING_UP, MonitorStatus.Kind.WATCHING),
                log.statuses.stream().map(MonitorStatus::kind).distinct().toList(), log::toString);
    }

    /** Each gain drifts by 0.1 % on each of three time scales. The system property frameRate sets the pace. */
    @Test
    void aDayOfDriftingHeavyTailedNoiseRaisesNoFaultAlarm() {
        double rate = Integer.getInteger("frameRate", 1);
        double[] kept = DoubleStream.of(10, 300, 10_000).map(seconds -> Math.exp(-1 / (rate * seconds))).toArray();
        double[][] drifts = new double[RIG.plan().size()][kept.length];
        Random random = new Random(1);
        Log log = new Log(RIG);
        new Simulator(RIG.model().grid(), RIG.model().meters(), Rig.scenario(86_400, rate, ROUGH))
                .forEachRemaining(next -> {
                    for (int m = 0; m < drifts.length; m++) {
                        double[] drift = drifts[m];
                        Arrays.setAll(drift, k -> kept[k] * drift[k]
                                + 0.001 * Math.sqrt(1 - kept[k] * kept[k]) * random.nextGaussian());
                        boolean angle = RIG.plan().measurements().get(m).type().isAngle();
                        next.frame().values()[m] *= angle ? 1 : 1 + Arrays.stream(drift).sum();
                    }
                    log.monitor.push(next.frame());
                });
        log.assertQuiet();
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
    }

    @Test
    void noiseFarAboveTheDataSheetIsLearned() {
        Conditions noisy = new Conditions(4, 0, 0.6, 0.2, 0.1, 5, 1, 0);
        new Log(RIG).push(RIG.frames(Rig.scenario(30, 60, noisy))).assertQuiet();
    }

    @Test
    void loadStepsAreNoFaultsOnAMeshOrUnderFewPmus() {
        Scenario.Event[] steps = {new LoadChange("LD5", null, 11, 2, 3), new LoadChange("LD3", A, 14, 2, 0.1),
            new LoadChange("LD2", B, 17, FOREVER, -2)};
        Log.of(EQUIPPED, 30, steps).assertQuiet();
        Log.of(Rig.withPmus(Feeders.threeWire(Rig.feeder()), "L1", "L2", "L4"), 30, steps).assertQuiet();
    }

    @Test
    void oneWildFrameIsNoFault() {
        List<Frame> frames = RIG.frames(Rig.scenario(14, 60, Conditions.FIELD));
        frames.get(660).values()[RIG.plan().indexOf(RIG.power("LD3", A))] = -1e6;
        frames.get(700).values()[RIG.plan().indexOf(RIG.power("LD3", A))] *= 0.5;
        Arrays.fill(frames.get(740).values(), 1);
        new Log(RIG).push(frames).assertQuiet();
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 60})
    void aWildReadingThatFadesOverSomeFramesIsNoBadMeter(double rate) {
        List<Frame> frames = RIG.frames(Rig.scenario(11 + 200 / rate, rate, Conditions.FIELD));
        int meter = RIG.plan().indexOf(RIG.power("L2", A));
        for (int k = 0; k < 10; k++) {
            frames.get((int) (11 * rate) + k).values()[meter] += 0.5 * Math.pow(0.4, k);
        }
        new Log(RIG).push(frames).assertQuiet();
    }

    @Test
    void aDropoutIsSaidWithItsPlaceAndThenItsEnd() {
        Log log = Log.of(RIG, 15, new MeterError(RIG.power("LD3", A), MeterError.Kind.DROPOUT, 11, 2, 0));
        log.assertQuiet();
        assertEquals(List.of(MonitorStatus.Kind.WARMING_UP, MonitorStatus.Kind.WATCHING, MonitorStatus.Kind.BLIND,
                MonitorStatus.Kind.WATCHING), log.statuses.stream().map(MonitorStatus::kind).toList());
        assertEquals(List.of(new Place("B3", A)), log.statuses.get(2).places());
    }

    @Test
    void unmeteredWyeLoadsAreSaidToBeBlind() {
        Log log = Log.of(Rig.withPmus(Rig.feeder(), "L1"), 10);
        assertEquals(MonitorStatus.Kind.BLIND, log.statuses.getLast().kind());
        assertTrue(log.statuses.getLast().places().contains(new Place("B3", A)));
    }

    @Test
    void gapsOutagesAndEmptyFramesAreSaidAndWatchingGoesOn() {
        List<Frame> frames = RIG.frames(Rig.scenario(22, 60, Conditions.FIELD,
                new Scenario.Fault("B2", B, 21, FOREVER, 6 * RIG.floor("B2", B))));
        frames.subList(16 * 60, 17 * 60).forEach(frame -> Arrays.fill(frame.values(), 0));
        frames.subList(18 * 60, 19 * 60).forEach(frame -> Arrays.fill(frame.values(), Double.NaN));
        Log log = new Log(RIG).push(frames, 0, 11).push(frames, 10, 11).push(frames, 14, 22);
        assertTrue(log.hasSaid("Time has gone back") && log.hasSaid("No frames for 3.02 s")
                && log.hasSaid("read no voltage"), log::toString);
        assertTrue(log.statuses.stream().anyMatch(status -> status.kind() == MonitorStatus.Kind.BLIND
                && status.time() > 18 && status.time() < 19));
        assertTrue(log.onlyFault("B2", B).time() > 21);
    }

    @Test
    void aFrozenStreamIsBlindAndNoBadMeter() {
        List<Frame> frames = RIG.frames(Rig.scenario(16, 60, Conditions.FIELD));
        frames.replaceAll(frame -> frame.time() < 11 || frame.time() > 14 ? frame
                : new Frame(frame.time(), frames.get(11 * 60 - 1).values()));
        Log log = new Log(RIG).push(frames, 0, 14);
        assertTrue(log.statuses.getLast().message().contains("repeat themselves"), log::toString);
        log.push(frames, 14, 16).assertQuiet();
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void neitherEmptyFramesNorAGapCountAsWarmUp(boolean gap) {
        List<Frame> frames = RIG.frames(Rig.scenario(31, 60, Conditions.FIELD));
        frames.subList(1, 20 * 60).forEach(frame -> Arrays.fill(frame.values(), Double.NaN));
        Log log = new Log(RIG).push(frames.subList(0, gap ? 1 : 20 * 60)).push(frames, 20, 31);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
        assertEquals(29, log.statuses.getLast().time(), 0.2, log::toString);
    }

    @ParameterizedTest
    @CsvSource({"tap, true", "tap, false", "capacitor, true", "capacitor, false", "tie, true"})
    void switchingRaisesNothingAndALaterFaultIsFound(String what, boolean told) {
        Network network = Rig.equipped();
        switch (what) {
            case "tap" -> network.getTwoWindingsTransformer("T").getRatioTapChanger().setTapPosition(2);
            case "capacitor" -> network.getShuntCompensator("CAP").setSectionCount(1);
            default -> network.getLine("L35").getTerminal2().disconnect();
        }
        Rig changed = EQUIPPED.on(network);
        Scenario scenario = Rig.scenario(18, 60, Conditions.FIELD,
                new Scenario.Fault("B4", A, 16, FOREVER, 6 * changed.floor("B4", A)));
        Log log = new Log(EQUIPPED).push(EQUIPPED.frames(scenario), 0, 11);
        if (told) {
            log.monitor.reconfigure(changed.model());
        }
        log.push(changed.frames(scenario), 11, 18);
        assertEquals(16.3, log.onlyFault("B4", A).time(), 0.3);
        assertEquals(!told, log.hasSaid("The monitor allows for it"), log::toString);
        assertEquals(what.equals("tie") ? 2 : 1,
                log.statuses.stream().filter(status -> status.kind() == MonitorStatus.Kind.WARMING_UP).count());
    }

    @Test
    void aMistypedImpedanceIsNoFault() {
        Network mistyped = Rig.feeder();
        mistyped.getLine("L4").setR(10).setX(5);
        Log log = new Log(RIG).push(RIG.on(mistyped).frames(Rig.scenario(40, 60, Conditions.FIELD)));
        assertEquals("L4", log.only(FindingKind.PARAMETER_ERROR).finding().suspects().getFirst());
    }

    @ParameterizedTest
    @ValueSource(strings = {"L35", "L3", "L4"})
    void aLineThatOpensUntoldIsNamedUntilItIsToldOrCloses(String line) {
        Network network = Rig.equipped();
        network.getLine(line).getTerminal2().disconnect();
        Rig opened = EQUIPPED.on(network);
        Scenario scenario = Rig.scenario(18, 60, Conditions.FIELD);
        List<Frame> frames = opened.frames(scenario);
        for (boolean told : new boolean[]{true, false}) {
            Log log = new Log(EQUIPPED).push(EQUIPPED.frames(scenario), 0, 11).push(frames, 11, 14);
            assertTrue(log.lastWord().description().startsWith(line + " seems to be open"), log::toString);
            if (told) {
                log.monitor.reconfigure(opened.model());
            }
            log.push(told ? frames : EQUIPPED.frames(scenario), 14, 18).only(FindingKind.PARAMETER_ERROR);
            assertEquals(Alarm.Event.CLEARED, log.alarms.getLast().event(), log::toString);
            assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind());
        }
    }
}
