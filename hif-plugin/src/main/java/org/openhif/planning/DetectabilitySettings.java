package org.openhif.planning;

import java.util.List;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.estimation.PreparedModel;
import org.openhif.monitoring.MonitorSettings;
import org.openhif.monitoring.Outlook;

/**
 * What a map's smallest currents promise.
 *
 * @param falseAlarmProbability of the calibrated rule, for each frame
 * @param frameRate             frames a second that the monitor gets
 * @param window                seconds that it is given
 * @param probability           of finding the smallest currents
 * @param meterLoss             whether to work out, for each place, the meter that it would miss most
 */
public record DetectabilitySettings(double falseAlarmProbability, MonitorSettings monitor, double frameRate,
                                    double window, double probability, boolean meterLoss) {
    public static final DetectabilitySettings DEFAULT = new DetectabilitySettings(
            AnalysisSettings.DEFAULT.falseAlarmProbability(), MonitorSettings.DEFAULT, 60, 0.5, 0.95, false);

    /** What the monitor would find at each pace of a model's meters. */
    public List<Outlook> outlooks(PreparedModel model) {
        return Outlook.of(model, monitor, frameRate, window, probability);
    }
}
