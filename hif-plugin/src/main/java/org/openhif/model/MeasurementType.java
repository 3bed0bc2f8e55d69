package org.openhif.model;

/** What a meter reads. Powers and currents are positive from the bus into the equipment. */
public enum MeasurementType {
    /** Active power. */
    P("MW"),
    /** Reactive power. */
    Q("Mvar"),
    /** Voltage magnitude. */
    V("kV"),
    /** Voltage angle. */
    VA("degrees"),
    /** Current magnitude. */
    I("A"),
    /** Current angle. */
    IA("degrees");

    private final String unit;

    MeasurementType(String unit) {
        this.unit = unit;
    }

    public String unit() {
        return unit;
    }

    public boolean isAngle() {
        return this == VA || this == IA;
    }

    public boolean isVoltage() {
        return this == V || this == VA;
    }

    public boolean isPower() {
        return this == P || this == Q;
    }
}
