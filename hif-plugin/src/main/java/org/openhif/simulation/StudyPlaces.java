package org.openhif.simulation;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.LoadFlow;
import org.openhif.model.Phase;
import org.openhif.model.Place;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The conductors among which a study draws. They are sorted, so that a draw does not depend on the order of the
 * network file.
 *
 * @param leaky     those from which a current can flow to earth
 * @param insulated the others
 * @param wires     those of lines, which can break
 */
record StudyPlaces(List<Place> leaky, List<Place> insulated, List<Place> wires) {
    /** @param known the places of the detectors, which have no phase in a balanced problem */
    static StudyPlaces of(Grid truth, List<Place> known) {
        List<Place> all = known.stream()
                .flatMap(place -> place.phase() != null ? Stream.of(place)
                        : Phase.ALL.stream().map(phase -> new Place(place.element(), phase)))
                .sorted(Comparator.comparing(Place::toString)).toList();
        LoadFlow loadFlow = new LoadFlow(truth);
        List<Branch> lines = truth.branches().stream().filter(branch -> branch.kind() == Branch.Kind.LINE).toList();
        Set<String> lineIds = lines.stream().map(Branch::id).collect(Collectors.toSet());
        Set<String> insulated = new HashSet<>();
        IntStream.range(0, truth.buses().size()).filter(loadFlow::isInsulated)
                .forEach(bus -> insulated.addAll(truth.buses().get(bus).ids()));
        lines.stream().filter(line -> loadFlow.isInsulated(line.terminals().getFirst().bus()))
                .forEach(line -> insulated.add(line.id()));
        return new StudyPlaces(all.stream().filter(place -> !insulated.contains(place.element())).toList(),
                all.stream().filter(place -> insulated.contains(place.element())).toList(),
                all.stream().filter(place -> lineIds.contains(place.element())).toList());
    }
}
