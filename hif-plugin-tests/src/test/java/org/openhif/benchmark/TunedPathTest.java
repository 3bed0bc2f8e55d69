package org.openhif.benchmark;

import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.BadDataSearch;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.StateEstimator;
import org.openhif.grid.Grid;
import org.openhif.model.BusVoltage;
import org.openhif.model.EstimateTable;
import org.openhif.model.Frame;
import org.openhif.model.PhaseTest;
import org.openhif.model.StateEstimate;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The tuned estimator, analysis and monitor against the plain computation that the benchmarks compare them with. */
class TunedPathTest {
    private static final Workload WORKLOAD = Workload.copies(1);
    private static final PreparedModel PREPARED = WORKLOAD.prepare();

    private final PlainEstimator plain = new PlainEstimator(PREPARED.grid(), PREPARED.meters());

    /** By meter, r / sqrt(1 - K) in standard deviations, with the whole of K = H (H'H)^-1 H'. */
    private double[] plainErrors(Frame frame) {
        plain.estimate(frame);
        DMatrixRMaj residuals = new DMatrixRMaj(frame.values().length, 1);
        DMatrixRMaj h = DConvertMatrixStruct.convert(plain.jacobian(frame, residuals), (DMatrixRMaj) null);
        DMatrixRMaj inverse = CommonOps_DDRM.multTransA(h, h, null);
        assertTrue(CommonOps_DDRM.invert(inverse));
        DMatrixRMaj hat = CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(h, inverse, null), h, null);
        return IntStream.range(0, residuals.numRows)
                .mapToDouble(m -> residuals.get(m) / Math.sqrt(1 - hat.get(m, m))).toArray();
    }

    private void assertPlainVoltages(StateEstimate estimate) {
        List<String> buses = PREPARED.grid().buses().stream().map(bus -> bus.id()).toList();
        assertEquals(3 * buses.size(), estimate.buses().size());
        for (BusVoltage bus : estimate.buses()) {
            Complex expected = plain.voltage(Grid.node(buses.indexOf(bus.id()), bus.phase()));
            assertEquals(expected.abs() / 1e3, bus.v(), 1e-4, bus.id());
            assertEquals(Math.toDegrees(expected.getArgument()), bus.angle(), 1e-3, bus.id());
        }
    }

    private void assertSameSums(Frame frame, List<PhaseTest> tests, double share) {
        double[] errors = plainErrors(frame);
        assertEquals(3, tests.size());
        for (PhaseTest test : tests) {
            double sum = IntStream.range(0, errors.length)
                    .filter(m -> PREPARED.measurement(m).phase().single().orElseThrow() == test.phase())
                    .mapToDouble(m -> errors[m] * errors[m]).sum();
            assertEquals(sum, test.jCme(), share * sum, "phase " + test.phase());
        }
    }

    @Test
    void theEstimateIsThePlainOneWithAndWithoutMissingReadings() {
        StateEstimator estimator = new StateEstimator(PREPARED, new EstimatorSettings(30, 0.001, false, 0),
                BadDataSearch::new);
        Supplier<Frame> frames = WORKLOAD.frames();
        for (int missing : new int[]{0, 10}) {
            Frame frame = frames.get();
            IntStream.range(0, missing).forEach(k -> frame.values()[7 + 53 * k] = Double.NaN);
            double[] errors = plainErrors(frame);
            StateEstimate estimate = estimator.estimate(frame);

            assertPlainVoltages(estimate);
            List<String> ids = PREPARED.meters().stream().map(meter -> meter.measurement().id()).toList();
            assertEquals(ids.size() - missing, estimate.residuals().size());
            estimate.residuals().forEach(residual ->
                    assertEquals(errors[ids.indexOf(residual.id())], residual.normalizedCme(), 2e-3, residual.id()));
        }
    }

    @Test
    void voltagesOnAKeptFactorAreThePlainOnes() {
        StateEstimator estimator = new StateEstimator(PREPARED,
                new EstimatorSettings(30, 0.001, false, 0, Set.of(EstimateTable.VOLTAGES)), BadDataSearch::new);
        List<Frame> frames = Workload.take(WORKLOAD.frames(), 30);
        List<StateEstimate> estimates = frames.stream().map(estimator::estimate).toList();
        plain.estimate(frames.getLast());

        assertTrue(estimates.getLast().iterations() < estimates.getFirst().iterations());
        assertPlainVoltages(estimates.getLast());
    }

    @Test
    void theAnalysisHasThePlainSumsOfErrors() {
        Frame frame = WORKLOAD.frames().get();
        assertSameSums(frame, new HifAnalyzer(PREPARED, AnalysisSettings.DEFAULT).analyze(frame).phases(), 1e-3);
    }

    /** The monitor keeps the factor and weights of an earlier frame, so it agrees only to a few percent. */
    @Test
    void oneStepOnAKeptFactorHasThemToo() {
        Monitor monitor = new Monitor(PREPARED, MonitorSettings.DEFAULT, alarm -> { });
        List<Frame> frames = Workload.take(WORKLOAD.frames(), 10);
        frames.forEach(monitor::push);
        assertSameSums(frames.getLast(), monitor.trace().phases(), 0.05);
    }
}
