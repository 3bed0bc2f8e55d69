package org.openhif.iidm;

import com.powsybl.iidm.network.Connectable;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChangerHolder;
import com.powsybl.iidm.network.RatioTapChangerHolder;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.TapChanger;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeSides;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A switching operation, or a move of a tap or of a Petersen coil.
 *
 * @param side  1, 2 or 3; 0 for all sides, or where there is no choice
 * @param phase of a regulator's unit; null for all
 * @param value a position, a number of sections, a regulator's tap in per unit, or a coil's current in A at nominal
 *              voltage; NaN where the action needs none
 */
public record NetworkChange(String element, Action action, int side, @Nullable Phase phase, double value) {
    private static final double MAX_REGULATION = 0.3;

    /** What happens to the element. */
    public enum Action {
        OPEN, CLOSE, TAP, PHASE_TAP, SECTIONS, COIL
    }

    /** Checks the change against the network now, and returns what makes it in the working variant. */
    public Runnable prepare(Network network) {
        Identifiable<?> target = network.getIdentifiable(element);
        if (target == null) {
            target = ownerOfCoil(network);
        }
        PhaseWindings windings = target instanceof TwoWindingsTransformer transformer
                && !transformer.hasRatioTapChanger() ? transformer.getExtension(PhaseWindings.class) : null;
        if (action == Action.TAP && windings != null) {
            return regulate(windings);
        }
        require(phase == null, "changes on all phases together, so the phase must be empty");
        Object holder = target instanceof ThreeWindingsTransformer three && side > 0
                ? three.getLeg(ThreeSides.valueOf(side)) : target;
        return switch (action) {
            case OPEN, CLOSE -> connect(target, action == Action.CLOSE);
            case TAP -> move(holder instanceof RatioTapChangerHolder ratio ? ratio.getRatioTapChanger() : null);
            case PHASE_TAP -> move(holder instanceof PhaseTapChangerHolder shift ? shift.getPhaseTapChanger() : null);
            case SECTIONS -> sections(target);
            case COIL -> tune(target);
        };
    }

    /** A coil is no element of IIDM, but its transformer may know its name. */
    private Identifiable<?> ownerOfCoil(Network network) {
        Identifiable<?> owner = Stream.<Identifiable<?>>concat(network.getTwoWindingsTransformerStream(),
                        network.getThreeWindingsTransformerStream())
                .filter(transformer -> StarPoint.of(transformer).stream().anyMatch(star -> star.hasCoilNamed(element)))
                .findFirst().orElseThrow(() -> new InputException("the network has no element '" + element + "'"
                        + (action == Action.COIL ? "; name the transformer whose star point has the coil" : "")));
        require(action == Action.COIL, "is the coil of '" + owner.getId() + "', and takes only the action COIL");
        return owner;
    }

    private Runnable tune(Identifiable<?> target) {
        boolean whole = target.getId().equals(element) || target.getAliases().contains(element);
        List<StarPoint> coils = StarPoint.of(target).stream().filter(StarPoint::hasCoil)
                .filter(star -> (side == 0 || star.side() == side) && (whole || star.hasCoilNamed(element))).toList();
        require(!coils.isEmpty(), "has no star point that is earthed through a coil"
                + (side == 0 ? "" : " at side " + side));
        require(coils.size() == 1, "has several coils, so the side is needed");
        require(value > 0 && Double.isFinite(value), "needs the coil's current in A, above 0"
                + (Double.isNaN(value) ? "" : ", not " + value));
        return () -> coils.getFirst().tune(value);
    }

    private Runnable connect(Identifiable<?> target, boolean connected) {
        if (target instanceof Switch breaker) {
            return () -> breaker.setOpen(!connected);
        }
        List<? extends Terminal> all = switch (target) {
            case Connectable<?> connectable -> connectable.getTerminals();
            case TieLine line -> List.of(line.getTerminal1(), line.getTerminal2());
            default -> throw refusal("cannot be opened or closed");
        };
        require(side <= all.size(), "has no side " + side);
        return () -> (side == 0 ? all : all.subList(side - 1, side)).forEach(terminal -> {
            if (terminal.isConnected() != connected) {
                require(connected ? terminal.connect() : terminal.disconnect(),
                        "has no breaker of its own that does this; name the switches instead");
            }
        });
    }

    /** The model prefers a load flow's solved position, so that must not stay behind. */
    private Runnable move(@Nullable TapChanger<?, ?, ?, ?> changer) {
        if (changer == null) {
            throw refusal("has no such tap changer; a three-winding transformer needs the side");
        }
        int position = whole(changer.getLowTapPosition(), changer.getHighTapPosition());
        return () -> {
            changer.setTapPosition(position);
            changer.unsetSolvedTapPosition();
        };
    }

    private Runnable sections(Identifiable<?> target) {
        if (!(target instanceof ShuntCompensator shunt)) {
            throw refusal("is no shunt compensator");
        }
        int count = whole(0, shunt.getMaximumSectionCount());
        return () -> shunt.setSectionCount(count).unsetSolvedSectionCount();
    }

    private Runnable regulate(PhaseWindings windings) {
        require(Math.abs(value - 1) <= MAX_REGULATION, "takes its tap in per unit, such as 1.025, not " + value);
        require(side <= 2, "has no side " + side);
        int winding = side == 1 ? 0 : 1;
        int[] units = IntStream.range(0, windings.getUnits().size()).filter(
                unit -> phase == null || windings.getUnits().get(unit).windings().get(winding).from() == phase)
                .toArray();
        require(units.length > 0, "has no unit on phase " + phase);
        return () -> Arrays.stream(units).forEach(unit -> windings.setTap(unit, winding, value));
    }

    private int whole(int low, int high) {
        require(value >= low && value <= high && value == Math.rint(value),
                "needs a whole value from " + low + " to " + high + (Double.isNaN(value) ? "" : ", not " + value));
        return (int) value;
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw refusal(otherwise);
        }
    }

    private InputException refusal(String cause) {
        return new InputException("'" + element + "' " + cause);
    }
}
