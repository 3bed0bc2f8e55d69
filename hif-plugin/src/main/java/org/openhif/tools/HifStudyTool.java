package org.openhif.tools;

import com.google.auto.service.AutoService;
import com.powsybl.iidm.network.Network;
import com.powsybl.tools.Tool;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.openhif.api.HifStudy;
import org.openhif.api.HifStudyParameters;
import org.openhif.api.RunParameters;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Conditions;
import org.openhif.model.Detector;
import org.openhif.model.InputException;
import org.openhif.model.PaperComparison;
import org.openhif.model.StudyResult;
import org.openhif.report.StudyReport;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command {@code hif-study}. */
@AutoService(Tool.class)
public final class HifStudyTool extends HifTool {
    private static final Pattern TASK_OF_COUNT = Pattern.compile("(\\d+)/(\\d+)");
    private static final Option RUNS = CommonOptions.valued("runs", "COUNT",
            "how often each fault is played (default: 100)");
    private static final Option SEED = CommonOptions.valued("seed", "NUMBER", "decides all draws (default: 1)");
    private static final Option DETECTORS = CommonOptions.valued("detectors", "LIST",
            "among PUBLISHED,CALIBRATED,MONITOR (default: all)");
    private static final Option PLACES = CommonOptions.valued("places", "LIST",
            "buses or lines with a phase, such as B20:A,L6-7:C (default: one drawn anew in each run)");
    private static final Option CURRENTS = CommonOptions.valued("currents", "LIST",
            "of the faults, in A (default: 0.25,0.5,1,2,4)");
    private static final Option BREAKS = CommonOptions.flag("breaks",
            "also break a conductor in each run, drawn anew each time");
    private static final Option BREAK_PLACES = CommonOptions.valued("break-places", "LIST",
            "also break each of these conductors in each run, such as L6-7:C");
    private static final Option NOISES = CommonOptions.valued("noises", "LIST",
            "multiples of the meters' standard deviations (default: 1)");
    private static final Option CONDITIONS = CommonOptions.valued("conditions", "NAME",
            "IDEAL (default), or FIELD for standing errors of meters and lines, and moving loads");
    private static final Option HEALTHY_FRAMES = CommonOptions.valued("healthy-frames", "COUNT",
            "judged in each run, for the false-alarm rates (default: 60)");
    private static final Option PAPER = CommonOptions.flag("paper",
            "reproduce the case study of Cooper, Bretas, Meyn and Bretas, on the 33-bus feeder");
    private static final Option COURSE_FILE = CommonOptions.valued("course-file", "FILE",
            "where J_CME and the currents of the paper's arcs go, frame by frame, as CSV");
    private static final Option WAVEFORM_FILE = CommonOptions.valued("waveform-file", "FILE",
            "where their currents go, sample by sample, as CSV");
    private static final Option TASK_COUNT = CommonOptions.valued("task-count", "COUNT",
            "split the runs over so many itools processes of the computation manager");
    private static final Option TASK = CommonOptions.valued("task", "I/N",
            "play task I of N only, counted from 1, and leave its counts in the task directory");
    private static final Option MERGE = CommonOptions.flag("merge",
            "give the result of the tasks in the task directory");
    // itools leaves --task and --task-count out of every command's help, so this one explains them.
    private static final Option TASK_DIRECTORY = CommonOptions.valued("task-directory", "DIR",
            "keeps finished tasks, which a rerun then skips; --task I/N plays task I of N only, "
                    + "and --task-count N splits the runs over N itools processes");

    public HifStudyTool() {
        super("hif-study", "Measure detection, location and false-alarm rates by Monte Carlo",
                "--case-file examples/ieee33.xiidm --measurements-file examples/meters.csv "
                        + "--places B20:A --currents 2 --runs 3");
    }

    @Override
    List<Option> options() {
        return Stream.of(CaseFile.OPTIONS, PlanOptions.OPTIONS, Output.OPTIONS, GoalOptions.OPTIONS,
                List.of(RUNS, SEED, DETECTORS, PLACES, CURRENTS, BREAKS, BREAK_PLACES, NOISES, CONDITIONS,
                        HEALTHY_FRAMES, PAPER, COURSE_FILE, WAVEFORM_FILE, TASK_COUNT, TASK, MERGE, TASK_DIRECTORY,
                        ReportFile.OPTION))
                .flatMap(List::stream).toList();
    }

    @Override
    void run(Arguments arguments) throws ParseException {
        RunParameters<HifStudyParameters> run = runParameters(arguments);
        GoalOptions.exclude(arguments, TASK, TASK_COUNT, MERGE, CommonOptions.OUTPUT_FILE, COURSE_FILE, WAVEFORM_FILE,
                ReportFile.OPTION);
        GoalOptions.exclude(arguments, MERGE, TASK_COUNT);
        GoalOptions.require(arguments, arguments.has(TASK_DIRECTORY), "--task-directory", TASK, MERGE);
        GoalOptions.require(arguments, Stream.of(TASK, MERGE, TASK_COUNT).anyMatch(arguments::has),
                "--task, --merge or --task-count", TASK_DIRECTORY);
        Optional<int[]> task = arguments.parse(TASK, "I/N with I from 1 to N", HifStudyTool::task);
        if (task.isPresent()) {
            Network network = CaseFile.read(arguments);
            runTask(arguments, study(arguments, network, PlanOptions.meters(arguments, network), run), task.get()[0],
                    task.get()[1]);
            return;
        }
        Optional<ReportFile> reportFile = ReportFile.of(arguments);
        try (Output<StudyResult> output = Output.open(arguments, new StudyLayout());
             SideTable course = new SideTable(arguments, COURSE_FILE, "fault", "time", "fault_current",
                     "feeder_current", "phase", "j_cme", "threshold");
             SideTable waveform = new SideTable(arguments, WAVEFORM_FILE, "fault", "time", "fault_current",
                     "feeder_current")) {
            Network network = CaseFile.read(arguments);
            MeasurementsFile meters = PlanOptions.meters(arguments, network);
            run.setComputationManager(arguments.context().getLongTimeExecutionComputationManager());
            StudyResult result = result(arguments, study(arguments, network, meters, run), run.getParameters());
            output.write(result);
            output.commit();
            if (result.paper() != null) {
                write(result.paper(), course, waveform);
            }
            reportFile.ifPresent(file ->
                    file.write(network, meters.plan(), feeder -> StudyReport.html(feeder, result)));
        }
    }

    private static int[] task(String text) {
        Matcher parts = TASK_OF_COUNT.matcher(text);
        int[] task = parts.matches() ? new int[] {Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2))}
                : new int[2];
        if (task[0] < 1 || task[0] > task[1]) {
            throw new IllegalArgumentException(text);
        }
        return task;
    }

    private static RunParameters<HifStudyParameters> runParameters(Arguments arguments) throws ParseException {
        HifStudyParameters parameters = HifStudyParameters.load();
        RunParameters<HifStudyParameters> run = GoalOptions.run(arguments, parameters);
        arguments.count(RUNS).ifPresent(parameters::setRuns);
        arguments.whole(SEED, BigDecimal::intValueExact).ifPresent(parameters::setSeed);
        arguments.count(HEALTHY_FRAMES).ifPresent(parameters::setHealthyFrames);
        set(arguments, DETECTORS, "among " + Arrays.toString(Detector.values()), text -> parameters.setDetectors(
                items(text).map(name -> Detector.valueOf(name.toUpperCase(Locale.ROOT))).toList()));
        set(arguments, PLACES, "places such as B20:A,L6-7:C", text -> parameters.setPlaces(items(text).toList()));
        set(arguments, BREAK_PLACES, "lines with a phase such as L6-7:C",
                text -> parameters.setBreakPlaces(items(text).toList()));
        parameters.setBreaks(parameters.isBreaks() || arguments.has(BREAKS));
        set(arguments, CURRENTS, "positive numbers such as 0.5,2",
                text -> parameters.setCurrents(items(text).map(Double::valueOf).toList()));
        set(arguments, NOISES, "positive numbers such as 0.5,2",
                text -> parameters.setNoises(items(text).map(Double::valueOf).toList()));
        set(arguments, CONDITIONS, "EXACT, IDEAL or FIELD", text -> parameters.setConditions(Conditions.named(text)));
        parameters.setPaper(parameters.isPaper() || arguments.has(PAPER));
        GoalOptions.exclude(arguments, PAPER, PLACES, CURRENTS, DETECTORS, BREAKS, BREAK_PLACES);
        GoalOptions.require(arguments, parameters.isPaper(), "--paper", COURSE_FILE, WAVEFORM_FILE);
        return run;
    }

    private static Stream<String> items(String list) {
        return Arrays.stream(list.split(",")).map(String::strip);
    }

    private static void set(Arguments arguments, Option option, String expected,
                            Function<String, HifStudyParameters> setter) throws ParseException {
        arguments.parse(option, expected, text -> {
            try {
                return setter.apply(text);
            } catch (InputException e) {
                throw new IllegalArgumentException(e);
            }
        });
    }

    private static HifStudy study(Arguments arguments, Network network, MeasurementsFile meters,
                                  RunParameters<HifStudyParameters> run) {
        PlanOptions.write(arguments, meters.plan());
        try {
            return HifStudy.of(network, meters.plan(), run);
        } catch (InputException e) {
            throw meters.locate(e);
        }
    }

    private static void runTask(Arguments arguments, HifStudy study, int task, int count) {
        boolean played;
        try (Progress progress = Progress.of(arguments, "runs", study.runsOf(task, count))) {
            played = study.onProgress(progress::advance)
                    .runTask(task, count, arguments.path(TASK_DIRECTORY).orElseThrow());
        }
        arguments.out().println("Task " + task + " of " + count + (played ? " is done." : " was done before."));
    }

    private static StudyResult result(Arguments arguments, HifStudy study, HifStudyParameters parameters)
            throws ParseException {
        Optional<Integer> taskCount = arguments.count(TASK_COUNT);
        Optional<Path> folder = arguments.path(TASK_DIRECTORY);
        if (arguments.has(MERGE)) {
            return study.merge(folder.orElseThrow());
        }
        try (Progress progress = Progress.of(arguments, "runs", parameters.getRuns())) {
            study.onProgress(progress::advance);
            return taskCount.isPresent() ? study.distribute(taskCount.get(), folder.orElse(null)) : study.run();
        }
    }

    private static void write(PaperComparison paper, SideTable course, SideTable waveform) {
        for (PaperComparison.Case fault : paper.cases()) {
            fault.course().forEach(moment -> moment.phases().forEach(test -> course.row(fault.place(), moment.time(),
                    moment.faultCurrent(), moment.feederCurrent(), test.phase(), test.jCme(), test.threshold())));
            fault.waveform().forEach(sample -> waveform.row(fault.place(), sample.time(), sample.faultCurrent(),
                    sample.feederCurrent()));
        }
        course.commit();
        waveform.commit();
    }
}
