package org.openhif.benchmark;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.openhif.model.InputException;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The program behind scripts/benchmark. It measures each row in a JVM of its own, and prints one Markdown table. */
public final class Benchmarks {
    private static final String USAGE = """
            usage: scripts/benchmark [--short] [--copies N,N...] [--case FOLDER] [--profiler NAME] [ROW...]
              --short     fewer and shorter repetitions
              --copies    copies of the 33-bus feeder: 1, 10, 100 and 1000 give 33, 321, 3,211 and 32,111 buses
              --case      a folder with network.xiidm, meters.csv and frames.csv, instead of the copies
              --profiler  a JMH profiler for the first five rows, such as stack or jfr
            JAVA_OPTS goes to the measured JVMs. The rows, all by default:""";
    private static final Options OPTIONS = new Options().addOption(null, "help", false, "")
            .addOption(null, "short", false, "").addOption(null, "copies", true, "")
            .addOption(null, "case", true, "").addOption(null, "profiler", true, "");
    private static final Path LOGS = Workload.ROOT.resolve("target/benchmark");

    private final CommandLine line;
    private final boolean brief;

    private Benchmarks(CommandLine line) {
        this.line = line;
        this.brief = line.hasOption("short");
    }

    public static void main(String[] args) throws InterruptedException {
        try {
            CommandLine line = new DefaultParser().parse(OPTIONS, args);
            if (line.hasOption("help")) {
                System.out.println(USAGE);
                Stream.of(Row.values()).forEach(row -> System.out.printf("  %-12s%s%n", row, row.description()));
            } else if (!new Benchmarks(line).run()) {
                System.exit(1);
            }
        } catch (ParseException | InputException e) {
            System.err.println(e.getMessage());
            System.exit(2);
        }
    }

    /** Returns whether every row could be measured. One that fails does not stop the others. */
    private boolean run() throws InterruptedException {
        List<Row> rows = line.getArgList().isEmpty() ? List.of(Row.values())
                : line.getArgList().stream().map(Row::named).toList();
        List<String> chosen = chosenWorkloads();
        System.out.printf("Java %s, %s %s, %d cores%s%n%n", Runtime.version(), System.getProperty("os.name"),
                System.getProperty("os.arch"), Runtime.getRuntime().availableProcessors(), brief ? ", short run" : "");
        System.out.printf("| %-11s | %-52s | %6s | %-22s |%n", "row", "figure", "buses", "result");
        System.out.printf("|%s|%s|%s:|%s|%n", "-".repeat(13), "-".repeat(54), "-".repeat(7), "-".repeat(24));
        boolean complete = true;
        for (Row row : rows) {
            for (String workload : chosen.isEmpty() || row == Row.EXAMPLE ? row.workloads() : chosen) {
                complete &= measure(row, workload);
            }
        }
        return complete;
    }

    private List<String> chosenWorkloads() {
        List<String> workloads = new ArrayList<>();
        if (line.hasOption("copies")) {
            if (!line.getOptionValue("copies").matches("[1-9]\\d{0,4}(,[1-9]\\d{0,4})*")) {
                throw new InputException("--copies takes numbers such as 1,10, not " + line.getOptionValue("copies"));
            }
            workloads.addAll(List.of(line.getOptionValue("copies").split(",")));
        }
        if (line.hasOption("case")) {
            Path folder = Path.of(line.getOptionValue("case")).toAbsolutePath();
            for (String file : List.of("network.xiidm", "meters.csv", "frames.csv")) {
                if (!Files.isRegularFile(folder.resolve(file))) {
                    throw new InputException(folder + " has no " + file);
                }
            }
            workloads.add(folder.toString());
        }
        return workloads;
    }

    private boolean measure(Row row, String workload) throws InterruptedException {
        Path log = LOGS.resolve(row + "-" + Path.of(workload).getFileName() + ".log");
        Consumer<String> table = cells -> System.out.printf("| %-11s | %s%n", row, cells);
        try {
            if (row.isKernel()) {
                table.accept(runKernel(row, workload, log).cells());
            } else {
                runDriver(row, workload, log, table);
            }
            return true;
        } catch (RunnerException | IOException e) {
            System.err.println(row + " failed (" + e.getMessage() + "); see " + log);
            return false;
        }
    }

    private Figure runKernel(Row row, String workload, Path log) throws RunnerException {
        boolean thorough = !brief && (row == Row.MONITOR || row == Row.ANALYSIS);
        ChainedOptionsBuilder options = new OptionsBuilder().include(Kernels.class.getName() + "." + row + "$")
                .param("name", workload).forks(1).jvmArgs(jvmOptions(row).toArray(String[]::new))
                .warmupIterations(thorough ? 8 : 3).warmupTime(TimeValue.seconds(1))
                .measurementIterations(4).measurementTime(TimeValue.milliseconds(thorough ? 1000 : 400))
                .shouldFailOnError(true).output(log.toString());
        if (line.hasOption("profiler")) {
            String[] profiler = line.getOptionValue("profiler").split(":", 2);
            options.addProfiler(profiler[0], profiler.length > 1 ? profiler[1] : "");
        }
        Result<?> result = new Runner(options.build()).runSingle().getPrimaryResult();
        double spread = 100 * result.getStatistics().getStandardDeviation() / result.getScore();
        return Figure.of(row.description(), Workload.of(workload).buses(), result.getScore(),
                String.format(Locale.ROOT, "ms (sd %.0f %%)", spread));
    }

    private void runDriver(Row row, String workload, Path log, Consumer<String> table)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions(row));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Drivers.class.getName(), row.name(),
                workload, String.valueOf(brief)));
        Process driver = new ProcessBuilder(command).redirectError(log.toFile()).start();
        driver.inputReader().lines().forEach(table);
        if (driver.waitFor() != 0) {
            throw new IOException("exit status " + driver.exitValue());
        }
    }

    /** The serial collector keeps a one-thread row on one thread; ./itools itself uses the parallel one. */
    private static List<String> jvmOptions(Row row) {
        List<String> options = new ArrayList<>(List.of("-Xms5g", "-Xmx5g", "-Dbenchmark.root=" + Workload.ROOT,
                "-Dpowsybl.config.dirs=" + LOGS.resolve("no-config")));
        String own = System.getenv().getOrDefault("JAVA_OPTS", "");
        if (!own.matches(".*\\+Use\\w+GC.*")) {
            options.add(row == Row.THREADS ? "-XX:+UseParallelGC" : "-XX:+UseSerialGC");
        }
        Stream.of(own.split("\\s+")).filter(option -> !option.isEmpty()).forEach(options::add);
        return options;
    }
}
