package org.openhif.iidm;

import com.google.common.primitives.Doubles;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChangerHolder;
import com.powsybl.iidm.network.RatioTapChangerHolder;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.ThreeSides;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.extensions.DiscreteMeasurement;
import com.powsybl.iidm.network.extensions.DiscreteMeasurements;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The positions of switches, taps and shunts that a network carries in IIDM's {@code DiscreteMeasurements}. */
public final class ReadPositions {
    public static final ReadPositions NONE = new ReadPositions(List.of());

    private final List<Position> positions;

    /** @param value as text, in upper case */
    private record Position(String element, DiscreteMeasurement.Type type,
                            DiscreteMeasurement.@Nullable TapChanger changer, String value) {
        NetworkChange change() {
            if (type == DiscreteMeasurement.Type.SWITCH_POSITION) {
                // The numbers are CIM's double point, in which 0 is between the two and 3 is faulty.
                return new NetworkChange(element, switch (value) {
                    case "OPEN", "OPENED", "OFF", "1" -> NetworkChange.Action.OPEN;
                    case "CLOSED", "CLOSE", "ON", "2" -> NetworkChange.Action.CLOSE;
                    default -> throw refusal("OPEN or 1, nor CLOSED or 2");
                }, 0, null, Double.NaN);
            }
            Double number = Doubles.tryParse(value);
            if (number == null) {
                throw refusal("a whole number");
            }
            if (changer == null) {
                return new NetworkChange(element, NetworkChange.Action.SECTIONS, 0, null, number);
            }
            String name = changer.name();
            return new NetworkChange(element,
                    name.startsWith("RATIO") ? NetworkChange.Action.TAP : NetworkChange.Action.PHASE_TAP,
                    Math.max(0, Character.digit(name.charAt(name.length() - 1), 10)), null, number);
        }

        private InputException refusal(String expected) {
            return new InputException("'" + element + "' reads '" + value + "', which is not " + expected);
        }
    }

    private ReadPositions(List<Position> positions) {
        this.positions = positions;
    }

    /** Those that are marked as valid. */
    public static ReadPositions of(Network network) {
        List<Position> positions = new ArrayList<>();
        for (Identifiable<?> equipment : network.getIdentifiables()) {
            if (equipment.getExtensionByName(DiscreteMeasurements.NAME) instanceof DiscreteMeasurements<?> extension) {
                extension.getDiscreteMeasurements().stream()
                        .filter(read -> read.isValid() && read.getType() != DiscreteMeasurement.Type.OTHER)
                        .forEach(read -> positions.add(new Position(equipment.getId(), read.getType(),
                                read.getTapChanger(), text(read).strip().toUpperCase(Locale.ROOT))));
            }
        }
        positions.sort(Comparator.comparing(Position::element));
        return new ReadPositions(positions);
    }

    private static String text(DiscreteMeasurement read) {
        return switch (read.getValueType()) {
            case STRING -> read.getValueAsString();
            case INT -> Integer.toString(read.getValueAsInt());
            case BOOLEAN -> Boolean.toString(read.getValueAsBoolean());
        };
    }

    public boolean isEmpty() {
        return positions.isEmpty();
    }

    /** Puts them into the working variant. The remarks name each one that differs from it, or cannot be used. */
    public void apply(Network network, Consumer<String> remarks) {
        for (Position position : positions) {
            try {
                NetworkChange change = position.change();
                Runnable move = change.prepare(network);
                String before = state(network.getIdentifiable(change.element()), change);
                move.run();
                String after = state(network.getIdentifiable(change.element()), change);
                if (!after.equals(before)) {
                    remarks.accept("'" + change.element() + "' is taken as " + after + ", as its discrete measurement "
                            + "reads; the network has it " + before);
                }
            } catch (InputException e) {
                remarks.accept("A discrete measurement is not used: " + e.getMessage());
            }
        }
    }

    private static String state(Identifiable<?> equipment, NetworkChange change) {
        Object holder = equipment instanceof ThreeWindingsTransformer three && change.side() > 0
                ? three.getLeg(ThreeSides.valueOf(change.side())) : equipment;
        return switch (holder) {
            case Switch breaker -> breaker.isOpen() ? "open" : "closed";
            case ShuntCompensator shunt -> "at " + Taps.sections(shunt) + " sections";
            case PhaseTapChangerHolder shifter when change.action() == NetworkChange.Action.PHASE_TAP ->
                    "at phase tap " + Taps.position(change.element(), shifter.getPhaseTapChanger());
            case RatioTapChangerHolder regulator when regulator.hasRatioTapChanger() ->
                    "at tap " + Taps.position(change.element(), regulator.getRatioTapChanger());
            default -> "";
        };
    }
}
