package org.openhif.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.model.Phase.A;
import static org.openhif.model.Phase.B;
import static org.openhif.model.Phase.C;
import static org.openhif.simulation.Substation20kV.COIL;

import com.powsybl.iidm.network.Network;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifDetectabilityParameters;
import org.openhif.api.Readings;
import org.openhif.iidm.NetworkChange;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.MonitorStatus;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.Status;
import org.openhif.simulation.Rig;
import org.openhif.simulation.Substation20kV;

/** Earth faults on a substation that has only its relays. */
class EarthFaultTest {
    private static final String COIL_IMPEDANCE = "r=3 x=121.5";
    /** A capacitor of 0.2 A on one phase, which the coil magnifies to a standing displacement of some percent. */
    private static final String[] ASYMMETRY = {"Set voltagebases",
        "New Capacitor.asymmetry phases=1 bus1=dairy.1 kv=11.547 kvar=2.3\nSet voltagebases"};

    private static List<Frame> frames(Rig rig, double seconds, Scenario.Event... events) {
        return rig.frames(Rig.scenario(seconds, 50, Conditions.FIELD, events));
    }

    private static Scenario.Fault fault(String element, Phase phase, double start, double ohms) {
        return Scenario.Fault.ofResistance(element, phase, start, 1.5, ohms);
    }

    /** Each fault has one alarm of its own, in time, on its phase and feeder, and gives its last word. */
    private static List<Finding> assertEachFound(Log log, Scenario.Fault... faults) {
        List<Alarm> raised = log.all(Alarm.Event.RAISED);
        List<Finding> lastWords = log.all(Alarm.Event.CLEARED).stream().map(Alarm::finding).toList();
        assertEquals(List.of(faults.length, faults.length), List.of(raised.size(), lastWords.size()), log::toString);
        for (int k = 0; k < faults.length; k++) {
            assertEquals(faults[k].start() + 0.25, raised.get(k).time(), 0.25, log::toString);
            assertEquals(FindingKind.HIGH_IMPEDANCE_FAULT, lastWords.get(k).kind(), log::toString);
            assertEquals(faults[k].phase(), lastWords.get(k).phase(), log::toString);
            assertThat(lastWords.get(k).suspects()).as(log::toString).contains(faults[k].element())
                    .isSubsetOf(Substation20kV.feederOf(faults[k].element()));
        }
        return lastWords;
    }

    @ParameterizedTest
    @EnumSource
    void findsFaultsFrom25KilohmsToFullDisplacement(Substation20kV earthing) {
        Scenario.Fault[] faults = {fault("harbour", A, 10, 25_000), fault("line.valley1", B, 15, 5000),
            fault("line.forest3", C, 20, 1000), fault("harbour", B, 25, 300), fault("line.town1", C, 30, 5)};
        List<Frame> frames = frames(earthing.rig(), 35, faults);
        Log log = new Log(earthing.rig()).push(frames);

        List<Finding> findings = assertEachFound(log, faults);
        for (int k = 0; k < faults.length; k++) {
            // The place within the feeder is not known, and neither are the few ohms of line up to it.
            assertEquals(faults[k].resistance(), findings.get(k).resistance().value(),
                    0.15 * faults[k].resistance() + 10, log::toString);
        }
        assertTrue(frames.get(31 * 50).values()[earthing.rig().plan().indexOf("bar U0")] > 0.8 * 20 / Math.sqrt(3));
    }

    @ParameterizedTest
    @EnumSource
    void findsThemInOneFrame(Substation20kV earthing) {
        Rig rig = earthing.rig();
        int count = 0;
        for (String element : List.of("harbour", "line.valley1", "line.forest3")) {
            for (double ohms : new double[]{2000, 1000, 100, 1}) {
                Phase phase = Phase.ALL.get(count++ % 3);
                HifVerdict verdict = rig.judge(fault(element, phase, 0, ohms));

                assertThat(verdict.findings()).as(verdict.message()).singleElement().satisfies(finding -> {
                    assertEquals(phase, finding.phase());
                    assertThat(finding.suspects()).isNotEmpty().isSubsetOf(Substation20kV.feederOf(element));
                    assertEquals(ohms, finding.resistance().value(), 0.15 * ohms + 50);
                });
            }
        }
    }

    @Test
    void findsAFaultOnTheLargestFeederWhereTheFileHasCapacitancesAndCoilWrong() {
        Rig rig = COIL.rig();
        Scenario.Fault[] faults = {fault("harbour", A, 10, 3000), fault("school", C, 15, 50)};
        Rig real = rig.on(COIL.network("c1=280 c0=280", "c1=290 c0=290", COIL_IMPEDANCE, "r=4 x=115"));

        assertEachFound(new Log(rig).push(frames(real, 20, faults)), faults);
    }

    @Test
    void theMonitorAndTheMapPromiseWhatIsFoundOnTheLargestFeeder() {
        Rig rig = COIL.rig();
        double promised = new Log(rig).push(frames(rig, 10)).monitor.detectableCurrents().get(new Place("harbour", A));
        double mapped = HifDetectability.run(rig.network(), Readings.of(rig.plan()), new HifDetectabilityParameters())
                .map().places().stream().filter(place -> place.element().equals("harbour")).findFirst().orElseThrow()
                .smallestInWindow();

        assertEquals(promised, mapped, 0.1 * promised);
        assertTrue(promised < 0.5);
        new Log(rig).push(frames(rig, 11, Rig.steady("harbour", A, 10, 9, promised))).onlyFault("harbour", A);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCoilsStepIsNoFaultAndAFaultAfterItIsFound(boolean told) {
        Rig rig = COIL.rig();
        Scenario.Fault fault = fault("line.valley3", B, 16, 5000);
        Network tuned = COIL.network(ASYMMETRY);
        Network file = COIL.network();
        // From 7 % above the capacitances' current nearly into resonance.
        Stream.of(tuned, file).forEach(network ->
                new NetworkChange("reactor.coil", NetworkChange.Action.COIL, 0, null, 90).prepare(network).run());
        List<Frame> before = frames(rig.on(COIL.network(ASYMMETRY)), 12);
        List<Frame> after = frames(rig.on(tuned), 21, fault);
        int displacement = rig.plan().indexOf("bar U0");
        assertTrue(after.getFirst().values()[displacement] > 2 * before.getFirst().values()[displacement]);

        Log log = new Log(rig).push(before);
        if (told) {
            log.monitor.reconfigure(rig.on(file).model());
        }
        log.push(after, 12, 16).assertQuiet();
        assertEachFound(log.push(after, 16, 21), fault);
    }

    @ParameterizedTest
    @CsvSource({"bar UA, GAIN, -98", "bar U0, OFFSET, 6", "town 3I0, OFFSET, 3"})
    void aFailedInstrumentIsNoEarthFault(String meter, Scenario.MeterError.Kind kind, double size) {
        Rig rig = COIL.rig();
        List<Frame> frames = frames(rig, 12, new Scenario.MeterError(meter, kind, 10, 9, size));
        Finding said = new Log(rig).push(frames).only(FindingKind.BAD_MEASUREMENT).finding();

        assertTrue(said.suspects().contains(meter), said::description);
        assertThat(rig.judge(frames.getLast()).findings()).isNotEmpty()
                .allMatch(finding -> finding.kind() == FindingKind.BAD_MEASUREMENT);
    }

    @ParameterizedTest
    @EnumSource
    void aSupplySideWithoutMetersLeavesTheRestWatched(Substation20kV earthing) {
        Rig rig = earthing.rig();
        MonitorStatus status = new Log(rig).push(frames(rig, 10)).statuses.getLast();
        HifVerdict verdict = rig.judge();

        assertEquals(MonitorStatus.Kind.WATCHING, status.kind(), status::message);
        assertEquals(Status.OK, verdict.status());
        assertEquals(List.of(), verdict.findings());
        for (List<Place> blind : List.of(status.places(), verdict.blindPlaces())) {
            assertThat(blind).extracting(Place::element).contains("hv").isSubsetOf("hv", "bar");
        }
    }
}
