package org.openhif.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Residuals;
import org.openhif.model.DecisionRule;
import org.openhif.model.Finding;
import org.openhif.model.Frame;
import org.openhif.model.HifVerdict;
import org.openhif.model.PhaseTest;
import org.openhif.model.Place;
import org.openhif.model.Residual;
import org.openhif.model.Status;

/**
 * Tests every cause against a threshold that holds the false-alarm probability. A frame that passes with exact branch
 * data has no finding. Any other is tested again with ordinary errors of those data as further unknowns.
 */
final class CalibratedRule implements Rule {
    private static final int MOST_ROUNDS = 10;
    /** In A. Less is the unbalance of an unearthed network's capacitances, or of other data, and no fault. */
    private static final double LEAST_CURRENT = 0.02;

    private final AnalysisSettings settings;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final PhaseTests tests;
    private final Residuals residuals;
    private final double[] scores;
    private final double[] total;
    private final CauseTable table;
    private final NeutralDisplacement neutral;
    private @Nullable TolerantTest tolerant;

    CalibratedRule(PreparedModel prepared, AnalysisSettings settings) {
        this.settings = settings;
        fit = new LeastSquares(prepared);
        fit.targets().requireWholeResiduals();
        hypotheses = new Hypotheses(fit);
        tests = new PhaseTests(fit);
        residuals = new Residuals(fit);
        scores = new double[hypotheses.size()];
        total = new double[hypotheses.rows()];
        table = CauseTable.ofFrame(hypotheses, fit.targets());
        neutral = new NeutralDisplacement(prepared);
    }

    @Override
    public HifVerdict judge(Frame frame) {
        fit.targets().widen(frame.spreads());
        fit.begin(frame.values());
        boolean displaced = fit.targets().isDisplaced();
        HifVerdict underFault = displaced ? judgeUnderFault(frame) : null;
        if (underFault != null) {
            return underFault;
        }
        HifVerdict verdict = judgeFromStart(frame);
        // A fault too small to move a phase voltage far can still bend the estimate, and gets meters blamed beside it.
        boolean doubtful = verdict.status() == Status.NOT_CONVERGED || verdict.findings().stream()
                .anyMatch(one -> !one.kind().isHazard() && one.score() > Diagnosis.LARGE / 2
                        && (one.suspects().size() > 1 || verdict.findings().size() > 1));
        return displaced || !doubtful ? verdict : Objects.requireNonNullElse(judgeUnderFault(frame), verdict);
    }

    /** Null unless a fault is the likeliest cause at the state that one would give. */
    private @Nullable HifVerdict judgeUnderFault(Frame frame) {
        Runnable linearise = () -> {
            fit.linearise();
            hypotheses.update();
        };
        fit.restart();
        if (!FaultFit.solve(fit, hypotheses, linearise)) {
            return null;
        }
        linearise.run();
        // Without the fault a step would throw the state far away, so the residuals are taken as they are.
        Arrays.setAll(total, row -> fit.gain().weight(row) > 0 ? fit.residual(row) : 0);
        fit.step();
        double threshold = hypotheses.frameThreshold(settings.falseAlarmProbability());
        HifVerdict verdict = verdict(frame, diagnose(threshold), threshold, tests.test(settings.chiSquareConfidence()),
                suspects());
        return verdict.findings().stream().limit(1).anyMatch(finding -> finding.kind().isHazard()) ? verdict : null;
    }

    private HifVerdict judgeFromStart(Frame frame) {
        fit.restart();
        boolean converged = fit.solve(settings.maxIterations());
        if (!converged) {
            // One wild reading can keep the iteration from settling. The first, linear step still shows it.
            fit.restart();
            fit.linearise();
            fit.step();
        }
        hypotheses.update();
        hypotheses.score(fit.mu(), scores);
        double threshold = hypotheses.frameThreshold(settings.falseAlarmProbability());
        Diagnosis diagnosis = hypotheses.leadingScore(scores) > threshold ? diagnoseStep(threshold)
                : new Diagnosis(hypotheses, scores, threshold, table, h -> false);
        List<PhaseTest> phases = converged ? tests.test(settings.chiSquareConfidence()) : List.of();
        List<Residual> suspects = converged ? suspects() : List.of();
        for (int round = 0; diagnosis.leavesLinearRange() && round < MOST_ROUNDS && recentre(diagnosis); round++) {
            converged = fit.solve(settings.maxIterations()) || approach(threshold);
            if (!converged) {
                break;
            }
            diagnosis = diagnoseWithOffsets(threshold);
        }
        return converged ? verdict(frame, diagnosis, threshold, phases, suspects)
                : Rule.none(frame, DecisionRule.CALIBRATED, Status.NOT_CONVERGED, fit.describeFailure(), List.of());
    }

    private List<Residual> suspects() {
        return tests.above(settings.beta()).stream().map(residuals::of).toList();
    }

    private HifVerdict verdict(Frame frame, Diagnosis diagnosis, double threshold, List<PhaseTest> phases,
                               List<Residual> suspects) {
        List<Place> blind = hypotheses.blind().mapToObj(hypotheses::place).toList();
        if (blind.size() == hypotheses.faults() && diagnosis.causes().isEmpty()) {
            return Rule.blind(frame, DecisionRule.CALIBRATED, fit, blind);
        }
        List<Finding> findings = diagnosis.causes().stream().map(new Findings(hypotheses, table)::of)
                .filter(finding -> !(finding.current() < LEAST_CURRENT))
                .toList();
        boolean unobservable = !fit.coverage().observable()
                && !hypotheses.blind().allMatch(hypotheses::isOnSupplySide);
        return new HifVerdict(frame.time(), unobservable ? Status.UNOBSERVABLE : Status.OK, DecisionRule.CALIBRATED,
                Rule.summary(findings, blind), phases, suspects, findings, blind, List.of(), diagnosis.leadingScore(),
                threshold);
    }

    /**
     * From the start again, sizes the large causes anew before each step: one of a million standard deviations that is
     * taken off only roughly still throws the estimate far away. From so far, only a single cause is to be trusted.
     */
    private boolean approach(double threshold) {
        fit.restart();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            fit.linearise();
            fit.step();
            recentre(diagnoseWithOffsets(threshold));
            fit.evaluate();
            if (!Double.isFinite(fit.step())) {
                return false;
            }
            fit.move(1);
        }
        return fit.solve(settings.maxIterations()) && diagnoseWithOffsets(threshold).causes().size() == 1;
    }

    /** Takes the largest causes off the readings, since they leave the linear range; false if that changes little. */
    private boolean recentre(Diagnosis diagnosis) {
        double[] moves = diagnosis.largeMoves();
        double[] offsets = fit.offsets();
        boolean changed = IntStream.range(0, moves.length).anyMatch(row -> Math.abs(moves[row] - offsets[row])
                > Math.max(1e-3 * Math.abs(moves[row]), 0.1 / Math.sqrt(fit.gain().weight(row))));
        if (changed) {
            System.arraycopy(moves, 0, offsets, 0, moves.length);
        }
        return changed;
    }

    /** Tests the whole readings again, linearised at the estimate without the large causes. */
    private Diagnosis diagnoseWithOffsets(double threshold) {
        hypotheses.update();
        return diagnoseStep(threshold);
    }

    private Diagnosis diagnoseStep(double threshold) {
        fit.gain().unweigh(fit.mu(), total);
        Arrays.setAll(total, row -> total[row] + fit.offsets()[row]);
        return diagnose(threshold);
    }

    private Diagnosis diagnose(double threshold) {
        TolerantTest test = tolerant == null ? new TolerantTest(fit, hypotheses) : tolerant;
        tolerant = test;
        Hypotheses tested = test.update(total);
        test.score(total, scores);
        return new Diagnosis(tested, scores, threshold, table, h -> !hypotheses.canBeTakenOff(h))
                .explainingDisplacement(neutral.excess(m -> fit.targets().values()[m], null));
    }
}
