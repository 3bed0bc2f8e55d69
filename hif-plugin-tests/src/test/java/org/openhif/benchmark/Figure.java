package org.openhif.benchmark;

import java.util.function.BiFunction;

/** The lines of the table. A {@link Row} measures a figure, or it is worked out from others of the same run. */
enum Figure {
    BUSES("Buses"),
    READINGS("Readings in a frame"),
    STEP("**Monitor** step, wall time, ms"),
    STEP_CPU("CPU time of the process for a step, ms"),
    STEP_FOR_EACH_READING("That for each reading, against 321 buses", "at most 3 on real feeders",
            (table, workload) -> table.against321(STEP_CPU, READINGS, workload)),
    DELAY("Delay at 60 a second, 99th percentile, frames", "under 3"),
    LONGEST_DELAY("Longest delay, frames"),
    FAULT("Fault planted, A"),
    RAISED("Raised at its place after, s"),
    CLEARED("Cleared after its end, s"),
    OTHER_ALARMS("Other alarms"),
    HEAP("Heap of model and monitor, MB"),
    PREPARATION("**Preparation**, ms"),
    PREPARATION_FOR_EACH_BUS("That for each bus, against 321 buses", "at most 2 at 32,111",
            (table, workload) -> table.against321(PREPARATION, BUSES, workload)),
    ANALYSIS("**Exact analysis**, ms"),
    PEER("**power-grid-model**'s iterative-linear estimate, ms"),
    PEER_OVER_STEP("That over the CPU time of a monitor step", "at least 5", PEER, STEP_CPU),
    ANALYSIS_OVER_PEER("The exact analysis over that", "at most 1.5", ANALYSIS, PEER),
    FLEET_CORES("**100 feeders** with 6 PMUs each at 50 frames a second, cores busy", "under 2"),
    FLEET_HEAP("Heap in use, MB", "under 2,000"),
    FLEET_START_UP("Preparation and the first 20 s of frames in a new JVM, s"),
    FLEET_MEDIAN_DELAY("Delay, median, frames"),
    FLEET_DELAY("Delay, 99th percentile, frames"),
    FLEET_FOUND("Fallen conductors raised at their place and cleared, of 5"),
    FLEET_OTHER_ALARMS("Other alarms"),
    ESTIMATE("**Estimate** through the API, voltages, ms"),
    PEER_OVER_ESTIMATE("power-grid-model over that", "at least 2", PEER, ESTIMATE),
    LONE_ESTIMATE("Each frame by itself, voltages and their deviations, ms"),
    WHOLE_ESTIMATE("Each frame by itself, all tables, ms"),
    ESTIMATE_COMMAND("`state-estimation --tables voltages`, from CSV to JSONL, ms"),
    ESTIMATE_COMMAND_OVER_PEER("That over power-grid-model", "at most 1", ESTIMATE_COMMAND, PEER),
    COMMAND("**`hif-monitor`**, a frame from CSV, ms"),
    EXAMPLE("`hif-analysis` of one frame, start included, s");

    private final String title;
    private final String target;
    private final BiFunction<Table, String, Double> formula;

    Figure(String title) {
        this(title, "");
    }

    Figure(String title, String target) {
        this(title, target, null);
    }

    Figure(String title, String target, Figure numerator, Figure denominator) {
        this(title, target, (table, workload) -> table.ratio(numerator, denominator, workload));
    }

    Figure(String title, String target, BiFunction<Table, String, Double> formula) {
        this.title = title;
        this.target = target;
        this.formula = formula;
    }

    String title() {
        return title;
    }

    String target() {
        return target;
    }

    /** Null if the run does not give it. */
    Double in(Table table, String workload) {
        return formula == null ? table.measured(this, workload) : formula.apply(table, workload);
    }
}
