package org.openhif.model;

import org.jspecify.annotations.Nullable;

import java.util.List;

/**
 * One simulated frame and the truth behind it.
 *
 * @param exact     the readings without noise or error, in the order of the frame
 * @param faults    those that draw current or have begun and not ended
 * @param badMeters ids of the measurements under a meter error
 * @param breaks    the conductors that are open
 */
public record SimulatedFrame(Frame frame, double[] exact, List<FaultState> faults, List<String> badMeters,
                             List<BreakState> breaks) {
    /** A frame in which no conductor is open. */
    public SimulatedFrame(Frame frame, double[] exact, List<FaultState> faults, List<String> badMeters) {
        this(frame, exact, faults, badMeters, List.of());
    }

    /**
     * A fault over the cycle that ends at the frame.
     *
     * @param index      its position among the scenario's faults
     * @param current    A RMS of the fundamental, which is what phasor meters see
     * @param rms        A RMS of the whole waveform
     * @param waveform   the samples since the previous frame; empty for a steady fault
     * @param otherPhase null for a fault to earth
     * @param resistance ohms that the fundamental meets; infinite while nothing flows
     */
    public record FaultState(int index, String element, Phase phase, double current, double rms,
                             List<Sample> waveform, @Nullable Phase otherPhase, double resistance) {
        /** A fault to earth whose resistance is not known, and so NaN. */
        public FaultState(int index, String element, Phase phase, double current, double rms, List<Sample> waveform) {
            this(index, element, phase, current, rms, waveform, null, Double.NaN);
        }
    }

    /**
     * One open conductor.
     *
     * @param index   its break's position among the scenario's breaks
     * @param current A RMS into the ground; zero until it has landed, and if that end is dead
     */
    public record BreakState(int index, String element, Phase phase, boolean landed, double current) {
    }

    /**
     * One instant of an arc.
     *
     * @param voltage    V from the conductor to earth, or to the other phase
     * @param current    A out of the conductor
     * @param resistance ohms; infinite while the arc is out
     */
    public record Sample(double time, double voltage, double current, double resistance) {
    }
}
