package org.openhif.model;

import java.util.List;

/** The case study of Cooper, Bretas, Meyn and Bretas beside ours. Currents are in A RMS. */
public record PaperComparison(List<Case> cases) {
    /**
     * One of the paper's three faults.
     *
     * @param feeder          id of the line that feeds the faulted bus
     * @param topResidual     runs in which active power at the faulted bus had the largest normalised CME, at the
     *                        paper's current; the paper has all
     * @param calibratedFinds the smallest current that the calibrated rule found in one frame
     * @param monitorFinds    the smallest that the monitor found within the study's window
     * @param course          one arc of the paper's current that lasts a second, frame by frame
     * @param waveform        that arc, sample by sample
     */
    public record Case(Place place, String feeder, Tables paper, Tables ours, Rate topResidual, double calibratedFinds,
                       double monitorFinds, List<Moment> course, List<Sample> waveform) {
    }

    /**
     * A fault's figures as in Tables I to III (currents) and IV to VI (errors).
     *
     * @param preFault  in the feeding line
     * @param postFault in that line, with the smallest current flowing
     * @param smallest  the smallest fault current at which J_CME exceeds its threshold
     * @param jCme      of the faulted phase, with the paper's current flowing
     * @param errors    those above beta in that frame, by descending magnitude
     */
    public record Tables(double preFault, double postFault, double smallest, double jCme, double threshold,
                         List<Row> errors) {
        public double displacement() {
            return postFault - preFault;
        }
    }

    /** A row of Tables IV to VI. The paper counts an injection into the bus as positive; our loads draw. */
    public record Row(String measurement, double innovationIndex, double normalizedCme) {
    }

    /** J_CME of each phase in one frame, beside the fault's and the feeding line's current. */
    public record Moment(double time, List<PhaseTest> phases, double faultCurrent, double feederCurrent) {
    }

    /** Instantaneous currents, in A. */
    public record Sample(double time, double faultCurrent, double feederCurrent) {
    }
}
