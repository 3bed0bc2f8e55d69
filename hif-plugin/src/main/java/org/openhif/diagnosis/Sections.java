package org.openhif.diagnosis;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.grid.Port;
import org.openhif.grid.SupplyTree;
import org.openhif.metering.Disturbance;
import org.openhif.metering.Meter;
import org.openhif.metering.MeterSite;
import org.openhif.model.MeasurementType;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The network cut at its current meters, and where a winding stops earth currents. A leak shows in the balance of its
 * section, unless a current that nobody measures crosses the border too. Each section lists those.
 */
public final class Sections {
    private final Grid grid;
    private final SupplyTree tree;
    /** By port that has a meter, the phases whose active current it gives; a magnitude alone does not. */
    private final Map<Port, Integer> measured = new HashMap<>();
    private final Section[] byBus;
    /** By node, the phases that feed it at the head of its section. */
    private final int[] atHead;

    /** A current across the border that is not measured on some phases, which are those at the section's head. */
    public record Gap(Kind kind, MeterSite site, int phases) {
        public enum Kind {
            SUPPLY, PARTLY_MEASURED, WYE, DELTA
        }
    }

    /** What lies beyond a bus up to the next borders. */
    public static final class Section {
        private final int head;
        private final List<Gap> gaps = new ArrayList<>();
        /** Whether it begins at a source or a winding, and not at a meter. */
        private boolean open;

        private Section(int head) {
            this.head = head;
        }

        public int head() {
            return head;
        }

        public List<Gap> gaps() {
            return gaps;
        }
    }

    /** Where a fault is: its section, and its phases at the head. */
    public record Spot(Section section, int phases) {
        /** Whether every current that could take the place of a leak here is measured. */
        public boolean isEnclosed() {
            return section.gaps.stream().noneMatch(gap -> gap.kind() != Gap.Kind.DELTA && (gap.phases() & phases) != 0);
        }
    }

    public Sections(Grid grid, SupplyTree tree, List<Meter> meters) {
        this.grid = grid;
        this.tree = tree;
        for (Meter meter : meters) {
            MeasurementType type = meter.measurement().type();
            int phases = type == MeasurementType.P || type == MeasurementType.IA
                    ? SupplyTree.mask(meter.measurement().phase().conductors()) : 0;
            meter.ports().forEach(port -> measured.merge(port, phases, (one, other) -> one | other));
        }
        byBus = new Section[grid.buses().size()];
        atHead = new int[3 * byBus.length];
        tree.buses().forEach(this::reach);
        tree.buses().forEach(bus -> grid.ports(bus).forEach(port -> cross(bus, port)));
    }

    private void reach(int bus) {
        int feeder = tree.feeder(bus);
        if (feeder == SupplyTree.NONE) {
            begin(bus).open = grid.ports(bus).stream().anyMatch(port -> port instanceof Port.OfInjection(int index)
                    && grid.injections().get(index).source() && !measured.containsKey(port));
            return;
        }
        int parent = tree.parent(bus);
        if (isMetered(feeder)) {
            begin(bus);
        } else if (!grid.branches().get(feeder).passesEarthCurrent() || !grid.buses().get(parent).physical()
                && byBus[parent].open) {
            begin(bus).open = true;
            add(byBus[bus], Gap.Kind.SUPPLY, end(feeder, bus));
        } else if (byBus[parent].open) {
            // Each feeder of a busbar gets a meter of its own, which spares it the loads of the others.
            add(begin(bus), Gap.Kind.SUPPLY, end(feeder, parent));
            add(byBus[parent], Gap.Kind.SUPPLY, end(feeder, parent));
        } else {
            byBus[bus] = byBus[parent];
            IntStream.range(0, 3).forEach(k -> atHead[3 * bus + k] = atHead(parent, tree.up(bus, 1 << k)));
        }
    }

    private Section begin(int bus) {
        byBus[bus] = new Section(bus);
        IntStream.range(0, 3).forEach(k -> atHead[3 * bus + k] = 1 << k);
        return byBus[bus];
    }

    private void cross(int bus, Port port) {
        switch (port) {
            case Port.OfInjection(int index) -> draw(grid.injections().get(index), port);
            case Port.OfBranch(int branch, int terminal) -> {
                if (isMetered(branch)) {
                    Port read = measured.containsKey(port) ? port : new Port.OfBranch(branch, 1 - terminal);
                    addIfMissing(bus, Gap.Kind.PARTLY_MEASURED, read, SupplyTree.ALL_PHASES);
                } else if (grid.branches().get(branch).paths() > 0 && tree.fedBus(branch) == SupplyTree.NONE
                        && byBus[grid.bus(new Port.OfBranch(branch, 1 - terminal))] != byBus[bus]) {
                    add(byBus[bus], Gap.Kind.SUPPLY, port);
                }
            }
        }
    }

    private void draw(Injection injection, Port port) {
        int toEarth = SupplyTree.mask(injection.legs().stream().filter(leg -> leg.to() == null)
                .map(Injection.Leg::from).toList());
        if (injection.source()) {
            addIfMissing(injection.bus(), measured.containsKey(port) ? Gap.Kind.PARTLY_MEASURED : Gap.Kind.SUPPLY, port,
                    SupplyTree.ALL_PHASES);
        } else {
            addIfMissing(injection.bus(), Gap.Kind.WYE, port, toEarth);
            addIfMissing(injection.bus(), Gap.Kind.DELTA, port, ~toEarth);
        }
    }

    private void add(Section section, Gap.Kind kind, Port port) {
        section.gaps.add(new Gap(kind, MeterSite.of(grid, port), SupplyTree.ALL_PHASES));
    }

    private void addIfMissing(int bus, Gap.Kind kind, Port port, int phases) {
        MeterSite site = MeterSite.of(grid, port);
        int missing = phases & SupplyTree.mask(site.phases()) & ~measured.getOrDefault(port, 0);
        if (missing != 0) {
            byBus[bus].gaps.add(new Gap(kind, site, atHead(bus, missing)));
        }
    }

    private int atHead(int bus, int phases) {
        return IntStream.range(0, 3).filter(k -> (phases & 1 << k) != 0).map(k -> atHead[3 * bus + k])
                .reduce(0, (one, other) -> one | other);
    }

    private boolean isMetered(int branch) {
        return grid.branches().get(branch).paths() > 0 && (measured.containsKey(new Port.OfBranch(branch, 0))
                || measured.containsKey(new Port.OfBranch(branch, 1)));
    }

    private Port end(int branch, int bus) {
        return new Port.OfBranch(branch, grid.branches().get(branch).terminals().getFirst().bus() == bus ? 0 : 1);
    }

    /** A line belongs to the bus that it feeds, unless a meter stands between them. */
    public Spot spot(Disturbance fault) {
        int bus = fault.index();
        int phases = 1 << Objects.requireNonNull(fault.phase()).ordinal();
        if (fault.kind() == Disturbance.Kind.LINE_FAULT) {
            List<Branch.Terminal> ends = grid.branches().get(fault.index()).terminals();
            int fed = tree.fedBus(fault.index());
            bus = fed == SupplyTree.NONE ? ends.getFirst().bus()
                    : measured.containsKey(end(fault.index(), fed)) ? tree.parent(fed) : fed;
            phases = tree.across(fault.index(), ends.getFirst().bus(), phases, bus);
        }
        return new Spot(byBus[bus], atHead(bus, phases));
    }
}
