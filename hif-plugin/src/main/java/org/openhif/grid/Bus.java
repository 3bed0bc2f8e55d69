package org.openhif.grid;

import java.util.List;

/**
 * An electrical bus.
 *
 * @param ids            the user's names for it, several where closed switches join them; the first is used in findings
 * @param nominalVoltage V phase to earth
 * @param internal       whether it exists only in the model (a star point, the open end of a branch); never reported
 */
public record Bus(List<String> ids, double nominalVoltage, boolean internal) {
    public Bus(String id, double nominalVoltage) {
        this(List.of(id), nominalVoltage, false);
    }

    public String id() {
        return ids.getFirst();
    }
}
