package org.openhif.io.csv;

import org.openhif.model.MeasurementType;

/** How the readings of a meter on phase N are given: the two usual ways differ by a factor of 3. */
public enum ResidualForm {
    /** As phase N is defined, U0 or 3I0; also for a meter on any other phase. */
    UNSTATED,
    /** U0 or I0, a third of the sum over the phases. */
    ZERO_SEQUENCE,
    /** 3U0 or 3I0, the sum over the phases. */
    SUM;

    /** The reading of phase N for each unit that is given in this form. */
    public double factor(MeasurementType type) {
        if (this == ZERO_SEQUENCE && type == MeasurementType.I) {
            return 3;
        }
        return this == SUM && type == MeasurementType.V ? 1 / 3.0 : 1;
    }

    /** As the phase column spells it. */
    public String symbol(MeasurementType type) {
        boolean sum = this == SUM || this == UNSTATED && !type.isVoltage();
        return (sum ? "3" : "") + (type.isVoltage() ? "U0" : "I0");
    }
}
