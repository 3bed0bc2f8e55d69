package org.openhif.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One cause of the residuals.
 *
 * @param phase              null where the cause is not on one phase
 * @param suspects           bus and branch ids, or measurement ids for a bad measurement, the likeliest first
 * @param suspiciousBranches the branches to patrol
 * @param size               null where the rule gives none
 * @param score              the evidence, in standard deviations of a healthy network
 * @param lookAlikes         causes of another kind that would explain the readings as well
 * @param description        one sentence for an engineer
 */
public record Finding(FindingKind kind, @Nullable Phase phase, List<String> suspects, List<String> suspiciousBranches,
                      @Nullable Magnitude size, double score, List<String> lookAlikes, String description) {
    /** The fault current in amperes RMS; NaN if this is no fault or has no size. */
    public double current() {
        return kind == FindingKind.HIGH_IMPEDANCE_FAULT && size != null ? size.value() : Double.NaN;
    }
}
