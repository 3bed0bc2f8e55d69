package org.openhif.planning;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Substation;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.extensions.TwoWindingsTransformerFortescueAdder;
import com.powsybl.iidm.network.extensions.WindingConnectionType;
import org.openhif.api.HifDetectability;
import org.openhif.api.HifDetectabilityParameters;
import org.openhif.api.Readings;
import org.openhif.model.DetectabilityMap;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.simulation.Feeders;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A substation and its relays, for the tests of maps. */
final class Substations {
    static final MeasuredPhase[] PHASES = {MeasuredPhase.A, MeasuredPhase.B, MeasuredPhase.C};

    private Substations() {
    }

    /**
     * G at HV feeds the busbar B0 through T. From there L1 and L2 are one feeder, and L3 another. Its loads are wye.
     *
     * @param siemens of each phase of each line to earth
     * @param coil    ohms of reactance, with a twentieth of that in losses; NaN for an isolated star point
     */
    static Network of(double siemens, double coil) {
        Network network = Feeders.radial(0, 1, 0);
        network.getGenerator("G").remove();
        network.getLines().forEach(line -> line.setB1(siemens / 2).setB2(siemens / 2));
        Substation station = network.getSubstation("S");
        VoltageLevel high = station.newVoltageLevel().setId("110").setNominalV(110)
                .setTopologyKind(TopologyKind.BUS_BREAKER).add();
        high.getBusBreakerView().newBus().setId("HV").add();
        high.newGenerator().setId("G").setBus("HV").setMinP(-99).setMaxP(99).setTargetP(0).setTargetV(110)
                .setVoltageRegulatorOn(true).add();
        boolean isolated = Double.isNaN(coil);
        station.newTwoWindingsTransformer().setId("T").setBus1("HV").setBus2("B0").setRatedU1(110).setRatedU2(12)
                .setR(0.02).setX(0.5).add().newExtension(TwoWindingsTransformerFortescueAdder.class)
                .withRz(0.02).withXz(0.5).withFreeFluxes(true).withConnectionType1(WindingConnectionType.DELTA)
                .withConnectionType2(isolated ? WindingConnectionType.DELTA : WindingConnectionType.Y_GROUNDED)
                .withGroundingR2(isolated ? 0 : coil / 20).withGroundingX2(isolated ? 0 : coil).add();
        return network;
    }

    /** With delta loads, and a coil of 22 A against 21 A of capacitance. */
    static Network compensated() {
        return Feeders.threeWire(of(1e-3 / 3, 315));
    }

    /** The busbar's voltages, and the residual current of each feeder, to this many amperes. */
    static List<Measurement> relays(double amperes) {
        return Stream.of(voltage("B0", PHASES), current("L1", 1, amperes, MeasuredPhase.N),
                current("L3", 1, amperes, MeasuredPhase.N)).flatMap(List::stream).toList();
    }

    static List<Measurement> voltage(String bus, MeasuredPhase... phases) {
        return Arrays.stream(phases).flatMap(phase -> Stream.of(
                new Measurement("V:" + bus + phase, bus, 0, phase, MeasurementType.V, 0, 0.1),
                new Measurement("VA:" + bus + phase, bus, 0, phase, MeasurementType.VA, 0.06, 0))).toList();
    }

    static List<Measurement> current(String element, int side, double amperes, MeasuredPhase... phases) {
        return Arrays.stream(phases).flatMap(phase -> Stream.of(
                new Measurement("I:" + element + side + phase, element, side, phase, MeasurementType.I, amperes, 0),
                new Measurement("IA:" + element + side + phase, element, side, phase, MeasurementType.IA, 0.06, 0)))
                .toList();
    }

    static DetectabilityMap map(Network network, List<Measurement> meters) {
        return HifDetectability.run(network, Readings.of(new MeterPlan(meters)), new HifDetectabilityParameters())
                .map();
    }

    /** On phase A. */
    static DetectabilityMap.Entry at(DetectabilityMap map, String element) {
        return map.places().stream().filter(place -> place.element().equals(element) && place.phase() == Phase.A)
                .findFirst().orElseThrow();
    }
}
