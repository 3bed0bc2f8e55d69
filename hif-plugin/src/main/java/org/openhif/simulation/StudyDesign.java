package org.openhif.simulation;

import org.jspecify.annotations.Nullable;
import org.openhif.diagnosis.AnalysisSettings;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.DecisionRule;
import org.openhif.model.Detector;
import org.openhif.model.Place;
import org.openhif.monitoring.MonitorSettings;

import java.util.List;

/**
 * Everything that decides a study's result, but the network and its meters.
 *
 * @param noises        multiples of the plan's standard deviations; the detectors are told of each
 * @param healthyFrames judged in each run
 * @param window        seconds that the monitor is given from a fault's start
 * @param probability   the detection rate that a smallest current must reach
 */
public record StudyDesign(long seed, int runs, List<Detector> detectors, List<Target> targets, List<Double> noises,
                          Conditions conditions, Arc arc, int healthyFrames, double frameRate, double frequency,
                          double window, double probability, double falseAlarmProbability,
                          MonitorSettings monitorSettings) {
    /**
     * A fault or a break to plant in each run.
     *
     * @param place   null for one drawn anew each time
     * @param current A RMS; zero for a conductor that breaks and stays clear of the ground
     */
    public record Target(@Nullable Place place, double current) {
        public static Target ofBreak(@Nullable Place wire) {
            return new Target(wire, 0);
        }

        boolean isBreak() {
            return current == 0;
        }
    }

    public boolean uses(Detector detector) {
        return detectors.contains(detector);
    }

    int windowFrames() {
        return (int) (window * frameRate + 1e-9);
    }

    AnalysisSettings analysisSettings(DecisionRule rule) {
        AnalysisSettings usual = AnalysisSettings.DEFAULT;
        return new AnalysisSettings(rule, falseAlarmProbability, usual.chiSquareConfidence(), usual.beta(),
                usual.maxIterations(), usual.targetRedundancy());
    }
}
