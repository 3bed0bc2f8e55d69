package org.openhif.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.Residuals;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Magnitude;
import org.openhif.model.MeasurementType;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Residual;

/** Solves a frame, and finds the errors among its readings. */
public final class BadDataSearch implements StateEstimator.Solver {
    /**
     * With more errors than this and than half the degrees of freedom, the model is wrong as a whole, and taking
     * readings out would hide that.
     */
    private static final int MOST_ERRORS = 50;
    /** While J fails its test, a reading is bad from this score on. */
    private static final double SUSPECT = 3;
    /** An error is judged beside the worst one from this share of its score on. Less may come of the bent state. */
    private static final double SAME_ROUND = 0.25;
    /** An error is independent of stronger ones that could move its score by less than this share. */
    private static final double INDEPENDENT = 0.05;
    /** Twins differ by less than this share of their score, which must not decide their order. */
    private static final double ROUNDING = 1e-4;
    /** Readings that are tried as the cause when the estimate does not settle. */
    private static final int MOST_WILD = 8;
    /** Rivals that are less correlated with a reading are errors of their own. */
    private static final double RELATED = 0.5;
    /** From this score on an error may bend the state, and readings that are so correlated may change places. */
    private static final double GROSS = 50;
    private static final double TIED = 0.9;
    private static final int MOST_TRIALS = 12;
    /** The factors by which a file's impedances and ratios are commonly off, either way. */
    private static final double ORDINARY_IMPEDANCE = 2;
    private static final double ORDINARY_RATIO = 1.15;
    /** A factor on the voltage of the network file. An earth fault in an unearthed network reaches 1.73. */
    private static final double IMPLAUSIBLE = 2;

    private final LeastSquares fit;
    private final IntToDoubleFunction sigmas;
    private final EstimatorSettings settings;
    private final Hypotheses hypotheses;
    private final Residuals residuals;
    private final Findings findings;
    private final double[] scores;
    private final double[] nominal;
    /** By meter, what makes its mu a normalised residual; 0 if nothing checks it. */
    private final double[] deviations;
    private final Set<String> doubted = new LinkedHashSet<>();
    /** The threshold of the meters alone, which the other hypotheses can only raise. */
    private double leastThreshold;
    private ChiSquareTest test = new ChiSquareTest(0, 0, 0);
    private boolean converged;

    /**
     * An error as one linearisation shows it.
     *
     * @param explained its part of J
     * @param tied      the readings among which trials must choose
     */
    private record Lead(List<Residual> suspects, List<ParameterSuspect> data, double explained, List<Residual> tied) {
    }

    /** @param sigmas by meter, the deviation of its present reading */
    public BadDataSearch(LeastSquares fit, IntToDoubleFunction sigmas, EstimatorSettings settings) {
        this.fit = fit;
        this.sigmas = sigmas;
        this.settings = settings;
        hypotheses = new Hypotheses(fit);
        residuals = new Residuals(fit);
        findings = new Findings(hypotheses, CauseTable.ofFrame(hypotheses, fit.targets()));
        scores = new double[hypotheses.size()];
        nominal = fit.prepared().nominalFrame().values();
        deviations = new double[nominal.length];
    }

    @Override
    public List<BadData> run(double[] values) {
        List<BadData> errors = new ArrayList<>();
        doubted.clear();
        for (int meter : implausible(values)) {
            errors.add(new BadData(List.of(residuals.of(meter)), false, List.of()));
            values[meter] = Double.NaN;
        }
        if (!errors.isEmpty()) {
            solve(values);
        }
        int most = Math.max(MOST_ERRORS, fit.coverage().degreesOfFreedom() / 2);
        while (errors.size() < (converged ? most : MOST_WILD)) {
            List<Lead> leads = independentErrors(converged ? most - errors.size() : 1);
            if (leads.isEmpty()) {
                break;
            }
            for (Lead lead : leads) {
                BadData error = judge(lead, values);
                errors.add(error);
                (error.parameters().isEmpty() ? error.suspects().subList(0, 1) : error.suspects())
                        .forEach(suspect -> values[indexOf(suspect)] = Double.NaN);
            }
            solve(values);
        }
        return errors;
    }

    /**
     * The worst error, and the others that taking out the stronger ones would not change. So one estimate serves many
     * errors, with the result of removing the largest normalised residual one at a time.
     */
    private List<Lead> independentErrors(int most) {
        double excess = converged && test.exceeded() ? test.objective() - test.threshold() : 0;
        if (excess == 0 && allScoresAreUnder(leastThreshold)) {
            return List.of();
        }
        hypotheses.update();
        hypotheses.score(fit.mu(), scores);
        double threshold = hypotheses.threshold(settings.badDataProbability());
        // The scores of a linear step from afar count only if they are huge.
        List<Integer> suspects = residuals.meters()
                .filter(m -> hypotheses.evidence(m, scores[m]) > (converged ? SUSPECT : Diagnosis.LARGE)).boxed()
                .sorted(Comparator.comparingDouble(m -> -Math.rint(Math.log(Math.abs(scores[m])) / ROUNDING))).toList();
        List<Lead> leads = new ArrayList<>();
        double[] moved = new double[scores.length];
        for (int k = 0; k < suspects.size() && leads.size() < most; k++) {
            int meter = suspects.get(k);
            double score = Math.abs(scores[meter]);
            if (score < SAME_ROUND * Math.abs(scores[suspects.getFirst()]) || score <= threshold && excess <= 0) {
                break;
            }
            if (moved[meter] < INDEPENDENT * score) {
                double[] correlations = hypotheses.signature(meter).correlations();
                if (suspects.subList(0, k).stream()
                        .allMatch(other -> Math.abs(correlations[other] * scores[other]) < INDEPENDENT * score)) {
                    leads.add(identify(meter, correlations));
                }
                suspects.forEach(other -> moved[other] += Math.abs(correlations[other]) * score);
            }
            // What is put off to the next round may be all that J has too much.
            excess -= score * score;
        }
        return leads;
    }

    /** If it does not settle, the first step is left in place: being linear, it still shows a wild reading. */
    @Override
    public void solve(double[] values) {
        fit.restart();
        resume(values);
        if (!converged) {
            fit.restart();
            fit.linearise();
            fit.step();
        }
        invert();
    }

    /** The test and the meters' part of the hypotheses, which is all that a clean frame needs. */
    private void invert() {
        fit.gain().invert();
        int tails = 0;
        for (int m = 0; m < deviations.length; m++) {
            double redundancy = residuals.redundancy(m);
            deviations[m] = redundancy > 0 ? 1 / Math.sqrt(fit.gain().weight(m) * redundancy) : 0;
            tails += redundancy > 0 ? 2 : 0;
        }
        leastThreshold = Quantiles.normal(settings.badDataProbability() / Math.max(2, tails));
        int degrees = residuals.degreesOfFreedom();
        test = new ChiSquareTest(residuals.objective(), Quantiles.chiSquare(degrees, 1 - settings.badDataProbability()),
                degrees);
    }

    private boolean allScoresAreUnder(double limit) {
        double[] mu = fit.mu();
        for (int m = 0; m < deviations.length; m++) {
            if (!(Math.abs(mu[m]) * deviations[m] < limit)) {
                return false;
            }
        }
        return true;
    }

    private void resume(double[] values) {
        fit.targets().load(values);
        fit.targets().weigh(sigmas);
        converged = fit.solve(settings.maxIterations());
    }

    @Override
    public boolean fitsFromHere(double[] values) {
        resume(values);
        invert();
        return converged && !test.exceeded();
    }

    @Override
    public boolean clears(double[] values, double understatement) {
        return allScoresAreUnder(leastThreshold / understatement) && implausible(values).length == 0;
    }

    @Override
    public Set<String> doubtedBranches() {
        return doubted;
    }

    @Override
    public boolean converged() {
        return converged;
    }

    @Override
    public ChiSquareTest test() {
        return test;
    }

    /** The voltage readings that no other checks, and that cannot be true. They would shift the blame to others. */
    private int[] implausible(double[] values) {
        return fit.coverage().critical().stream()
                .filter(m -> fit.prepared().type(m) == MeasurementType.V && nominal[m] > 0)
                .filter(m -> !fit.prepared().isResidual(m))
                .filter(m -> values[m] > IMPLAUSIBLE * nominal[m] || values[m] < nominal[m] / IMPLAUSIBLE).toArray();
    }

    private Ranking rank(IntStream among) {
        return new Ranking(hypotheses, among, h -> scores[h], new Projection(List.of()), Odds.EVEN);
    }

    private Lead identify(int meter, double[] correlations) {
        IntPredicate near = h -> h == meter || Math.abs(correlations[h]) > RELATED / 2;
        Ranking ranking = rank(residuals.meters().filter(near));
        Ranking.Candidate worst = ranking.best(h -> h == meter).orElseGet(ranking::leader);
        Ranking parameters = rank(IntStream.range(hypotheses.rows() + hypotheses.faults(), hypotheses.firstClock())
                .filter(near));
        List<Ranking.Candidate> tying = parameters.best(h -> true).map(parameters::peers).orElse(List.of()).stream()
                .filter(parameter -> Ranking.lead(worst, parameter) < Ranking.MARGIN).toList();
        tying.stream().filter(this::mayBeOpen).forEach(parameter -> doubted.add(hypotheses.id(parameter.hypothesis())));
        List<Ranking.Candidate> rivals = tying.stream()
                .filter(parameter -> isOrdinary(parameter) || Ranking.lead(parameter, worst) > Ranking.MARGIN).toList();
        // A wrong parameter that explains more than any one reading also stands for the other readings that it moves.
        double[] moved = !rivals.isEmpty() && Ranking.lead(rivals.getFirst(), worst) > Ranking.MARGIN
                ? hypotheses.signature(rivals.getFirst().hypothesis()).correlations() : correlations;
        List<Residual> suspects = rank(residuals.meters().filter(m -> Math.abs(moved[m]) > RELATED)).peers(worst)
                .stream().map(peer -> residuals.of(peer.hypothesis())).toList();
        List<ParameterSuspect> data = rivals.stream().map(rival -> new ParameterSuspect(
                hypotheses.id(rival.hypothesis()), findings.used(rival.hypothesis()),
                findings.magnitude(rival).value())).toList();
        List<Residual> tied = worst.score() <= GROSS || !data.isEmpty() ? List.of() : residuals.meters()
                .filter(m -> hypotheses.isTestable(m) && Math.abs(correlations[m]) > TIED)
                .mapToObj(residuals::of).toList();
        return new Lead(suspects, data, worst.squared(), tied);
    }

    /** Whether a parameter's error is of a size that files have. Any other must explain more than a reading does. */
    private boolean isOrdinary(Ranking.Candidate parameter) {
        Magnitude percent = findings.magnitude(parameter);
        double factor = switch (hypotheses.parameter(parameter.hypothesis()).kind()) {
            case ADMITTANCE -> ORDINARY_IMPEDANCE;
            case RATIO -> ORDINARY_RATIO;
            default -> Double.POSITIVE_INFINITY;
        };
        return 1 + percent.low() / 100 < factor && 1 + percent.high() / 100 > 1 / factor;
    }

    /** Whether a parameter's error is of the size that the equipment would show if it were switched off. */
    private boolean mayBeOpen(Ranking.Candidate parameter) {
        return switch (hypotheses.parameter(parameter.hypothesis()).kind()) {
            case ADMITTANCE -> 1 + findings.magnitude(parameter).high() / 100 > ORDINARY_IMPEDANCE;
            case SHUNT -> Math.abs(1 + parameter.size()) < SUSPECT * parameter.deviation() + ORDINARY_RATIO - 1;
            default -> false;
        };
    }

    private BadData judge(Lead lead, double[] values) {
        List<Residual> suspects = byTrial(lead, values).orElse(lead.suspects());
        return new BadData(suspects, settings.removeBadData() && suspects.size() == 1 && lead.data().isEmpty(),
                lead.data());
    }

    /**
     * A gross error bends the state, and with it the normalised residuals. So the readings that are nearly tied are
     * left out in turn, and judged by the J that remains. Empty if there is no choice, or no trial settles.
     */
    private Optional<List<Residual>> byTrial(Lead lead, double[] values) {
        if (lead.tied().size() < 2 || lead.tied().size() > MOST_TRIALS) {
            return Optional.empty();
        }
        Map<Residual, Double> left = new LinkedHashMap<>();
        for (Residual reading : lead.tied()) {
            double[] others = values.clone();
            others[indexOf(reading)] = Double.NaN;
            solve(others);
            if (converged) {
                left.put(reading, test.objective());
            }
        }
        return left.values().stream().min(Double::compare).map(least -> left.entrySet().stream()
                .filter(trial -> Ranking.lead(lead.explained(), lead.explained() + least - trial.getValue())
                        < Ranking.MARGIN)
                .sorted(Map.Entry.comparingByValue()).map(Map.Entry::getKey).toList());
    }

    @Override
    public int indexOf(Residual residual) {
        return IntStream.range(0, fit.prepared().meters().size()).filter(m -> hypotheses.id(m).equals(residual.id()))
                .findFirst().orElseThrow();
    }
}
