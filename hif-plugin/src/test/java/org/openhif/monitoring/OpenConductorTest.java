package org.openhif.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;

import com.powsybl.iidm.network.Network;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.diagnosis.BreakZones;
import org.openhif.grid.Branch;
import org.openhif.grid.Wire;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Feeders;
import org.openhif.simulation.Rig;
import org.openhif.simulation.Substation20kV;

class OpenConductorTest {
    private static final List<String> ONE_BREAK = List.of("RAISED OPEN_CONDUCTOR", "CLEARED OPEN_CONDUCTOR");
    /** The lines between the PMUs at B1 and B4. */
    private static final List<String> ZONE = List.of("L2", "L3", "L4");

    /** B0 to B6 in a row, and a lateral of B7 and B8 from B1. */
    private static Network feeder(int wires) {
        Network network = Feeders.radial(0, 1, 2, 3, 4, 5, 1, 7);
        return wires == 3 ? Feeders.threeWire(network) : network;
    }

    /** PMUs at the head, B4 and B7, or P and Q everywhere with a voltage at B3 and at each end. */
    private static Rig rig(int wires, boolean pmus) {
        return pmus ? Rig.withPmus(feeder(wires), "L1", "L5", "L8")
                : Rig.of(feeder(wires)).withVoltages("B3", "B6", "B8");
    }

    private static List<Phase> phases(String letters) {
        return letters.chars().mapToObj(letter -> Phase.valueOf(Character.toString(letter))).toList();
    }

    private static List<Frame> frames(Rig rig, double seconds, Scenario.Event... events) {
        return rig.frames(Rig.scenario(seconds, 30, Conditions.FIELD, events));
    }

    private static void assertNames(Finding finding, String phases, boolean pmus) {
        assertEquals(phases(phases), finding.phases(), finding::description);
        assertThat(finding.suspects()).contains("L3").isSubsetOf(pmus ? ZONE : List.of("L3"));
    }

    @ParameterizedTest
    @CsvSource({"3,true,B", "3,true,AC", "4,true,A", "4,true,BC", "3,false,C", "3,false,AB", "4,false,B", "4,false,AC"})
    void raisesAHangingConductorAtOnceAndClearsItWhenItIsMended(int wires, boolean pmus, String phases) {
        Rig rig = rig(wires, pmus);
        Log log = new Log(rig).push(frames(rig, 12, new Scenario.Break("L3", phases(phases), 10, 1, null)));

        assertEquals(ONE_BREAK, log.story(), log::toString);
        assertEquals(10.1, log.alarms.getFirst().time(), 0.1);
        assertEquals(11.1, log.alarms.getLast().time(), 0.1);
        assertNames(log.lastWord(), phases, pmus);
        assertThat(rig.judge(new Scenario.Break("L3", phases(phases), 0, 1, null)).findings()).singleElement()
                .satisfies(finding -> assertEquals(FindingKind.OPEN_CONDUCTOR, finding.kind()))
                .satisfies(finding -> assertNames(finding, phases, pmus));
    }

    /**
     * The source side has the phase voltage. Equal delta loads feed one open phase back to half of it, and two open
     * phases to all of it, so that both draw their current through the third.
     */
    @ParameterizedTest
    @CsvSource({"3,true,B,1,1", "3,true,B,2,0.5", "3,true,AC,2,2", "4,false,A,1,1", "4,false,BC,1,1"})
    void aLandingBelongsToTheAlarmOfItsBreak(int wires, boolean pmus, String phases, int side, double perUnit) {
        Rig rig = rig(wires, pmus);
        double amperes = perUnit * Feeders.VOLTS / 1500;
        Log log = new Log(rig).push(frames(rig, 15,
                new Scenario.Break("L3", phases(phases), 10, 3, new Scenario.Landing(side, 1500))));

        assertEquals(ONE_BREAK, log.story(), log::toString);
        assertTrue(log.alarms.size() <= 4, log::toString);
        assertEquals(Double.NaN, log.alarms.getFirst().finding().current());
        assertEquals(amperes, log.lastWord().current(), 0.25 * amperes, log::toString);
        assertThat(rig.judge(new Scenario.Break("L3", phases(phases), 0, 1, new Scenario.Landing(side, 0, 1500)))
                .findings()).singleElement().satisfies(finding -> assertNames(finding, phases, pmus))
                .satisfies(finding -> assertEquals(amperes, finding.current(), 0.4 * amperes));
    }

    @Test
    void theRestOfTheFeederStaysWatched() {
        Rig rig = rig(3, true);
        Log log = new Log(rig).push(frames(rig, 13, new Scenario.Break("L3", B, 10), Rig.steady("B8", A, 12, 9, 2)));

        assertEquals(List.of("RAISED OPEN_CONDUCTOR", "RAISED HIGH_IMPEDANCE_FAULT"), log.story(), log::toString);
        assertThat(log.lastWord().suspects()).contains("B8");
    }

    @ParameterizedTest
    @CsvSource({"3,true", "4,true", "4,false"})
    void threeOpenPhasesAreASwitchThatTheFileHasWrong(int wires, boolean pmus) {
        Rig rig = rig(wires, pmus);
        List<Frame> frames = frames(rig, 2, new Scenario.Break("L3", Phase.ALL, 1, 9, null));
        Finding said = new Log(rig).push(frames).only(FindingKind.PARAMETER_ERROR).finding();

        assertNames(said, "ABC", pmus);
        assertThat(said.description()).contains("switch");
        assertThat(rig.judge(new Scenario.Break("L3", Phase.ALL, 0, 9, null)).findings()).singleElement()
                .extracting(Finding::description).asString().contains("switch", "L3");
    }

    @ParameterizedTest
    @CsvSource({"3,true,V:L5:B", "4,true,V:L5:B", "4,true,V:L1:A", "4,false,U:B6:C", "3,false,U:B3:A"})
    void aVoltageTransformersFuseIsNoBreak(int wires, boolean pmus, String meter) {
        Rig rig = rig(wires, pmus);
        List<Frame> frames = frames(rig, 12, new Scenario.MeterError(meter, Scenario.MeterError.Kind.GAIN, 10, 9, -98));

        assertNoHazard(rig, frames);
    }

    @ParameterizedTest
    @CsvSource({"3,true", "4,true", "3,false", "4,false"})
    void aSagAndLoadsThatGoOffAreNoBreak(int wires, boolean pmus) {
        Rig rig = rig(wires, pmus);
        List<Frame> frames = frames(rig, 14, new Scenario.LoadChange("LD6", B, 11, 9, 0),
                new Scenario.LoadChange("LD8", null, 12, 9, 0), new Scenario.LoadChange("LD5", B, 13, 9, 0));
        // Loads of constant impedance at 60 % of the voltage.
        frames.subList(300, 315).forEach(frame -> Arrays.setAll(frame.values(), m -> frame.values()[m]
                * (rig.model().type(m).isAngle() ? 1 : rig.model().type(m).isPower() ? 0.36 : 0.6)));

        assertNoHazard(rig, frames);
        assertThat(rig.judge(frames.get(305)).findings()).noneMatch(one -> one.kind() == FindingKind.OPEN_CONDUCTOR);
    }

    private static void assertNoHazard(Rig rig, List<Frame> frames) {
        Log log = new Log(rig).push(frames);
        assertTrue(log.alarms.stream().noneMatch(alarm -> alarm.finding().kind().isHazard()), log::toString);
        assertThat(rig.judge(frames.getLast()).findings()).noneMatch(one -> one.kind() == FindingKind.OPEN_CONDUCTOR);
    }

    @Test
    void aBreakThatOneVoltmeterShowsIsALookAlikeOfItsFailureInOneFrame() {
        Rig rig = Rig.withPmus(feeder(4), "L1", "L2").withVoltages("B8");

        assertThat(rig.judge(new Scenario.Break("L8", C, 0)).findings()).singleElement().satisfies(finding -> {
            assertThat(finding.suspects()).containsExactly("U:B8:C");
            assertThat(finding.lookAlikes()).contains("L8");
        });
    }

    @ParameterizedTest
    @EnumSource
    void aFeedersRelayTellsABreakAtItsHeadFromItsOwnCurrentTransformer(Substation20kV earthing) {
        Rig rig = earthing.rig();
        Log log = new Log(rig).push(rig.frames(Rig.scenario(15, 50, Conditions.FIELD,
                new Scenario.Break("line.forest1", List.of(C), 10, 1, null),
                new Scenario.MeterError("forest IC", Scenario.MeterError.Kind.GAIN, 13, 9, -100))));

        assertEquals(List.of("RAISED OPEN_CONDUCTOR", "CLEARED OPEN_CONDUCTOR", "RAISED BAD_MEASUREMENT"), log.story(),
                log::toString);
        assertEquals(List.of("line.forest1"), log.alarms.getFirst().finding().suspects());
        assertTrue(new BreakZones(rig.model()).isSeen(new Wire(rig.model().grid().branches().stream().map(Branch::id)
                .toList().indexOf("line.forest1"), C)));
    }

    @Test
    void aBreakThatNoMeterShowsIsNoWrongImpedance() {
        Rig rig = Substation20kV.RESISTOR.rig();
        Log log = new Log(rig).push(rig.frames(Rig.scenario(13, 50, Conditions.FIELD,
                new Scenario.Break("line.forest2", B, 10).withLanding(new Scenario.Landing(1, 5000)))));

        assertTrue(log.alarms.stream().noneMatch(alarm -> alarm.finding().kind() == FindingKind.PARAMETER_ERROR),
                log::toString);
        assertThat(log.alarms.getFirst().finding().suspects()).contains("line.forest2");
    }

    @ParameterizedTest
    @ValueSource(doubles = {10.5, 12.5})
    void aBreakOutlivesARestartBeforeOrAfterItsLanding(double restart) throws IOException {
        Rig rig = rig(3, true);
        List<Frame> frames = frames(rig, 16,
                new Scenario.Break("L3", List.of(B), 10, 4, new Scenario.Landing(1, 3000)));
        Log first = new Log(rig).push(frames, 0, restart);
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        first.monitor.save(state);

        Log second = new Log(rig);
        second.monitor.restore(new ByteArrayInputStream(state.toByteArray()));
        assertEquals(List.of(first.alarms.getLast()), second.monitor.openAlarms());
        second.push(frames, restart, 16);
        assertEquals(List.of("CLEARED OPEN_CONDUCTOR"), second.story(), second::toString);
        assertEquals(first.alarms.getFirst().id(), second.alarms.getLast().id());
        assertEquals(Feeders.VOLTS / 3000, second.lastWord().current(), 0.3);
    }
}
