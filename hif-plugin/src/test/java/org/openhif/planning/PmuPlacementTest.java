package org.openhif.planning;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Sets;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifSimulation;
import org.openhif.api.Readings;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.MeterPlan;
import org.openhif.model.Placement;
import org.openhif.simulation.Feeders;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

class PmuPlacementTest {
    private static PmuPlacement placement(Network network, MeterPlan plan) {
        NetworkModel model = NetworkModel.threePhase(network, plan);
        return new PmuPlacement(model.grid(), model.meters(), new PmuPlacement.Precision(0.1, 0.06), 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"WORST", "MEAN"})
    void comesWithinTwoPercentOfTryingEverySet(Placement.Objective objective) {
        Network network = Feeders.radial(0, 1, 2, 1);
        PmuPlacement search = placement(network, HifSimulation.defaultPlan(network));

        double best = search.floors(List.copyOf(Sets.combinations(ContiguousSet.closedOpen(0, 13), 3))).stream()
                .mapToDouble(floors -> floors.of(objective)).min().orElseThrow();

        assertThat(search.candidates()).isEqualTo(13);
        assertThat(search.place(3, objective).pmus().getLast().after().of(objective))
                .isCloseTo(best, withinPercentage(2));
    }

    @Test
    void beatsRandomPlacementsEvenWhereItTriesAFewCandidatesOnly() {
        PmuPlacement search = placement(Feeders.ieee33(), Feeders.paperPlan());
        Random random = new Random(1);
        List<Set<Integer>> drawn = Stream.generate(() -> random.ints(0, search.candidates()).distinct().limit(3).boxed()
                .collect(Collectors.toSet())).limit(30).toList();

        double found = search.place(3, Placement.Objective.WORST, 12).pmus().getLast().after().worst();

        assertThat(search.floors(drawn)).allMatch(floors -> floors.worst() > found);
    }

    @Test
    void itsFloorsAreThoseOfTheMapWithItsMeasurementsAdded() {
        Network network = Feeders.threeWire(Feeders.radial(0, 1, 1));
        Placement placement = placement(network, new MeterPlan(List.of())).place(2, Placement.Objective.MEAN);

        DetectabilityMap map = HifDetectability.run(network, Readings.of(new MeterPlan(placement.measurements())))
                .map();

        // One PMU at the source sees every leak to earth behind it.
        assertThat(placement.before().blind()).isEqualTo(21);
        assertThat(placement.pmus().getFirst()).extracting("element", "side", "after.blind")
                .containsExactly("G", 0, 0);
        assertThat(placement.pmus().getLast().gain()).isPositive();
        assertThat(map.places().stream().filter(place -> !place.blind())
                .mapToDouble(DetectabilityMap.Entry::noiseFloor).average().orElseThrow())
                .isCloseTo(placement.pmus().getLast().after().mean(), withinPercentage(0.01));
    }

    /** B0 feeds a row of five buses, and B2 a lateral of two. Only a voltage at each end sees every line. */
    @Test
    void againstBreaksTheyGoToTheHeadAndToTheEnds() {
        Placement placement = placement(Feeders.radial(0, 1, 2, 3, 4, 2, 6), new MeterPlan(List.of()))
                .place(3, Placement.Objective.BREAKS);

        assertThat(placement.pmus()).extracting(Placement.Pmu::bus).containsExactly("B0", "B5", "B7");
        assertThat(placement.before().unseenBreaks()).isEqualTo(21);
        assertThat(placement.pmus()).extracting(pmu -> pmu.after().unseenBreaks()).endsWith(6, 0);
        // The first PMU tells L1 from L2; the two ends have three and two lines.
        assertThat(placement.pmus().getLast().after().meanPatrol())
                .isCloseTo((1 + 1 + 9 + 4) / 7.0, withinPercentage(0.01));
    }

    @Test
    void onACompensatedSubstationAPmuAtTheSourceEndsTheBlindness() {
        Placement placement = placement(Substations.compensated(), new MeterPlan(Substations.relays(0.01)))
                .place(2, Placement.Objective.MEAN);

        assertThat(placement.before().blind()).as("the three phases of the supply").isEqualTo(3);
        assertThat(placement.pmus().getFirst()).extracting("element", "after.blind").containsExactly("G", 0);
        assertThat(placement.pmus().getLast().gain()).isPositive();
    }

    @Test
    void morePmusThanTerminalsAreRefused() {
        assertThatThrownBy(() -> placement(Feeders.radial(0), new MeterPlan(List.of()))
                .place(5, Placement.Objective.WORST)).hasMessageContaining("4 free terminals");
    }
}
