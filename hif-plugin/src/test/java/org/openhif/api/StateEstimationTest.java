package org.openhif.api;

import com.powsybl.commons.PowsyblException;
import com.powsybl.commons.report.ReportNode;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.VariantManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

class StateEstimationTest {
    /** Bus B of the healthy feeder, in kV phase to earth, by the sweep's equations. */
    private static final double B_KILOVOLTS = 5.55476;

    private final Network network = TwinFeeder.network();
    private final String initial = network.getVariantManager().getWorkingVariantId();

    private static double voltageAtB(StateEstimate estimate) {
        return estimate.buses().stream().filter(bus -> bus.id().equals("B")).findFirst().orElseThrow().v();
    }

    @Test
    void findsItsProviderByName() {
        assertEquals("OpenHif", StateEstimation.find().getName());
        assertEquals("OpenHif", StateEstimation.find("OpenHif").getName());
        assertThrows(PowsyblException.class, () -> StateEstimation.find("Other"));
    }

    @Test
    void estimatesFromTheMetersOwnValuesAndLeavesTheNetworkAlone() {
        StateEstimate estimate = StateEstimation.run(network, Readings.of(TwinFeeder.PLAN)).last();

        assertEquals(Status.OK, estimate.status());
        assertEquals(B_KILOVOLTS, voltageAtB(estimate), 1e-5);
        assertThat(network.getBusBreakerView().getBus("B").getV()).isNaN();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsAndWritesOnlyTheVariantAskedFor(boolean multiThreadAccess) {
        VariantManager variants = network.getVariantManager();
        variants.cloneVariant(initial, "switched");
        variants.allowVariantMultiThreadAccess(multiThreadAccess);
        variants.setWorkingVariant("switched");
        network.getLine("AB2").disconnect();
        variants.setWorkingVariant(initial);

        StateEstimate estimate = StateEstimation.find().runAsync(network, "switched", TwinFeeder.SWITCHED.readings(),
                RunParameters.of(new StateEstimationParameters().setWriteState(true))).join().last();

        assertEquals(0, estimate.initialTest().objective(), 1e-6);
        assertEquals(initial, variants.getWorkingVariantId());
        assertThat(network.getLoad("LB").getTerminal().getP()).isNaN();
        variants.setWorkingVariant("switched");
        assertEquals(0.9, network.getLoad("LB").getTerminal().getP(), 1e-6);
    }

    @Test
    void theNumberOfThreadsChangesNothing() {
        Readings readings = Readings.of(TwinFeeder.PLAN).withFrames(TwinFeeder.HEALTHY.frames(0, 3));
        List<StateEstimationResult> results = Stream.of(1, 3).map(threads -> StateEstimation.find().run(network,
                initial, readings, RunParameters.of(new StateEstimationParameters()).setThreads(threads))).toList();

        assertEquals(60, results.getFirst().estimates().size());
        assertEquals(results.getFirst(), results.getLast());
    }

    @Test
    void pseudoMeasurementsFillInOnRequestAndAreMarked() {
        Readings voltages = Readings.of(new MeterPlan(TwinFeeder.PLAN.measurements().stream()
                .filter(meter -> meter.type() == MeasurementType.V).toList()));

        StateEstimate estimate = StateEstimation.run(network, voltages,
                new StateEstimationParameters().setPseudoMeasurementPercent(30)).last();

        assertEquals(Status.UNOBSERVABLE, StateEstimation.run(network, voltages).last().status());
        assertEquals(B_KILOVOLTS, voltageAtB(estimate), 1e-5);
        assertThat(estimate.residuals()).filteredOn(residual -> residual.origin() == Origin.PSEUDO).hasSize(12);
    }

    @Test
    void reportsTheFramesThatNeedAttentionAndAWrongUnit() throws IOException {
        Frame inKilowatts = TwinFeeder.HEALTHY.exact(1.5);
        inKilowatts.values()[TwinFeeder.PLAN.indexOf("P:LB:A")] *= 1000;
        ReportNode root = ReportNode.newRootReportNode().withAllResourceBundlesFromClasspath()
                .withMessageTemplate("openhif.warning").withUntypedValue("message", "root").build();
        List<String> warnings = new ArrayList<>();

        StateEstimation.find().run(network, initial,
                Readings.of(TwinFeeder.PLAN).withFrames(List.of(inKilowatts, TwinFeeder.HEALTHY.exact(2))),
                RunParameters.of(new StateEstimationParameters()).setReportNode(root)
                        .setWarningListener(warnings::add));

        StringWriter report = new StringWriter();
        root.print(report);
        assertThat(warnings).singleElement().asString().contains("P:LB:A", "a thousand times too large");
        assertThat(report.toString()).contains("State estimation of network 'twin' from 57 meters",
                warnings.getFirst(), "At 1.5 s: ", "Frames: 2, of which 1 need attention");
    }

    @Test
    @Timeout(60)
    void cancellingEndsAnEndlessRunAndClosesItsSource() throws InterruptedException {
        CountDownLatch running = new CountDownLatch(3);
        CountDownLatch closed = new CountDownLatch(1);
        FrameSource endless = new FrameSource() {
            @Override
            public Frame next() {
                running.countDown();
                return TwinFeeder.HEALTHY.exact(0);
            }

            @Override
            public void close() {
                closed.countDown();
            }
        };
        CompletableFuture<StateEstimationResult> future = StateEstimation.runAsync(network,
                Readings.of(TwinFeeder.PLAN).withFrames(endless), new StateEstimationParameters());
        running.await();

        assertTrue(future.cancel(true));
        closed.await();
    }

    @Test
    void aFrameThatDoesNotFitIsRefused() {
        Frame infinite = TwinFeeder.HEALTHY.exact(0);
        infinite.values()[0] = Double.POSITIVE_INFINITY;
        Map.of(new Frame(0, new double[3]), "each of the 57 meters, got 3", infinite, "'V:S:A' at 0 s is infinite")
                .forEach((frame, cause) -> assertThatThrownBy(
                        () -> StateEstimation.run(network, Readings.of(TwinFeeder.PLAN).withFrames(List.of(frame))))
                        .isInstanceOf(InputException.class).hasMessageContaining(cause));
    }

    @Test
    void theResultSurvivesItsJson(@TempDir Path folder) {
        StateEstimationResult result = StateEstimation.run(network, Readings.of(TwinFeeder.PLAN).withFrames(
                List.of(TwinFeeder.FAULTED.exact(0), TwinFeeder.PLAN.frame(1, Map.of("V:S:A", 5.77)))));
        result.write(folder.resolve("result.json"));

        assertEquals(result, StateEstimationResult.read(folder.resolve("result.json")));
    }
}
