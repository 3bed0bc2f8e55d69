package org.openhif.model;

import java.util.List;
import java.util.Optional;

/** The conductors that a meter is connected to. */
public enum MeasuredPhase {
    A, B, C,
    /** Between two phases; voltages only. */
    AB, BC, CA,
    /** A three-phase total power, or a positive-sequence current or voltage (the voltage in kV line to line). */
    ALL,
    /** The neutral displacement (Ua + Ub + Uc) / 3, or the residual current Ia + Ib + Ic. */
    N;

    private static final List<List<Phase>> CONDUCTORS = List.of(List.of(Phase.A), List.of(Phase.B), List.of(Phase.C),
            List.of(Phase.A, Phase.B), List.of(Phase.B, Phase.C), List.of(Phase.C, Phase.A), Phase.ALL, Phase.ALL);

    public static MeasuredPhase of(Phase phase) {
        return valueOf(phase.name());
    }

    /** The one conductor that is measured, if it is one. */
    public Optional<Phase> single() {
        return ordinal() < 3 ? Optional.of(Phase.ALL.get(ordinal())) : Optional.empty();
    }

    public boolean isLineToLine() {
        return this == AB || this == BC || this == CA;
    }

    /** The conductors whose voltages or currents make up the reading. */
    public List<Phase> conductors() {
        return CONDUCTORS.get(ordinal());
    }
}
