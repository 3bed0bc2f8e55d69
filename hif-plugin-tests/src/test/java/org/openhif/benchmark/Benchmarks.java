package org.openhif.benchmark;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.openhif.model.InputException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The program behind scripts/benchmark. It measures each row in a JVM of its own, and prints one Markdown table. */
public final class Benchmarks {
    private static final String USAGE = """
            usage: scripts/benchmark [--decks FOLDER] [--peer COMMAND] [--grid FILE] [--on NAME,NAME...]
                                     [--profiler NAME] [ROW...]
              --decks     the folder of OpenDSS's examples that holds IEEETestCases and EPRITestCircuits
              --peer      a command that times power-grid-model. It gets --copies N --frames N, and prints
                          {"buses": 321, "iterative_linear": {"microseconds": 1480, "failedFrames": 0}}
              --grid      the case file of a transmission grid, such as MATPOWER's case2869pegase saved as .mat
              --on        other workloads for the rows: ieee123, ckt5, ieee8500, a number of copies of the 33-bus
                          feeder, or a folder with network.xiidm, meters.csv and frames.csv
              --profiler  a profiler for the rows that JMH times, such as stack or jfr
            JAVA_OPTS goes to the measured JVMs. The rows, all by default:""";
    private static final Options OPTIONS = new Options().addOption(null, "help", false, "")
            .addOption(null, "decks", true, "").addOption(null, "peer", true, "").addOption(null, "grid", true, "")
            .addOption(null, "on", true, "").addOption(null, "profiler", true, "");
    private static final Pattern FIGURE = Pattern.compile("([A-Z_]+) (\\S+)");
    private static final Path LOGS = Workload.ROOT.resolve("target/benchmark");

    private final CommandLine line;
    private final double start = Clocks.wall();
    private final Table table = new Table();
    private final Set<String> skipped = new LinkedHashSet<>();

    private Benchmarks(CommandLine line) {
        this.line = line;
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
        List<String> chosen = line.hasOption("on") ? List.of(line.getOptionValue("on").split(",")) : List.of();
        chosen.forEach(this::check);
        rows.stream().flatMap(row -> row.workloads().stream()).filter(name -> chosen.isEmpty()).forEach(this::check);
        Optional.ofNullable(line.getOptionValue("grid")).map(Path::of).ifPresent(Benchmarks::requireFile);
        boolean complete = true;
        for (Row row : rows) {
            if (row == Row.BALANCED) {
                complete &= measureGrid();
                continue;
            }
            for (String workload : chosen.isEmpty() || row == Row.EXAMPLE ? usualWorkloads(row) : chosen) {
                complete &= measure(row, workload);
            }
        }
        System.out.printf("Java %s, %s %s, %d cores%n%n%s", Runtime.version(), System.getProperty("os.name"),
                System.getProperty("os.arch"), Runtime.getRuntime().availableProcessors(), table.markdown());
        skipped.forEach(reason -> System.out.printf("%n%s%n", reason));
        return complete;
    }

    private List<String> usualWorkloads(Row row) {
        return row == Row.FLEET && !line.hasOption("decks") ? List.of("1") : row.workloads();
    }

    /** Refuses a workload that is not there, before minutes are spent on the others. */
    private void check(String workload) {
        Optional<RealFeeder> real = RealFeeder.named(workload);
        if (real.isPresent() && line.hasOption("decks")) {
            requireFile(real.get().master(Path.of(line.getOptionValue("decks"))));
        } else if (real.isEmpty() && !workload.matches("[1-9]\\d{0,4}")) {
            Stream.of("network.xiidm", "meters.csv", "frames.csv").map(Path.of(workload)::resolve)
                    .forEach(Benchmarks::requireFile);
        }
    }

    private static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InputException("There is no file " + file + "; --help says what the benchmarks need");
        }
    }

    private boolean measure(Row row, String workload) throws InterruptedException {
        if (RealFeeder.named(workload).isPresent() && !line.hasOption("decks")) {
            table.add(workload, Map.of(Figure.STEP, Table.SKIPPED, Figure.STEP_CPU, Table.SKIPPED));
            skipped.add("The real feeders were skipped, since --decks names no folder.");
            return true;
        } else if (row == Row.PEER && !line.hasOption("peer")) {
            table.add(workload, Map.of(Figure.PEER, Table.SKIPPED));
            skipped.add("power-grid-model was skipped, since --peer names no command.");
            return true;
        }
        System.err.printf("%3.0f s: %s on %s%n", (Clocks.wall() - start) / 1e3, row, Workload.title(workload));
        try {
            table.add(workload, row.kernel() == null ? runDriver(row, workload) : runKernel(row, workload));
            return true;
        } catch (RunnerException | IOException e) {
            System.err.println(row + " failed: " + e.getMessage());
            return false;
        }
    }

    private boolean measureGrid() throws InterruptedException {
        if (!line.hasOption("grid")) {
            skipped.add("The balanced estimate was skipped, since --grid names no file.");
            return true;
        }
        return measure(Row.BALANCED, line.getOptionValue("grid"));
    }

    private Map<Figure, Double> runKernel(Row row, String workload) throws RunnerException {
        Path log = LOGS.resolve(row + "-" + Path.of(workload).getFileName() + ".log");
        ChainedOptionsBuilder options = new OptionsBuilder().include(Kernels.class.getName() + "." + row + "$")
                .param("name", workload).forks(1).jvmArgs(jvmOptions(row).toArray(String[]::new))
                .warmupIterations(5).warmupTime(TimeValue.seconds(1))
                .measurementIterations(5).measurementTime(TimeValue.milliseconds(400))
                .shouldFailOnError(true).output(log.toString());
        if (line.hasOption("profiler")) {
            String[] profiler = line.getOptionValue("profiler").split(":", 2);
            options.addProfiler(profiler[0], profiler.length > 1 ? profiler[1] : "");
        }
        try {
            return Map.of(row.kernel(), new Runner(options.build()).runSingle().getPrimaryResult().getStatistics()
                    .getPercentile(50));
        } catch (RunnerException e) {
            throw new RunnerException("see " + log, e);
        }
    }

    private Map<Figure, Double> runDriver(Row row, String workload) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions(row));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Row.class.getName(), row.name(),
                workload));
        Process driver = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        for (String output : driver.inputReader().lines().toList()) {
            Matcher figure = FIGURE.matcher(output);
            if (figure.matches()) {
                figures.put(Figure.valueOf(figure.group(1)), Double.valueOf(figure.group(2)));
            } else {
                System.err.println(output); // from the JVM, or a profiler
            }
        }
        if (driver.waitFor() != 0) {
            throw new IOException("exit status " + driver.exitValue());
        }
        return figures;
    }

    /**
     * The serial collector keeps a one-thread row on one thread. The fleet has the parallel one, as ./itools has, and
     * a heap that leaves the JVM room within 2 GB.
     */
    private List<String> jvmOptions(Row row) {
        List<String> options = new ArrayList<>(List.of("-Xms1500m", row == Row.FLEET ? "-Xmx1500m" : "-Xmx8g",
                "-Xmn256m", "-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages",
                "-XX:MarkSweepDeadRatio=0", // else a full collection leaves garbage that counts as heap in use
                "-Dbenchmark.root=" + Workload.ROOT, "-Dpowsybl.config.dirs=" + LOGS.resolve("no-config")));
        Map.of("decks", RealFeeder.DECKS, "peer", Peer.COMMAND).forEach((option, property) -> {
            if (line.hasOption(option)) {
                options.add("-D" + property + "=" + line.getOptionValue(option));
            }
        });
        String own = System.getenv().getOrDefault("JAVA_OPTS", "");
        if (!own.matches(".*\\+Use\\w+GC.*")) {
            options.add(row == Row.FLEET ? "-XX:+UseParallelGC" : "-XX:+UseSerialGC");
        }
        Stream.of(own.split("\\s+")).filter(option -> !option.isEmpty()).forEach(options::add);
        return options;
    }
}
