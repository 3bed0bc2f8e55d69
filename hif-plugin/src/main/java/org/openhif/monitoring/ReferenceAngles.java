package org.openhif.monitoring;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.openhif.estimation.PreparedModel;
import org.openhif.estimation.Sentences;
import org.openhif.estimation.Targets;
import org.openhif.model.Frame;

/**
 * Checks the three voltage angles of an island that has no other angle. Only the coupling of the phases contradicts a
 * wrong one there, which would spread the blame over sound meters. But equal voltages lie 120 degrees apart. Where
 * these do not, as with swapped or reversed wires, they are left out, and the estimate takes the source as balanced.
 */
final class ReferenceAngles {
    /** Magnitudes within this share of each other leave a displaced neutral half of this angle, in radians. */
    private static final double EQUAL = 0.15;
    private static final double ASKEW = Math.toRadians(20);
    /** So many such frames in a row are no wild reading. The angles must then be sound for so many seconds. */
    private static final int FRAMES = 3;
    private static final double SOUND_SECONDS = 10;

    private final PreparedModel prepared;
    private final List<Triple> triples = new ArrayList<>();

    private static final class Triple {
        private final List<Integer> angles;
        private int run;
        /** The time of the last frame that was wrong, once they are left out; else NaN. */
        private double wrongAt = Double.NaN;

        Triple(List<Integer> angles) {
            this.angles = angles;
        }
    }

    ReferenceAngles(PreparedModel prepared) {
        this.prepared = prepared;
        for (List<Integer> angles : prepared.model().references().angleMeters()) {
            if (angles.size() == 3 && angles.stream().noneMatch(m -> prepared.isRectangular(m)
                    || prepared.partner(m) == PreparedModel.NONE)
                    && angles.stream().map(m -> prepared.meters().get(m).bus()).distinct().count() == 1) {
                triples.add(new Triple(angles));
            }
        }
    }

    /** The frame without the angles that cannot be true. */
    Frame sift(Frame frame, Consumer<String> notes) {
        double[] values = frame.values();
        for (Triple triple : triples) {
            boolean wasOut = !Double.isNaN(triple.wrongAt);
            triple.run = isAskew(triple.angles, values) ? triple.run + 1 : 0;
            if (triple.run >= (wasOut ? 1 : FRAMES)) {
                triple.wrongAt = frame.time();
            } else if (Math.abs(frame.time() - triple.wrongAt) > SOUND_SECONDS) {
                triple.wrongAt = Double.NaN;
            }
            if (wasOut == Double.isNaN(triple.wrongAt)) {
                notes.accept("The angles " + Sentences.list(triple.angles.stream()
                        .map(m -> prepared.measurement(m).id()).toList()) + (wasOut ? " are used again."
                        : " are not 120 degrees apart, and are left out. Check their wiring."));
            }
            if (triple.run > 0 || !Double.isNaN(triple.wrongAt)) {
                values = values.clone();
                for (int m : triple.angles) {
                    values[m] = Double.NaN;
                }
            }
        }
        return new Frame(frame.time(), values);
    }

    private boolean isAskew(List<Integer> angles, double[] values) {
        boolean askew = false;
        for (int k = 0; k < 3; k++) {
            int one = angles.get(k);
            int next = angles.get((k + 1) % 3);
            if (!(Math.abs(values[prepared.partner(one)] / values[prepared.partner(next)] - 1) < EQUAL)) {
                return false;
            }
            askew |= Math.abs(Targets.wrap(Math.toRadians(values[one] - values[next])
                    - prepared.nominal(one) + prepared.nominal(next))) > ASKEW;
        }
        return askew;
    }
}
