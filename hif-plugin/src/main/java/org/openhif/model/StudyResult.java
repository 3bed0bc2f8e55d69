package org.openhif.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rates that a Monte Carlo study measured. Throughout, a null place stands for one drawn anew in each run, currents
 * are in A RMS, and noise is a multiple of the meters' standard deviations.
 *
 * @param frameRate   frames a second
 * @param window      seconds that the monitor is given from a fault's start
 * @param probability the detection rate that a smallest current reaches
 * @param paper       null unless the study is the reproduction of the paper
 */
public record StudyResult(int runs, double frameRate, double window, double probability, List<Detection> detections,
                          List<FalseAlarms> falseAlarms, List<SmallestCurrent> smallestCurrents,
                          @Nullable PaperComparison paper) {
    /**
     * One detector on one fault. Every rate is a share of all runs.
     *
     * @param alarmed     it found anything amiss; for the published rule, J_CME of the faulted phase exceeded its
     *                    threshold
     * @param detected    it reported a fault on the faulted phase
     * @param located     the faulted element was among that report's suspects
     * @param rankedFirst it was the first of them
     * @param topResidual active power at the faulted bus had its phase's largest normalised CME; null for the monitor
     * @param predicted   the detection rate that the noise floor predicts; NaN but for the calibrated rule
     * @param medianDelay seconds until the monitor spoke, over the runs in which it did; else NaN
     */
    public record Detection(Detector detector, @Nullable Place place, double current, double noise, Rate alarmed,
                            Rate detected, Rate located, Rate rankedFirst, @Nullable Rate topResidual,
                            double predicted, double medianDelay) {
    }

    /**
     * One detector on a healthy network, as shares of the frames.
     *
     * @param any    it found anything amiss; for the published rule, J_CME of some phase exceeded its threshold
     * @param faults it reported a fault; the monitor counts only at the frame in which it raised the alarm
     */
    public record FalseAlarms(Detector detector, double noise, Rate any, Rate faults) {
    }

    /**
     * The smallest of the currents tried from which on every one was detected often enough.
     *
     * @param current NaN if even the largest was not
     */
    public record SmallestCurrent(Detector detector, @Nullable Place place, double noise, double current) {
    }
}
