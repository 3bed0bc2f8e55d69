package org.openhif.metering;

import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.Origin;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which readings an error of time turns together. A device is all meters at one bus. */
final class Timing {
    /** @param meters those that it turns; a P is followed by its Q */
    record Clock(Disturbance.Kind kind, int bus, List<Integer> meters) {
    }

    private Timing() {
    }

    /** By bus, its clock and then its skew. */
    static List<Clock> clocks(List<Meter> meters, References references) {
        List<Clock> clocks = new ArrayList<>();
        for (List<Integer> island : references.angleMeters()) {
            Map<Integer, List<Integer>> devices = byBus(meters, island.stream());
            // The only clock of an island is its reference, and cannot be wrong.
            if (devices.size() > 1) {
                devices.forEach((bus, angles) -> clocks.add(new Clock(Disturbance.Kind.CLOCK, bus, angles)));
            }
        }
        byBus(meters, IntStream.range(0, meters.size()).boxed()).forEach((bus, device) -> {
            List<Integer> turned = turnedByCurrents(meters, device);
            boolean hasVoltage = device.stream().map(m -> meters.get(m).measurement().type())
                    .anyMatch(type -> type.isPower() || type == MeasurementType.VA);
            // On a single phase, a skew is just an error of that meter.
            if (hasVoltage && turned.stream().map(m -> meters.get(m).measurement().phase()).distinct().count() > 1) {
                clocks.add(new Clock(Disturbance.Kind.SKEW, bus, turned));
            }
        });
        clocks.sort(Comparator.comparingInt(Clock::bus));
        return clocks;
    }

    private static Map<Integer, List<Integer>> byBus(List<Meter> meters, Stream<Integer> among) {
        return among.filter(m -> meters.get(m).bus() != Meter.DISCONNECTED)
                .collect(Collectors.groupingBy(m -> meters.get(m).bus(), TreeMap::new, Collectors.toList()));
    }

    /** The angles of currents, and the powers that have both their P and their Q. */
    private static List<Integer> turnedByCurrents(List<Meter> meters, List<Integer> device) {
        List<Integer> turned = new ArrayList<>();
        Map<List<Object>, Map<MeasurementType, Integer>> powers = new LinkedHashMap<>();
        for (int m : device) {
            Measurement measurement = meters.get(m).measurement();
            if (measurement.origin() == Origin.METER && measurement.type() == MeasurementType.IA) {
                turned.add(m);
            } else if (measurement.origin() == Origin.METER && measurement.type().isPower()) {
                powers.computeIfAbsent(List.of(meters.get(m).ports(), measurement.phase()),
                        key -> new EnumMap<>(MeasurementType.class)).put(measurement.type(), m);
            }
        }
        powers.values().stream().filter(pair -> pair.size() == 2).forEach(pair -> turned.addAll(pair.values()));
        return turned;
    }
}
