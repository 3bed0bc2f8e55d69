package org.openhif.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.powsybl.iidm.network.Network;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Reporting;
import org.openhif.model.Scenario;
import org.openhif.simulation.Rig;

/** Meters on their own clocks. The feeder has a PMU or a recloser at its head, and a meter at each load. */
class MonitorPaceTest {
    private static final double FOREVER = Double.POSITIVE_INFINITY;
    private static final double HOUR = 3600;
    private static final Reporting SCADA = new Reporting(4, 0.5, 0);
    private static final Reporting QUARTER_HOURS = new Reporting(900, 0, 900);
    private static final Reporting MINUTES = new Reporting(60, 0, 0);

    /** @param head null for a PMU that reports with every frame */
    private static Rig rig(Reporting head, Reporting loads, MeasurementType... atLoads) {
        Network network = Rig.feeder();
        List<Measurement> meters = new ArrayList<>(head == null ? Rig.withPmus(network, "L1").plan().measurements()
                : List.of());
        for (Phase phase : Phase.ALL) {
            if (head != null) {
                meters.add(meter(MeasurementType.V, "B0", 0, phase, head));
                meters.add(meter(MeasurementType.P, "L1", 1, phase, head));
                meters.add(meter(MeasurementType.Q, "L1", 1, phase, head));
            }
            for (MeasurementType type : atLoads) {
                IntStream.rangeClosed(1, 5).forEach(k -> meters.add(meter(type, "LD" + k, 0, phase, loads)));
            }
        }
        return Rig.of(network, new MeterPlan(meters));
    }

    private static Rig rig(Reporting head, Reporting loads) {
        return rig(head, loads, MeasurementType.P, MeasurementType.Q);
    }

    private static Measurement meter(MeasurementType type, String element, int side, Phase phase, Reporting how) {
        return new Measurement(type + ":" + element + ":" + phase, element, side, MeasuredPhase.of(phase), type, 0, 0.2)
                .withReporting(how);
    }

    /** A monitor of a rig, which may not have been told how its meters report. */
    private static Log log(Rig rig, boolean stated) {
        return new Log(stated ? rig : Rig.of(rig.network(), new MeterPlan(rig.plan().measurements().stream()
                .map(meter -> meter.withReporting(Reporting.UNSTATED)).toList())));
    }

    /** The frames in which any meter reports. Loads wander by 0.3 % a frame. */
    private static List<Frame> frames(Rig rig, double seconds, double rate, boolean repeats, Scenario.Event... events) {
        Conditions conditions = new Conditions(1, 0, 0, 0.2, 0.1, 5, 0.3 * Math.sqrt(rate), 0.02, repeats);
        return rig.frames(Rig.scenario(seconds, rate, conditions, events)).stream()
                .filter(frame -> Arrays.stream(frame.values()).anyMatch(Double::isFinite)).toList();
    }

    private static Scenario.Fault leak(double start, double duration) {
        return Rig.steady("L3", Phase.B, start, duration, 5);
    }

    private static Scenario.LoadChange loadStep(double start) {
        return new Scenario.LoadChange("LD4", null, start, FOREVER, 1.5);
    }

    private static void assertRaised(Log log, double start, double within) {
        assertThat(log.onlyFault("L3", Phase.B).time()).as(log::toString).isBetween(start, start + within);
        assertEquals(5, log.lastWord().current(), 1, log::toString);
    }

    @Test
    void aMillisecondBetweenTheMetersHidesNothing() {
        Rig rig = rig(null, Reporting.UNSTATED);
        Log log = new Log(rig);
        for (Frame frame : frames(rig, 16, 20, false, leak(14, FOREVER))) {
            Frame loads = new Frame(frame.time() + 0.001, frame.values().clone());
            rig.change(frame, value -> Double.NaN, "P", "Q");
            rig.change(loads, value -> Double.NaN, "V", "I");
            log.push(List.of(frame, loads));
        }
        assertRaised(log, 14, 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void reportsByExceptionShowALeakWithinAMinuteAndNoLoadStep(boolean stated) {
        Rig rig = rig(SCADA, SCADA);
        Log log = log(rig, stated).push(frames(rig, 1500, 1, false, loadStep(900), leak(1200, 120)));
        assertRaised(log, 1200, 60);
        assertEquals(Alarm.Event.CLEARED, log.alarms.getLast().event());
        assertEquals(!stated, log.hasSaid("reports by exception"), log::toString);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void quarterHoursOfPShowALeakWithinThreeOfThem(boolean stated) {
        Rig rig = rig(MINUTES, QUARTER_HOURS, MeasurementType.P);
        Log log = log(rig, stated).push(frames(rig, 26 * HOUR, 1 / 60.0, false, loadStep(17.1 * HOUR),
                leak(20.1 * HOUR, 1.5 * HOUR)));
        assertRaised(log, 20.1 * HOUR, 2700);
        assertEquals(Alarm.Event.CLEARED, log.alarms.getLast().event());
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
        assertEquals(!stated, log.hasSaid("a mean over 900 s"), log::toString);
    }

    @Test
    void aPmuIsAveragedOverTheIntervalsOfTheMeansThoughItsAnglesTurn() {
        Rig rig = rig(null, new Reporting(10, 0, 10));
        assertRaised(log(rig, true).push(frames(rig, 1100, 2, false, loadStep(803), leak(903, FOREVER))), 903, 100);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void repeatedValuesAreNoEvidence(boolean stated, boolean pmu) {
        Reporting scan = new Reporting(10, 0, 0);
        Rig rig = rig(pmu ? null : scan, scan);
        Log log = log(rig, stated).push(frames(rig, 1250, 1, true, loadStep(903), leak(1103, FOREVER)));
        assertRaised(log, 1103, 120);
        assertEquals(!stated, log.hasSaid("repeated between scans"), log::toString);
    }

    @Test
    void anExportOfEveryTenthScanIsJudgedAtItsOwnPace() {
        Reporting exported = new Reporting(10, 0, 0);
        Reporting scanned = new Reporting(1, 0, 0);
        Log log = new Log(rig(scanned, scanned))
                .push(frames(rig(exported, exported), 1250, 1, false, leak(1103, FOREVER)));
        assertRaised(log, 1103, 120);
        assertThat(log.statuses).as(log::toString).filteredOn(status -> status.time() > 200)
                .noneMatch(status -> status.kind() == MonitorStatus.Kind.BLIND);
    }

    @Test
    void placesThatOnlySlowMetersShowAreBlindOnceTheseStop() {
        Rig rig = rig(null, new Reporting(4, 0, 0));
        List<Frame> frames = frames(rig, 700, 1, false);
        frames.stream().filter(frame -> frame.time() >= 600 && frame.time() < 650)
                .forEach(frame -> rig.change(frame, value -> Double.NaN, "P", "Q"));
        Log log = log(rig, true).push(frames, 0, 600);
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
        assertThat(log.monitor.detectableCurrents().get(new Place("L3", Phase.B))).isLessThan(5);
        log.push(frames, 600, 615);
        assertEquals(MonitorStatus.Kind.BLIND, log.statuses.getLast().kind(), log::toString);
        assertThat(log.monitor.detectableCurrents().get(new Place("L3", Phase.B))).isGreaterThan(25);
        log.push(frames, 615, 700).assertQuiet();
        assertEquals(MonitorStatus.Kind.WATCHING, log.statuses.getLast().kind(), log::toString);
    }

    @Test
    void aValueHoldsNoLongerOnceItsMeterIsMarkedBad() {
        Rig rig = rig(SCADA, SCADA);
        List<Frame> frames = frames(rig, 1100, 1, false, loadStep(910));
        frames.stream().filter(frame -> frame.time() >= 900).forEach(frame -> rig.change(frame,
                value -> Double.isNaN(value) && frame.time() > 905 ? value : Frame.INVALID, "P:LD4", "Q:LD4"));
        log(rig, true).push(frames).assertQuiet();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twoPacesRaiseOneAlarmWhichOutlastsARestart(boolean stated) throws IOException {
        // Each line has meters in every frame, so the fast lane finds the leak too.
        Rig dense = Rig.of(Rig.feeder());
        Rig rig = Rig.of(dense.network(), new MeterPlan(dense.plan().measurements().stream().map(meter -> meter
                .element().startsWith("LD") ? meter.withReporting(new Reporting(1, 0, 1)) : meter).toList()));
        List<Frame> frames = frames(rig, 150, 5, false, leak(90, 40));
        Log before = log(rig, stated).push(frames, 0, 110);
        assertRaised(before, 90, 4);
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        before.monitor.save(state);

        Log after = log(rig, stated);
        after.monitor.restore(new ByteArrayInputStream(state.toByteArray()));
        assertEquals(before.monitor.openAlarms(), after.monitor.openAlarms());
        assertThat(after.monitor.openAlarms()).hasSize(1);
        after.push(frames, 110, 150);
        assertThat(after.statuses).as(after::toString).noneMatch(status -> status.message().contains("Warming up"));
        assertThat(after.all(Alarm.Event.RAISED)).as(after::toString).isEmpty();
        assertThat(after.all(Alarm.Event.CLEARED)).as(after::toString).singleElement()
                .matches(alarm -> alarm.id() == before.alarms.getFirst().id() && alarm.time() > 130);
    }
}
