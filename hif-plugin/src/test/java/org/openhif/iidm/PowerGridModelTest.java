package org.openhif.iidm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.powsybl.iidm.network.Bus;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;
import org.openhif.model.StateEstimate;
import org.openhif.model.Status;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** The state-estimation cases of the power-grid-model project give their expected voltages within 1e-6 pu. */
class PowerGridModelTest {
    private static final Path CASES = Path.of("../../shared/data/power-grid-model");
    private static final double PER_UNIT = 1e-6;

    @BeforeEach
    void needsTheCases() {
        assumeTrue(Files.isDirectory(CASES), "Skipped: the cases are not in " + CASES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1os2msr", "dummy-test-sym", "current-sensor/global-current-sensor", "transmission-case",
        "ill-conditioned-system/grid5-with-capacitance", "inf-measurement-with-injection",
        "single-node-source-asym-voltage-sensor"})
    void balanced(String name) throws IOException {
        assertBalanced(read(name, "input"), read(name, "sym_output"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void distributionWithItsRingOpenThenClosed(int scenario) throws IOException {
        JsonNode input = read("distribution-case", "input");
        JsonNode batch = read("distribution-case", "update_batch").get(scenario);
        for (Map.Entry<String, JsonNode> updates : batch.properties()) {
            updates.getValue().forEach(update -> input.get(updates.getKey()).valueStream()
                    .filter(component -> component.get("id").equals(update.get("id")))
                    .forEach(component -> ((ObjectNode) component).setAll((ObjectNode) update)));
        }
        assertBalanced(input, read("distribution-case", "sym_output_batch").get(scenario));
    }

    @ParameterizedTest
    @ValueSource(strings = {"transmission-case", "ill-conditioned-system/grid5-with-capacitance",
        "inf-measurement-with-injection", "single-node-source-asym-voltage-sensor"})
    void threePhase(String name) throws IOException {
        PowerGridModelCase input = new PowerGridModelCase(read(name, "input"), false);
        StateEstimate estimate = Estimates.estimate(input.network(), input.plan());
        List<Complex> ratios = new ArrayList<>();
        for (JsonNode node : read(name, "asym_output").get("node")) {
            Phase.ALL.forEach(phase -> ratios.add(
                    Estimates.phasor(Estimates.voltage(estimate, node.get("id").asText(), phase))
                            .divide(ComplexUtils.polar2Complex(node.get("u").get(phase.ordinal()).asDouble(),
                                    node.get("u_angle").get(phase.ordinal()).asDouble()))));
        }
        assertOnes(ratios, input.plan());
    }

    private static void assertBalanced(JsonNode data, JsonNode expected) {
        PowerGridModelCase input = new PowerGridModelCase(data, true);
        StateEstimate estimate = Estimates.estimate(input.network(), input.plan());
        assertEquals(Status.OK, estimate.status(), estimate.message());
        WriteBack.apply(input.network(), input.plan(), estimate);
        assertOnes(expected.get("node").valueStream().map(node -> {
            Bus bus = input.network().getBusBreakerView().getBus(node.get("id").asText());
            return ComplexUtils.polar2Complex(1e3 * bus.getV() / node.get("u").asDouble(),
                    Math.toRadians(bus.getAngle()) - node.get("u_angle").asDouble());
        }).toList(), input.plan());
    }

    /** Without an angle reading, the expected angles are against a source's inner voltage, which no sensor sees. */
    private static void assertOnes(List<Complex> ratios, MeterPlan plan) {
        boolean timed = plan.measurements().stream().anyMatch(meter -> meter.type().isAngle());
        Complex one = ComplexUtils.polar2Complex(1, timed ? 0 : ratios.getFirst().getArgument());
        ratios.forEach(ratio -> assertEquals(0, ratio.subtract(one).abs(), PER_UNIT));
    }

    private static JsonNode read(String name, String file) throws IOException {
        return new ObjectMapper().readTree(CASES.resolve(name).resolve(file + ".json").toFile()).get("data");
    }
}
