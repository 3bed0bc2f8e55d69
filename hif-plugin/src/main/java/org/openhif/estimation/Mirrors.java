package org.openhif.estimation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Looks for a better minimum of a fit with bare currents. The states that the other readings allow cross the circle of
 * a magnitude twice, and at the wrong crossing sound readings seem bad.
 */
final class Mirrors {
    private static final int MOST_FAILURES = 8;

    private final LeastSquares fit;
    private final BooleanSupplier solver;
    private final int meters;
    private final BitSet tried = new BitSet();

    /** @param solver iterates the fit from its present state, and says whether it settled */
    Mirrors(LeastSquares fit, BooleanSupplier solver) {
        this.fit = fit;
        this.solver = solver;
        meters = fit.prepared().meters().size();
    }

    /** Goes from a settled fit to the best that it finds, and says whether that is settled. */
    boolean search() {
        double[] best = fit.state().clone();
        double least = fit.objective();
        List<Integer> strained = strained();
        boolean atBest = true;
        for (int failures = 0; failures < MOST_FAILURES && !strained.isEmpty();) {
            System.arraycopy(best, 0, fit.state(), 0, best.length);
            int meter = strained.removeFirst();
            tried.set(meter);
            mirror(meter);
            atBest = solver.getAsBoolean() && fit.objective() < least - 1;
            if (atBest) {
                best = fit.state().clone();
                least = fit.objective();
                strained = strained();
            } else {
                failures++;
            }
        }
        System.arraycopy(best, 0, fit.state(), 0, best.length);
        return atBest || solver.getAsBoolean();
    }

    /** The untried magnitudes that share in a misfit, the worst first. */
    private List<Integer> strained() {
        boolean fits = IntStream.range(0, meters).allMatch(m -> fit.misfit(m) < LeastSquares.MISFIT);
        return IntStream.range(0, fits ? 0 : meters).filter(m -> fit.targets().isBareCurrent(m) && !tried.get(m)
                        && !fit.prepared().type(m).isAngle() && fit.misfit(m) > 1).boxed()
                .sorted(Comparator.comparingDouble(m -> -fit.misfit(m)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Moves along the line d on which a phasor i changes most freely, to the other root of |i + t d| = |i|. */
    private void mirror(int meter) {
        fit.doubtBareCurrents();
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
