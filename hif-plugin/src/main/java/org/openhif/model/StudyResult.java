package org.openhif.model;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rates that a Monte Carlo study measured. Throughout, a null place stands for one drawn anew in each run, currents
 * are in A RMS, and noise is a multiple of the meters' standard deviations.
 *
 * @param frameRate   frames a second
 * @param window      seconds that the monitor is given from a fault's start
 * @param probability the detection rate that a smallest current reaches
 * @param paper       null unless the study is the reproduction of the paper
 * @param breaks      empty unless the study planted some
 * @param insulated   the places that were never drawn, as no current can flow from them to earth
 */
public record StudyResult(int runs, double frameRate, double window, double probability, List<Detection> detections,
                          List<FalseAlarms> falseAlarms, List<SmallestCurrent> smallestCurrents,
                          @Nullable PaperComparison paper, List<BreakDetection> breaks, List<Place> insulated) {
    /** A file of an earlier release has neither of the last two lists. */
    public StudyResult {
        breaks = Objects.requireNonNullElse(breaks, List.of());
        insulated = Objects.requireNonNullElse(insulated, List.of());
    }

    /** A study of faults alone, at any place. */
    public StudyResult(int runs, double frameRate, double window, double probability, List<Detection> detections,
                       List<FalseAlarms> falseAlarms, List<SmallestCurrent> smallestCurrents,
                       @Nullable PaperComparison paper) {
        this(runs, frameRate, window, probability, detections, falseAlarms, smallestCurrents, paper, List.of(),
                List.of());
    }

    /** The runs that are no trials of a rate of faults or breaks, because the network could not carry them. */
    public long leftOut(Rate rate) {
        return runs - rate.trials();
    }

    /**
     * One detector on one fault. Every rate is a share of the runs whose place could draw the current.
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
     * The calibrated rule or the monitor on one conductor that breaks and stays clear of the ground.
     *
     * @param alarmed      it found anything amiss
     * @param detected     it reported an open conductor on that phase
     * @param located      the line was among that report's suspects
     * @param medianDelay  seconds until the monitor spoke, over the runs in which it did; else NaN
     * @param medianPatrol the lines that the report gave to patrol, over the runs that had one; else NaN
     */
    public record BreakDetection(Detector detector, @Nullable Place place, double noise, Rate alarmed, Rate detected,
                                 Rate located, double medianDelay, double medianPatrol) {
    }

    /**
     * One detector on a healthy network, as shares of the frames.
     *
     * @param any    it found anything amiss; for the published rule, J_CME of some phase exceeded its threshold
     * @param faults it reported a fault or an open conductor; the monitor counts only at the frame in which it raised
     *               the alarm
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
