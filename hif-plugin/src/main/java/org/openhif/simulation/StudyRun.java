package org.openhif.simulation;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.model.Alarm;
import org.openhif.model.Arc;
import org.openhif.model.DecisionRule;
import org.openhif.model.Detector;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;
import org.openhif.model.Status;
import org.openhif.monitoring.Monitor;
import org.openhif.planning.Sensitivity;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * One run of a study at one noise level: a network with its own standing errors is watched while healthy, and from
 * that same moment each fault is played out with fresh noise. Its seed alone decides what happens.
 */
final class StudyRun {
    /** Healthy frames played again before each fault: a saved state holds none, and the monitor compares with them. */
    private static final int LEAD_IN = 32;

    private final Study.Level level;
    private final StudyDesign design;
    private final Tally tally;
    private final SplittableRandom random;
    private final Simulator healthy;
    private final Sensitivity sensitivity;
    private final Map<Detector, HifAnalyzer> rules = new EnumMap<>(Detector.class);
    private final List<Alarm> alarms = new ArrayList<>();
    private final @Nullable Monitor monitor;

    StudyRun(Study.Level level, StudyDesign design, long seed, Tally tally) {
        this.level = level;
        this.design = design;
        this.tally = tally;
        random = new SplittableRandom(seed);
        sensitivity = new Sensitivity(level.model());
        healthy = new Simulator(level.truth().grid(), level.truth().meters(), new Scenario(random.nextLong(),
                Long.MAX_VALUE, design.frameRate(), design.frequency(), design.conditions(), List.of(), List.of(),
                List.of()));
        for (DecisionRule rule : DecisionRule.values()) {
            Detector detector = Detector.valueOf(rule.name());
            if (design.uses(detector)) {
                rules.put(detector, new HifAnalyzer(level.model(), design.analysisSettings(rule)));
            }
        }
        monitor = design.uses(Detector.MONITOR) ? new Monitor(level.model(), design.monitorSettings(), alarms::add)
                : null;
    }

    void play(List<Place> places) {
        Place drawn = places.get(random.nextInt(places.size()));
        double position = random.nextDouble();
        while (monitor != null && healthy.time() < design.monitorSettings().warmUpSeconds() + 1) {
            monitor.push(healthy.next().frame());
        }
        alarms.clear();
        for (int k = 0; k < design.healthyFrames(); k++) {
            judgeHealthy(healthy.next().frame());
        }
        byte[] learned = monitor == null ? new byte[0] : saved(monitor);
        List<Frame> leadIn = Stream.generate(() -> healthy.next().frame()).limit(monitor == null ? 0 : LEAD_IN)
                .toList();
        for (int target = 0; target < design.targets().size(); target++) {
            Place place = Objects.requireNonNullElse(design.targets().get(target).place(), drawn);
            double current = design.targets().get(target).current();
            long steadySeed = random.nextLong();
            long arcSeed = random.nextLong();
            BiFunction<@Nullable Arc, Long, Simulator> faulted = (arc, seed) -> healthy.fork(new Scenario.Fault(
                    place.element(), Objects.requireNonNull(place.phase()), position, healthy.time(),
                    Double.POSITIVE_INFINITY, current, arc), seed);
            if (!rules.isEmpty()) {
                judgeFrame(target, level.named(place), faulted.apply(null, steadySeed).next());
            }
            if (monitor != null) {
                restore(monitor, learned);
                leadIn.forEach(monitor::push);
                watch(monitor, tally.faulted(level.index(), Detector.MONITOR, target), level.named(place),
                        faulted.apply(design.arc(), arcSeed));
            }
        }
    }

    private void judgeHealthy(Frame frame) {
        rules.forEach((detector, rule) -> {
            HifVerdict verdict = rule.analyze(frame);
            countHealthy(detector, alarmed(verdict, null), verdict.findings());
        });
        if (monitor != null) {
            monitor.push(frame);
            List<Finding> raised = alarms.stream().filter(alarm -> alarm.event() == Alarm.Event.RAISED)
                    .map(Alarm::finding).toList();
            countHealthy(Detector.MONITOR, !raised.isEmpty(), raised);
            alarms.clear();
        }
    }

    private void countHealthy(Detector detector, boolean alarmed, List<Finding> findings) {
        Tally.Cell cell = tally.healthy(level.index(), detector);
        cell.count(Tally.Outcome.TRIALS, true);
        cell.count(Tally.Outcome.ALARMED, alarmed);
        cell.count(Tally.Outcome.DETECTED,
                findings.stream().anyMatch(finding -> finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT));
    }

    /** The published rule speaks when J_CME of the phase, or of any if none is given, exceeds its threshold. */
    private static boolean alarmed(HifVerdict verdict, @Nullable Phase phase) {
        return verdict.rule() == DecisionRule.CALIBRATED ? !verdict.findings().isEmpty()
                : verdict.phases().stream()
                        .anyMatch(test -> test.exceeded() && (phase == null || test.phase() == phase));
    }

    private void judgeFrame(int target, Place place, SimulatedFrame frame) {
        rules.forEach((detector, rule) -> {
            HifVerdict verdict = rule.analyze(frame.frame());
            Tally.Cell cell = tally.faulted(level.index(), detector, target);
            countFaulted(cell, place, alarmed(verdict, place.phase()),
                    verdict.findings().stream().filter(finding -> isFaultOn(place, finding)).toList());
            cell.count(Tally.Outcome.TOP_RESIDUAL, level.injectionRanksFirst(place, verdict));
            if (detector == Detector.CALIBRATED) {
                cell.predict(predicted(place, design.targets().get(target).current(), frame.exact()));
            }
        });
    }

    /** From the floor at the exact faulted readings: a meter whose noise is a share of its reading gains noise. */
    private double predicted(Place place, double current, double[] exact) {
        int index = level.places().indexOf(place);
        return index < 0 || sensitivity.linearise(new Frame(0, exact)) == Status.NOT_CONVERGED ? 0
                : level.power().of(current, sensitivity.tolerantFloors()[index]);
    }

    /** The monitor is timed by its first word on the fault, and judged by its last one within the window. */
    private void watch(Monitor watcher, Tally.Cell cell, Place place, Simulator faulted) {
        double start = faulted.time();
        alarms.clear();
        for (int k = 0; k <= design.windowFrames(); k++) {
            watcher.push(faulted.next().frame());
        }
        alarms.removeIf(alarm -> alarm.event() == Alarm.Event.CLEARED);
        List<Alarm> words = alarms.stream().filter(alarm -> isFaultOn(place, alarm.finding())).toList();
        countFaulted(cell, place, !alarms.isEmpty(), words.isEmpty() ? List.of() : List.of(words.getLast().finding()));
        if (!words.isEmpty()) {
            cell.delay((int) Math.round((words.getFirst().time() - start) * design.frameRate()));
        }
    }

    private static boolean isFaultOn(Place place, Finding finding) {
        return finding.kind() == FindingKind.HIGH_IMPEDANCE_FAULT && finding.phase() == place.phase();
    }

    private static void countFaulted(Tally.Cell cell, Place place, boolean alarmed, List<Finding> faults) {
        cell.count(Tally.Outcome.TRIALS, true);
        cell.count(Tally.Outcome.ALARMED, alarmed);
        cell.count(Tally.Outcome.DETECTED, !faults.isEmpty());
        cell.count(Tally.Outcome.LOCATED,
                faults.stream().anyMatch(fault -> fault.suspects().contains(place.element())));
        cell.count(Tally.Outcome.RANKED_FIRST,
                !faults.isEmpty() && faults.getFirst().suspects().indexOf(place.element()) == 0);
    }

    private static byte[] saved(Monitor watcher) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            watcher.save(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    private static void restore(Monitor watcher, byte[] state) {
        try {
            watcher.restore(new ByteArrayInputStream(state));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
