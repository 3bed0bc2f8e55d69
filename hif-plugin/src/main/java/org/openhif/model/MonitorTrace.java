package org.openhif.model;

import java.util.List;

/**
 * The monitor's evidence at one frame.
 *
 * @param leadingScore the strongest evidence for any cause, in standard deviations of the healthy stream
 * @param threshold    the evidence at which an alarm is raised
 * @param phases       J_CME of each phase, with the meters' own deviations
 */
public record MonitorTrace(double time, double leadingScore, double threshold, List<PhaseTest> phases) {
}
