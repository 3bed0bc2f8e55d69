package org.openhif.benchmark;

import org.openhif.model.InputException;

import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What can be measured, and on which workloads unless others are asked for. To add a row, add its {@link Figure}s and
 * a constant here: with a driver, or with the one figure that the JMH method of its name in {@link Kernels} gives.
 */
enum Row {
    MONITOR("a replay through the monitor", Monitoring::replayed, "ieee123", "ckt5", "1", "10"),
    REALTIME("the same, after a run at 60 frames a second", Monitoring::paced, "ieee8500", "100"),
    LARGE("a few seconds of a network that is too large for that", Monitoring::large, "1000"),
    ANALYSIS("the exact analysis of a frame", Figure.ANALYSIS, "1", "10", "100"),
    PEER("the estimate of the command that --peer names", Peer::measure, "1", "10", "100"),
    FLEET("100 feeders in one process, on IEEE 123 or else on 33 buses", Fleet::measure, "ieee123"),
    ESTIMATE("the estimate alone, through the API", Estimating::measure, "1", "10", "100"),
    BALANCED("the same on the grid that --grid names", Estimating::measure),
    VOLTAGES("a frame through ./itools state-estimation --tables voltages", Commands::voltages, "1", "10", "100"),
    COMMAND("a frame through ./itools hif-monitor", Commands::monitor, "10"),
    EXAMPLE("the README's example", workload -> Commands.example(), "1");

    private final String description;
    private final Driver driver;
    private final Figure kernel;
    private final List<String> workloads;

    /** Measures what JMH does not suit. */
    interface Driver {
        Map<Figure, Double> measure(Workload workload) throws IOException, InterruptedException;
    }

    Row(String description, Driver driver, String... workloads) {
        this(description, driver, null, workloads);
    }

    Row(String description, Figure kernel, String... workloads) {
        this(description, null, kernel, workloads);
    }

    Row(String description, Driver driver, Figure kernel, String... workloads) {
        this.description = description;
        this.driver = driver;
        this.kernel = kernel;
        this.workloads = List.of(workloads);
    }

    /** Runs the driver of a row on a workload, and prints its figures. {@link Benchmarks} starts it. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Workload workload = Workload.of(args[1]);
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        figures.put(Figure.BUSES, (double) workload.buses());
        figures.put(Figure.READINGS, (double) workload.plan().size());
        figures.putAll(named(args[0]).driver.measure(workload));
        figures.forEach((figure, value) -> System.out.println(figure + " " + value));
    }

    static Row named(String name) {
        return Arrays.stream(values()).filter(row -> row.toString().equalsIgnoreCase(name)).findFirst()
                .orElseThrow(() -> new InputException("No row '" + name + "'; there are " + List.of(values())));
    }

    String description() {
        return description;
    }

    List<String> workloads() {
        return workloads;
    }

    /** Null for a row with a driver. */
    Figure kernel() {
        return kernel;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
