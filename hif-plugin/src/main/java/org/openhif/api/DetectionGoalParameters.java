package org.openhif.api;

import org.openhif.monitoring.MonitorSettings;
import org.openhif.planning.DetectabilitySettings;

/**
 * What it means to find a fault, in a map and in a study alike.
 *
 * @param <P> the class itself
 */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public abstract class DetectionGoalParameters<P extends DetectionGoalParameters<P>> extends AbstractParameters<P> {
    private double probability = DetectabilitySettings.DEFAULT.probability();
    private double window = DetectabilitySettings.DEFAULT.window();
    private double frameRate = DetectabilitySettings.DEFAULT.frameRate();
    private double falseAlarmProbability = DetectabilitySettings.DEFAULT.falseAlarmProbability();
    private double daysBetweenFalseAlarms = MonitorSettings.DEFAULT.daysBetweenFalseAlarms();

    DetectionGoalParameters(String module, Class<P> type) {
        super(module, type);
    }

    public double getProbability() {
        return probability;
    }

    /** With which a smallest current is found; 0.95 by default. */
    public P setProbability(double probability) {
        this.probability = checked(probability >= 0.5 && probability < 1,
                "probability must be at least 0.5 and below 1", probability);
        return typed();
    }

    public double getWindow() {
        return window;
    }

    /** Seconds that the monitor is given from a fault's start; 0.5 by default. */
    public P setWindow(double window) {
        this.window = checked(window > 0 && window <= 86_400, "window must be above 0 and at most 86400", window);
        return typed();
    }

    public double getFrameRate() {
        return frameRate;
    }

    /** Frames a second that the monitor gets; 60 by default. */
    public P setFrameRate(double frameRate) {
        this.frameRate = checked(frameRate >= 0.001 && frameRate <= 1000, "frameRate must be between 0.001 and 1000",
                frameRate);
        return typed();
    }

    public double getFalseAlarmProbability() {
        return falseAlarmProbability;
    }

    /** Of the calibrated rule, for each frame; 0.001 by default. */
    public P setFalseAlarmProbability(double falseAlarmProbability) {
        this.falseAlarmProbability = probability("falseAlarmProbability", falseAlarmProbability);
        return typed();
    }

    public double getDaysBetweenFalseAlarms() {
        return daysBetweenFalseAlarms;
    }

    /** Of the monitor, on average; 30 by default. */
    public P setDaysBetweenFalseAlarms(double daysBetweenFalseAlarms) {
        this.daysBetweenFalseAlarms = positive("daysBetweenFalseAlarms", daysBetweenFalseAlarms);
        return typed();
    }

    MonitorSettings monitorSettings() {
        MonitorSettings usual = MonitorSettings.DEFAULT;
        return new MonitorSettings(daysBetweenFalseAlarms, usual.warmUpSeconds(), usual.minimumCurrent(),
                usual.blindCurrent());
    }
}
