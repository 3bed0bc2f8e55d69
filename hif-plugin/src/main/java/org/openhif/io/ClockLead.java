package org.openhif.io;


/**
 * How far a stream's clock has stepped ahead of the true time. The frames follow such a step, but the events of the
 * network must not: one that is applied before its time cannot be taken back.
 */
public final class ClockLead {
    private static final double YEAR = 360 * 86_400.0;
    /** In seconds. Steps are known only to within the delay of a frame, so there and back leaves a rest. */
    private static final double LEAST_STEP = 0.5;
    /** In seconds: so far may this machine's clock be off. */
    private static final double HOST_ERROR = 60;

    /** The sum of the steps. */
    private double lead;

    /** Whether a leap between two times in seconds is no gap in the data: it spans a year, or ends in the future. */
    public static boolean isImplausible(double from, double to) {
        return to - from >= YEAR || to - from > HOST_ERROR && isFuture(to) && !isFuture(from);
    }

    private static boolean isFuture(double time) {
        return time > hostTime() + HOST_ERROR;
    }

    /** This machine's time in seconds since 1970. */
    public static double hostTime() {
        return System.currentTimeMillis() / 1e3;
    }

    /** A step that brings a wrong clock to this machine's time ends the lead. */
    public void stepped(double from, double to) {
        double host = hostTime();
        boolean corrected = Math.abs(to - host) < Math.min(HOST_ERROR, Math.abs(from - host));
        lead = corrected || Math.abs(lead + to - from) < LEAST_STEP ? 0 : lead + to - from;
    }

    public double trusted(double time) {
        return time - Math.max(0, lead);
    }

    /** A frame that has just been measured cannot be from the future. */
    public double trustedLive(double time) {
        return isFuture(trusted(time)) ? hostTime() : trusted(time);
    }
}
