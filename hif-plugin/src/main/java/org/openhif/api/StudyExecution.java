package org.openhif.api;

import com.google.common.base.Throwables;
import com.powsybl.computation.AbstractExecutionHandler;
import com.powsybl.computation.CommandExecution;
import com.powsybl.computation.ComputationManager;
import com.powsybl.computation.ExecutionEnvironment;
import com.powsybl.computation.ExecutionError;
import com.powsybl.computation.ExecutionReport;
import com.powsybl.computation.InputFile;
import com.powsybl.computation.OutputFile;
import com.powsybl.computation.SimpleCommandBuilder;
import org.jspecify.annotations.Nullable;
import org.openhif.io.json.TaskFiles;
import org.openhif.model.InputException;
import org.openhif.simulation.Tally;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.IntConsumer;

/** Runs the missing tasks of a study as {@code itools hif-study --task i/N}, wherever a manager puts them. */
final class StudyExecution extends AbstractExecutionHandler<Tally> {
    static final String NETWORK = "network.xiidm";
    static final String METERS = "meters.csv";
    static final String PARAMETERS = "parameters.json";

    private final Inputs inputs;
    private final String study;
    private final int taskCount;
    private final @Nullable TaskFiles kept;
    private final IntConsumer progress;
    private final Map<Integer, Tally> finished = new HashMap<>();
    private final List<Integer> missing = new ArrayList<>();
    private @Nullable TaskFiles working;

    /** Writes the three input files into a folder. */
    interface Inputs {
        void writeTo(Path directory);
    }

    /** @param progress hears the number of each task that has finished */
    StudyExecution(Inputs inputs, String study, int taskCount, @Nullable Path folder, IntConsumer progress) {
        this.inputs = inputs;
        this.study = study;
        this.taskCount = taskCount;
        this.progress = progress;
        kept = folder == null ? null : new TaskFiles(folder, study);
    }

    Tally on(ComputationManager manager) {
        if (kept != null) {
            kept.prepare(taskCount);
        }
        for (int task = 1; task <= taskCount; task++) {
            Optional<Tally> earlier = kept == null ? Optional.empty() : kept.read(task, taskCount);
            if (earlier.isPresent()) {
                finished.put(task, earlier.get());
                progress.accept(task);
            } else {
                missing.add(task);
            }
        }
        try {
            return missing.isEmpty() ? total()
                    : manager.execute(new ExecutionEnvironment(Map.of(), "hif_study_", false), this).join();
        } catch (CompletionException e) {
            Throwables.throwIfUnchecked(Objects.requireNonNullElse(e.getCause(), e));
            throw e;
        }
    }

    @Override
    public synchronized List<CommandExecution> before(Path directory) {
        inputs.writeTo(directory);
        working = new TaskFiles(directory, study);
        // A manager gives each execution one core.
        return List.of(new CommandExecution(new SimpleCommandBuilder().id("hif-study").program("itools")
                .args(index -> List.of("hif-study", "--case-file", NETWORK, "--measurements-file", METERS,
                        "--parameters-file", PARAMETERS, "--threads", "1", "--task-directory", ".",
                        "--task", missing.get(index) + "/" + taskCount))
                .inputFiles(new InputFile(NETWORK), new InputFile(METERS), new InputFile(PARAMETERS))
                .outputFiles(new OutputFile(index -> TaskFiles.name(missing.get(index), taskCount), null))
                .build(), missing.size()));
    }

    @Override
    public void onExecutionCompletion(CommandExecution execution, int index) {
        collect(missing.get(index));
    }

    private synchronized void collect(int task) {
        if (!finished.containsKey(task)) {
            Objects.requireNonNull(working).read(task, taskCount).ifPresent(tally -> {
                if (kept != null) {
                    kept.write(task, taskCount, tally);
                }
                finished.put(task, tally);
                progress.accept(task);
            });
        }
    }

    @Override
    public synchronized Tally after(Path directory, ExecutionReport report) throws IOException {
        missing.forEach(this::collect);
        List<Integer> failed = missing.stream().filter(task -> !finished.containsKey(task)).toList();
        if (!failed.isEmpty()) {
            throw new InputException("Tasks " + failed + " of " + taskCount + " left no result" + cause(report));
        }
        return total();
    }

    /** The first failure's exit status, and the first line of its error output. */
    private static String cause(ExecutionReport report) throws IOException {
        if (report.getErrors().isEmpty()) {
            return "";
        }
        ExecutionError error = report.getErrors().getFirst();
        try (InputStream err = report.getStdErr(error.getCommand(), error.getIndex())
                .orElseGet(InputStream::nullInputStream)) {
            return "; exit status " + error.getExitCode() + ": "
                    + new String(err.readAllBytes(), StandardCharsets.UTF_8).strip().lines().findFirst().orElse("");
        }
    }

    private Tally total() {
        Tally total = new Tally();
        finished.values().forEach(total::add);
        return total;
    }
}
