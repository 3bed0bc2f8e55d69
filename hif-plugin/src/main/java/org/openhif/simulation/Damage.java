package org.openhif.simulation;

import org.openhif.grid.OperatingPoint;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;
import org.openhif.model.SimulatedFrame;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The faults and breaks of a scenario, and the state in which they leave the network at each moment. */
final class Damage {
    /** Load flows in which steady faults find their resistances; one fault alone takes two or three. */
    private static final int MAX_ROUNDS = 50;

    private final Plant whole;
    private final List<PlantedFault> faults = new ArrayList<>();
    private final List<PlantedBreak> breaks = new ArrayList<>();

    /**
     * Refuses what the network lacks or cannot carry.
     *
     * @param streams one is taken for each fault
     */
    Damage(Plant whole, Scenario scenario, Supplier<RandomGenerator> streams) {
        this.whole = whole;
        Function<Scenario.Fault, PlantedFault> planter = fault -> new PlantedFault(fault, whole, scenario.frequency(),
                streams.get());
        each("faults", scenario.faults(), fault -> faults.add(planter.apply(fault)));
        each("breaks", scenario.breaks(), event -> breaks.add(PlantedBreak.of(event, whole.grid(), planter)));
        each("breaks", breaks, planted -> states(planted.event(), scenario));
        each("faults", faults, fault -> tryOut(fault, scenario));
        each("breaks", breaks, planted -> planted.landings().forEach(fault -> within("landing",
                () -> tryOut(fault, scenario))));
    }

    private static <T> void each(String field, List<T> events, Consumer<T> action) {
        IntStream.range(0, events.size()).forEach(k -> within(field + "[" + k + "]",
                () -> action.accept(events.get(k))));
    }

    private static void within(String field, Runnable action) {
        try {
            action.run();
        } catch (InputException e) {
            throw new InputException(field + "." + e.getMessage(), e);
        }
    }

    private void tryOut(PlantedFault fault, Scenario scenario) {
        states(fault.fault(), scenario).forEach(fault::connect);
    }

    /** Those that the network goes through during an event. */
    private List<Plant> states(Scenario.Event event, Scenario scenario) {
        return Stream.concat(Stream.of(event.start()), scenario.breaks().stream()
                        .flatMap(other -> Stream.of(other.start(), other.start() + other.duration())))
                .filter(time -> time < scenario.duration() && event.activeAt(time)).map(this::plantAt).toList();
    }

    private Plant plantAt(double time) {
        return whole.with(breaks.stream().filter(planted -> planted.event().activeAt(time))
                .flatMap(planted -> planted.wires().stream()).collect(Collectors.toSet()));
    }

    /** The true phasors at a time, and what each fault and break does then. */
    record Moment(OperatingPoint point, List<SimulatedFrame.FaultState> faults,
                  List<SimulatedFrame.BreakState> breaks) {
    }

    /** Moves on to a time, with these factors on the loads. */
    Moment advance(double time, double[][] factors) {
        Plant plant = plantAt(time);
        List<PlantedFault> present = Stream.concat(faults.stream(),
                breaks.stream().flatMap(planted -> planted.landings().stream()))
                .filter(fault -> fault.presentAt(time)).toList();
        present.forEach(fault -> fault.connect(plant));
        OperatingPoint point = settle(plant, time, factors, present);
        return new Moment(point, IntStream.range(0, faults.size()).filter(k -> present.contains(faults.get(k)))
                .mapToObj(k -> faults.get(k).state(k, point)).toList(), IntStream.range(0, breaks.size()).boxed()
                .flatMap(k -> breaks.get(k).states(k, time, point).stream()).toList());
    }

    /** Steady faults settle around the arcs' last currents, then the arcs burn on, and the others settle again. */
    private static OperatingPoint settle(Plant plant, double time, double[][] factors, List<PlantedFault> present) {
        OperatingPoint before = adjust(plant, time, factors, present);
        boolean changed = false;
        for (PlantedFault fault : present) {
            changed |= fault.burn(time, before);
        }
        return changed ? adjust(plant, time, factors, present) : before;
    }

    private static OperatingPoint adjust(Plant plant, double time, double[][] factors, List<PlantedFault> present) {
        for (int round = 0; ; round++) {
            OperatingPoint point = plant.solve(factors, present.stream().flatMap(f -> f.leak().stream()).toList())
                    .orElseThrow(() -> new InputException(String.format(Locale.ROOT, "The load flow does not converge"
                            + " at %.3f s: the network cannot carry the loadChanges or faults of that moment", time)));
            boolean changed = false;
            for (PlantedFault fault : present) {
                changed |= round < MAX_ROUNDS && fault.adjust(time, point);
            }
            if (!changed) {
                return point;
            }
        }
    }
}
