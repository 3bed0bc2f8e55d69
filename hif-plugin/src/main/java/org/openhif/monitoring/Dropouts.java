package org.openhif.monitoring;

import org.openhif.model.Frame;

/**
 * Finds the frames in which a whole source has just dropped out. A cause leaves another trace in those, and the mean of
 * both traces is that of no cause. So they are passed over, unless the loss lasts.
 */
final class Dropouts {
    /** Of the readings in the last frame that was judged. */
    private static final double LOST_SHARE = 0.1;
    private static final double BRIEF_SECONDS = 0.5;

    private int usual;
    private double judgedAt;

    boolean isBrief(Frame frame) {
        int present = 0;
        for (double value : frame.values()) {
            present += Double.isNaN(value) ? 0 : 1;
        }
        if (present > 0 && present < (1 - LOST_SHARE) * usual && Math.abs(frame.time() - judgedAt) < BRIEF_SECONDS) {
            return true;
        }
        usual = present;
        judgedAt = frame.time();
        return false;
    }
}
