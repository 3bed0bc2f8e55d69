package org.openhif.iidm.extensions;

import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.iidm.network.Injection;
import org.jspecify.annotations.Nullable;
import org.openhif.model.Phase;

import java.util.Arrays;
import java.util.List;

/**
 * The conductors that a load, generator, battery or shunt compensator is connected between. Each leg takes a share of
 * the equipment's own power, so a change to that power reaches every leg.
 */
public final class PhaseConnection<I extends Injection<I>> extends AbstractExtension<I> {
    public static final String NAME = "phaseConnection";

    private final List<Leg> legs;

    /**
     * A path for current.
     *
     * @param to            null for earth
     * @param activeShare   its part of the active power; of a shunt, at balanced nominal voltages
     * @param reactiveShare its part of the reactive power
     */
    public record Leg(Phase from, @Nullable Phase to, double activeShare, double reactiveShare) {
        public Leg {
            Require.that(from != to, "A leg must join two different conductors");
            Require.finite("The share of a leg", activeShare, reactiveShare);
        }
    }

    /** The active shares must add up to 1, and so must the reactive ones. */
    public PhaseConnection(List<Leg> legs) {
        Require.that(Math.abs(legs.stream().mapToDouble(Leg::activeShare).sum() - 1) < 1e-3
                && Math.abs(legs.stream().mapToDouble(Leg::reactiveShare).sum() - 1) < 1e-3,
                "The active shares of the legs must add up to 1, and so must the reactive shares");
        this.legs = List.copyOf(legs);
    }

    /** Equal legs from these phases to earth. */
    public static <I extends Injection<I>> PhaseConnection<I> wye(Phase... phases) {
        double share = 1.0 / phases.length;
        return new PhaseConnection<>(Arrays.stream(phases).map(phase -> new Leg(phase, null, share, share)).toList());
    }

    /** Equal legs from each of these phases to the next: A stands for AB, B for BC and C for CA. */
    public static <I extends Injection<I>> PhaseConnection<I> delta(Phase... phases) {
        double share = 1.0 / phases.length;
        return new PhaseConnection<>(
                Arrays.stream(phases).map(phase -> new Leg(phase, phase.next(), share, share)).toList());
    }

    @Override
    public String getName() {
        return NAME;
    }

    public List<Leg> getLegs() {
        return legs;
    }
}
