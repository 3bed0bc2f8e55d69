package org.openhif.planning;

import org.jspecify.annotations.Nullable;
import org.openhif.model.DetectabilityMap.MeterLoss;

/**
 * The meter that each place would miss most. To lose a meter is to let its error be anything, which leaves a place the
 * share 1 - c^2 of its information, c being the correlation of its score with that meter's normalised residual.
 */
final class MeterLosses {
    /** Below this share a reading is critical. */
    private static final double NOTHING = 1e-6;
    /** A place that keeps less of its information is blind: so little is left by the estimate's tolerance alone. */
    private static final double BLIND = 1e-4;

    private final Probes probes;
    private final double[] lost;
    private final int[] reading;

    MeterLosses(Probes probes) {
        this.probes = probes;
        lost = new double[probes.sensitivity().places().size()];
        reading = new int[lost.length];
        probes.run(probes.readings(), this::lose);
    }

    private synchronized void lose(int probe, double[] scores, double energy) {
        for (int place = 0; energy > NOTHING && place < lost.length; place++) {
            double share = scores[place] * scores[place] / energy;
            share = share > 1 - BLIND ? 1 : share;
            // Among equals the first of the plan, whichever thread comes first.
            if (share > lost[place] || share == lost[place] && probe < reading[place]) {
                lost[place] = share;
                reading[place] = probe;
            }
        }
    }

    /** Null for a place that is blind already, or that no reading is needed for. */
    @Nullable MeterLoss of(int place) {
        return lost[place] == 0 ? null : new MeterLoss(probes.measurement(reading[place]).id(),
                lost[place] == 1 ? Double.NaN : probes.sensitivity().noiseFloor(place) / Math.sqrt(1 - lost[place]));
    }
}
