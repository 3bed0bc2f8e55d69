package org.openhif.diagnosis;

import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.Residuals;
import org.openhif.estimation.StateEstimator;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.MeasurementType;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Residual;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Solves a frame, and finds the errors among its readings. */
public final class BadDataSearch implements StateEstimator.Solver {
    /** With more errors than this the model is wrong as a whole, and taking readings out would hide that. */
    private static final int MOST_ERRORS = 50;
    /** Readings that are tried as the cause when the estimate does not settle. */
    private static final int MOST_WILD = 8;
    /** Rivals that are less correlated with a reading are errors of their own. */
    private static final double RELATED = 0.5;
    /** From this score on an error may bend the state, and readings that are so correlated may change places. */
    private static final double GROSS = 50;
    private static final double TIED = 0.9;
    private static final int MOST_TRIALS = 12;
    /** A factor on the voltage of the network file. An earth fault in an unearthed network reaches 1.73. */
    private static final double IMPLAUSIBLE = 2;

    private final LeastSquares fit;
    private final IntToDoubleFunction sigmas;
    private final EstimatorSettings settings;
    private final Hypotheses hypotheses;
    private final Residuals residuals;
    private final CauseTable table;
    private final double[] scores;
    private final double[] nominal;
    private boolean converged;

    /** @param sigmas by meter, the deviation of its present reading */
    public BadDataSearch(LeastSquares fit, IntToDoubleFunction sigmas, EstimatorSettings settings) {
        this.fit = fit;
        this.sigmas = sigmas;
        this.settings = settings;
        hypotheses = new Hypotheses(fit);
        residuals = new Residuals(fit);
        table = CauseTable.ofFrame(hypotheses, fit.targets());
        scores = new double[hypotheses.size()];
        nominal = fit.prepared().nominalFrame().values();
    }

    @Override
    public List<BadData> run(double[] values) {
        List<BadData> errors = new ArrayList<>();
        for (int meter : implausible(values)) {
            errors.add(new BadData(List.of(residuals.of(meter)), false, List.of()));
            values[meter] = Double.NaN;
        }
        if (!errors.isEmpty()) {
            solve(values);
        }
        while (errors.size() < (converged ? MOST_ERRORS : MOST_WILD)) {
            Ranking ranking = rank();
            Ranking.Candidate worst = ranking.best(h -> h < values.length).orElse(null);
            if (worst == null || ranking.score() <= hypotheses.threshold(settings.badDataProbability())
                    && !(converged && test().exceeded() && worst.score() > 3)) {
                break;
            }
            BadData error = identify(ranking, worst, values);
            errors.add(error);
            (error.parameters().isEmpty() ? error.suspects().subList(0, 1) : error.suspects())
                    .forEach(suspect -> values[indexOf(suspect)] = Double.NaN);
            solve(values);
        }
        return errors;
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
        hypotheses.update();
    }

    private void resume(double[] values) {
        fit.targets().load(values);
        fit.targets().weigh(sigmas);
        converged = fit.solve(settings.maxIterations());
    }

    @Override
    public boolean fitsFromHere(double[] values) {
        resume(values);
        hypotheses.update();
        return converged && !test().exceeded();
    }

    @Override
    public boolean converged() {
        return converged;
    }

    @Override
    public ChiSquareTest test() {
        int degrees = residuals.degreesOfFreedom();
        return new ChiSquareTest(residuals.objective(), Quantiles.chiSquare(degrees, 1 - settings.badDataProbability()),
                degrees);
    }

    /** The voltage readings that no other checks, and that cannot be true. They would shift the blame to others. */
    private int[] implausible(double[] values) {
        return fit.coverage().critical().stream()
                .filter(m -> fit.prepared().type(m) == MeasurementType.V && nominal[m] > 0)
                .filter(m -> !fit.prepared().isResidual(m))
                .filter(m -> values[m] > IMPLAUSIBLE * nominal[m] || values[m] < nominal[m] / IMPLAUSIBLE).toArray();
    }

    /** The meters by their normalised residuals. Those of a linear step from afar count only if they are huge. */
    private Ranking rank() {
        hypotheses.score(fit.mu(), scores);
        IntStream meters = residuals.meters().filter(m -> converged || Math.abs(scores[m]) > Diagnosis.LARGE);
        return new Ranking(hypotheses, meters, h -> scores[h], new Projection(List.of()), Odds.EVEN);
    }

    private BadData identify(Ranking ranking, Ranking.Candidate worst, double[] values) {
        double[] correlations = hypotheses.signature(worst.hypothesis()).correlations();
        IntStream related = IntStream.range(hypotheses.rows() + hypotheses.faults(), hypotheses.firstClock())
                .filter(h -> Math.abs(correlations[h]) > RELATED / 2);
        Ranking parameters = new Ranking(hypotheses, related, h -> scores[h], new Projection(List.of()), Odds.EVEN);
        List<Ranking.Candidate> rivals = parameters.best(h -> true).map(parameters::peers).orElse(List.of()).stream()
                .filter(parameter -> Ranking.lead(worst, parameter) < Ranking.MARGIN).toList();
        // A wrong parameter that explains more than any one reading also stands for the other readings that it moves.
        double[] moved = !rivals.isEmpty() && Ranking.lead(rivals.getFirst(), worst) > Ranking.MARGIN
                ? hypotheses.signature(rivals.getFirst().hypothesis()).correlations() : correlations;
        List<Residual> suspects = ranking.peers(worst).stream().map(Ranking.Candidate::hypothesis)
                .filter(m -> m == worst.hypothesis() || Math.abs(moved[m]) > RELATED).map(residuals::of).toList();
        Findings findings = new Findings(hypotheses, table);
        List<ParameterSuspect> data = rivals.stream().map(rival -> new ParameterSuspect(
                hypotheses.id(rival.hypothesis()), findings.used(rival.hypothesis()),
                findings.magnitude(rival).value())).toList();
        if (worst.score() > GROSS && data.isEmpty()) {
            suspects = byTrial(correlations, values).orElse(suspects);
        }
        return new BadData(suspects, settings.removeBadData() && suspects.size() == 1 && data.isEmpty(), data);
    }

    /**
     * A gross error bends the state, and with it the normalised residuals. So the readings that are nearly tied are
     * left out in turn, and judged by the J that remains. Empty if there is no choice, or no trial settles.
     */
    private Optional<List<Residual>> byTrial(double[] correlations, double[] values) {
        List<Residual> tied = residuals.meters()
                .filter(m -> hypotheses.isTestable(m) && Math.abs(correlations[m]) > TIED)
                .mapToObj(residuals::of).toList();
        if (tied.size() < 2 || tied.size() > MOST_TRIALS) {
            return Optional.empty();
        }
        double all = residuals.objective();
        Map<Residual, Double> left = new LinkedHashMap<>();
        for (Residual reading : tied) {
            double[] others = values.clone();
            others[indexOf(reading)] = Double.NaN;
            solve(others);
            if (converged) {
                left.put(reading, residuals.objective());
            }
        }
        return left.values().stream().min(Double::compare).map(least -> left.entrySet().stream()
                .filter(trial -> Ranking.lead(all - least, all - trial.getValue()) < Ranking.MARGIN)
                .sorted(Map.Entry.comparingByValue()).map(Map.Entry::getKey).toList());
    }

    @Override
    public int indexOf(Residual residual) {
        return IntStream.range(0, fit.prepared().meters().size()).filter(m -> hypotheses.id(m).equals(residual.id()))
                .findFirst().orElseThrow();
    }
}
