package org.openhif.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The meters of a network, in the order that frames follow. */
public final class MeterPlan {
    private final List<Measurement> measurements;
    private final Map<String, Integer> indices = new HashMap<>();

    public MeterPlan(List<Measurement> measurements) {
        this.measurements = List.copyOf(measurements);
        for (Measurement measurement : this.measurements) {
            if (indices.putIfAbsent(measurement.id(), indices.size()) != null) {
                throw new InputException("Measurement id '" + measurement.id() + "' is used twice");
            }
        }
    }

    public List<Measurement> measurements() {
        return measurements;
    }

    public int size() {
        return measurements.size();
    }

    /** The position of a measurement in a frame, or -1 if the plan has no such id. */
    public int indexOf(String id) {
        return indices.getOrDefault(id, -1);
    }

    /** The frame, at time 0, of the values that the measurements carry themselves. */
    public Frame frame() {
        return new Frame(0, measurements.stream().mapToDouble(Measurement::value).toArray());
    }

    /** A frame from readings by measurement id. The other readings are missing. */
    public Frame frame(double time, Map<String, ? extends Number> readings) {
        double[] values = new double[size()];
        Arrays.fill(values, Double.NaN);
        readings.forEach((id, reading) -> {
            int index = indexOf(id);
            if (index < 0) {
                throw new InputException("The meter plan has no measurement '" + id + "'");
            }
            values[index] = reading.doubleValue();
        });
        return new Frame(time, values);
    }
}
