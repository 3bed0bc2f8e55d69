package org.openhif.diagnosis;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Residuals;
import org.openhif.estimation.Sentences;
import org.openhif.estimation.SyntheticMeasurements;
import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Port;
import org.openhif.metering.Meter;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.FindingKind;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.Phase;
import org.openhif.model.PhaseTest;
import org.openhif.model.Place;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** The two steps of Cooper, Bretas, Meyn and Bretas. */
final class PublishedRule implements Rule {
    /** A reading within so many of its own deviations of zero keeps its own deviation in step 1. */
    private static final double NEAR_ZERO = 5;

    private final AnalysisSettings settings;
    private final SyntheticMeasurements synthetic;
    private final PreparedModel prepared;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final PhaseTests tests;
    private final Residuals residuals;

    PublishedRule(PreparedModel real, AnalysisSettings settings) {
        this.settings = settings;
        synthetic = new SyntheticMeasurements(real, settings.targetRedundancy());
        prepared = synthetic.model();
        fit = new LeastSquares(prepared);
        hypotheses = new Hypotheses(fit);
        tests = new PhaseTests(fit);
        residuals = new Residuals(fit);
    }

    @Override
    public HifVerdict judge(Frame frame) {
        fit.targets().widen(frame.spreads());
        double[] values = synthetic.supplement(frame.values(), fit, settings.maxIterations());
        fit.begin(values);
        if (!fit.coverage().observable()) {
            return Rule.blind(frame, DecisionRule.PUBLISHED, fit, fit.coverage().observability().unobservable());
        }
        if (!estimate(this::onePercent)) {
            return notConverged(frame);
        }
        hypotheses.update();
        List<Place> blind = hypotheses.blind().mapToObj(hypotheses::place).toList();
        if (blind.size() == hypotheses.faults()) {
            synthetic.remember();
            return Rule.blind(frame, DecisionRule.PUBLISHED, fit, blind);
        }
        List<PhaseTest> phases = tests.test(settings.chiSquareConfidence());
        List<PhaseTest> exceeded = phases.stream().filter(PhaseTest::exceeded).toList();
        List<Integer> listed = List.of();
        if (!exceeded.isEmpty()) {
            if (!estimate(fit.targets()::ownSigma)) {
                return notConverged(frame);
            }
            fit.gain().invert();
            listed = tests.above(settings.beta());
        }
        List<Finding> findings = new ArrayList<>();
        for (PhaseTest test : exceeded) {
            List<Integer> entries = listed.stream().filter(m -> tests.phase(m) == test.phase()).toList();
            if (!entries.isEmpty()) {
                findings.add(explain(entries, test.phase()));
            }
        }
        findings.sort(Comparator.comparingDouble(finding -> -finding.score()));
        if (findings.isEmpty()) {
            synthetic.remember();
        }
        String message = findings.isEmpty() && !exceeded.isEmpty()
                ? "J_CME exceeds its threshold, but no measurement of that phase exceeds beta."
                : Rule.summary(findings, blind);
        return new HifVerdict(frame.time(), Status.OK, DecisionRule.PUBLISHED, message, phases,
                listed.stream().map(residuals::of).toList(), findings, blind, synthetic.ids(values), Double.NaN,
                Double.NaN);
    }

    private boolean estimate(IntToDoubleFunction sigmas) {
        fit.targets().weigh(synthetic.sigmas(sigmas));
        return fit.solve(settings.maxIterations());
    }

    private HifVerdict notConverged(Frame frame) {
        return Rule.none(frame, DecisionRule.PUBLISHED, Status.NOT_CONVERGED, fit.describeFailure(), List.of());
    }

    /** Step 1's deviation, |z| / 100. */
    private double onePercent(int meter) {
        double reading = Math.abs(fit.targets().values()[meter]);
        double own = fit.targets().ownSigma(meter);
        double fixed = prepared.measurement(meter).stdDev() * Meter.unit(prepared.type(meter));
        return prepared.type(meter).isAngle() || reading <= NEAR_ZERO * fixed ? own : reading / 100;
    }

    /** An isolated entry is a meter error. A spread marks the bus whose injection and flows hold the highest ones. */
    private Finding explain(List<Integer> entries, @Nullable Phase phase) {
        int top = entries.getFirst();
        double score = Math.abs(residuals.normalizedCme(top));
        List<Integer> spread = List.of();
        int bus = Meter.DISCONNECTED;
        for (int candidate : busesOf(top)) {
            List<Integer> around = entries.stream().filter(m -> busesOf(m).contains(candidate)).toList();
            if (weight(around) > weight(spread)) {
                spread = around;
                bus = candidate;
            }
        }
        if (spread.size() < 2) {
            String id = prepared.measurement(top).id();
            return new Finding(FindingKind.BAD_MEASUREMENT, phase, List.of(id), List.of(), null, score, List.of(),
                    "Meter " + id + " is in error: its neighbours agree with the estimate.");
        }
        Grid grid = prepared.grid();
        List<Integer> metered = spread.stream().flatMap(m -> branchOf(m).stream()).distinct().toList();
        List<String> branches = (metered.isEmpty() ? Findings.branchesAt(grid, bus, phase).boxed() : metered.stream())
                .map(branch -> grid.branches().get(branch).id()).distinct().toList();
        List<String> suspects = grid.buses().get(bus).internal() ? branches : List.of(grid.buses().get(bus).id());
        return new Finding(FindingKind.HIGH_IMPEDANCE_FAULT, phase, suspects, branches, null, score, List.of(),
                "High-impedance fault" + Findings.onPhase(phase) + " at " + Sentences.choice(suspects)
                        + "; suspicious branches: " + Sentences.list(branches) + ".");
    }

    private double weight(List<Integer> entries) {
        return entries.stream().mapToDouble(m -> Math.pow(residuals.normalizedCme(m), 2)).sum();
    }

    /** The bus of an injection, both ends of a flow, and none for a voltage. */
    private List<Integer> busesOf(int m) {
        Meter meter = prepared.meters().get(m);
        if (meter.bus() == Meter.DISCONNECTED || prepared.type(m).isVoltage()) {
            return List.of();
        }
        return branchOf(m).map(branch -> prepared.grid().branches().get(branch).terminals().stream()
                .map(Branch.Terminal::bus).toList()).orElse(List.of(meter.bus()));
    }

    private Optional<Integer> branchOf(int meter) {
        List<Port> ports = prepared.meters().get(meter).ports();
        return ports.size() == 1 && ports.getFirst() instanceof Port.OfBranch end
                && prepared.grid().branches().get(end.branch()).kind() != Branch.Kind.SHUNT
                ? Optional.of(end.branch()) : Optional.empty();
    }
}
