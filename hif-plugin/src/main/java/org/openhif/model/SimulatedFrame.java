package org.openhif.model;

import java.util.List;

/**
 * One simulated frame and the truth behind it.
 *
 * @param exact     the readings without noise or error, in the order of the frame
 * @param faults    those that draw current or have begun and not ended
 * @param badMeters ids of the measurements under a meter error
 */
public record SimulatedFrame(Frame frame, double[] exact, List<FaultState> faults, List<String> badMeters) {
    /**
     * A fault over the cycle that ends at the frame.
     *
     * @param index    its position among the scenario's faults
     * @param current  A RMS of the fundamental, which is what phasor meters see
     * @param rms      A RMS of the whole waveform
     * @param waveform the samples since the previous frame; empty for a steady fault
     */
    public record FaultState(int index, String element, Phase phase, double current, double rms,
                             List<Sample> waveform) {
    }

    /**
     * One instant of an arc.
     *
     * @param voltage    V from the conductor to earth
     * @param current    A into the earth
     * @param resistance ohms; infinite while the arc is out
     */
    public record Sample(double time, double voltage, double current, double resistance) {
    }
}
