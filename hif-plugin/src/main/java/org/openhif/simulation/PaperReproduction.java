package org.openhif.simulation;

import org.apache.commons.math3.complex.Complex;
import org.openhif.diagnosis.HifAnalyzer;
import org.openhif.grid.Grid;
import org.openhif.grid.OperatingPoint;
import org.openhif.grid.Port;
import org.openhif.model.Conditions;
import org.openhif.model.DecisionRule;
import org.openhif.model.Detector;
import org.openhif.model.HifVerdict;
import org.openhif.model.InputException;
import org.openhif.model.PaperComparison;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;
import org.openhif.model.StudyResult;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The paper's case study on the 33-bus feeder: its faults as targets of a study, then its tables beside ours. */
public final class PaperReproduction {
    /** The currents tried, as shares of the paper's. */
    private static final List<Double> SHARES = List.of(0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.125, 0.15, 0.2, 0.25,
            0.3, 0.35, 0.4, 0.5, 1.0);
    /** Seconds of health before and after the paper's arc, which lasts one. */
    private static final double MARGIN = 0.25;

    private final Study study;
    private final StudyDesign design;
    private final Study.Level level;
    private final Grid grid;
    private final StudyResult rates;

    private PaperReproduction(Study study, StudyResult rates) {
        this.study = study;
        this.rates = rates;
        design = study.design();
        level = study.levels().getFirst();
        grid = level.truth().grid();
    }

    public static List<StudyDesign.Target> targets() {
        return PaperFault.ALL.stream().flatMap(fault -> SHARES.stream().map(
                share -> new StudyDesign.Target(fault.place(), Math.round(1e6 * share * fault.current()) / 1e6)))
                .toList();
    }

    /** The rates of a study of {@link #targets()} by all detectors, with the comparison added. */
    public static StudyResult complete(Study study, StudyResult rates) {
        PaperReproduction reproduction = new PaperReproduction(study, rates);
        return new StudyResult(rates.runs(), rates.frameRate(), rates.window(), rates.probability(), rates.detections(),
                rates.falseAlarms(), rates.smallestCurrents(),
                new PaperComparison(PaperFault.ALL.stream().map(reproduction::compare).toList()));
    }

    private PaperComparison.Case compare(PaperFault fault) {
        Place place = fault.place();
        Phase phase = Objects.requireNonNull(place.phase());
        OperatingPoint before = steady(place, 0);
        Port.OfBranch feeder = feeder(place, before);
        HifAnalyzer rule = new HifAnalyzer(level.model(), design.analysisSettings(DecisionRule.PUBLISHED));

        HifVerdict verdict = rule.analyze(simulator(design.conditions(), 1, 1,
                List.of(new Scenario.Fault(place.element(), phase, 0.5, 0, 1, fault.current(), null))).next().frame());
        PhaseTest test = verdict.phases().stream().filter(candidate -> candidate.phase() == phase).findFirst()
                .orElseThrow(() -> new InputException("The paper's rule cannot run on these meters: "
                        + verdict.message()));
        List<StudyResult.Detection> published = curve(Detector.PUBLISHED, place);
        double smallest = study.smallest(published, StudyResult.Detection::alarmed);
        PaperComparison.Tables ours = new PaperComparison.Tables(before.current(feeder, phase).abs(),
                Double.isNaN(smallest) ? Double.NaN : steady(place, smallest).current(feeder, phase).abs(), smallest,
                test.jCme(), test.threshold(), level.onPhase(verdict, place)
                        .map(r -> new PaperComparison.Row(r.id(), r.innovationIndex(), r.normalizedCme())).toList());

        List<PaperComparison.Moment> course = new ArrayList<>();
        List<PaperComparison.Sample> waveform = new ArrayList<>();
        Simulator arcing = simulator(design.conditions(), 1 + 2 * MARGIN, design.frameRate(),
                List.of(new Scenario.Fault(place.element(), phase, 0.5, MARGIN, 1, fault.current(), design.arc())));
        while (arcing.hasNext()) {
            SimulatedFrame frame = arcing.next();
            course.add(new PaperComparison.Moment(frame.frame().time(), rule.analyze(frame.frame()).phases(),
                    frame.faults().stream().mapToDouble(SimulatedFrame.FaultState::rms).sum(),
                    arcing.point().current(feeder, phase).abs()));
            frame.faults().forEach(state -> state.waveform().forEach(
                    sample -> waveform.add(beside(sample, before.current(feeder, phase)))));
        }
        return new PaperComparison.Case(place, grid.branches().get(feeder.branch()).id(), fault.tables(), ours,
                Objects.requireNonNull(published.getLast().topResidual()), finds(Detector.CALIBRATED, place),
                finds(Detector.MONITOR, place), course, waveform);
    }

    /** On a radial feeder the line carries the arc's current on top of the loads' sine. */
    private PaperComparison.Sample beside(SimulatedFrame.Sample arc, Complex load) {
        double sine = Math.sqrt(2) * load.abs()
                * Math.cos(2 * Math.PI * design.frequency() * arc.time() + load.getArgument());
        return new PaperComparison.Sample(arc.time(), arc.current(), sine + arc.current());
    }

    private Simulator simulator(Conditions conditions, double duration, double frameRate, List<Scenario.Fault> faults) {
        return new Simulator(grid, level.truth().meters(), new Scenario(design.seed(), duration, frameRate,
                design.frequency(), conditions, faults, List.of(), List.of()));
    }

    private OperatingPoint steady(Place place, double current) {
        Simulator simulator = simulator(Conditions.EXACT, 1, 1, current == 0 ? List.of() : List.of(
                new Scenario.Fault(place.element(), Objects.requireNonNull(place.phase()), 0.5, 0, 1, current, null)));
        simulator.next();
        return simulator.point();
    }

    /** The sending end of the branch that brings the most power to a bus. */
    private Port.OfBranch feeder(Place place, OperatingPoint point) {
        Phase phase = Objects.requireNonNull(place.phase());
        int bus = IntStream.range(0, grid.buses().size())
                .filter(b -> grid.buses().get(b).ids().contains(place.element())).findFirst().orElseThrow();
        return grid.ports(bus).stream().filter(Port.OfBranch.class::isInstance).map(Port.OfBranch.class::cast)
                .min(Comparator.comparingDouble(
                        port -> point.voltage(bus, phase).multiply(point.current(port, phase).conjugate()).getReal()))
                .map(port -> new Port.OfBranch(port.branch(), 1 - port.terminal())).orElseThrow();
    }

    private List<StudyResult.Detection> curve(Detector detector, Place place) {
        return rates.detections().stream()
                .filter(point -> point.detector() == detector && place.equals(point.place())).toList();
    }

    private double finds(Detector detector, Place place) {
        return study.smallest(curve(detector, place), StudyResult.Detection::detected);
    }
}
