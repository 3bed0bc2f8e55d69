package org.openhif.monitoring;

import org.openhif.model.Reporting;

/**
 * How one meter is taken to report.
 *
 * @param reporting with a scan
 * @param inStep    whether it just comes with the frames, as a PMU's channel does
 * @param repeats   whether a historian repeats its value between scans
 */
record Cadence(Reporting reporting, boolean inStep, boolean repeats) {
    double pace() {
        return reporting.pace();
    }

    boolean isMean() {
        return reporting.meanSeconds() > 0;
    }

    boolean isByException() {
        return !isMean() && reporting.deadbandPercent() > 0;
    }

    Cadence with(double scanSeconds, double deadbandPercent) {
        return new Cadence(new Reporting(scanSeconds, deadbandPercent, reporting.meanSeconds()), inStep, repeats);
    }
}
