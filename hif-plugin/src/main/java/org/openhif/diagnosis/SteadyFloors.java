package org.openhif.diagnosis;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.openhif.estimation.Gain;
import org.openhif.estimation.LeastSquares;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.RandomEffects;
import org.openhif.estimation.Uncertainty;
import org.openhif.grid.SupplyTree;
import org.openhif.metering.Meter;
import org.openhif.model.MeasurementType;

/**
 * The noise floors that hold in the monitor's mean of many frames, scaled to one frame.
 *
 * <p>Where the currents around a place are all measured, that is the floor of one frame. Elsewhere a fault may show
 * only through the loads' priors, which do not average out as noise does. Or it shows as a voltage drop, which a step
 * of a tap or a capacitor explains as well. So there the floor is taken without the priors, and with such steps.
 */
public final class SteadyFloors {
    /** Of its weight, what a load's prior keeps: next to nothing. */
    private static final double PRIOR_SHARE = 1e-4;
    /** A place whose floor grows by this factor has lost most of its evidence, and is blind. */
    private static final double MOST_GROWTH = 2;

    private SteadyFloors() {
    }

    /** By place, in A; NaN where blind. */
    public static double[] of(LeastSquares fit, Hypotheses hypotheses) {
        PreparedModel prepared = fit.prepared();
        List<Meter> active = IntStream.range(0, prepared.meters().size()).filter(m -> fit.targets().isOn(m)
                && (prepared.type(m) == MeasurementType.P || prepared.type(m) == MeasurementType.IA))
                .mapToObj(prepared.meters()::get).toList();
        Sections sections = new Sections(prepared.grid(), new SupplyTree(prepared.grid()), active);
        Supplier<Hypotheses> doubting = Suppliers.memoize(() -> doubting(fit, hypotheses));
        return IntStream.range(hypotheses.rows(), hypotheses.rows() + hypotheses.faults()).mapToDouble(h -> {
            if (!hypotheses.isTestable(h)) {
                return Double.NaN;
            }
            Hypotheses tested = sections.spot(hypotheses.disturbance(h)).isEnclosed() ? hypotheses : doubting.get();
            return tested.isTestable(h) && tested.deviation(h) < MOST_GROWTH * hypotheses.deviation(h)
                    ? tested.deviation(h) : Double.NaN;
        }).toArray();
    }

    private static Hypotheses doubting(LeastSquares fit, Hypotheses hypotheses) {
        IntPredicate steps = h -> hypotheses.isParameter(h) && switch (hypotheses.parameter(h).kind()) {
            case RATIO, SHUNT -> true;
            default -> false;
        };
        double[] weights = fit.targets().weights().clone();
        fit.prepared().model().priors().ofLoads().forEach(row -> weights[row] *= PRIOR_SHARE);
        Gain gain = new Gain(fit.prepared(), IntStream.range(0, hypotheses.size()).anyMatch(steps)
                ? RandomEffects.Scope.CLOCKS_AND_BRANCH_DATA : RandomEffects.Scope.NONE);
        gain.factoriseLike(fit.gain(), weights, new Uncertainty(new double[weights.length], fit.linearisedAt(),
                effect -> steps.test(hypotheses.rows() + effect.disturbance()) ? 1 : 0));
        Hypotheses tested = hypotheses.under(gain);
        tested.update();
        return tested;
    }
}
