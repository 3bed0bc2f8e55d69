package org.openhif.monitoring;

import org.openhif.diagnosis.Cause;
import org.openhif.diagnosis.CauseTable;

import java.util.List;

/**
 * What the test of one window has found.
 *
 * @param scores by hypothesis
 * @param steps  what the readings' own steps say of each meter
 * @param causes the likeliest set, the strongest first
 */
record Evidence(Block window, double[] scores, CauseTable table, CauseTable.StepEvidence steps, List<Cause> causes,
                double leadingScore) {
}
