package org.openhif.api;

import com.powsybl.commons.report.ReportNode;
import com.powsybl.computation.CompletableFutureTask;
import com.powsybl.computation.ComputationManager;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;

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
    private Consumer<String> warningListener = warning -> { };
    private boolean onThisThread;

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

    public Consumer<String> getWarningListener() {
        return warningListener;
    }

    /** Hears remarks on the input as they arise, such as readings that look a thousand times off. */
    public RunParameters<P> setWarningListener(Consumer<String> warningListener) {
        this.warningListener = warningListener;
        return this;
    }

    /** Starts a task; {@code cancel(true)} on the future interrupts it. */
    public <R> CompletableFuture<R> async(Callable<R> task) {
        Executor executor = computationManager == null ? ForkJoinPool.commonPool() : computationManager.getExecutor();
        return CompletableFutureTask.runAsync(task, onThisThread ? Runnable::run : executor);
    }

    /** The same means, reporting under another node. */
    RunParameters<P> reportingTo(ReportNode node) {
        return of(parameters).setReportNode(node).setComputationManager(computationManager).setThreads(threads)
                .setWarningListener(warningListener);
    }

    /** The same means for a caller who waits: a task starts on the caller's own thread. */
    RunParameters<P> onThisThread() {
        RunParameters<P> copy = reportingTo(reportNode);
        copy.onThisThread = true;
        return copy;
    }
}
