package org.openhif.benchmark;

import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.loadflow.LoadFlowResult;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.estimation.PreparedModel;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.Status;
import org.openhif.monitoring.Monitor;
import org.openhif.monitoring.MonitorSettings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The JMH benchmarks. Every frame is a new one, made before the clock starts. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class Kernels {
    @State(Scope.Thread)
    public static class Input {
        @Param({"1", "10", "100"})
        String name;
        Workload workload;
        Supplier<Frame> frames;

        @Setup
        public void load() {
            workload = Workload.of(name);
            frames = workload.frames();
        }
    }

    @State(Scope.Thread)
    public static class Monitoring {
        WarmMonitor monitor;
        Supplier<Frame> frames;
        List<Frame> second;

        @Setup
        public void warmUp(Input input) {
            frames = input.frames;
            monitor = new WarmMonitor(input.workload.prepare(), frames);
        }

        @Setup(Level.Invocation)
        public void nextSecond() {
            second = Workload.take(frames, Workload.RATE);
        }
    }

    @State(Scope.Thread)
    public static class Snapshot {
        Frame frame;

        @Setup(Level.Invocation)
        public void next(Input input) {
            frame = input.frames.get();
        }
    }

    @State(Scope.Thread)
    public static class Analysing {
        HifAnalyzer analyzer;

        @Setup
        public void prepare(Input input) {
            analyzer = new HifAnalyzer(input.workload.prepare(), AnalysisSettings.DEFAULT);
        }
    }

    @State(Scope.Thread)
    public static class Plain {
        PlainEstimator estimator;

        @Setup
        public void prepare(Input input) {
            PreparedModel prepared = input.workload.prepare();
            estimator = new PlainEstimator(prepared.grid(), prepared.meters());
        }
    }

    @Benchmark
    @OperationsPerInvocation(Workload.RATE)
    public void monitor(Monitoring state) {
        state.second.forEach(state.monitor::push);
    }

    @Benchmark
    public HifVerdict analysis(Analysing state, Snapshot snapshot) {
        return judged(state.analyzer.analyze(snapshot.frame));
    }

    @Benchmark
    public Monitor preparation(Input input) {
        return new Monitor(input.workload.prepare(), MonitorSettings.DEFAULT, alarm -> { });
    }

    @Benchmark
    public double ejml(Plain state, Snapshot snapshot) {
        return state.estimator.estimate(snapshot.frame);
    }

    @Benchmark
    public LoadFlowResult loadflow(Input input) {
        LoadFlowResult result = LoadFlow.find("OpenLoadFlow")
                .run(input.workload.network(), new LoadFlowParameters().setDistributedSlack(false));
        if (!result.isFullyConverged()) {
            throw new IllegalStateException("Open Load Flow did not converge");
        }
        return result;
    }

    /** Giving up on a frame is quick, and must not count as speed. */
    static HifVerdict judged(HifVerdict verdict) {
        if (verdict.status() == Status.NOT_CONVERGED || verdict.status() == Status.BLIND) {
            throw new IllegalStateException(verdict.message());
        }
        return verdict;
    }
}
