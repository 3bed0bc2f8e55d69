package org.openhif.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.powsybl.iidm.network.Network;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifDetectabilityParameters;
import org.openhif.api.Readings;
import org.openhif.model.Alarm;
import org.openhif.model.Conditions;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.FindingKind;
import org.openhif.model.Place;
import org.openhif.model.Reporting;
import org.openhif.model.Scenario;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;
import org.openhif.simulation.Rig;

/**
 * The monitor finds what the map promises, on public feeders with standing errors and wandering loads. SCADA reports
 * every five minutes, and customers' meters give quarter-hour means.
 *
 * <p>The property {@code ieee34} names the deck of that feeder, and {@code faults} sets how many are planted on each.
 */
class MapPromiseTest {
    private static final Path DATA = Path.of("../../shared/data/opendss");
    private static final int FAULTS = Integer.getInteger("faults", 3);
    private static final double SCAN = 300;
    private static final double MEAN = 900;
    /** To be named a fault, a current may have to be a tenth above the map's. */
    private static final double MARGIN = 1.1;

    static Stream<Arguments> feeders() {
        return Arrays.stream(Metering.values()).flatMap(metering -> Stream.of(
                Arguments.of(DATA.resolve("ieee13/IEEE13Nodeckt.dss"), metering, "650632 671692 632645"),
                Arguments.of(Path.of(System.getProperty("ieee34", "ieee34Mod1.dss")), metering, "l1 l13 l17"),
                Arguments.of(DATA.resolve("ieee123/Run_IEEE123Bus.DSS"), metering, "l115 l114 l117")));
    }

    @ParameterizedTest
    @MethodSource("feeders")
    void theMonitorFindsWhatTheMapPromises(Path deck, Metering metering, String reclosers) {
        assumeTrue(Files.exists(deck), "skipped: there is no file " + deck);
        Network network = Network.read(deck);
        Rig rig = Rig.of(network, metering.plan(network,
                Stream.of(reclosers.split(" ")).map(name -> "line." + name).toList(), new Reporting(SCAN, 0, 0),
                new Reporting(0, 0, MEAN)));
        DetectabilityResult map = HifDetectability.run(network, Readings.of(rig.plan()),
                new HifDetectabilityParameters());
        List<DetectabilityMap.Entry> promised = new ArrayList<>(map.map().places().stream()
                .filter(place -> !Double.isNaN(place.smallestInWindow())).toList());
        // On four wires a leak is a load, until the loads are metered.
        assertEquals(metering == Metering.CUSTOMERS, promised.size() > map.map().places().size() / 2);
        if (!promised.isEmpty()) {
            Collections.shuffle(promised, new Random(1));
            Collections.swap(promised, 0, promised.indexOf(
                    Collections.max(promised, Comparator.comparingDouble(DetectabilityMap.Entry::smallestInWindow))));
            play(rig, promised.subList(0, Math.min(FAULTS, promised.size())), map.window());
        }
    }

    /** Voltages tell a load's Q so loosely that, without its prior, the estimate's own scatter would hide faults. */
    @Test
    void withCustomersInEveryFrameTheMonitorLearnsTheLimitsOfTheMap() {
        Path deck = DATA.resolve("ieee13/IEEE13Nodeckt.dss");
        assumeTrue(Files.exists(deck), "skipped: there is no file " + deck);
        Network network = Network.read(deck);
        Rig rig = Rig.of(network, Metering.CUSTOMERS.plan(network, List.of("line.650632", "line.671692", "line.632645"),
                Reporting.UNSTATED, Reporting.UNSTATED));
        Monitor monitor = new Monitor(rig.model(), MonitorSettings.DEFAULT, alarm -> fail(alarm.toString()));
        rig.frames(Rig.scenario(320, 1, Conditions.FIELD)).forEach(monitor::push);
        Map<Place, Double> learned = monitor.detectableCurrents();
        assertThat(HifDetectability.run(network, Readings.of(rig.plan()),
                new HifDetectabilityParameters().setFrameRate(1).setWindow(32)).map().places().stream()
                .filter(place -> !place.blind()).mapToDouble(place -> Objects.requireNonNull(
                        learned.get(new Place(place.element(), place.phase()))) / place.smallestInWindow())
                .average().orElseThrow()).isBetween(0.7, 1.4);
    }

    static Stream<Arguments> withReclosers() {
        return feeders().filter(arguments -> arguments.get()[1] == Metering.RECLOSERS);
    }

    /** A voltage drop between reclosers does not tell a leak from a load that has moved along the feeder. */
    @ParameterizedTest
    @MethodSource("withReclosers")
    void withReclosersAloneTheMonitorClaimsNoPlace(Path deck, Metering metering, String reclosers) {
        assumeTrue(Files.exists(deck), "skipped: there is no file " + deck);
        Network network = Network.read(deck);
        Rig rig = Rig.of(network, metering.plan(network, Stream.of(reclosers.split(" ")).map(name -> "line." + name)
                .toList(), Reporting.UNSTATED, Reporting.UNSTATED));
        Monitor monitor = new Monitor(rig.model(), MonitorSettings.DEFAULT, alarm -> fail(alarm.toString()));
        rig.frames(Rig.scenario(200, 1, Conditions.FIELD)).forEach(monitor::push);
        assertThat(monitor.detectableCurrents().values()).containsOnly(Double.POSITIVE_INFINITY);
    }

    /** One fault after another, the first after the warm-up. Nine in ten must be found, and nothing else. */
    private static void play(Rig rig, List<DetectabilityMap.Entry> places, double window) {
        double first = 24 * window;
        double slot = 8 * window;
        List<Scenario.Fault> faults = IntStream.range(0, places.size()).mapToObj(k -> Rig.steady(
                places.get(k).element(), Objects.requireNonNull(places.get(k).phase()), first + k * slot + SCAN / 2,
                1.5 * window, MARGIN * places.get(k).smallestInWindow())).toList();
        List<Alarm> alarms = new ArrayList<>();
        Monitor monitor = new Monitor(rig.model(), MonitorSettings.DEFAULT, alarms::add);
        rig.frames(Rig.scenario(faults.getLast().start() + 2 * window, 1 / SCAN, Conditions.FIELD,
                faults.toArray(Scenario.Event[]::new))).forEach(monitor::push);
        alarms.removeIf(alarm -> alarm.event() != Alarm.Event.RAISED
                || alarm.finding().kind() != FindingKind.HIGH_IMPEDANCE_FAULT);

        List<Scenario.Fault> missed = faults.stream().filter(fault -> alarms.stream().noneMatch(alarm ->
                isWithin(alarm, fault, window) && alarm.finding().phase() == fault.phase())).toList();
        assertThat(missed).hasSizeLessThanOrEqualTo(Math.ceilDiv(faults.size(), 10));
        assertThat(alarms).allMatch(alarm -> faults.stream().anyMatch(fault -> isWithin(alarm, fault, 2 * window)));
    }

    private static boolean isWithin(Alarm alarm, Scenario.Fault fault, double seconds) {
        return alarm.time() > fault.start() && alarm.time() <= fault.start() + seconds;
    }
}
