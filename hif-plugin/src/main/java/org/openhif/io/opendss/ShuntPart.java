package org.openhif.io.opendss;

import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.ShuntCompensatorAdder;
import com.powsybl.iidm.network.ShuntCompensatorNonLinearModelAdder;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.openhif.iidm.extensions.PhaseConnection;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A capacitor or reactor from a bus to earth, or between its phases. */
final class ShuntPart implements Part {
    private final Element element;
    private final Legs legs;
    /** The deck's steps, with those first that are on; IIDM switches its sections in this order. */
    private final List<Integer> steps;
    /** Siemens of one leg, by the deck's step. */
    private final IntFunction<Complex> admittance;
    private @Nullable ShuntCompensator shunt;

    private ShuntPart(Element element, Legs legs, IntFunction<Complex> admittance) {
        this.element = element;
        this.legs = legs;
        this.steps = Stream.of(true, false).flatMap(on -> CapacitorSteps.those(element, on).stream()).toList();
        this.admittance = admittance;
    }

    /** In series if its second terminal is on another bus. */
    static Part of(Element element, StarPoints stars, double frequency) {
        int phases = Legs.phases(element);
        Nodes from = Nodes.of(element.get("bus1"), phases, phases);
        Nodes to = element.has("bus2") ? Nodes.of(element.get("bus2"), phases, phases)
                : new Nodes(from.bus(), Collections.nCopies(phases, 0));
        boolean delta = element.isDelta("conn");
        if (!delta && !to.bus().equals(from.bus()) && to.nodes().stream().anyMatch(node -> node != 0)) {
            return new LinePart(element, inSeries(element, frequency), stars);
        }
        List<Complex> siemens = element.is("reactor") ? List.of(ofReactor(element, frequency))
                : IntStream.rangeClosed(1, CapacitorSteps.count(element))
                        .mapToObj(step -> CapacitorSteps.admittance(element, step, frequency)).toList();
        if (delta) {
            return new ShuntPart(element, Legs.of(element), step -> siemens.get(step - 1));
        }
        boolean star = phases == 3 && to.node(0) > 3 && Set.copyOf(to.nodes()).size() == 1;
        if (star && stars.claim(to.name(0), element).floats()) {
            // A floating wye is a delta of a third of its admittance.
            return new ShuntPart(element, Legs.between(element, from, from, k -> (k + 1) % 3),
                    step -> siemens.get(step - 1).divide(3));
        }
        return new ShuntPart(element, Legs.between(element, from, to, k -> k), step -> siemens.get(step - 1));
    }

    private static Conductors inSeries(Element element, double frequency) {
        if (element.is("reactor")) {
            return Reactances.reactor(element, frequency);
        }
        List<Integer> on = CapacitorSteps.those(element, true);
        if (on.isEmpty()) {
            element.setOpen(1, 0, true);
        }
        return Reactances.uncoupled(Legs.phases(element), (on.isEmpty() ? List.of(1) : on).stream()
                .map(step -> CapacitorSteps.admittance(element, step, frequency))
                .reduce(Complex.ZERO, Complex::add).reciprocal());
    }

    private static Complex ofReactor(Element reactor, double frequency) {
        Complex[][] matrix = Reactances.reactor(reactor, frequency).impedance();
        int phases = matrix.length;
        Complex ohms = matrix[0][0];
        boolean uniform = IntStream.range(0, phases * phases).allMatch(k -> matrix[k / phases][k % phases]
                .subtract(k / phases == k % phases ? ohms : Complex.ZERO).abs() <= 1e-9 * ohms.abs());
        if (ohms.abs() == 0 || !uniform && !ohms.isInfinite()) {
            throw reactor.error("a shunt is modelled only with equal, uncoupled phases of some impedance");
        }
        return ohms.reciprocal();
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
        ShuntCompensatorAdder adder = Levels.attach(levels.level(bus).newShuntCompensator(), element, bus,
                element.enabled()).setSectionCount(legs.connected() || !element.enabled()
                        ? CapacitorSteps.those(element, true).size() : 0);
        shunt = addSections(adder, steps.stream().map(step -> admittance.apply(step).multiply(total)).toList()).add();
        new Legs(legs.at(), legs.legs().stream().map(leg ->
                new PhaseConnection.Leg(leg.from(), leg.to(), weight(leg) / total, weight(leg) / total)).toList(),
                legs.connected()).connect(shunt);
    }

    private static ShuntCompensatorAdder addSections(ShuntCompensatorAdder adder, List<Complex> sections) {
        if (Set.copyOf(sections).size() == 1) {
            return adder.newLinearModel().setGPerSection(sections.getFirst().getReal())
                    .setBPerSection(sections.getFirst().getImaginary()).setMaximumSectionCount(sections.size()).add();
        }
        ShuntCompensatorNonLinearModelAdder model = adder.newNonLinearModel();
        Complex sum = Complex.ZERO;
        for (Complex section : sections) {
            sum = sum.add(section);
            model.beginSection().setG(sum.getReal()).setB(sum.getImaginary()).endSection();
        }
        return model.add();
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
        for (int k = 0; k < steps.size(); k++) {
            CapacitorSteps.switchStep(element, steps.get(k), k < count);
        }
    }

    @Override
    public Optional<End> end(int terminal) {
        return Optional.of(new End(element.id(), 0, legs.at(), legs.legs().size())).filter(any -> terminal == 1);
    }
}
