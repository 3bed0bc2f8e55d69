package org.openhif.api;

import com.powsybl.computation.local.LocalCommandExecutor;
import com.powsybl.computation.local.LocalComputationConfig;
import com.powsybl.computation.local.LocalComputationManager;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openhif.io.json.Json;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.Detector;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeterPlan;
import org.openhif.model.StudyResult;
import org.openhif.simulation.Feeders;
import org.openhif.tools.Itools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class HifStudyTest {
    private final Network network = Feeders.radial(0, 1, 1);
    private final MeterPlan plan = HifSimulation.defaultPlan(network);
    private final HifStudyParameters small = new HifStudyParameters().setRuns(5).setCurrents(List.of(0.15, 0.6))
            .setConditions(Conditions.FIELD).setHealthyFrames(5).setFrameRate(20);

    @TempDir
    Path folder;

    private HifStudy study(HifStudyParameters parameters) {
        return HifStudy.of(network, plan, RunParameters.of(parameters));
    }

    @Test
    void theCalibratedRuleFindsFaultsAsOftenAsTheMapPredicts() {
        DetectabilityMap.Entry place = HifDetectability.run(network, Readings.of(plan)).map().places().stream()
                .filter(entry -> entry.element().equals("B2")).findFirst().orElseThrow();

        StudyResult result = study(new HifStudyParameters().setRuns(500).setDetectors(List.of(Detector.CALIBRATED))
                .setPlaces(List.of("B2:A")).setHealthyFrames(1)
                .setCurrents(List.of(0.7 * place.smallestInFrame(), place.smallestInFrame()))).run();

        // The map knows the healthy noise; the fault adds a few percent to the flows, and so to their noise.
        assertThat(result.detections().getLast().predicted()).isBetween(0.92, 0.95);
        assertThat(result.detections()).allMatch(point -> point.detected().covers(point.predicted()));
    }

    @Test
    void theMonitorNeedsAtMostATenthMoreThanTheMapsSmallestSteadyCurrent() {
        HifStudyParameters parameters = new HifStudyParameters().setRuns(20).setDetectors(List.of(Detector.MONITOR))
                .setPlaces(List.of("B2:A")).setArc(new Arc(0, 0, 0, 0, 1, 0, 0, 0)).setHealthyFrames(1);
        double smallest = HifDetectability.run(network, Readings.of(plan)).map().places().stream()
                .filter(entry -> entry.element().equals("B2")).findFirst().orElseThrow().smallestInWindow();

        List<StudyResult.Detection> points = study(parameters.setCurrents(List.of(smallest / 2, 1.1 * smallest)))
                .run().detections();

        assertThat(points.getFirst().detected().value()).isLessThan(0.2);
        assertThat(points.getLast().detected().high()).isGreaterThan(0.95);
        assertThat(points.getLast().medianDelay()).isBetween(0.05, 0.5);
    }

    @Test
    void theMonitorIsAsQuickAsOnAnUnbrokenStream() {
        StudyResult.Detection point = study(new HifStudyParameters().setRuns(3).setDetectors(List.of(Detector.MONITOR))
                .setPlaces(List.of("B2:A")).setCurrents(List.of(1, 2)).setHealthyFrames(1)).run().detections()
                .getLast();

        // Without the frames before the fault it cannot clear the load's meter, and waits for over 0.3 s.
        assertThat(point.medianDelay()).isLessThan(0.2);
    }

    @Test
    void falseAlarmsAreCountedOnEveryHealthyFrameAndNoiseHidesFaults() {
        StudyResult result = study(new HifStudyParameters().setRuns(20).setHealthyFrames(50)
                .setDetectors(List.of(Detector.CALIBRATED)).setFalseAlarmProbability(0.05).setPlaces(List.of("L2:c"))
                .setCurrents(List.of(0.2)).setNoises(List.of(0.125, 1))).run();

        assertThat(result.falseAlarms()).hasSize(2).allSatisfy(healthy -> {
            assertThat(healthy.any().trials()).isEqualTo(1000);
            assertThat(healthy.any().value()).isBetween(0.015, 0.07);
        });
        assertThat(result.detections().getFirst().located().count()).isEqualTo(20);
        assertThat(result.smallestCurrents()).extracting(StudyResult.SmallestCurrent::current)
                .containsExactly(0.2, Double.NaN);
    }

    @Test
    void aLargeFaultIsFoundOnALineAlongWhichItsPositionCannotBeSeen() {
        StudyResult result = HifStudy.run(Feeders.ieee33(), Feeders.paperPlan(), new HifStudyParameters().setRuns(10)
                .setDetectors(List.of(Detector.CALIBRATED)).setPlaces(List.of("L9-10:A")).setCurrents(List.of(8, 30))
                .setHealthyFrames(1));

        assertThat(result.detections()).extracting(point -> point.located().value()).containsExactly(1.0, 1.0);
    }

    @Test
    void metersOfThreePhaseTotalsAreStudiedOnTheBalancedModel() {
        MeterPlan totals = new MeterPlan(plan.measurements().stream().filter(m -> m.phase() == MeasuredPhase.A)
                .map(m -> new Measurement(m.id(), m.element(), m.side(), MeasuredPhase.ALL, m.type(), m.stdDev(),
                        m.stdDevPercent())).toList());

        StudyResult.Detection point = HifStudy.run(network, totals, new HifStudyParameters().setRuns(10)
                .setDetectors(List.of(Detector.CALIBRATED)).setPlaces(List.of("B2:B")).setCurrents(List.of(4))
                .setHealthyFrames(1)).detections().getFirst();

        assertThat(point.located().count()).isEqualTo(10);
    }

    @Test
    void breaksLeaveTheFaultsDrawsAsTheyWere() {
        StudyResult faults = study(small).run();
        StudyResult both = study(small.setBreaks(true).setBreakPlaces(List.of("L2:b"))).run();

        assertThat(faults.breaks()).isEmpty();
        assertThat(both.detections()).isEqualTo(faults.detections());
        assertThat(both.falseAlarms()).isEqualTo(faults.falseAlarms());
        assertThat(both.breaks()).allMatch(point -> point.detected().trials() == 5)
                .extracting(point -> point.detector() + " " + point.place())
                .containsExactly("CALIBRATED null", "CALIBRATED L2:B", "MONITOR null", "MONITOR L2:B");
    }

    @Test
    void aResultOfTheFirstReleaseStillOpens() throws IOException {
        assertThat(Json.mapper().readValue("""
                {"runs": 3, "frameRate": 60, "window": 0.5, "probability": 0.95, "detections": [], "falseAlarms": [],
                 "smallestCurrents": [{"detector": "MONITOR", "noise": 1, "current": 2}]}
                """, StudyResult.class)).isEqualTo(new StudyResult(3, 60, 0.5, 0.95, List.of(), List.of(),
                List.of(new StudyResult.SmallestCurrent(Detector.MONITOR, null, 1, 2)), null));
    }

    @Test
    void everySplitGivesTheSameResult() {
        StudyResult whole = HifStudy.run(network, plan, RunParameters.of(small).setThreads(1));

        assertThat(HifStudy.runAsync(network, plan, RunParameters.of(small).setThreads(3)).join()).isEqualTo(whole);
        IntStream.of(7, 2, 5, 1, 3, 6, 4).forEach(task -> study(small).runTask(task, 7, folder));
        assertThat(study(small).merge(folder)).isEqualTo(whole);
        assertThat(study(small.setSeed(2)).run()).isNotEqualTo(whole);
    }

    @Test
    void anIncompleteOrMixedSetIsRefusedAndNothingIsOverwritten() throws IOException {
        small.setDetectors(List.of(Detector.CALIBRATED));
        assertThatThrownBy(() -> study(small).merge(folder)).hasMessageEndingWith("holds no finished task");
        assertThat(study(small).runTask(2, 3, folder)).isTrue();
        assertThat(study(small).runTask(2, 3, folder)).isFalse();

        assertThatThrownBy(() -> study(small).merge(folder)).hasMessageEndingWith("2 of 3 tasks missing: 1,3");
        assertThatThrownBy(() -> study(small).runTask(1, 2, folder)).hasMessageContaining("different splits");
        assertThatThrownBy(() -> study(small.copy().setSeed(2)).runTask(2, 3, folder))
                .hasMessageContaining("task-2-of-3.json: belongs to another study");
        Files.copy(folder.resolve("task-2-of-3.json"), folder.resolve("task-3-of-3.json"));
        assertThatThrownBy(() -> study(small).merge(folder)).hasMessageContaining("task-3-of-3.json: does not hold");
        network.getLine("L2").setR(0.3);
        assertThatThrownBy(() -> study(small).merge(folder)).hasMessageContaining("belongs to another study");
    }

    @Test
    void aComputationManagerStartsTheMissingTasksOnly() throws IOException {
        InProcess executor = new InProcess();
        try (LocalComputationManager manager = new LocalComputationManager(new LocalComputationConfig(folder),
                executor, ForkJoinPool.commonPool())) {
            HifStudy study = HifStudy.of(network, plan, RunParameters.of(small).setComputationManager(manager));
            Path kept = folder.resolve("kept");

            executor.failing = "2/3";
            assertThatThrownBy(() -> study.distribute(3, kept))
                    .hasMessage("Tasks [2] of 3 left no result; exit status 9: out of memory");
            executor.failing = "";
            executor.started.clear();

            assertThat(study.distribute(3, kept)).isEqualTo(study.run());
            assertThat(executor.started).containsExactly("2/3");
        }
    }

    /** Runs itools in this process, on the files of the working directory. */
    private static final class InProcess implements LocalCommandExecutor {
        private final List<String> started = new CopyOnWriteArrayList<>();
        private volatile String failing = "";

        @Override
        public int execute(String program, List<String> args, Path out, Path err, Path directory,
                           Map<String, String> variables) throws IOException {
            started.add(args.getLast());
            Itools run = args.getLast().equals(failing) ? new Itools(9, "", "out of memory\n")
                    : Itools.run(args.stream().map(arg -> arg.contains(".") ? directory.resolve(arg) : arg).toList());
            Files.writeString(err, run.err());
            return run.status();
        }

        @Override
        public void stop(Path directory) {
            // Nothing outlives a call.
        }

        @Override
        public void stopForcibly(Path directory) {
            stop(directory);
        }
    }

    @Test
    void parametersOfVersionOneAreReadAndWrittenBack() throws IOException {
        HifStudyParameters read = new HifStudyParameters().update(Files.writeString(folder.resolve("p.json"), """
                {"version": "1.0", "runs": 7, "places": ["B2:A"], "currents": [2, 0.5], "detectors": ["monitor"],
                 "conditions": "FIELD", "arc": {"buildUp": 1}}"""));
        read.write(folder.resolve("again.json"));

        assertThat(read).isEqualTo(new HifStudyParameters().setRuns(7).setPlaces(List.of("B2:A"))
                .setCurrents(List.of(0.5, 2)).setDetectors(List.of(Detector.MONITOR)).setConditions(Conditions.FIELD)
                .setArc(new Arc(0.3, 0.4, 0.15, 1, 2, 0.4, 1, 3)))
                .isEqualTo(new HifStudyParameters().update(folder.resolve("again.json")));
        assertThatThrownBy(() -> read.update(Map.of("currents", List.of(-1)))).hasMessageContaining("field currents");
        assertThatThrownBy(() -> study(read.setPlaces(List.of("B9:A")))).hasMessageContaining("line 'B9'");
    }
}
