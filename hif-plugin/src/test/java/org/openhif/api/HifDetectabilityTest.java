package org.openhif.api;

import com.powsybl.contingency.Contingency;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.openhif.model.Conditions;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.DetectabilityMap.Entry;
import org.openhif.model.DetectabilityResult;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.model.Scenario;
import org.openhif.simulation.Feeders;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

class HifDetectabilityTest {
    private static DetectabilityMap map(Network network, List<Measurement> meters, boolean meterLoss) {
        return HifDetectability.run(network, Readings.of(new MeterPlan(meters)),
                new HifDetectabilityParameters().setMeterLoss(meterLoss)).map();
    }

    private static Entry at(DetectabilityMap map, String element) {
        return map.places().stream().filter(place -> place.element().equals(element)).findFirst().orElseThrow();
    }

    /** The source's voltage, the power sent to 3 kW, and the load's to 4 kW. */
    private static List<Measurement> balance(MeasuredPhase... phases) {
        return Arrays.stream(phases).flatMap(phase -> Stream.of(
                new Measurement("V" + phase, "B0", 0, phase, MeasurementType.V, 0, 0.1),
                new Measurement("sent" + phase, "L1", 1, phase, MeasurementType.P, 0.003, 0),
                new Measurement("Q" + phase, "L1", 1, phase, MeasurementType.Q, 0.003, 0),
                new Measurement("load" + phase, "LD1", 0, phase, MeasurementType.P, 0.004, 0))).toList();
    }

    @Test
    void betweenTwoMetersTheFloorIsTheDeviationOfTheirDifferenceOverTheVoltage() {
        DetectabilityMap map = map(Feeders.radial(0), balance(MeasuredPhase.A, MeasuredPhase.B, MeasuredPhase.C), true);
        Entry end = at(map, "B1");

        assertThat(end.noiseFloor()).isCloseTo(5000 / Feeders.VOLTS, withinPercentage(0.1));
        assertThat(end.smallestInWindow()).isLessThan(end.smallestInFrame() / 2);
        assertThat(end.indistinguishable()).containsExactly("L1");
        assertThat(end.meterLoss().noiseFloor()).isNaN();
        assertThat(at(map, "B0").blind()).as("the source's own power is not read").isTrue();
        assertThat(map.observability().criticalMeasurements()).doesNotContain("sentA", "loadA");
        assertThat(map.message()).startsWith("3 of 9 places are blind");
    }

    @Test
    void threePhaseTotalsGiveOneFloorForEachPlace() {
        DetectabilityMap map = map(Feeders.radial(0), balance(MeasuredPhase.ALL), false);

        assertThat(map.places()).hasSize(3).allMatch(place -> place.phase() == null);
        assertThat(at(map, "B1").noiseFloor()).isCloseTo(5000 / Feeders.VOLTS, withinPercentage(0.1));
    }

    @Test
    void theWorstLossIsTheWorstOfTheMapsWithOneMeterLeftOut() {
        Network network = Feeders.radial(0, 1, 1);
        List<Measurement> meters = HifSimulation.defaultPlan(network).measurements();
        Map<String, DetectabilityMap> without = meters.stream()
                .filter(meter -> meter.phase() == MeasuredPhase.A && meter.type().isPower())
                .collect(Collectors.toMap(Measurement::id,
                        lost -> map(network, meters.stream().filter(meter -> meter != lost).toList(), false)));

        assertThat(map(network, meters, true).places()).filteredOn(place -> place.phase() == Phase.A).hasSize(7)
                .allSatisfy(place -> {
                    double worst = without.values().stream()
                            .mapToDouble(map -> at(map, place.element()).noiseFloor()).max().orElseThrow();
                    assertThat(place.meterLoss().noiseFloor()).isGreaterThan(place.noiseFloor())
                            .isCloseTo(worst, withinPercentage(0.01)).isCloseTo(at(without.get(
                                    place.meterLoss().measurement()), place.element()).noiseFloor(), within(1e-4));
                });
    }

    @Test
    void readingsSetTheOperatingPoint() {
        Network network = Feeders.radial(0, 1);
        MeterPlan plan = HifSimulation.defaultPlan(network);
        double usual = at(map(network, plan.measurements(), false), "B2").noiseFloor();
        List<Frame> doubled = HifSimulation.frames(network, plan, new Scenario(1, 1, 1, 60, Conditions.EXACT, List.of(),
                Stream.of("LD1", "LD2").map(id -> new Scenario.LoadChange(id, null, 0, 1, 2)).toList(), List.of()));

        // Every deviation is a share of its reading.
        assertThat(at(HifDetectability.run(network, Readings.of(plan).withFrames(doubled)).map(), "B2").noiseFloor())
                .isCloseTo(2 * usual, withinPercentage(0.5));
    }

    @Test
    void aContingencyIsMappedAsTheNetworkWithThatLineOpen() {
        Network network = Feeders.radial(0, 1, 1);
        MeterPlan plan = HifSimulation.defaultPlan(network);

        DetectabilityResult result = HifDetectability.run(network, Readings.of(plan), List.of(Contingency.line("L3")),
                new HifDetectabilityParameters());

        assertThat(network.getVariantManager().getVariantIds()).hasSize(1);
        assertThat(network.getLine("L3").disconnect()).as("it was still closed").isTrue();
        DetectabilityMap after = result.contingencies().getFirst();
        assertThat(after.contingency()).isEqualTo("L3");
        assertThat(after.places()).isEqualTo(map(network, plan.measurements(), false).places())
                .hasSize(result.map().places().size() - 6);
        assertThat(after.observability().deEnergized()).contains(new Place("B3", Phase.A));
    }

    @Test
    void aContingencyWithoutAnOperatingPointSaysSoAndTheOthersGoOn() {
        Network network = Feeders.radial(0);
        network.newLine().setId("weak").setVoltageLevel1("VL").setBus1("B0").setVoltageLevel2("VL").setBus2("B1")
                .setR(5000).setX(5000).add();
        Readings readings = Readings.of(HifSimulation.defaultPlan(network));

        assertThat(HifDetectability.run(network, readings,
                List.of(Contingency.line("L1"), Contingency.generator("G"), Contingency.line("weak")),
                new HifDetectabilityParameters()).contingencies()).extracting(DetectabilityMap::message)
                .satisfiesExactly(message -> assertThat(message).contains("does not converge"),
                        message -> assertThat(message).isEqualTo("Nothing is energised."),
                        message -> assertThat(message).startsWith("0 of 9 places are blind"));
        assertThatThrownBy(() -> HifDetectability.run(network, readings, List.of(Contingency.line("L9")),
                new HifDetectabilityParameters())).isInstanceOf(InputException.class).hasMessageContaining("L9");
    }
}
