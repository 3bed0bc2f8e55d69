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
import org.openhif.grid.Grid;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Frame;
import org.openhif.model.MeasurementType;
import org.openhif.model.ParameterSuspect;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates frames one at a time, and takes bad readings out one after another. A workspace for one thread. */
public final class StateEstimator {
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

    private final PreparedModel prepared;
    private final EstimatorSettings settings;
    private final SyntheticMeasurements synthetic;
    private final LeastSquares fit;
    private final Hypotheses hypotheses;
    private final Residuals residuals;
    private final Quantities quantities;
    private final double[] scores;
    private final double[] nominal;
    private boolean converged;
    /** The latest estimator with other angle references, for frames that leave a slack bus unobservable. */
    private @Nullable StateEstimator moved;

    public StateEstimator(PreparedModel prepared, EstimatorSettings settings) {
        this.prepared = prepared;
        this.settings = settings;
        synthetic = new SyntheticMeasurements(prepared, settings.targetRedundancy());
        fit = new LeastSquares(synthetic.model());
        hypotheses = new Hypotheses(fit);
        residuals = new Residuals(fit);
        quantities = new Quantities(fit);
        scores = new double[hypotheses.size()];
        nominal = fit.prepared().nominalFrame().values();
    }

    /** The estimate depends on earlier frames only where synthetic measurements are asked for. */
    public StateEstimate estimate(Frame frame) {
        StateEstimate estimate = estimate(frame, "");
        if (estimate.status() != Status.NOT_CONVERGED || !estimate.badData().isEmpty()) {
            return estimate;
        }
        // Where a current's magnitude is all that determines a bus, it fits two states or none.
        double[] values = frame.values().clone();
        fit.begin(supplemented(frame));
        IntStream.range(0, values.length).filter(fit.targets()::isBareCurrent).forEach(m -> values[m] = Double.NaN);
        return Arrays.equals(values, frame.values()) ? estimate : estimate(new Frame(frame.time(), values),
                " Currents that lack an angle or a magnitude were left out, since no state fitted with them.");
    }

    private StateEstimate estimate(Frame frame, String remark) {
        double[] values = supplemented(frame);
        fit.begin(values);
        List<Integer> references = fit.coverage().betterReferences();
        if (references.isEmpty()) {
            return estimate(frame, values, remark);
        }
        Grid grid = prepared.grid().withSlackBuses(references);
        if (moved == null || !moved.prepared.grid().slackBuses().equals(grid.slackBuses())) {
            moved = new StateEstimator(PreparedModel.of(grid, prepared.meters()), settings);
        }
        return moved.estimate(frame, moved.supplemented(frame), remark + " Angles are against "
                + Sentences.list(references.stream().map(bus -> grid.buses().get(bus).id()).toList()) + ".");
    }

    private double[] supplemented(Frame frame) {
        return synthetic.supplement(frame.values(), fit, settings.maxIterations()).clone();
    }

    private StateEstimate estimate(Frame frame, double[] values, String remark) {
        solve(values);
        ChiSquareTest initial = converged ? test() : null;
        double[] sound = values.clone();
        List<BadData> errors = search(sound);
        // Errors are no verdict unless the rest of the readings settle without them.
        if (!converged) {
            errors.clear();
        } else if (initial == null && fitsFromHere(values)) {
            return result(frame, test(), List.of(), remark);
        }
        errors.stream().filter(BadData::removed)
                .forEach(bad -> values[indexOf(bad.suspects().getFirst())] = Double.NaN);
        if (!Arrays.equals(values, sound) || initial == null) {
            solve(values);
        }
        return converged ? result(frame, initial, errors, remark)
                : new StateEstimate(frame.time(), Status.NOT_CONVERGED, Rule.notConverged(fit) + describe(errors),
                        fit.iterations(), null, null, List.of(), List.of(), List.of(), List.copyOf(errors),
                        fit.coverage().observability(), Map.of());
    }

    /** Finds errors one after another. Each is taken out of the values, also one that stays in the final estimate. */
    private List<BadData> search(double[] values) {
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
    private void solve(double[] values) {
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
        fit.targets().weigh(synthetic.sigmas(fit.targets()::ownSigma));
        converged = fit.solve(settings.maxIterations());
    }

    /** Whether all readings agree from the present state on: then the start was at fault, and no reading. */
    private boolean fitsFromHere(double[] values) {
        resume(values);
        hypotheses.update();
        return converged && !test().exceeded();
    }

    private ChiSquareTest test() {
        int degrees = fit.coverage().degreesOfFreedom();
        return new ChiSquareTest(residuals.objective(), Quantiles.chiSquare(degrees, 1 - settings.badDataProbability()),
                degrees);
    }

    /** The voltage readings that no other checks, and that cannot be true. They would shift the blame to others. */
    private int[] implausible(double[] values) {
        return fit.coverage().critical().stream()
                .filter(m -> fit.prepared().type(m) == MeasurementType.V && nominal[m] > 0)
                .filter(m -> values[m] > IMPLAUSIBLE * nominal[m] || values[m] < nominal[m] / IMPLAUSIBLE).toArray();
    }

    /** The meters by their normalised residuals. Those of a linear step from afar count only if they are huge. */
    private Ranking rank() {
        hypotheses.score(fit.mu(), scores);
        IntStream meters = residuals.meters().filter(m -> converged || Math.abs(scores[m]) > Diagnosis.LARGE);
        return new Ranking(hypotheses, meters, h -> scores[h], new Projection(List.of()), 1);
    }

    private BadData identify(Ranking ranking, Ranking.Candidate worst, double[] values) {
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
        Map<Residual, Double> left = new LinkedHashMap<>();
        for (Residual reading : tied) {
            double[] others = values.clone();
            others[indexOf(reading)] = Double.NaN;
            solve(others);
            if (converged) {
                left.put(reading, residuals.objective());
            }
        }
        return left.values().stream().min(Double::compare).map(least -> left.keySet().stream()
                .filter(reading -> left.get(reading) < least + Ranking.MARGIN)
                .sorted(Comparator.comparing(left::get)).toList());
    }

    private int indexOf(Residual residual) {
        return IntStream.range(0, fit.prepared().meters().size()).filter(m -> hypotheses.id(m).equals(residual.id()))
                .findFirst().orElseThrow();
    }

    private StateEstimate result(Frame frame, @Nullable ChiSquareTest initial, List<BadData> errors, String remark) {
        Coverage coverage = fit.coverage();
        ChiSquareTest test = test();
        quantities.update();
        if (errors.isEmpty()) {
            synthetic.remember();
        }
        String state = coverage.observable() ? "The state is estimated." : coverage.describeUnobservable();
        return new StateEstimate(frame.time(), coverage.observable() ? Status.OK : Status.UNOBSERVABLE,
                state + remark + describe(errors, test), fit.iterations(), initial, test, quantities.voltages(),
                quantities.flows(), residuals.meters().mapToObj(residuals::of).toList(), List.copyOf(errors),
                coverage.observability(), residuals.vulnerability());
    }

    private static String describe(List<BadData> errors, ChiSquareTest test) {
        String text = describe(errors);
        if (!errors.stream().allMatch(BadData::removed)) {
            return text;
        }
        if (test.degreesOfFreedom() == 0) {
            return text + " No reading checks another, so none can be tested.";
        }
        return test.exceeded() ? text + " The readings disagree more than their deviations allow."
                : text.isEmpty() ? " No bad reading was found." : text;
    }

    private static String describe(List<BadData> errors) {
        List<String> removed = errors.stream().filter(BadData::removed).map(error -> error.suspects().getFirst().id())
                .toList();
        return (removed.isEmpty() ? "" : " Removed as bad: " + Sentences.list(removed) + ".")
                + errors.stream().filter(error -> !error.removed()).findFirst()
                        .map(left -> " An error remains in " + Sentences.choice(causes(left)) + ".").orElse("");
    }

    private static List<String> causes(BadData error) {
        return Stream.concat(error.parameters().stream().map(data -> data.element() + " (" + data.used() + ")"),
                error.suspects().stream().map(Residual::id)).toList();
    }
}
