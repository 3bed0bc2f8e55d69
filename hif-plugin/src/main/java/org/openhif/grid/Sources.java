package org.openhif.grid;

import org.ejml.data.ZMatrixRMaj;
import org.openhif.math.DisjointSets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Decides what holds the voltages in a load flow: slack sources, regulators, and the earth of unearthed zones. */
final class Sources {
    /** Siemens to earth under which a zone's zero-sequence voltage is left to convention. */
    private static final double NO_ADMITTANCE = 1e-6;

    private final Grid grid;
    private final List<IdealSource> ideal = new ArrayList<>();
    private final BitSet holding = new BitSet();
    private final BitSet insulated = new BitSet();

    Sources(Grid grid) {
        this.grid = grid;
        DisjointSets joined = new DisjointSets(grid.buses().size());
        for (Branch branch : grid.branches()) {
            if (branch.paths() > 0 && PassiveNetwork.hasNoImpedance(branch, 0)) {
                joined.join(branch.terminals().getFirst().bus(), branch.terminals().getLast().bus());
            }
        }
        BitSet slacked = new BitSet();
        BitSet regulated = new BitSet();
        for (int index : candidates()) {
            Injection injection = grid.injections().get(index);
            int island = grid.island(injection.bus());
            boolean slack = injection.source() && !slacked.get(island);
            if (slack || regulates(injection) && !regulated.get(joined.find(injection.bus()))) {
                slacked.set(island, slack || slacked.get(island));
                regulated.set(joined.find(injection.bus()));
                hold(index, slack);
            }
        }
        grid.unearthedZones(holding.stream().mapToObj(grid.injections()::get).toList()).forEach(this::earth);
    }

    /** Sources before others; among them first those at a slack bus, then those that regulate. */
    private List<Integer> candidates() {
        Comparator<Injection> preference = Comparator.comparing((Injection injection) -> !injection.source())
                .thenComparing(injection -> grid.slackBuses().get(grid.island(injection.bus())) != injection.bus())
                .thenComparing(injection -> !regulates(injection));
        return IntStream.range(0, grid.injections().size()).boxed().filter(index -> {
            Injection injection = grid.injections().get(index);
            return (injection.source() || regulates(injection)) && !directions(injection).isEmpty();
        }).sorted(Comparator.comparing(grid.injections()::get, preference)).toList();
    }

    private static boolean regulates(Injection injection) {
        return injection.targetVoltage() > 0;
    }

    private List<double[]> directions(Injection injection) {
        List<double[]> directions = new ArrayList<>();
        for (Injection.Leg leg : injection.legs()) {
            if (grid.live(Grid.node(injection.bus(), leg.from()))) {
                double[] direction = new double[3];
                direction[leg.from().ordinal()] = 1;
                if (leg.to() != null) {
                    direction[leg.to().ordinal()] = -1;
                }
                directions.add(direction);
            }
        }
        return directions;
    }

    private void hold(int index, boolean slack) {
        Injection injection = grid.injections().get(index);
        double magnitude = regulates(injection)
                ? injection.targetVoltage() / grid.buses().get(injection.bus()).nominalVoltage() : 1;
        double[] powers = slack ? new double[0]
                : injection.legs().stream().mapToDouble(leg -> leg.power().getReal()).toArray();
        ideal.add(new IdealSource(grid, index, injection.bus(), directions(injection), magnitude, powers));
        holding.set(index);
    }

    /**
     * Constant powers cannot settle a zone's zero-sequence voltage, so an earthed wye of them is taken to earth it.
     * With nothing at all to earth, that voltage is zero at one bus by convention.
     */
    private void earth(List<Integer> zone) {
        double admittance = 0;
        for (int bus : zone) {
            for (Port port : grid.ports(bus)) {
                if (port instanceof Port.OfInjection(int index) && isConstantPowerWye(grid.injections().get(index))) {
                    holdZeroSequence(index, bus);
                    return;
                }
                admittance += admittanceToEarth(port);
            }
        }
        if (admittance < NO_ADMITTANCE) {
            holdZeroSequence(IdealSource.NO_INJECTION, Collections.max(zone,
                    Comparator.comparingDouble(bus -> Arrays.stream(liveConductors(bus)).sum())));
            zone.forEach(insulated::set);
        }
    }

    private static boolean isConstantPowerWye(Injection injection) {
        return injection.legs().stream().filter(leg -> leg.to() == null).count() == 3
                && injection.response().active().stream().allMatch(term -> term.exponent() * term.share() == 0);
    }

    private double admittanceToEarth(Port port) {
        return switch (port) {
            case Port.OfInjection(int index) -> grid.injections().get(index).legs().stream()
                    .filter(leg -> leg.to() == null).mapToDouble(leg -> leg.power().abs()).sum()
                    / Math.pow(grid.buses().get(grid.bus(port)).nominalVoltage(), 2);
            case Port.OfBranch(int index, int terminal) -> {
                ZMatrixRMaj shunt = grid.branches().get(index).shunt();
                double g = 0;
                double b = 0;
                for (int k = 0; k < 9; k++) {
                    g += shunt.getReal(3 * terminal + k / 3, 3 * terminal + k % 3);
                    b += shunt.getImag(3 * terminal + k / 3, 3 * terminal + k % 3);
                }
                yield Math.hypot(g, b);
            }
        };
    }

    private double[] liveConductors(int bus) {
        return IntStream.range(3 * bus, 3 * bus + 3).mapToDouble(node -> grid.live(node) ? 1 : 0).toArray();
    }

    private void holdZeroSequence(int injection, int bus) {
        ideal.add(new IdealSource(grid, injection, bus, List.of(liveConductors(bus)), 0, new double[0]));
    }

    List<IdealSource> ideal() {
        return ideal;
    }

    /** Whether an injection is an ideal source, and so not a set of legs with given powers. */
    boolean holds(int injection) {
        return holding.get(injection);
    }

    /** Whether a current from a bus to earth has no way back. */
    boolean insulated(int bus) {
        return insulated.get(bus);
    }
}
