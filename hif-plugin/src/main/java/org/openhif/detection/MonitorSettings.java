package org.openhif.detection;

/**
 * How a stream is watched.
 *
 * @param daysBetweenFalseAlarms on average, over the whole network
 * @param warmUpSeconds          of data from which standing errors and noise are first learned
 * @param minimumCurrent         A under which a fault raises no alarm
 */
public record MonitorSettings(double daysBetweenFalseAlarms, double warmUpSeconds, double minimumCurrent) {
    public static final MonitorSettings DEFAULT = new MonitorSettings(30, 9, 0.02);
}
