package org.openhif.detection;

import org.jspecify.annotations.Nullable;
import org.openhif.estimation.Coverage;
import org.openhif.estimation.EstimatorSettings;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Quantities;
import org.openhif.estimation.Residuals;
import org.openhif.estimation.Sentences;
import org.openhif.estimation.SyntheticMeasurements;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Frame;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates frames one at a time, and takes bad readings out one after another. A workspace for one thread. */
public final class StateEstimator {
    /** With more errors than this the model is wrong as a whole, and taking readings out would hide that. */
    private static final int MOST_ERRORS = 50;
    /** Rivals that are less correlated with a reading are errors of their own. */
    private static final double RELATED = 0.5;

    private final EstimatorSettings settings;
    private final SyntheticMeasurements synthetic;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final Residuals residuals;
    private final Quantities quantities;
    private final double[] scores;

    public StateEstimator(PreparedModel prepared, EstimatorSettings settings) {
        this.settings = settings;
        synthetic = new SyntheticMeasurements(prepared, settings.targetRedundancy());
        fit = new LeastSquares(synthetic.model());
        hypotheses = new Hypotheses(fit);
        residuals = new Residuals(fit);
        quantities = new Quantities(fit);
        scores = new double[hypotheses.size()];
    }

    /** The estimate depends on earlier frames only where synthetic measurements are asked for. */
    public StateEstimate estimate(Frame frame) {
        double[] kept = synthetic.supplement(frame.values(), fit, settings.maxIterations()).clone();
        boolean converged = solve(kept);
        String failure = Rule.notConverged(fit);
        ChiSquareTest initial = converged ? test() : null;
        // The search goes on without each error found, also one that is not removed from the final estimate.
        double[] searched = kept.clone();
        List<BadData> errors = new ArrayList<>();
        while (errors.size() < MOST_ERRORS && (converged || errors.size() < 3)) {
            Ranking ranking = rank(converged);
            Ranking.Candidate worst = ranking.best(h -> h < kept.length).orElse(null);
            if (worst == null || ranking.score() <= hypotheses.threshold(settings.badDataProbability())
                    && !(converged && test().exceeded() && worst.score() > 3)) {
                break;
            }
            BadData error = identify(ranking, worst);
            errors.add(error);
            if (error.removed()) {
                kept[worst.hypothesis()] = Double.NaN;
            }
            searched[worst.hypothesis()] = Double.NaN;
            if (!error.parameters().isEmpty()) {
                error.suspects().forEach(suspect -> searched[indexOf(suspect)] = Double.NaN);
            }
            converged = solve(searched);
        }
        if (!Arrays.equals(kept, searched)) {
            converged = solve(kept);
        }
        if (!converged) {
            return new StateEstimate(frame.time(), Status.NOT_CONVERGED, failure, fit.iterations(), null, null,
                    List.of(), List.of(), List.of(), List.of(), fit.coverage().observability(), Map.of());
        }
        if (errors.isEmpty()) {
            synthetic.remember();
        }
        return result(frame, initial, errors);
    }

    /** If it does not settle, the first step is left in place: being linear, it still shows a wild reading. */
    private boolean solve(double[] values) {
        fit.begin(values);
        fit.targets().weigh(synthetic.sigmas(fit.targets()::ownSigma));
        boolean converged = fit.solve(settings.maxIterations());
        if (!converged) {
            fit.restart();
            fit.linearise();
            fit.step();
        }
        hypotheses.update();
        return converged;
    }

    private ChiSquareTest test() {
        int degrees = fit.coverage().degreesOfFreedom();
        return new ChiSquareTest(residuals.objective(), Quantiles.chiSquare(degrees, 1 - settings.badDataProbability()),
                degrees);
    }

    /** The meters by their normalised residuals. Those of a linear step from afar count only if they are huge. */
    private Ranking rank(boolean converged) {
        hypotheses.score(fit.mu(), scores);
        IntStream meters = residuals.meters().filter(m -> converged || Math.abs(scores[m]) > Diagnosis.LARGE);
        return new Ranking(hypotheses, meters, h -> scores[h], new Projection(List.of()), 1);
    }

    private BadData identify(Ranking ranking, Ranking.Candidate worst) {
        double[] correlations = hypotheses.signature(worst.hypothesis()).correlations();
        IntStream related = IntStream.range(hypotheses.rows() + hypotheses.faults(), scores.length)
                .filter(h -> Math.abs(correlations[h]) > RELATED / 2);
        Ranking parameters = new Ranking(hypotheses, related, h -> scores[h], new Projection(List.of()), 1);
        List<Ranking.Candidate> rivals = parameters.best(h -> true).map(parameters::peers).orElse(List.of()).stream()
                .filter(parameter -> Ranking.lead(worst, parameter) < Ranking.MARGIN).toList();
        // A wrong parameter that explains more than any one reading also stands for the other readings that it moves.
        double[] moved = !rivals.isEmpty() && Ranking.lead(rivals.getFirst(), worst) > Ranking.MARGIN
                ? hypotheses.signature(rivals.getFirst().hypothesis()).correlations() : correlations;
        List<Residual> suspects = ranking.peers(worst).stream().map(Ranking.Candidate::hypothesis)
                .filter(m -> m == worst.hypothesis() || Math.abs(moved[m]) > RELATED).map(residuals::of).toList();
        Findings findings = new Findings(hypotheses);
        return new BadData(suspects, settings.removeBadData() && suspects.size() == 1 && rivals.isEmpty(),
                rivals.stream().map(parameter -> new ParameterSuspect(hypotheses.id(parameter.hypothesis()),
                        findings.used(parameter.hypothesis()), findings.magnitude(parameter).value())).toList());
    }

    private int indexOf(Residual residual) {
        return IntStream.range(0, fit.prepared().meters().size()).filter(m -> hypotheses.id(m).equals(residual.id()))
                .findFirst().orElseThrow();
    }

    private StateEstimate result(Frame frame, @Nullable ChiSquareTest initial, List<BadData> errors) {
        Coverage coverage = fit.coverage();
        ChiSquareTest test = test();
        quantities.update();
        String state = coverage.observable() ? "The state is estimated." : coverage.describeUnobservable();
        return new StateEstimate(frame.time(), coverage.observable() ? Status.OK : Status.UNOBSERVABLE,
                state + describe(errors, test), fit.iterations(), initial, test, quantities.voltages(),
                quantities.flows(), residuals.meters().mapToObj(residuals::of).toList(), List.copyOf(errors),
                coverage.observability(), residuals.vulnerability());
    }

    private static String describe(List<BadData> errors, ChiSquareTest test) {
        List<String> removed = errors.stream().filter(BadData::removed).map(error -> error.suspects().getFirst().id())
                .toList();
        String text = removed.isEmpty() ? "" : " Removed as bad: " + Sentences.list(removed) + ".";
        Optional<BadData> left = errors.stream().filter(error -> !error.removed()).findFirst();
        if (left.isPresent()) {
            return text + " An error remains in " + Sentences.choice(Stream.concat(
                    left.get().parameters().stream().map(suspect -> suspect.element() + " (" + suspect.used() + ")"),
                    left.get().suspects().stream().map(Residual::id)).toList()) + ".";
        }
        if (test.degreesOfFreedom() == 0) {
            return text + " No reading checks another, so none can be tested.";
        }
        return test.exceeded() ? text + " The readings disagree more than their deviations allow."
                : text.isEmpty() ? " No bad reading was found." : text;
    }
}
