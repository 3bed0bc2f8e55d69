package org.openhif.benchmark;

import org.openhif.model.InputException;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What can be measured. The first five are methods of {@link Kernels}; {@link Drivers} runs the others. */
enum Row {
    MONITOR("monitor step", 1, 10, 100),
    ANALYSIS("exact analysis of one frame", 1, 10, 100),
    PREPARATION("from network and meter plan to a new monitor", 100),
    EJML("plain EJML estimate, voltages only", 1, 10, 100),
    LOADFLOW("Open Load Flow run, balanced", 1, 10, 100),
    ALLOCATION("memory allocated in a monitor step", 10),
    REALTIME("latency and backlog at 60 frames a second", 100),
    LARGE("time for each bus in a 5 GB heap", 1000),
    THREADS("two threads against one", 10),
    COMMAND("a frame through ./itools hif-monitor", 10),
    EXAMPLE("the README's example", 1);

    private final String description;
    private final int[] copies;

    Row(String description, int... copies) {
        this.description = description;
        this.copies = copies;
    }

    static Row named(String name) {
        return Arrays.stream(values()).filter(row -> row.toString().equalsIgnoreCase(name)).findFirst()
                .orElseThrow(() -> new InputException("No row '" + name + "'; there are " + List.of(values())));
    }

    String description() {
        return description;
    }

    /** The workloads that it runs on unless others are asked for. */
    List<String> workloads() {
        return Arrays.stream(copies).mapToObj(String::valueOf).toList();
    }

    boolean isKernel() {
        return compareTo(LOADFLOW) <= 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
