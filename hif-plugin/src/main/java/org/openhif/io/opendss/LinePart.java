package org.openhif.io.opendss;

import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.extensions.LineFortescueAdder;
import org.apache.commons.math3.complex.Complex;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.model.Phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A line or switch, or a reactor or capacitor in series. */
final class LinePart implements Part {
    private final Element element;
    private final List<Nodes> written;
    private final List<Nodes> ends;
    private final Conductors conductors;
    /** Those of the deck's conductors that are neither earthed nor in parallel with an earlier one. */
    private final List<Integer> kept = new ArrayList<>();
    private final List<List<Phase>> phases;

    LinePart(Element element, Conductors all, StarPoints stars) {
        this.element = element;
        written = Stream.of("bus1", "bus2").map(bus -> Nodes.of(element.get(bus), all.size(), all.size())).toList();
        ends = Stream.of(0, 1).map(end -> stars.onPhases(element, written.get(end), written.get(1 - end))).toList();
        Conductors left = all;
        for (int k = all.size() - 1; k >= 0; k--) {
            boolean earthed = ends.get(0).phase(k, element) == null;
            if (earthed != (ends.get(1).phase(k, element) == null)) {
                throw element.error("conductor " + (k + 1) + " is earthed at one end only, which is not modelled");
            }
            int twin = firstAlongside(k);
            if (earthed) {
                left = left.earthing(k);
            } else if (twin < k) {
                left = left.joining(k, twin);
            } else {
                kept.addFirst(k);
            }
        }
        conductors = left;
        phases = ends.stream().map(end -> kept.stream().map(k -> Phase.ALL.get(end.node(k) - 1)).toList()).toList();
    }

    /** The first conductor that joins the same two nodes as this one. */
    private int firstAlongside(int conductor) {
        int first = IntStream.rangeClosed(0, conductor)
                .filter(k -> ends.stream().allMatch(end -> end.node(k) == end.node(conductor))).findFirst()
                .orElseThrow();
        if (ends.getFirst().node(conductor) != 0 && IntStream.of(1, 2)
                .anyMatch(end -> isOpen(end, first) != isOpen(end, conductor))) {
            throw element.error("conductors in parallel can only open together");
        }
        return first;
    }

    @Override
    public void plan(Levels levels) {
        levels.planLine(ends.get(0).bus(), ends.get(1).bus());
    }

    @Override
    public void add(Levels levels) {
        PhaseImpedances matrices = new PhaseImpedances(phases.get(0), phases.get(1), part(Complex::getReal),
                part(Complex::getImaginary), new double[kept.size()][kept.size()], conductors.susceptance());
        // For balanced tools: the three-phase line that has the same drop and losses for the same total power.
        double share = kept.size() / 3.0;
        double b = positiveSequence(conductors.susceptance()) * share / 2;
        Line line = Levels.attach(levels.network().newLine(), ends.get(0).bus(), connected(1), ends.get(1).bus(),
                        connected(2)).setId(element.id()).setName(element.name())
                .setR(positiveSequence(part(Complex::getReal)) / share)
                .setX(positiveSequence(part(Complex::getImaginary)) / share).setB1(b).setB2(b).add();
        line.addExtension(PhaseImpedances.class, matrices);
        Set<Phase> open = EnumSet.noneOf(Phase.class);
        for (int k = 0; k < kept.size(); k++) {
            if (connected(1) && isOpen(1, kept.get(k)) || connected(2) && isOpen(2, kept.get(k))) {
                open.add(phases.getFirst().get(k));
            }
        }
        if (!open.isEmpty()) {
            line.newExtension(LineFortescueAdder.class).withOpenPhaseA(open.contains(Phase.A))
                    .withOpenPhaseB(open.contains(Phase.B)).withOpenPhaseC(open.contains(Phase.C)).add();
        }
    }

    private boolean connected(int terminal) {
        return element.enabled() && !kept.stream().allMatch(k -> isOpen(terminal, k));
    }

    /** The terminal counts from 1, and the conductor from 0. */
    private boolean isOpen(int terminal, int conductor) {
        return element.isOpen(terminal, conductor + 1) || written.get(terminal - 1).node(conductor) > 3;
    }

    private double[][] part(ToDoubleFunction<Complex> part) {
        return Arrays.stream(conductors.impedance()).map(row -> Arrays.stream(row).mapToDouble(part).toArray())
                .toArray(double[][]::new);
    }

    /** The mean self term less the mean mutual one. */
    private static double positiveSequence(double[][] matrix) {
        int size = matrix.length;
        double sum = 0;
        for (int k = 0; k < size; k++) {
            for (int l = 0; l < size; l++) {
                sum += k == l ? matrix[k][l] : -matrix[k][l] / (size - 1);
            }
        }
        return sum / size;
    }

    @Override
    public Optional<End> end(int terminal) {
        return terminal > 2 ? Optional.empty()
                : Optional.of(new End(element.id(), terminal - 1, ends.get(terminal - 1), kept.getLast() + 1));
    }
}
