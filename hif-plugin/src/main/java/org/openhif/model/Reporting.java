package org.openhif.model;

/**
 * When a meter reports, and what a report stands for. Each figure is 0 where it is not stated.
 *
 * @param scanSeconds     the time between its readings, where it has a clock of its own
 * @param deadbandPercent it reports only when it has moved by this share of its last report, and now and then besides
 * @param meanSeconds     a reading is the mean over so many seconds up to its time
 */
public record Reporting(double scanSeconds, double deadbandPercent, double meanSeconds) {
    /** Nothing is stated, as for a meter that gives the value of the instant in each frame. */
    public static final Reporting UNSTATED = new Reporting(0, 0, 0);

    public Reporting {
        Checks.notNegative("scan_seconds", scanSeconds);
        Checks.between("deadband_percent", deadbandPercent, 0, 100);
        Checks.notNegative("mean_seconds", meanSeconds);
    }

    /** The seconds from one reading to the next that tells of another time; 0 without a scan or a mean. */
    public double pace() {
        return Math.max(scanSeconds, meanSeconds);
    }

    public boolean isStated() {
        return scanSeconds > 0 || deadbandPercent > 0 || meanSeconds > 0;
    }
}
