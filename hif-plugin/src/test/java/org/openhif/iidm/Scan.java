package org.openhif.iidm;

import com.powsybl.iidm.network.Network;
import org.openhif.grid.LoadFlow;
import org.openhif.grid.OperatingPoint;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Phase;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.Q;
import static org.openhif.model.MeasurementType.V;

/** Meters with their readings. Ids are like {@code P:LB:A}, or {@code P:S-A/1:A} at a side. */
final class Scan {
    private final Map<String, Measurement> meters = new LinkedHashMap<>();

    /** Exact readings of {@link Sketch#feeder()}: 27 for 15 unknowns. */
    static Scan ofFeeder() {
        return new Scan().volts("S", 5773.503, 10).power("LA", 100, 50).power("LB", 300, 100)
                .power("S-A/1", 409.111, 168.222).power("A-B/1", 303.241, 106.482);
    }

    /** A reading in the unit of its type. */
    Scan add(MeasurementType type, String place, MeasuredPhase phase, double value, double sigma) {
        String[] parts = place.split("/");
        String id = type + ":" + place + ":" + phase;
        meters.put(id, new Measurement(id, parts[0], parts.length == 1 ? 0 : Integer.parseInt(parts[1]), phase, type,
                sigma, 0, value, Origin.METER));
        return this;
    }

    /** The same reading on each phase; an angle is that of phase A. */
    Scan each(MeasurementType type, String place, double value, double sigma) {
        for (Phase phase : Phase.ALL) {
            add(type, place, MeasuredPhase.of(phase),
                    type.isAngle() ? Math.IEEEremainder(value + Math.toDegrees(phase.angle()), 360) : value, sigma);
        }
        return this;
    }

    Scan volts(String bus, double volts, double sigma) {
        return each(V, bus, volts / 1e3, sigma / 1e3);
    }

    Scan power(String place, double kilowatts, double kilovars) {
        return power(place, kilowatts, kilovars, 2);
    }

    Scan power(String place, double kilowatts, double kilovars, double sigma) {
        return each(P, place, kilowatts / 1e3, sigma / 1e3).each(Q, place, kilovars / 1e3, sigma / 1e3);
    }

    Scan reading(String id, double value) {
        meters.put(id, meters.get(id).withValue(value));
        return this;
    }

    Scan without(String... places) {
        meters.keySet().removeIf(id -> List.of(places).contains(id.split(":")[1]));
        return this;
    }

    /** Replaces every reading by that of the network's load flow. */
    Scan solvedOn(Network network) {
        NetworkModel model = NetworkModel.threePhase(network, plan());
        OperatingPoint point = new LoadFlow(model.grid()).solve().orElseThrow();
        model.meters().forEach(meter -> reading(meter.measurement().id(), meter.read(model.grid(), point)));
        return this;
    }

    MeterPlan plan() {
        return new MeterPlan(List.copyOf(meters.values()));
    }
}
