package org.openhif.benchmark;

import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.Status;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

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

    @Benchmark
    public HifVerdict analysis(Analysing state, Snapshot snapshot) {
        return judged(state.analyzer.analyze(snapshot.frame));
    }

    /** Giving up on a frame is quick, and must not count as speed. */
    private static HifVerdict judged(HifVerdict verdict) {
        if (verdict.status() == Status.NOT_CONVERGED || verdict.status() == Status.BLIND) {
            throw new IllegalStateException(verdict.message());
        }
        return verdict;
    }
}
