package org.openhif.estimation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a better minimum of a fit with bare currents. The states that the other readings allow cross the circle of
 * a magnitude twice, and at the wrong crossing sound readings seem bad.
 */
final class Mirrors {
    private static final int MOST_FAILURES = 8;
    /** A second attempt trusts the bare currents by degrees: their doubt shrinks by the first down to the second. */
    private static final double TIGHTENING = 0.7;
    private static final double LEAST_DOUBT = 0.003;

    private final LeastSquares fit;
    private final BooleanSupplier solver;
    private final int meters;
    private final BitSet tried = new BitSet();
    private double @Nullable [] best;
    private double least = Double.POSITIVE_INFINITY;
    private boolean fits;
    private List<Integer> strained = new ArrayList<>();

    /** @param solver iterates the fit from its present state, and says whether it settled */
    Mirrors(LeastSquares fit, BooleanSupplier solver) {
        this.fit = fit;
        this.solver = solver;
        meters = fit.prepared().meters().size();
    }

    /** Goes from the start to the best fit that it finds, and says whether that is settled. */
    boolean search() {
        double[] start = fit.state().clone();
        // A magnitude would hold the estimate in the direction of the start, so the first step leaves it out.
        stepDoubting(1);
        boolean atBest = improves();
        if (best == null || !fits) {
            moveTo(start);
            for (double share = 1; share > LEAST_DOUBT; share *= TIGHTENING) {
                stepDoubting(share);
            }
            atBest = improves();
        }
        for (int failures = 0; best != null && failures < MOST_FAILURES && !strained.isEmpty();) {
            moveTo(best);
            int meter = strained.removeFirst();
            tried.set(meter);
            mirror(meter);
            atBest = improves();
            failures += atBest ? 0 : 1;
        }
        if (best == null || atBest) {
            return atBest;
        }
        moveTo(best);
        return solver.getAsBoolean();
    }

    private void moveTo(double[] state) {
        System.arraycopy(state, 0, fit.state(), 0, state.length);
    }

    private void stepDoubting(double share) {
        fit.doubtBareCurrents(share);
        if (Double.isFinite(fit.step())) {
            fit.move(1);
        }
    }

    /** Iterates from the present state, and keeps the result if it is the best so far. */
    private boolean improves() {
        if (!solver.getAsBoolean() || !(fit.objective() < least - 1)) {
            return false;
        }
        best = fit.state().clone();
        least = fit.objective();
        // Among many sound readings the largest residual grows as the root of a logarithm.
        double noise = Math.max(LeastSquares.MISFIT, Math.sqrt(2 * Math.log(3.0 * meters)));
        fits = IntStream.range(0, meters).allMatch(m -> fit.misfit(m) < noise);
        strained = strained();
        return true;
    }

    /** The untried magnitudes that share in a misfit, the worst first. */
    private List<Integer> strained() {
        return IntStream.range(0, fits ? 0 : meters).filter(m -> fit.targets().isBareCurrent(m) && !tried.get(m)
                        && !fit.prepared().type(m).isAngle() && fit.misfit(m) > 1).boxed()
                .sorted(Comparator.comparingDouble(m -> -fit.misfit(m)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Moves along the line d on which a phasor i changes most freely, to the other root of |i + t d| = |i|. */
    private void mirror(int meter) {
        fit.doubtBareCurrents(1);
        double[] push = new double[fit.mu().length];
        push[meter] = 1;
        fit.gain().weigh(push, fit.mu());
        int at = fit.prepared().model().rows().phasor(meter);
        double[] i = fit.state();
        double[] d = fit.gain().change();
        double t = -2 * (i[at] * d[at] + i[at + 1] * d[at + 1]) / (d[at] * d[at] + d[at + 1] * d[at + 1]);
        if (Double.isFinite(t)) {
            fit.move(t);
        }
    }
}
