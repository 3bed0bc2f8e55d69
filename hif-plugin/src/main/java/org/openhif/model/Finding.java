package org.openhif.model;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One cause of the residuals.
 *
 * @param phase              null where the cause is not on one phase
 * @param suspects           bus and branch ids, or measurement ids for a bad measurement, the likeliest first
 * @param suspiciousBranches the branches to patrol
 * @param size               null where the rule gives none; of an open conductor, the current of its leak if it has one
 * @param score              the evidence, in standard deviations of a healthy network
 * @param lookAlikes         causes of another kind that would explain the readings as well
 * @param description        one sentence for an engineer
 * @param phases             all that it is on: two for a fault between phases, or for two open conductors
 * @param resistance         of a fault, in ohms; null for the other kinds, and where the rule gives no size
 */
public record Finding(FindingKind kind, @Nullable Phase phase, List<String> suspects, List<String> suspiciousBranches,
                      @Nullable Magnitude size, double score, List<String> lookAlikes, String description,
                      List<Phase> phases, @Nullable Magnitude resistance) {
    /** Without a list of phases, as in a file of an earlier release, it is on its one phase. */
    public Finding {
        phases = Objects.requireNonNullElse(phases, phase == null ? List.of() : List.of(phase));
    }

    /** A finding on one phase or none, without a resistance. */
    public Finding(FindingKind kind, @Nullable Phase phase, List<String> suspects, List<String> suspiciousBranches,
                   @Nullable Magnitude size, double score, List<String> lookAlikes, String description) {
        this(kind, phase, suspects, suspiciousBranches, size, score, lookAlikes, description,
                phase == null ? List.of() : List.of(phase), null);
    }

    /** The current of a fault or of a landed conductor, in amperes RMS; NaN if there is none. */
    public double current() {
        return kind.isHazard() && size != null ? size.value() : Double.NaN;
    }
}
