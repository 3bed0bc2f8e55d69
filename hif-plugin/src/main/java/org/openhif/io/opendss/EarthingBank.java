package org.openhif.io.opendss;

import org.apache.commons.math3.complex.Complex;
import org.openhif.math.DisjointSets;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Three single-phase transformers that make a zigzag, or a wye with an idle delta. Three inner nodes join their coils
 * in a ring, so they all carry one current, which enters at each phase alike and leaves at the star point.
 *
 * @param bus  that of the phases
 * @param star the name of the node
 */
record EarthingBank(List<Unit> units, String bus, String star) {
    /** A single-phase transformer. */
    record Unit(Element element, List<Winding> windings) {
        static Unit of(Element element, StarPoints stars) {
            return new Unit(element, IntStream.of(1, 2).mapToObj(k -> Winding.of(element, k, 0, new Complex(
                    element.number(Element.key("%r", k), 0.2), element.number("xhl", 7) / 2).divide(100), stars))
                    .toList());
        }

        double megavoltAmperes() {
            return element.positive(Element.key("kva", 1), 1000) / 1e3;
        }

        /** The kA that it draws from each node for 1 MVA through it: opposite ampere-turns in its two coils. */
        Map<String, Double> draws() {
            Map<String, Double> draws = new LinkedHashMap<>();
            for (Winding winding : windings) {
                double current = (winding.number() == 1 ? 1 : -1) / (winding.kilovolts() * winding.tap());
                draws.merge(winding.at().name(0), current, Double::sum);
                draws.merge(winding.at().name(1), -current, Double::sum);
            }
            return draws;
        }

        List<String> spareNodes() {
            return windings.stream().flatMap(winding -> IntStream.of(0, 1).filter(end -> winding.at().node(end) > 3)
                    .mapToObj(winding.at()::name)).toList();
        }
    }

    /** The single-phase transformers on nodes beyond the phases, in the groups that those nodes join. */
    static Collection<List<Unit>> groups(Deck deck, StarPoints stars) {
        List<Unit> units = deck.all("transformer").stream().filter(EarthingBank::isOnSpareNodes)
                .map(element -> Unit.of(element, stars)).toList();
        DisjointSets joined = new DisjointSets(units.size());
        Map<String, Integer> firstUser = new HashMap<>();
        for (int k = 0; k < units.size(); k++) {
            for (String node : units.get(k).spareNodes()) {
                joined.join(k, firstUser.merge(node, k, Math::min));
            }
        }
        return IntStream.range(0, units.size()).boxed().collect(Collectors.groupingBy(joined::find, LinkedHashMap::new,
                Collectors.mapping(units::get, Collectors.toList()))).values();
    }

    private static boolean isOnSpareNodes(Element transformer) {
        return transformer.count("phases", 3, Nodes.MAX_CONDUCTORS) == 1 && WindingSettings.windings(transformer) == 2
                && IntStream.of(1, 2).mapToObj(k -> transformer.find(Element.key("bus", k))).flatMap(Optional::stream)
                        .anyMatch(bus -> Nodes.of(bus, 1, 2).nodes().stream().anyMatch(node -> node > 3));
    }

    /** Empty if the units are wired in any other way. */
    static Optional<EarthingBank> of(List<Unit> units) {
        if (units.size() != 3 || units.stream().anyMatch(unit -> unit.draws().size() != 4)) {
            return Optional.empty();
        }
        Map<String, Long> users = units.stream().flatMap(unit -> unit.draws().keySet().stream())
                .collect(Collectors.groupingBy(node -> node, Collectors.counting()));
        return users.entrySet().stream().filter(node -> node.getValue() == 3).map(Map.Entry::getKey).findFirst()
                .filter(star -> star.equals(Nodes.EARTH) || !users.containsKey(Nodes.EARTH))
                .flatMap(star -> units.getFirst().windings().stream()
                        .map(winding -> new EarthingBank(units, winding.at().bus(), star))
                        .filter(bank -> users.size() == 7 && bank.balances()).findFirst());
    }

    /** Whether each unit draws one current from a phase of its own, and gives it to the star point alone. */
    private boolean balances() {
        Map<String, Double> sum = new HashMap<>();
        List<String> phases = new ArrayList<>(phases());
        for (Unit unit : units) {
            Map<String, Double> draws = unit.draws();
            List<String> own = phases().stream().filter(draws::containsKey).toList();
            if (own.size() != 1 || !phases.remove(own.getFirst())) {
                return false;
            }
            draws.forEach((node, current) -> sum.merge(node, current / drawn(unit), Double::sum));
        }
        sum.merge(star, 3.0, Double::sum);
        return sum.entrySet().stream()
                .allMatch(node -> phases().contains(node.getKey()) || Math.abs(node.getValue()) < 1e-6);
    }

    private List<String> phases() {
        return List.of(bus + ".1", bus + ".2", bus + ".3");
    }

    /** The kA from its phase for 1 MVA through a unit. */
    private double drawn(Unit unit) {
        Map<String, Double> draws = unit.draws();
        return phases().stream().mapToDouble(phase -> draws.getOrDefault(phase, 0.0)).sum();
    }

    /** Ohms of each phase, without the star point's: the mean leakage of the units, seen from their phases. */
    Complex zeroSequence() {
        return units.stream().map(unit -> unit.windings().getFirst().impedance()
                        .add(unit.windings().getLast().impedance())
                        .divide(unit.megavoltAmperes() * Math.pow(drawn(unit), 2)))
                .reduce(Complex.ZERO, Complex::add).divide(3);
    }

    /** Siemens of each phase. A coil of a wye has the phase voltage, and one of a zigzag that over sqrt 3. */
    Complex core() {
        boolean wye = units.getFirst().windings().stream().anyMatch(winding -> IntStream.of(0, 1)
                .mapToObj(winding.at()::name).allMatch(node -> node.equals(star) || phases().contains(node)));
        return units.stream().map(unit -> TransformerPart.core(unit.element())
                        .multiply(unit.megavoltAmperes() * Math.pow(drawn(unit), 2)))
                .reduce(Complex.ZERO, Complex::add).divide(wye ? 3 : 9);
    }
}
