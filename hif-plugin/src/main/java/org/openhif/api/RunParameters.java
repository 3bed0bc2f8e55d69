package org.openhif.api;

import com.powsybl.commons.report.ReportNode;
import com.powsybl.computation.CompletableFutureTask;
import com.powsybl.computation.ComputationManager;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

/**
 * A computation's parameters, and the means to run it with.
 *
 * @param <P> the parameters of the computation, such as {@link HifAnalysisParameters}
 */
public final class RunParameters<P> {
    private final P parameters;
    private ReportNode reportNode = ReportNode.NO_OP;
    private @Nullable ComputationManager computationManager;
    private int threads = Runtime.getRuntime().availableProcessors();

    private RunParameters(P parameters) {
        this.parameters = parameters;
    }

    public static <P> RunParameters<P> of(P parameters) {
        return new RunParameters<>(parameters);
    }

    public P getParameters() {
        return parameters;
    }

    public ReportNode getReportNode() {
        return reportNode;
    }

    /** Where the run's messages go; by default nowhere. */
    public RunParameters<P> setReportNode(ReportNode reportNode) {
        this.reportNode = reportNode;
        return this;
    }

    public @Nullable ComputationManager getComputationManager() {
        return computationManager;
    }

    /** Its executor starts an asynchronous run; without one, the common pool does. */
    public RunParameters<P> setComputationManager(@Nullable ComputationManager computationManager) {
        this.computationManager = computationManager;
        return this;
    }

    public int getThreads() {
        return threads;
    }

    /** How many threads share independent work; by default one for each core. Results do not depend on it. */
    public RunParameters<P> setThreads(int threads) {
        if (threads < 1) {
            throw new InputException("The number of threads must be 1 or more, got " + threads);
        }
        this.threads = threads;
        return this;
    }

    /** The same means, reporting under another node. */
    RunParameters<P> reportingTo(ReportNode node) {
        return of(parameters).setReportNode(node).setComputationManager(computationManager).setThreads(threads);
    }

    /** Starts a task; {@code cancel(true)} on the future interrupts it. */
    <R> CompletableFuture<R> async(Callable<R> task) {
        return CompletableFutureTask.runAsync(task,
                computationManager == null ? ForkJoinPool.commonPool() : computationManager.getExecutor());
    }
}
