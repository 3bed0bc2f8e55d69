package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.HifAnalysis;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.model.BusVoltage;
import org.openhif.model.Conditions;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.model.StateEstimate;
import org.openhif.tools.Itools;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Random;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** The public IEEE 13 and 123 decks, against the voltages that OpenDSS reports for them. */
class IeeeFeedersTest {
    private static final Path DATA = Path.of("../../shared/data/opendss");
    private static final String IEEE13 = "ieee13/IEEE13Nodeckt.dss";
    private static final String IEEE123 = "ieee123/Run_IEEE123Bus.DSS";

    @BeforeEach
    void needsThePublicDecks() {
        assumeTrue(Files.isDirectory(DATA), "skipped: there is no folder " + DATA);
    }

    private static Network read(String deck) {
        return Network.read(DATA.resolve(deck));
    }

    private static void assertReferenceVoltages(String deck, Network network, int nodes) throws IOException {
        Solution solution = Solution.of(network).orElseThrow();
        List<String> rows = Files.readAllLines(DATA.resolve(deck).resolveSibling("voltages.csv"));
        assertEquals(nodes, rows.size() - 1);
        for (String row : rows.subList(1, rows.size())) {
            String[] cells = row.split(",");
            Complex volts = solution.point().voltage(solution.model().bus(cells[0]).orElseThrow(),
                    Phase.valueOf(cells[1]));
            double base = Double.parseDouble(cells[5]);
            assertEquals(base, network.getVoltageLevel("level." + cells[0]).getNominalV(), 1e-9, row);
            assertEquals(Double.parseDouble(cells[2]), volts.abs() / 1e3, 1e-4 * base / Math.sqrt(3), row);
            assertEquals(Double.parseDouble(cells[4]), Math.toDegrees(volts.getArgument()), 0.06, row);
        }
    }

    @ParameterizedTest
    @CsvSource({IEEE13 + ", 41", IEEE123 + ", 278"})
    void theLoadFlowGivesTheReferenceVoltages(String deck, int nodes) throws IOException {
        assertReferenceVoltages(deck, read(deck), nodes);
    }

    @ParameterizedTest
    @CsvSource({IEEE13 + ", reg1=9 reg2=6 reg3=9",
        IEEE123 + ", reg1a=7 reg2a=-1 reg3a=0 reg3c=-1 reg4a=8 reg4b=1 reg4c=5"})
    void theTapsAreThoseOfTheReference(String deck, String taps) {
        assertThat(read(deck).getTwoWindingsTransformerStream().filter(unit -> unit.hasRatioTapChanger())
                .map(unit -> unit.getId().replace("transformer.", "") + "="
                        + unit.getRatioTapChanger().getTapPosition())).containsExactlyInAnyOrder(taps.split(" "));
    }

    @ParameterizedTest
    @CsvSource({IEEE13 + ", 41, XIIDM", IEEE13 + ", 41, JIIDM", IEEE123 + ", 278, XIIDM", IEEE123 + ", 278, JIIDM"})
    void aSavedFeederReadsBackTheSame(String deck, int nodes, String format, @TempDir Path folder) throws IOException {
        Network network = read(deck);
        Path file = folder.resolve("feeder." + format.toLowerCase(Locale.ROOT));
        network.write(format, new Properties(), file);

        Network back = Network.read(file);

        assertEquals(Decks.xml(network), Decks.xml(back));
        assertReferenceVoltages(deck, back, nodes);
    }

    /** The readings come from other loads than the file's, so that the estimator has to leave its start. */
    @ParameterizedTest
    @CsvSource({IEEE13 + ", 41", IEEE123 + ", 278"})
    void exactReadingsReturnTheState(String deck, int nodes) {
        Network actual = read(deck);
        Random random = new Random(1);
        actual.getLoads().forEach(load -> load.setP0(load.getP0() * random.nextDouble(0.2, 1.4))
                .setQ0(load.getQ0() * random.nextDouble(0.2, 1.4)));
        Solution truth = Solution.of(actual).orElseThrow();
        MeterPlan plan = HifSimulation.defaultPlan(actual);
        List<Frame> frames = HifSimulation.frames(actual, plan, Scenario.of(1, 0.01).withConditions(Conditions.EXACT));

        StateEstimate estimate = StateEstimation.run(read(deck), Readings.of(plan).withFrames(frames)).last();

        assertThat(estimate.buses()).hasSizeGreaterThanOrEqualTo(nodes);
        for (BusVoltage bus : estimate.buses()) {
            Complex volts = truth.point().voltage(truth.model().bus(bus.id()).orElseThrow(), bus.phase());
            Decks.assertClose(volts, ComplexUtils.polar2Complex(1e3 * bus.v(), Math.toRadians(bus.angle())),
                    1e-6 * volts.abs());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {IEEE13, IEEE123})
    void inFieldConditionsHealthyFramesHoldTheFalseAlarmProbability(String deck) {
        Network network = read(deck);
        MeterPlan plan = HifSimulation.defaultPlan(network);
        List<Frame> frames = IntStream.range(0, 40).mapToObj(seed -> HifSimulation.frames(network, plan,
                Scenario.of(seed, 0.01).withConditions(Conditions.FIELD)).getFirst()).toList();
        List<Frame> inOrder = IntStream.range(0, 40).mapToObj(k -> new Frame(k, frames.get(k).values())).toList();

        assertThat(HifAnalysis.run(network, Readings.of(plan).withFrames(inOrder)).verdicts())
                .filteredOn(verdict -> !verdict.findings().isEmpty()).hasSizeLessThanOrEqualTo(1);
    }

    /** Three healthy frames, then three with 10 A at a bus or mid-line. The meters of sw8 expect no power at all. */
    @ParameterizedTest
    @CsvSource({IEEE13 + ", line.684611, C", IEEE13 + ", 652, A", IEEE123 + ", line.l110, A", IEEE123 + ", 84, C",
        IEEE123 + ", line.sw8, A", IEEE123 + ", line.l18, A", IEEE123 + ", line.l107, A"})
    void aFaultOnASinglePhaseLateralIsFoundAndPlaced(String deck, String element, Phase phase) {
        Network network = read(deck);
        MeterPlan plan = HifSimulation.defaultPlan(network);
        List<Frame> frames = HifSimulation.frames(network, plan,
                Scenario.of(1, 0.1, new Scenario.Fault(element, phase, 0.5, 0.05, 1, 10, null)));

        List<HifVerdict> verdicts = HifAnalysis.run(network, Readings.of(plan).withFrames(frames)).verdicts();

        assertThat(verdicts.subList(0, 3)).allSatisfy(verdict -> assertThat(verdict.findings()).isEmpty());
        assertThat(verdicts.subList(3, 6)).allSatisfy(verdict -> {
            assertThat(verdict.findings()).hasSize(1);
            Finding finding = verdict.findings().getFirst();
            assertEquals(FindingKind.HIGH_IMPEDANCE_FAULT, finding.kind());
            assertEquals(phase, finding.phase());
            assertEquals(element, finding.suspects().getFirst());
            assertEquals(10, finding.current(), 3);
        });
    }

    @Test
    void aCommandTakesTheDeckAsItsCaseFileAndSaysWhatItIgnored(@TempDir Path folder) {
        Itools run = Itools.run("hif-simulation", "--case-file", DATA.resolve(IEEE123), "--scenario-file",
                write(folder.resolve("short.json"), "{\"duration\": 0.02}"), "--output-file", folder.resolve("f.csv"));

        assertEquals(0, run.status(), run.err());
        assertThat(run.err()).contains("Commands ignored: ").contains("show");
        assertThat(folder.resolve("f.csv")).content().contains("P:load.s1a:A");
    }

    private static Path write(Path file, String text) {
        try {
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
