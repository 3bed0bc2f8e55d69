package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.config.YamlModuleConfigRepository;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.openhif.model.EstimateTable;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** The choice of tables, and the kept factor that it allows, against estimates of each frame by itself. */
class EstimateTablesTest {
    private static final Set<EstimateTable> STATE = Set.of(EstimateTable.VOLTAGES, EstimateTable.FLOWS);
    /** In standard deviations, as the manual states it. */
    private static final double TOLERANCE = 0.01;

    @TempDir
    Path folder;

    private static StateEstimationResult run(MeterPlan plan, List<Frame> frames, Set<EstimateTable> tables,
                                             int threads) {
        Network network = TwinFeeder.network();
        return StateEstimation.find().run(network, network.getVariantManager().getWorkingVariantId(),
                Readings.of(plan).withFrames(frames),
                RunParameters.of(new StateEstimationParameters().setTables(tables)).setThreads(threads));
    }

    private static StateEstimationResult run(Set<EstimateTable> tables) {
        return run(TwinFeeder.PLAN, TwinFeeder.HEALTHY.frames(0, 1).subList(0, 1), tables, 1);
    }

    /** Returns the share of frames solved on a kept factor, which shows in other last digits and no more steps. */
    private static double assertSameAsByThemselves(MeterPlan plan, List<Frame> frames) {
        List<StateEstimate> expected = run(plan, frames, EstimateTable.ALL, 1).estimates();
        StateEstimationResult linked = run(plan, frames, STATE, 1);
        assertEquals(linked, run(plan, frames, STATE, 3));
        int kept = 0;
        for (int n = 0; n < frames.size(); n++) {
            StateEstimate alone = expected.get(n);
            StateEstimate found = linked.estimates().get(n);
            assertSame(alone, found);
            kept += !found.finalTest().equals(alone.finalTest()) && found.iterations() <= alone.iterations() ? 1 : 0;
        }
        return (double) kept / frames.size();
    }

    private static void assertSame(StateEstimate expected, StateEstimate found) {
        String frame = "at " + expected.time();
        assertEquals(expected.status(), found.status(), frame);
        assertEquals(expected.message(), found.message(), frame);
        assertEquals(expected.badData(), found.badData(), frame);
        assertEquals(expected.statusErrors(), found.statusErrors(), frame);
        assertEquals(expected.observability(), found.observability(), frame);
        assertEquals(expected.finalTest().objective(), found.finalTest().objective(), 0.05, frame);
        assertEquals(expected.finalTest().threshold(), found.finalTest().threshold(), frame);
        assertThat(found.buses()).zipSatisfy(expected.buses(), (bus, whole) -> {
            assertEquals(whole.id() + whole.phase(), bus.id() + bus.phase());
            assertEquals(whole.v(), bus.v(), TOLERANCE * whole.vStdDev(), frame);
            assertEquals(whole.angle(), bus.angle(), TOLERANCE * whole.angleStdDev() + 1e-6, frame);
        });
        assertThat(found.flows()).zipSatisfy(expected.flows(), (flow, whole) -> {
            assertEquals(whole.p(), flow.p(), TOLERANCE * whole.pStdDev() + 1e-9, frame);
            assertEquals(whole.q(), flow.q(), TOLERANCE * whole.qStdDev() + 1e-9, frame);
        });
    }

    @Test
    void consecutiveFramesShareAFactorAndKeepTheirEstimates() {
        assertThat(assertSameAsByThemselves(TwinFeeder.PLAN, TwinFeeder.HEALTHY.frames(0, 10))).isGreaterThan(0.9);
    }

    /** Errors of 3 to 8 deviations lie on both sides of the threshold, and mostly leave J under its own. */
    @Test
    void smallErrorsAreFoundAsInAFrameByItself() {
        List<Frame> frames = TwinFeeder.HEALTHY.frames(0, 20);
        Random random = new Random(1);
        for (int n = 3; n < frames.size(); n += 4) {
            int meter = random.nextInt(TwinFeeder.PLAN.size());
            double[] values = frames.get(n).values();
            values[meter] += random.nextDouble(3, 8) * TwinFeeder.PLAN.measurements().get(meter).sigma(values[meter]);
        }

        assertSameAsByThemselves(TwinFeeder.PLAN, frames);
        assertThat(run(TwinFeeder.PLAN, frames, STATE, 1).estimates())
                .anyMatch(estimate -> !estimate.badData().isEmpty() && !estimate.initialTest().exceeded());
    }

    @Test
    void gapsSwitchingFaultsAndWildReadingsAreJudgedAsInAFrameByItself() {
        List<Frame> frames = Stream.of(TwinFeeder.HEALTHY.frames(0, 2), TwinFeeder.SWITCHED.frames(2, 3),
                TwinFeeder.HEALTHY.frames(3, 4), TwinFeeder.FAULTED.frames(4, 5), TwinFeeder.HEALTHY.frames(5, 6))
                .flatMap(List::stream).toList();
        frames.subList(5, 10).forEach(frame -> frame.values()[TwinFeeder.PLAN.indexOf("P:LB:A")] = Double.NaN);
        frames.subList(15, 20).forEach(frame -> frame.values()[TwinFeeder.PLAN.indexOf("V:S:B")] = Double.NaN);
        frames.get(25).values()[TwinFeeder.PLAN.indexOf("Q:LA:C")] *= 1000;
        frames.get(30).values()[TwinFeeder.PLAN.indexOf("V:S:A")] *= 1.1;

        assertSameAsByThemselves(TwinFeeder.PLAN, frames);
    }

    /** Such weights stay as they are, so only the steps can tell that the factor is of no more use. */
    @Test
    void loadsMayDriftFarUnderFixedDeviations() {
        MeterPlan plan = new MeterPlan(TwinFeeder.PLAN.measurements().stream().map(meter -> new Measurement(meter.id(),
                meter.element(), meter.side(), meter.phase(), meter.type(), 0.02, 0)).toList());
        List<Frame> frames = TwinFeeder.HEALTHY.frames(0, 5);
        for (Frame frame : frames) {
            Arrays.setAll(frame.values(), m -> frame.values()[m]
                    * (plan.measurements().get(m).type().isPower() ? 1.5 - frame.time() / 4 : 1));
        }

        assertThat(assertSameAsByThemselves(plan, frames)).isGreaterThan(0.5);
    }

    @ParameterizedTest
    @EnumSource
    void aTableThatIsLeftOutIsRefusedAlsoAfterAFile(EstimateTable table) throws IOException {
        Map<EstimateTable, Function<StateEstimate, ?>> readers = Map.of(EstimateTable.VOLTAGES, StateEstimate::buses,
                EstimateTable.FLOWS, StateEstimate::flows, EstimateTable.RESIDUALS, StateEstimate::residuals,
                EstimateTable.VULNERABILITY, StateEstimate::vulnerability);
        StateEstimate whole = run(EstimateTable.ALL).last();
        StateEstimationResult result = run(EnumSet.complementOf(EnumSet.of(table)));
        Path file = folder.resolve("result.json");
        result.write(file);

        assertEquals(result, StateEstimationResult.read(file));
        assertThat(Files.readString(file)).doesNotContain(table == EstimateTable.DEVIATIONS ? "StdDev"
                : table == EstimateTable.VOLTAGES ? "buses" : table.name().toLowerCase(Locale.ROOT));
        assertEquals(Set.of(table), result.last().omitted());
        readers.forEach((other, reader) -> {
            if (other == table) {
                assertThatThrownBy(() -> reader.apply(result.last())).isInstanceOf(InputException.class)
                        .hasMessageContaining(table + " was not computed");
            } else if (table != EstimateTable.DEVIATIONS) {
                assertEquals(reader.apply(whole), reader.apply(result.last()));
            }
        });
    }

    @Test
    void deviationsThatAreLeftOutAreNoNumbers() {
        StateEstimate estimate = run(STATE).last();

        assertThat(estimate.buses()).hasSize(9).allMatch(bus -> Double.isNaN(bus.vStdDev()));
        assertThat(estimate.flows()).isNotEmpty().allMatch(flow -> Double.isNaN(flow.qStdDev()));
    }

    @Test
    void theyComeFromTheConfigurationAndSurviveAFile() throws IOException {
        for (String value : List.of("[voltages, FLOWS]", "voltages, flows")) {
            Path yaml = Files.writeString(folder.resolve("c.yml"),
                    "state-estimation-default-parameters:\n  tables: " + value);
            new StateEstimationParameters().update(new PlatformConfig(new YamlModuleConfigRepository(yaml), folder))
                    .write(folder.resolve("p.json"));

            assertEquals(STATE, new StateEstimationParameters().update(folder.resolve("p.json")).copy().getTables());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            []             | tables must name one or more of [VOLTAGES, FLOWS
            null           | tables must name one or more of
            [null]         | tables must name one or more of
            ["voltage"]    | 'voltage' is not one of [VOLTAGES, FLOWS
            "voltages"     | expected a list
            ["deviations"] | must have VOLTAGES or FLOWS for DEVIATIONS
            """)
    void aBadChoiceIsRefused(String tables, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("p.json"), "{\"tables\": " + tables + "}");

        assertThatThrownBy(() -> new StateEstimationParameters().update(file)).isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theNetworkIsNotWrittenFromTooFewTables() {
        assertThatThrownBy(() -> StateEstimation.run(TwinFeeder.network(), TwinFeeder.HEALTHY.readings(),
                new StateEstimationParameters().setTables(STATE).setWriteState(true)))
                .isInstanceOf(InputException.class).hasMessageContaining("[VOLTAGES, FLOWS, DEVIATIONS, RESIDUALS]");
    }
}
