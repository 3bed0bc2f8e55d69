package org.openhif.iidm;

import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.Measurements;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The meters and readings that a network carries in IIDM's {@code Measurements} extension. */
public final class NetworkReadings {
    /** The property of a measurement that names its phase, which IIDM has no field for. */
    private static final String PHASE = "phase";
    private static final double DEFAULT_PERCENT = 1;
    private static final double DEFAULT_DEGREES = 0.1;
    /** In MW, Mvar, kV or A, so that a reading of zero still has a deviation. */
    private static final double DEFAULT_FLOOR = 0.001;

    private NetworkReadings() {
    }

    /**
     * An invalid measurement is a meter whose reading is missing. Frequencies, apparent powers and other quantities are
     * not used. The plan is empty if the network has no measurement.
     */
    public static MeterPlan of(Network network) {
        List<Measurement> plan = new ArrayList<>();
        Map<String, Integer> uses = new HashMap<>();
        network.getConnectableStream().sorted(Comparator.comparing(equipment -> equipment.getId()))
                .forEachOrdered(equipment -> add(equipment, plan, uses));
        return new MeterPlan(plan);
    }

    private static void add(Connectable<?> equipment, List<Measurement> plan, Map<String, Integer> uses) {
        if (equipment.getExtensionByName(Measurements.NAME) instanceof Measurements<?> extension) {
            for (var source : extension.getMeasurements()) {
                type(source).ifPresent(type -> plan.add(convert(equipment.getId(), source, type, uses)));
            }
        }
    }

    private static Optional<MeasurementType> type(com.powsybl.iidm.network.extensions.Measurement source) {
        return Optional.ofNullable(switch (source.getType()) {
            case ACTIVE_POWER -> MeasurementType.P;
            case REACTIVE_POWER -> MeasurementType.Q;
            case VOLTAGE -> MeasurementType.V;
            case ANGLE -> MeasurementType.VA;
            case CURRENT -> MeasurementType.I;
            default -> null;
        });
    }

    private static Measurement convert(String element, com.powsybl.iidm.network.extensions.Measurement source,
                                       MeasurementType type, Map<String, Integer> uses) {
        int side = source.getSide() == null ? 0 : source.getSide().getNum();
        String phase = Objects.requireNonNullElse(source.getProperty(PHASE), "").strip().toUpperCase(Locale.ROOT);
        String name = source.getId() != null && !source.getId().isBlank() ? source.getId()
                : type + ":" + element + (side == 0 ? "" : ":" + side) + (phase.isEmpty() ? "" : ":" + phase);
        // IIDM's ids are optional, and unique on one piece of equipment only.
        int use = uses.merge(name, 1, Integer::sum);
        String id = use == 1 ? name : name + "#" + use;
        boolean stated = !Double.isNaN(source.getStandardDeviation());
        double assumed = type.isAngle() ? DEFAULT_DEGREES : DEFAULT_FLOOR;
        return new Measurement(id, element, side, phase(id, phase), type,
                stated ? source.getStandardDeviation() : assumed, stated || type.isAngle() ? 0 : DEFAULT_PERCENT,
                source.isValid() ? source.getValue() : Double.NaN, Origin.METER);
    }

    private static MeasuredPhase phase(String id, String text) {
        if (text.isEmpty() || text.equals("ABC")) {
            return MeasuredPhase.ALL;
        }
        return Arrays.stream(MeasuredPhase.values()).filter(phase -> phase.name().equals(text)).findFirst()
                .orElseThrow(() -> new InputException("Measurement '" + id
                        + "': its property 'phase' must be A, B, C, AB, BC, CA or N, got '" + text + "'"));
    }
}
