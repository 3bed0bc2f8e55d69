package org.openhif.monitoring;

/**
 * How a stream is watched.
 *
 * @param daysBetweenFalseAlarms on average, over the whole network
 * @param warmUpSeconds          of data from which standing errors and noise are first learned
 * @param minimumCurrent         A under which a fault raises no alarm
 * @param blindCurrent           A; a place is blind while the smallest fault that can be found there is larger
 */
public record MonitorSettings(double daysBetweenFalseAlarms, double warmUpSeconds, double minimumCurrent,
                              double blindCurrent) {
    public static final MonitorSettings DEFAULT = new MonitorSettings(30, 9, 0.02, 25);
    private static final double SECONDS_A_DAY = 86_400;

    /** In one frame, given the seconds between frames. */
    double falseAlarmProbability(double interval) {
        return Math.min(0.01, interval / (daysBetweenFalseAlarms * SECONDS_A_DAY));
    }
}
