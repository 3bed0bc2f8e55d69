package org.openhif.model;

import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.Set;

/** A part of a {@link StateEstimate} that can be left out. The status, tests, errors and observability cannot. */
public enum EstimateTable {
    /** {@link StateEstimate#buses()}. */
    VOLTAGES,
    /** {@link StateEstimate#flows()}. */
    FLOWS,
    /** The standard deviations of those voltages and flows, which are NaN without it. */
    DEVIATIONS,
    /** {@link StateEstimate#residuals()}. */
    RESIDUALS,
    /** {@link StateEstimate#vulnerability()}. */
    VULNERABILITY;

    public static final Set<EstimateTable> ALL = Sets.immutableEnumSet(EnumSet.allOf(EstimateTable.class));
}
