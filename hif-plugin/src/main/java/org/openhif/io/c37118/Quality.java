package org.openhif.io.c37118;

/** What a station's STAT word and the message's time quality say about its readings. */
record Quality(int status, int timeQuality) {
    static final int CONFIGURATION_CHANGE = 0x0400;
    static final int DATA_ERROR = 0xc000;
    private static final int SYNC_LOST = 0x2000;
    private static final int SORTED_BY_ARRIVAL = 0x1000;
    private static final int UNLOCKED = 0x0030;
    /** The message's code for a clock within 0.1 s, which is several frames. */
    private static final int CLOCK_ASTRAY = 9;
    private static final int ERROR_UNKNOWN = 7;
    /** A locked clock is this good, and a PMU's stated accuracy includes it. */
    private static final double LOCKED_SECONDS = 1.01e-6;
    private static final double TOLERATED_DEVIATIONS = 3;

    /** Whether the time stamp tells which instant the frame belongs to. */
    static boolean isStampUsable(int timeQuality) {
        return (timeQuality & 0xf) < CLOCK_ASTRAY;
    }

    boolean isDataUsable() {
        return (status & DATA_ERROR) == 0 && isStampUsable(timeQuality);
    }

    /** A clock error t turns every angle by 360 f t degrees, which must stay within the meter's own error. */
    boolean isAngleUsable(int frequency, double stdDevDegrees) {
        double error = clockError();
        return error <= LOCKED_SECONDS || 360 * frequency * error <= TOLERATED_DEVIATIONS * stdDevDegrees;
    }

    /** The bound in seconds: code n is 1e(n-10) in the message, and 1e(n-8) in STAT; 0 is locked or not stated. */
    private double clockError() {
        int ofMessage = timeQuality & 0xf;
        int ofStation = status >> 6 & 7;
        if ((status & (SYNC_LOST | SORTED_BY_ARRIVAL)) != 0 || ofStation == ERROR_UNKNOWN
                || (status & UNLOCKED) != 0 && ofMessage + ofStation == 0) {
            return Double.POSITIVE_INFINITY;
        }
        return ofMessage + ofStation == 0 ? 0 : Math.pow(10, Math.max(ofMessage - 10, ofStation - 8));
    }

    /** For people. */
    String describe() {
        if (!isDataUsable()) {
            return isStampUsable(timeQuality) ? "data invalid" : "clock failed";
        }
        return clockError() <= LOCKED_SECONDS ? "good" : "clock unlocked";
    }
}
