package org.openhif.grid;

import java.util.List;

/**
 * An electrical bus.
 *
 * @param ids            the user's names for it, several where closed switches join them; the first is used in findings
 * @param nominalVoltage V phase to earth
 * @param internal       whether it exists only in the model (a star point, the open end of a branch); never reported
 * @param physical       whether it is a place where a fault can be, or a new meter go; the inner bus of an equivalent
 *                       source is reported, but is none
 */
public record Bus(List<String> ids, double nominalVoltage, boolean internal, boolean physical) {
    public Bus(List<String> ids, double nominalVoltage, boolean internal) {
        this(ids, nominalVoltage, internal, !internal);
    }

    public Bus(String id, double nominalVoltage) {
        this(List.of(id), nominalVoltage, false);
    }

    public String id() {
        return ids.getFirst();
    }
}
