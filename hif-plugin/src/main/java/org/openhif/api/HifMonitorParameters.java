package org.openhif.api;

import com.powsybl.commons.config.PlatformConfig;
import org.openhif.monitoring.MonitorSettings;

/** How a {@link HifMonitor} runs. Its configuration module is {@code hif-monitor-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class HifMonitorParameters extends AbstractParameters<HifMonitorParameters> {
    private double daysBetweenFalseAlarms = MonitorSettings.DEFAULT.daysBetweenFalseAlarms();
    private double warmUpSeconds = MonitorSettings.DEFAULT.warmUpSeconds();
    private double minimumCurrent = MonitorSettings.DEFAULT.minimumCurrent();
    private double blindCurrent = MonitorSettings.DEFAULT.blindCurrent();

    /** The built-in defaults. */
    public HifMonitorParameters() {
        super("hif-monitor-default-parameters", HifMonitorParameters.class);
    }

    /** The defaults, as the platform configuration changes them. */
    public static HifMonitorParameters load() {
        return new HifMonitorParameters().update(PlatformConfig.defaultConfig());
    }

    public double getDaysBetweenFalseAlarms() {
        return daysBetweenFalseAlarms;
    }

    /** The mean time between false alarms that the threshold is set for. */
    public HifMonitorParameters setDaysBetweenFalseAlarms(double days) {
        this.daysBetweenFalseAlarms = positive("daysBetweenFalseAlarms", days);
        return this;
    }

    public double getWarmUpSeconds() {
        return warmUpSeconds;
    }

    /** For how long, in the frames' own time, standing errors and noise are learned before the first alarm. */
    public HifMonitorParameters setWarmUpSeconds(double seconds) {
        this.warmUpSeconds = positive("warmUpSeconds", seconds);
        return this;
    }

    public double getMinimumCurrent() {
        return minimumCurrent;
    }

    /** The fault current, in amperes, below which no alarm is raised. */
    public HifMonitorParameters setMinimumCurrent(double amperes) {
        this.minimumCurrent = notNegative("minimumCurrent", amperes);
        return this;
    }

    public double getBlindCurrent() {
        return blindCurrent;
    }

    /** A place is called blind while the smallest fault that can be found there exceeds this many amperes. */
    public HifMonitorParameters setBlindCurrent(double amperes) {
        this.blindCurrent = positive("blindCurrent", amperes);
        return this;
    }

    MonitorSettings settings() {
        return new MonitorSettings(daysBetweenFalseAlarms, warmUpSeconds, minimumCurrent, blindCurrent);
    }
}
