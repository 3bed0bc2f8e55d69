package org.openhif.iidm;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.test.BatteryNetworkFactory;
import com.powsybl.iidm.network.test.DanglingLineNetworkFactory;
import com.powsybl.iidm.network.test.EurostagTutorialExample1Factory;
import com.powsybl.iidm.network.test.FourSubstationsNodeBreakerFactory;
import com.powsybl.iidm.network.test.PhaseShifterTestCaseFactory;
import com.powsybl.iidm.network.test.SvcTestCaseFactory;
import com.powsybl.iidm.network.test.ThreeWindingsTransformerNetworkFactory;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import com.powsybl.openloadflow.network.SlackBusSelectionMode;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.api.Readings;
import org.openhif.api.StateEstimation;
import org.openhif.api.StateEstimationParameters;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Exact readings of a solution of Open Load Flow return that solution, from a file that has other powers. */
class OpenLoadFlowTest {
    private static final double PER_UNIT = 1e-6;

    @TempDir
    private static Path folder;

    static Stream<Arguments> cases() {
        return Stream.of("IEEE 14", "IEEE 118", "IEEE 300", "node/breaker", "three windings", "phase shifter",
                        "compensator", "tie lines", "boundary line", "batteries", "CGMES bus/breaker",
                        "CGMES node/breaker")
                .flatMap(name -> EnumSet.complementOf(EnumSet.of(ExactMeters.Kind.STATE_VARIABLES)).stream()
                        .map(kind -> Arguments.of(name, kind)));
    }

    private static Network network(String name) {
        return switch (name) {
            case "IEEE 14" -> IeeeCdfNetworkFactory.create14();
            case "IEEE 118" -> IeeeCdfNetworkFactory.create118();
            case "IEEE 300" -> IeeeCdfNetworkFactory.create300();
            case "node/breaker" -> FourSubstationsNodeBreakerFactory.create();
            case "three windings" -> ThreeWindingsTransformerNetworkFactory.create();
            case "phase shifter" -> shifted();
            case "compensator" -> SvcTestCaseFactory.create();
            case "tie lines" -> EurostagTutorialExample1Factory.createWithTieLine();
            case "boundary line" -> DanglingLineNetworkFactory.create();
            case "batteries" -> batteries();
            case "CGMES bus/breaker" -> throughCgmes(IeeeCdfNetworkFactory.create14());
            case "CGMES node/breaker" -> throughCgmes(FourSubstationsNodeBreakerFactory.create());
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static Network shifted() {
        Network network = PhaseShifterTestCaseFactory.create();
        network.getTwoWindingsTransformer("PS1").getPhaseTapChanger().setTapPosition(2);
        return network;
    }

    private static Network batteries() {
        Network network = BatteryNetworkFactory.create();
        network.getGenerator("GEN").setTargetV(400);
        network.getBattery("BAT").setTargetP(50).setTargetQ(10);
        return network;
    }

    private static Network throughCgmes(Network network) {
        Path file = folder.resolve(network.getId().replaceAll("\\W", "") + ".zip");
        if (!Files.exists(file)) {
            network.write("CGMES", null, file);
        }
        return Network.read(file);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theSolutionIsReturned(String name, ExactMeters.Kind kind) {
        Network network = network(name);
        solve(network);
        MeterPlan plan = new ExactMeters(network, kind).plan();
        Map<String, Complex> solution = voltages(network);
        // Injections alone also fit a state of collapsed voltages, which a start at no load finds on IEEE 300.
        forget(network, kind == ExactMeters.Kind.INJECTIONS ? 0.5 : 0);

        StateEstimate estimate = StateEstimation.run(network, Readings.of(plan),
                new StateEstimationParameters().setWriteState(true)).last();

        assertEquals(Status.OK, estimate.status(), estimate.message());
        assertEquals(List.of(), estimate.badData());
        Map<String, Complex> estimated = voltages(network);
        assertEquals(solution.keySet(), estimated.keySet());
        solution.forEach((bus, voltage) -> assertEquals(0, voltage.subtract(estimated.get(bus)).abs(), PER_UNIT, bus));
    }

    /** A quarter of the places keep their P and Q, or their V. What is reported lies within its deviation. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void theObservablePartOfAThinlyMeteredNetworkIsReturned(long seed) {
        Network network = network("IEEE 118");
        solve(network);
        Map<String, Double> solution = network.getBusBreakerView().getBusStream()
                .collect(Collectors.toMap(Bus::getId, Bus::getV));
        Random random = new Random(seed);
        Map<List<Object>, Boolean> kept = new HashMap<>();
        MeterPlan plan = new MeterPlan(new ExactMeters(network, ExactMeters.Kind.SCADA).plan().measurements().stream()
                .filter(meter -> meter.type() != MeasurementType.I && kept.computeIfAbsent(
                        List.of(meter.element(), meter.side(), meter.type().isPower()), k -> random.nextInt(4) == 0))
                .toList());
        forget(network, 0.7);

        StateEstimate estimate = StateEstimation.run(network, Readings.of(plan)).last();

        assertEquals(Status.UNOBSERVABLE, estimate.status(), estimate.message());
        assertFalse(estimate.buses().isEmpty());
        assertEquals(118, estimate.buses().size() + estimate.observability().unobservable().size());
        estimate.buses().forEach(bus -> assertEquals(solution.get(bus.id()), bus.v(), bus.vStdDev(), bus.id()));
    }

    static void solve(Network network) {
        LoadFlowParameters parameters = new LoadFlowParameters().setDistributedSlack(false).setWriteSlackBus(true)
                .setComponentMode(LoadFlowParameters.ComponentMode.ALL_CONNECTED).setUseReactiveLimits(false);
        OpenLoadFlowParameters.create(parameters).setNewtonRaphsonConvEpsPerEq(1e-11)
                .setSlackBusSelectionMode(SlackBusSelectionMode.LARGEST_GENERATOR)
                .setVoltageInitModeOverride(OpenLoadFlowParameters.VoltageInitModeOverride.FULL_VOLTAGE);
        assertTrue(LoadFlow.run(network, parameters).isFullyConverged());
    }

    /** In per unit, with angles against the first bus of each island. */
    private static Map<String, Complex> voltages(Network network) {
        Map<String, Complex> voltages = new HashMap<>();
        Map<Integer, Double> references = new HashMap<>();
        network.getBusView().getBusStream().filter(bus -> !Double.isNaN(bus.getV())).forEach(bus -> {
            double reference = references.computeIfAbsent(bus.getSynchronousComponent().getNum(), k -> bus.getAngle());
            voltages.put(bus.getId(), ComplexUtils.polar2Complex(bus.getV() / bus.getVoltageLevel().getNominalV(),
                    Math.toRadians(bus.getAngle() - reference)));
        });
        return voltages;
    }

    /** @param share what is left of the file's powers */
    private static void forget(Network network, double share) {
        network.getBusView().getBuses().forEach(bus -> bus.setV(Double.NaN).setAngle(Double.NaN));
        network.getLoads().forEach(load -> load.setP0(share * load.getP0()).setQ0(share * load.getQ0()));
        network.getGenerators().forEach(generator -> generator.setTargetP(share * generator.getTargetP()));
    }
}
