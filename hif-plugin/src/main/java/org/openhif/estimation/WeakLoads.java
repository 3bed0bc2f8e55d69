package org.openhif.estimation;

import org.openhif.metering.Rows;

import java.util.Arrays;
import java.util.BitSet;

/** Finds the loads that a set of readings determines in name only, as do voltages along a short line. */
final class WeakLoads {
    /** The leverage of a prior whose load the readings tell three times as well. */
    private static final double LEAST_LEVERAGE = 0.1;

    private WeakLoads() {
    }

    /**
     * The currents of those loads, judged at the load flow of the network file. A bare current has no say, since it
     * fits two states.
     *
     * @param gain a workspace, which must be factorised anew afterwards
     */
    static BitSet find(PreparedModel prepared, BitSet present, BitSet pins, BitSet open, Gain gain) {
        Rows rows = prepared.model().rows();
        int[] priors = prepared.model().priors().ofLoads().toArray();
        BitSet weak = new BitSet();
        Arrays.stream(priors).map(rows::phasor).forEach(weak::set);
        weak.andNot(open);
        if (weak.isEmpty()) {
            return weak;
        }
        double[] values = prepared.nominalFrame().values();
        Arrays.setAll(values, m -> present.get(m) ? values[m] : Double.NaN);
        Targets nominal = new Targets(prepared);
        nominal.load(values);
        nominal.weigh();
        nominal.usePriors(phasor -> true);
        double[] slopes = rows.newSlopes();
        double[] h = new double[rows.size()];
        rows.evaluate(prepared.start(), h, slopes);
        nominal.residuals(prepared.start(), h, slopes, new double[h.length]);
        gain.factorise(prepared.model().phasors(), slopes, nominal.doubtingBareCurrents(h, 1), pins,
                LeastSquares.WEAK_PIVOT, null);
        gain.invert();
        weak.clear();
        Arrays.stream(priors).filter(row -> gain.weight(row) * gain.variance(row) > LEAST_LEVERAGE).map(rows::phasor)
                .forEach(weak::set);
        weak.andNot(open);
        return weak;
    }
}
