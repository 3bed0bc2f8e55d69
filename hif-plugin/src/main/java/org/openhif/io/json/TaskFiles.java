package org.openhif.io.json;

import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.model.InputException;
import org.openhif.simulation.Tally;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The folder in which the tasks of one study leave their counts, as task-I-of-N.json. */
public final class TaskFiles {
    private static final String VERSION = "1.0";
    private static final Pattern NAME = Pattern.compile("task-([1-9]\\d{0,8})-of-([1-9]\\d{0,8})\\.json");
    private static final int MOST_NAMED = 20;

    private final Path folder;
    private final String study;

    private record Content(@Nullable String study, int task, int taskCount, @Nullable Map<String, Long> counts) {
    }

    /** @param study the fingerprint that the files must bear */
    public TaskFiles(Path folder, String study) {
        this.folder = folder;
        this.study = study;
    }

    public static String name(int task, int taskCount) {
        return "task-" + task + "-of-" + taskCount + ".json";
    }

    /** Makes the folder, and refuses one that holds the tasks of another split, before any work is done. */
    public void prepare(int taskCount) {
        try {
            Files.createDirectories(folder);
        } catch (FileAlreadyExistsException e) {
            throw new InputException(folder + ": is a file, not a folder", e);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(folder, e);
        }
        Set<Integer> splits = splits();
        splits.add(taskCount);
        requireOne(splits);
    }

    /** The counts of a task; empty if it has not finished. */
    public Optional<Tally> read(int task, int taskCount) {
        Path file = folder.resolve(name(task, taskCount));
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        Content content = Json.read(file, VERSION, Content.class);
        if (!study.equals(content.study())) {
            throw new InputException(file + ": belongs to another study: its network, meters, parameters or release "
                    + "differ. Give each study a folder of its own");
        }
        Map<String, Long> counts = content.counts();
        if (content.task() != task || content.taskCount() != taskCount || counts == null
                || counts.containsValue(null)) {
            throw new InputException(file + ": does not hold the counts of that task. Delete it and run it again");
        }
        return Optional.of(Tally.of(counts));
    }

    public void write(int task, int taskCount, Tally tally) {
        Json.write(folder.resolve(name(task, taskCount)), VERSION, new Content(study, task, taskCount, tally.counts()));
    }

    /** The sum of all tasks; an incomplete or mixed set is refused. */
    public Tally merge() {
        Set<Integer> splits = splits();
        if (splits.isEmpty()) {
            throw new InputException(folder + ": holds no finished task");
        }
        requireOne(splits);
        int taskCount = splits.iterator().next();
        Tally total = new Tally();
        List<Integer> missing = new ArrayList<>();
        IntStream.rangeClosed(1, taskCount)
                .forEach(task -> read(task, taskCount).ifPresentOrElse(total::add, () -> missing.add(task)));
        if (!missing.isEmpty()) {
            throw new InputException(folder + ": " + missing.size() + " of " + taskCount + " tasks missing: "
                    + missing.stream().limit(MOST_NAMED).map(String::valueOf).collect(Collectors.joining(","))
                    + (missing.size() > MOST_NAMED ? " and more" : ""));
        }
        return total;
    }

    private void requireOne(Set<Integer> splits) {
        if (splits.size() > 1) {
            throw new InputException(folder + ": tasks of different splits cannot be mixed: task counts " + splits);
        }
    }

    private Set<Integer> splits() {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> NAME.matcher(file.getFileName().toString())).filter(Matcher::matches)
                    .map(name -> Integer.valueOf(name.group(2))).collect(Collectors.toCollection(TreeSet::new));
        } catch (IOException e) {
            throw FileErrors.cannotRead(folder, e);
        }
    }
}
