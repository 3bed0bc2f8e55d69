package org.openhif.io.opendss;

import com.powsybl.iidm.network.ShuntCompensator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.extensions.PhaseConnection;

import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A capacitor or reactor from a bus to earth, or between its phases. */
final class ShuntPart implements Part {
    private static final int MAX_STEPS = 1000;

    private final Element element;
    private final Legs legs;
    /** Siemens of one step of one leg. */
    private final Complex admittance;
    private @Nullable ShuntCompensator shunt;

    private ShuntPart(Element element, Legs legs, Complex admittance) {
        this.element = element;
        this.legs = legs;
        this.admittance = admittance;
    }

    /** Dividing a capacitor into steps divides the rating that it has so far. */
    static void set(Element capacitor, String property, Value value) {
        if (property.equals("numsteps") && steps(capacitor) == 1 && !capacitor.latest("kvar", "cuf").equals("cuf")) {
            int steps = value.integer(1, MAX_STEPS);
            capacitor.put("kvar", Reactances.first(capacitor, "kvar", 1200) / steps);
            Stream.of("r", "xl").forEach(ohms -> capacitor.put(ohms, Reactances.first(capacitor, ohms, 0) * steps));
            capacitor.remove("states"::equals);
        }
        capacitor.put(property, value);
    }

    private static int steps(Element element) {
        return element.count("numsteps", 1, MAX_STEPS);
    }

    private static int stepsOn(Element element) {
        return steps(element) - element.find("states").map(states ->
                (int) Arrays.stream(states.numbers()).limit(steps(element)).filter(state -> state == 0).count())
                .orElse(0);
    }

    /** In series if its second terminal is on another bus. */
    static Part of(Element element, StarPoints stars, double frequency) {
        Conductors step = element.is("reactor") ? Reactances.reactor(element, frequency)
                : Reactances.capacitorStep(element, frequency);
        int phases = step.size();
        Nodes from = Nodes.of(element.get("bus1"), phases, phases);
        Nodes to = element.has("bus2") ? Nodes.of(element.get("bus2"), phases, phases)
                : new Nodes(from.bus(), Collections.nCopies(phases, 0));
        boolean delta = element.isDelta("conn");
        if (!delta && !to.bus().equals(from.bus()) && to.nodes().stream().anyMatch(node -> node != 0)) {
            if (stepsOn(element) == 0) {
                element.setOpen(1, 0, true);
            }
            return new LinePart(element, step.times(1.0 / Math.max(stepsOn(element), 1)));
        }
        Complex ohms = step.impedance()[0][0];
        boolean uniform = IntStream.range(0, phases * phases).allMatch(k -> step.impedance()[k / phases][k % phases]
                .subtract(k / phases == k % phases ? ohms : Complex.ZERO).abs() <= 1e-9 * ohms.abs());
        if (ohms.abs() == 0 || !uniform && !ohms.isInfinite()) {
            throw element.error("a shunt is modelled only with equal, uncoupled phases of some impedance");
        }
        Complex admittance = ohms.isInfinite() ? Complex.ZERO : ohms.reciprocal();
        if (delta) {
            return new ShuntPart(element, Legs.of(element), admittance);
        }
        boolean star = phases == 3 && to.node(0) > 3 && Set.copyOf(to.nodes()).size() == 1;
        if (star && stars.claim(to.name(0), element).floats()) {
            // A floating wye is a delta of a third of its admittance.
            return new ShuntPart(element, Legs.between(element, from, from, k -> (k + 1) % 3), admittance.divide(3));
        }
        return new ShuntPart(element, Legs.between(element, from, to, k -> k), admittance);
    }

    @Override
    public void plan(Levels levels) {
        levels.planBus(legs.at().bus());
    }

    /** At nominal voltage a leg between phases draws three times what it would to earth. */
    private static double weight(PhaseConnection.Leg leg) {
        return leg.to() == null ? 1.0 / 3 : 1;
    }

    @Override
    public void add(Levels levels) {
        double total = legs.legs().stream().mapToDouble(ShuntPart::weight).sum();
        String bus = legs.at().bus();
        shunt = Levels.attach(levels.level(bus).newShuntCompensator(), element, bus, element.enabled())
                .setSectionCount(legs.connected() || !element.enabled() ? stepsOn(element) : 0).newLinearModel()
                .setGPerSection(admittance.getReal() * total).setBPerSection(admittance.getImaginary() * total)
                .setMaximumSectionCount(steps(element)).add().add();
        new Legs(legs.at(), legs.legs().stream().map(leg ->
                new PhaseConnection.Leg(leg.from(), leg.to(), weight(leg) / total, weight(leg) / total)).toList(),
                legs.connected()).connect(shunt);
    }

    Element element() {
        return element;
    }

    ShuntCompensator shunt() {
        return Objects.requireNonNull(shunt);
    }

    /** Switches steps in the network and in the deck. */
    void switchTo(int count) {
        shunt().setSectionCount(count);
        element.setOpen(1, 0, false);
        element.put("states", element.get("bus1").with("1 ".repeat(count) + "0 ".repeat(steps(element) - count)));
    }

    @Override
    public Optional<End> end(int terminal) {
        return Optional.of(new End(element.id(), 0, legs.at(), legs.legs().size())).filter(any -> terminal == 1);
    }
}
