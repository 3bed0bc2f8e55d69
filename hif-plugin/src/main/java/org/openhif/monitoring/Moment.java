package org.openhif.monitoring;

/**
 * The frame at which the monitor speaks.
 *
 * @param time      in seconds
 * @param interval  the usual time between frames, in seconds
 * @param threshold the score that a cause needs at that rate of frames
 */
record Moment(double time, double interval, double threshold) {
    /** A frame that takes longer, in seconds, stands for several: nobody waits hours for a count of frames. */
    private static final double SLOW = 60;

    /** The frames that it takes at an interval in seconds, where it takes so many at any ordinary one. */
    static int frames(int usual, double interval) {
        return interval > SLOW ? (int) Math.max(1, Math.round(usual * SLOW / interval)) : usual;
    }

    int frames(int usual) {
        return frames(usual, interval);
    }

    boolean isSlow() {
        return frames(2) == 1;
    }
}
