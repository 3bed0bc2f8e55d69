package org.openhif.api;

import com.powsybl.iidm.network.Network;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.NetworkModel;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.io.json.TaskFiles;
import org.openhif.model.MeterPlan;
import org.openhif.model.StudyResult;
import org.openhif.simulation.Fingerprint;
import org.openhif.simulation.PaperReproduction;
import org.openhif.simulation.Study;
import org.openhif.simulation.Tally;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * A Monte Carlo study of detection, location and false-alarm rates, on the network's working variant. Its result is
 * the same however its runs are split over threads, processes and machines.
 *
 * <pre>{@code
 * StudyResult rates = HifStudy.run(network, plan, new HifStudyParameters().setCurrents(List.of(0.5, 1)));
 * }</pre>
 */
public final class HifStudy {
    private final Network network;
    private final String variantId;
    private final MeterPlan plan;
    private final RunParameters<HifStudyParameters> runParameters;
    private final HifStudyParameters parameters;
    private final Study study;
    private final String fingerprint;
    private Runnable progress = () -> { };

    private HifStudy(Network network, MeterPlan plan, RunParameters<HifStudyParameters> runParameters) {
        this.network = network;
        this.variantId = Variants.working(network);
        this.plan = plan;
        this.runParameters = runParameters;
        parameters = runParameters.getParameters().copy();
        NetworkModel truth = NetworkModel.threePhase(network, plan);
        NetworkModel known = NetworkModel.of(network, plan);
        study = new Study(new Study.Metered(truth.grid(), truth.meters()),
                new Study.Metered(known.grid(), known.meters()), parameters.design());
        fingerprint = Fingerprint.of(study);
    }

    public static StudyResult run(Network network, MeterPlan plan) {
        return run(network, plan, HifStudyParameters.load());
    }

    public static StudyResult run(Network network, MeterPlan plan, HifStudyParameters parameters) {
        return run(network, plan, RunParameters.of(parameters));
    }

    public static StudyResult run(Network network, MeterPlan plan, RunParameters<HifStudyParameters> runParameters) {
        return of(network, plan, runParameters).run();
    }

    /** Reads the network at once and plays the runs in the background; {@code cancel(true)} ends them. */
    public static CompletableFuture<StudyResult> runAsync(Network network, MeterPlan plan,
                                                          RunParameters<HifStudyParameters> runParameters) {
        HifStudy study = of(network, plan, runParameters);
        return runParameters.async(study::run);
    }

    /** A checked study that has not run yet, to be played whole or in tasks. */
    public static HifStudy of(Network network, MeterPlan plan, RunParameters<HifStudyParameters> runParameters) {
        return new HifStudy(network, plan, runParameters);
    }

    /** The listener is called once for each run that ends, from any thread. */
    public HifStudy onProgress(Runnable listener) {
        progress = listener;
        return this;
    }

    /** Plays all runs in this process. */
    public StudyResult run() {
        return result(study.play(0, parameters.getRuns(), runParameters.getThreads(), progress));
    }

    /** The number of runs in a task, counted from 1. */
    public int runsOf(int task, int taskCount) {
        return end(task, taskCount) - end(task - 1, taskCount);
    }

    private int end(int task, int taskCount) {
        return (int) ((long) task * parameters.getRuns() / taskCount);
    }

    /**
     * Plays one task, counted from 1, and leaves its counts in a folder.
     *
     * @return false if the folder held them already
     */
    public boolean runTask(int task, int taskCount, Path folder) {
        AbstractParameters.checked(task >= 1 && task <= taskCount, "The task must be between 1 and the task count",
                task + "/" + taskCount);
        TaskFiles files = new TaskFiles(folder, fingerprint);
        files.prepare(taskCount);
        if (files.read(task, taskCount).isPresent()) {
            return false;
        }
        files.write(task, taskCount,
                study.play(end(task - 1, taskCount), end(task, taskCount), runParameters.getThreads(), progress));
        return true;
    }

    /** The result of the tasks in a folder. A set that is incomplete, or mixed with another study's, is refused. */
    public StudyResult merge(Path folder) {
        return result(new TaskFiles(folder, fingerprint).merge());
    }

    /**
     * Has the computation manager of the run parameters start an itools process for each task.
     *
     * @param folder keeps each task as it ends, so that a rerun starts only the missing ones; null to keep none
     */
    public StudyResult distribute(int taskCount, @Nullable Path folder) {
        AbstractParameters.checked(taskCount >= 1 && taskCount <= parameters.getRuns(),
                "The task count must be between 1 and the " + parameters.getRuns() + " runs", taskCount);
        StudyExecution.Inputs inputs = directory -> {
            Variants.on(network, variantId, () -> {
                network.write("XIIDM", new Properties(), directory.resolve(StudyExecution.NETWORK));
                return directory;
            });
            MeasurementsFile.write(plan, directory.resolve(StudyExecution.METERS));
            parameters.write(directory.resolve(StudyExecution.PARAMETERS));
        };
        return result(new StudyExecution(inputs, fingerprint, taskCount, folder,
                task -> IntStream.range(0, runsOf(task, taskCount)).forEach(run -> progress.run()))
                .on(Objects.requireNonNull(runParameters.getComputationManager(),
                        "The run parameters have no computation manager")));
    }

    private StudyResult result(Tally tally) {
        StudyResult rates = study.result(tally);
        runParameters.getReportNode().newReportNode().withMessageTemplate("openhif.study")
                .withUntypedValue("network", network.getId()).withUntypedValue("runs", rates.runs()).add();
        return parameters.isPaper() ? PaperReproduction.complete(study, rates) : rates;
    }
}
