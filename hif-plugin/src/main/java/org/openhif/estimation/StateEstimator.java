package org.openhif.estimation;

import com.google.common.collect.Sets;
import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.model.Area;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.EstimateTable;
import org.openhif.model.Frame;
import org.openhif.model.Observability;
import org.openhif.model.Place;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates frames one at a time, and takes bad readings out one after another. A workspace for one thread. */
public final class StateEstimator {
    private final EstimatorSettings settings;
    private final SyntheticMeasurements synthetic;
    private final LeastSquares fit;
    private final Solver search;
    private final Residuals residuals;
    private final Quantities quantities;
    private final Set<EstimateTable> omitted;
    private final @Nullable KeptFactor kept;
    /** The test of the frame whose factor is kept; null while there is none. */
    private @Nullable ChiSquareTest keptTest;
    private @Nullable ChiSquareTest withoutErrors;

    /** Solves frames on a fit, and tells which readings are bad. */
    public interface Solver {
        void solve(double[] values);

        /** Whether the last solution settled. */
        boolean converged();

        ChiSquareTest test();

        /** Finds errors one after another. Each is taken out of the values, also one that stays in the estimate. */
        List<BadData> run(double[] values);

        /** Whether all readings agree from the present state on: then the start was at fault, and no reading. */
        boolean fitsFromHere(double[] values);

        /**
         * Whether a run would find no reading bad by its own residual, judged by the fit's present mu and the last
         * solution's deviations, which may understate a score by a factor.
         */
        boolean clears(double[] values, double understatement);

        /** Those that might explain one of the last run's errors by being open. */
        Set<String> doubtedBranches();

        int indexOf(Residual residual);
    }

    /** Makes the solver of a fit, given by meter the deviation of its present reading. */
    @FunctionalInterface
    public interface SolverFactory {
        Solver create(LeastSquares fit, IntToDoubleFunction sigmas, EstimatorSettings settings);
    }

    public StateEstimator(PreparedModel prepared, EstimatorSettings settings, SolverFactory solvers) {
        this.settings = settings;
        synthetic = new SyntheticMeasurements(prepared, settings.targetRedundancy());
        fit = new LeastSquares(synthetic.model());
        search = solvers.create(fit, synthetic.sigmas(fit.targets()::ownSigma), settings);
        residuals = new Residuals(fit);
        quantities = new Quantities(fit, settings.tables());
        omitted = Sets.immutableEnumSet(Sets.difference(EstimateTable.ALL, settings.tables()));
        kept = settings.keepsFactor() ? new KeptFactor(fit) : null;
    }

    /** The estimate depends on earlier frames only by synthetic measurements, or within the kept factor's tolerance. */
    public StateEstimate estimate(Frame frame) {
        return onKeptFactor(frame).orElseGet(() -> byItself(frame));
    }

    /** Only a frame that is clean beyond doubt is estimated so. */
    private Optional<StateEstimate> onKeptFactor(Frame frame) {
        if (kept == null || keptTest == null || !kept.solve(supplemented(frame), settings.maxIterations())) {
            return Optional.empty();
        }
        double[] values = frame.values();
        int iterations = kept.iterations();
        ChiSquareTest test = new ChiSquareTest(kept.objective(), keptTest.threshold(), keptTest.degreesOfFreedom());
        if (test.exceeded() || !search.clears(values, kept.understatement())) {
            // Mostly the doubt comes from the age of the factor, and one new factor settles it.
            if (!search.fitsFromHere(values) || !search.clears(values, 1) || !kept.keep()) {
                return Optional.empty();
            }
            test = search.test();
            iterations += fit.iterations();
        }
        withoutErrors = test;
        return Optional.of(result(frame, iterations, test, test, List.of(), ""));
    }

    private StateEstimate byItself(Frame frame) {
        keptTest = null;
        StateEstimate estimate = estimate(frame, "");
        boolean converged = estimate.status() != Status.NOT_CONVERGED;
        if (!estimate.badData().isEmpty()) {
            return estimate;
        }
        if (converged && !strainsCriticalReading()) {
            keptTest = kept != null && kept.keep() ? estimate.finalTest() : null;
            return estimate;
        }
        // Where a current's magnitude is all that determines a bus, it fits two states or none.
        double[] values = frame.values().clone();
        fit.begin(supplemented(frame));
        IntStream.range(0, values.length).filter(fit.targets()::isBareCurrent)
                .filter(m -> !converged || fit.coverage().critical().get(m)).forEach(m -> values[m] = Double.NaN);
        return Arrays.equals(values, frame.values()) ? estimate : estimate(frame.withValues(values),
                " Currents that lack an angle or a magnitude were left out, since no state fitted with them.");
    }

    /** A critical reading is fitted exactly, unless no state fits it. */
    private boolean strainsCriticalReading() {
        return fit.coverage().critical().stream().filter(fit.targets()::isOn).mapToObj(residuals::of)
                .anyMatch(reading -> Math.abs(reading.value() - reading.estimate())
                        > LeastSquares.MISFIT * reading.stdDev());
    }

    /** The test of the last frame without any of its errors, those that stay too; empty if it has no estimate. */
    public Optional<ChiSquareTest> testWithoutErrors() {
        return Optional.ofNullable(withoutErrors);
    }

    /** Those that might explain one of the last frame's errors by being open. */
    public List<String> doubtedBranches() {
        return List.copyOf(search.doubtedBranches());
    }

    private double[] supplemented(Frame frame) {
        fit.targets().widen(frame.spreads());
        return synthetic.supplement(frame.values(), fit, settings.maxIterations()).clone();
    }

    private StateEstimate estimate(Frame frame, String remark) {
        double[] values = supplemented(frame);
        search.solve(values);
        ChiSquareTest initial = search.converged() ? search.test() : null;
        double[] sound = values.clone();
        List<BadData> errors = search.run(sound);
        withoutErrors = search.converged() ? search.test() : null;
        // Errors are no verdict unless the rest of the readings settle without them.
        if (!search.converged()) {
            errors.clear();
        } else if (initial == null && search.fitsFromHere(values)) {
            withoutErrors = search.test();
            return result(frame, fit.iterations(), withoutErrors, search.test(), List.of(), remark);
        }
        errors.stream().filter(BadData::removed)
                .forEach(bad -> values[search.indexOf(bad.suspects().getFirst())] = Double.NaN);
        if (!Arrays.equals(values, sound) || initial == null) {
            search.solve(values);
        }
        return search.converged() ? result(frame, fit.iterations(), initial, search.test(), errors, remark)
                : new StateEstimate(frame.time(), Status.NOT_CONVERGED, fit.describeFailure() + describe(errors),
                        fit.iterations(), null, null, List.of(), List.of(), List.of(), List.copyOf(errors),
                        fit.coverage().observability(), Map.of(), List.of(), omitted);
    }

    private StateEstimate result(Frame frame, int iterations, @Nullable ChiSquareTest initial, ChiSquareTest test,
                                 List<BadData> errors, String remark) {
        Coverage coverage = fit.coverage();
        quantities.update();
        if (errors.isEmpty()) {
            synthetic.remember();
        }
        Observability observability = coverage.areas().addTo(coverage.observability());
        boolean consistent = !test.exceeded() && errors.stream().allMatch(BadData::removed);
        String state = !observability.unobservable().isEmpty() ? " " + coverage.describe(observability.unobservable())
                : consistent ? " The state is estimated." : "";
        state += describeAreas(observability.areas());
        List<String> collapsed = quantities.collapsedBuses();
        if (!collapsed.isEmpty()) {
            state += " The voltage at " + Sentences.list(collapsed) + " is under half the nominal one. Unless a meter"
                    + " reads that, this may be a second solution that the same powers fit.";
        }
        String message = (consistent ? "" : warning(test)) + state + remark
                + describe(errors);
        if (consistent && test.degreesOfFreedom() == 0) {
            message += " No reading checks another, so none can be tested.";
        } else if (consistent && errors.isEmpty()) {
            message += " No bad reading was found.";
        }
        return new StateEstimate(frame.time(),
                !consistent ? Status.INCONSISTENT : coverage.observable() ? Status.OK : Status.UNOBSERVABLE,
                message.strip(), iterations, initial, test,
                omitted.contains(EstimateTable.VOLTAGES) ? List.of() : quantities.voltages(), quantities.flows(),
                omitted.contains(EstimateTable.RESIDUALS) ? List.of()
                        : residuals.meters().mapToObj(residuals::of).toList(),
                List.copyOf(errors), observability,
                omitted.contains(EstimateTable.VULNERABILITY) ? Map.of() : residuals.vulnerability(), List.of(),
                omitted);
    }

    private static String warning(ChiSquareTest test) {
        return !test.exceeded() ? "The estimate may be wrong: it holds an error that was not removed."
                : "The estimate fails its test and may be wrong: the readings disagree more than their deviations "
                + "allow (J is " + Sentences.number(test.objective()) + ", and its threshold "
                + Sentences.number(test.threshold()) + ").";
    }

    private String describeAreas(List<Area> areas) {
        if (areas.isEmpty()) {
            return "";
        }
        Grid grid = fit.prepared().grid();
        boolean timed = residuals.meters().anyMatch(fit.prepared().model()::isAngle);
        Set<String> open = fit.coverage().observability().unobservable().stream().map(Place::element)
                .collect(Collectors.toSet());
        Stream<String> slacks = grid.slackBuses().stream().map(bus -> grid.buses().get(bus).id())
                .filter(id -> !timed && !open.contains(id));
        return (timed ? " The angle readings do not reach " + Sentences.count(areas.size(), "area")
                + ", where angles are against " : " The readings do not tie all angles together. Angles are against ")
                + Sentences.list(Stream.concat(slacks, areas.stream().map(Area::reference)).toList()) + ".";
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
