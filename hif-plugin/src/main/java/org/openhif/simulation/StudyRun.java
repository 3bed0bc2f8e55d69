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
import org.openhif.model.InputException;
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
import java.util.stream.Stream;

/**
 * One run of a study at one noise level: a network with its own standing errors is watched while healthy, and from
 * that same moment each fault or break is played out with fresh noise. Its seed alone decides what happens.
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

    void play(StudyPlaces places) {
        // Where no place can leak, one is drawn all the same, and its faults are left out.
        Place drawn = draw(places.leaky().isEmpty() ? places.insulated() : places.leaky());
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
            StudyDesign.Target planted = design.targets().get(target);
            Place place = Objects.requireNonNullElseGet(planted.place(),
                    () -> planted.isBreak() ? draw(places.wires()) : drawn);
            long steadySeed = random.nextLong();
            long arcSeed = random.nextLong();
            Simulator steady = rules.isEmpty() ? null : fork(planted, place, position, null, steadySeed);
            if (steady != null) {
                judgeFrame(target, level.named(place), steady.next());
            }
            Simulator arcing = monitor == null ? null : fork(planted, place, position, design.arc(), arcSeed);
            if (monitor != null && arcing != null) {
                restore(monitor, learned);
                leadIn.forEach(monitor::push);
                watch(monitor, trial(Detector.MONITOR, target, level.named(place)), arcing);
            }
        }
    }

    private Place draw(List<Place> places) {
        return places.get(random.nextInt(places.size()));
    }

    /** Null if the network cannot carry the target there, which then is no trial. */
    private @Nullable Simulator fork(StudyDesign.Target target, Place place, double position, @Nullable Arc arc,
                                     long seed) {
        Phase phase = Objects.requireNonNull(place.phase());
        try {
            return target.isBreak() ? healthy.fork(new Scenario.Break(place.element(), phase, healthy.time()), seed)
                    : healthy.fork(new Scenario.Fault(place.element(), phase, position, healthy.time(),
                            Double.POSITIVE_INFINITY, target.current(), arc), seed);
        } catch (InputException refused) {
            return null;
        }
    }

    private Trial trial(Detector detector, int target, Place place) {
        return new Trial(design.targets().get(target).isBreak() ? FindingKind.OPEN_CONDUCTOR
                : FindingKind.HIGH_IMPEDANCE_FAULT, place, tally.faulted(level.index(), detector, target));
    }

    private void judgeHealthy(Frame frame) {
        rules.forEach((detector, rule) -> {
            HifVerdict verdict = rule.analyze(frame);
            Trial.healthy(tally.healthy(level.index(), detector), alarmed(verdict, null), verdict.findings());
        });
        if (monitor != null) {
            monitor.push(frame);
            List<Finding> raised = alarms.stream().filter(alarm -> alarm.event() == Alarm.Event.RAISED)
                    .map(Alarm::finding).toList();
            Trial.healthy(tally.healthy(level.index(), Detector.MONITOR), !raised.isEmpty(), raised);
            alarms.clear();
        }
    }

    /** The published rule speaks when J_CME of the phase, or of any if none is given, exceeds its threshold. */
    private static boolean alarmed(HifVerdict verdict, @Nullable Phase phase) {
        return verdict.rule() == DecisionRule.CALIBRATED ? !verdict.findings().isEmpty()
                : verdict.phases().stream()
                        .anyMatch(test -> test.exceeded() && (phase == null || test.phase() == phase));
    }

    private void judgeFrame(int target, Place place, SimulatedFrame frame) {
        StudyDesign.Target planted = design.targets().get(target);
        rules.forEach((detector, rule) -> {
            if (planted.isBreak() && detector == Detector.PUBLISHED) {
                return;
            }
            HifVerdict verdict = rule.analyze(frame.frame());
            Trial trial = trial(detector, target, place);
            trial.judge(alarmed(verdict, place.phase()), verdict.findings());
            trial.cell().count(Tally.Outcome.TOP_RESIDUAL, level.injectionRanksFirst(place, verdict));
            if (detector == Detector.CALIBRATED && !planted.isBreak()) {
                trial.cell().predict(predicted(place, planted.current(), frame.exact()));
            }
        });
    }

    /** From the floor at the exact faulted readings: a meter whose noise is a share of its reading gains noise. */
    private double predicted(Place place, double current, double[] exact) {
        int index = level.places().indexOf(place);
        return index < 0 || sensitivity.linearise(new Frame(0, exact)) == Status.NOT_CONVERGED ? 0
                : level.power().of(current, sensitivity.tolerantFloors()[index]);
    }

    private void watch(Monitor watcher, Trial trial, Simulator faulted) {
        double start = faulted.time();
        alarms.clear();
        for (int k = 0; k <= design.windowFrames(); k++) {
            watcher.push(faulted.next().frame());
        }
        trial.judge(alarms, start, design.frameRate());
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
