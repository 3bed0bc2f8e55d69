package org.openhif.estimation;

import org.jspecify.annotations.Nullable;
import org.openhif.grid.Grid;
import org.openhif.model.BadData;
import org.openhif.model.ChiSquareTest;
import org.openhif.model.Frame;
import org.openhif.model.Residual;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates frames one at a time, and takes bad readings out one after another. A workspace for one thread. */
public final class StateEstimator {
    private final PreparedModel prepared;
    private final EstimatorSettings settings;
    private final SyntheticMeasurements synthetic;
    private final LeastSquares fit;
    private final SolverFactory solvers;
    private final Solver search;
    private final Residuals residuals;
    private final Quantities quantities;
    /** The latest estimator with other angle references, for frames that leave a slack bus unobservable. */
    private @Nullable StateEstimator moved;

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

        int indexOf(Residual residual);
    }

    /** Makes the solver of a fit, given by meter the deviation of its present reading. */
    @FunctionalInterface
    public interface SolverFactory {
        Solver create(LeastSquares fit, IntToDoubleFunction sigmas, EstimatorSettings settings);
    }

    public StateEstimator(PreparedModel prepared, EstimatorSettings settings, SolverFactory solvers) {
        this.solvers = solvers;
        this.prepared = prepared;
        this.settings = settings;
        synthetic = new SyntheticMeasurements(prepared, settings.targetRedundancy());
        fit = new LeastSquares(synthetic.model());
        search = solvers.create(fit, synthetic.sigmas(fit.targets()::ownSigma), settings);
        residuals = new Residuals(fit);
        quantities = new Quantities(fit);
    }

    /** The estimate depends on earlier frames only where synthetic measurements are asked for. */
    public StateEstimate estimate(Frame frame) {
        StateEstimate estimate = estimate(frame, "");
        boolean converged = estimate.status() != Status.NOT_CONVERGED;
        if (!estimate.badData().isEmpty() || converged && !strainsCriticalReading(estimate)) {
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
    private static boolean strainsCriticalReading(StateEstimate estimate) {
        Set<String> critical = Set.copyOf(estimate.observability().criticalMeasurements());
        return estimate.residuals().stream().anyMatch(reading -> critical.contains(reading.id())
                && Math.abs(reading.value() - reading.estimate()) > LeastSquares.MISFIT * reading.stdDev());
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
            moved = new StateEstimator(PreparedModel.of(grid, prepared.meters()), settings, solvers);
        }
        return moved.estimate(frame, moved.supplemented(frame), remark + " Angles are against "
                + Sentences.list(references.stream().map(bus -> grid.buses().get(bus).id()).toList()) + ".");
    }

    private double[] supplemented(Frame frame) {
        fit.targets().widen(frame.spreads());
        return synthetic.supplement(frame.values(), fit, settings.maxIterations()).clone();
    }

    private StateEstimate estimate(Frame frame, double[] values, String remark) {
        search.solve(values);
        ChiSquareTest initial = search.converged() ? search.test() : null;
        double[] sound = values.clone();
        List<BadData> errors = search.run(sound);
        // Errors are no verdict unless the rest of the readings settle without them.
        if (!search.converged()) {
            errors.clear();
        } else if (initial == null && search.fitsFromHere(values)) {
            return result(frame, search.test(), List.of(), remark);
        }
        errors.stream().filter(BadData::removed)
                .forEach(bad -> values[search.indexOf(bad.suspects().getFirst())] = Double.NaN);
        if (!Arrays.equals(values, sound) || initial == null) {
            search.solve(values);
        }
        return search.converged() ? result(frame, initial, errors, remark)
                : new StateEstimate(frame.time(), Status.NOT_CONVERGED, fit.describeFailure() + describe(errors),
                        fit.iterations(), null, null, List.of(), List.of(), List.of(), List.copyOf(errors),
                        fit.coverage().observability(), Map.of());
    }

    private StateEstimate result(Frame frame, @Nullable ChiSquareTest initial, List<BadData> errors, String remark) {
        Coverage coverage = fit.coverage();
        ChiSquareTest test = search.test();
        quantities.update();
        if (errors.isEmpty()) {
            synthetic.remember();
        }
        String state = coverage.observable() ? "The state is estimated." : coverage.describeUnobservable();
        List<String> collapsed = quantities.collapsedBuses();
        if (!collapsed.isEmpty()) {
            state += " The voltage at " + Sentences.list(collapsed) + " is under half the nominal one. Unless a meter"
                    + " reads that, this may be a second solution that the same powers fit.";
        }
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
