package org.openhif.iidm;

import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Phase;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

import static org.openhif.model.MeasurementType.I;
import static org.openhif.model.MeasurementType.IA;
import static org.openhif.model.MeasurementType.P;
import static org.openhif.model.MeasurementType.Q;
import static org.openhif.model.MeasurementType.V;
import static org.openhif.model.MeasurementType.VA;

/** An input of power-grid-model as an IIDM network with readings. Its set points are left out. */
final class PowerGridModelCase {
    private static final double OMEGA = 2 * Math.PI * 50;
    private static final List<String> WINDINGS = List.of("Y", "YN", "D");

    private final Sketch sketch = new Sketch();
    private final Scan scan = new Scan();
    private final JsonNode data;
    private final boolean symmetric;

    /** @param symmetric whether it is a balanced calculation; if not, a symmetric sensor reads on each phase */
    PowerGridModelCase(JsonNode data, boolean symmetric) {
        this.data = data;
        this.symmetric = symmetric;
        each("node", node -> sketch.buses(node.get("u_rated").asDouble() / 1e3, id(node)));
        each("line link", this::addLine);
        each("transformer", this::addTransformer);
        each("source", source -> switchOn(source, sketch.source(id(source), source.get("node").asText())));
        each("sym_load asym_load sym_gen asym_gen",
                load -> switchOn(load, sketch.load(id(load), load.get("node").asText(), 0, 0)));
        each("shunt", shunt -> sketch.level(shunt.get("node").asText()).newShuntCompensator().setId(id(shunt))
                .setBus(shunt.get("node").asText()).setSectionCount(1).newLinearModel().setMaximumSectionCount(1)
                .setGPerSection(shunt.get("g1").asDouble()).setBPerSection(shunt.get("b1").asDouble()).add().add());
        each("sym_voltage_sensor asym_voltage_sensor", this::addVoltage);
        each("sym_power_sensor asym_power_sensor", this::addPower);
        each("sym_current_sensor", this::addCurrent);
    }

    Network network() {
        return sketch.network;
    }

    MeterPlan plan() {
        return scan.plan();
    }

    private void each(String components, Consumer<JsonNode> action) {
        Stream.of(components.split(" ")).forEach(component -> data.path(component).forEach(action));
    }

    private static String id(JsonNode component) {
        return component.get("id").asText();
    }

    private static void switchOn(JsonNode component, Injection<?> injection) {
        if (component.get("status").asInt() == 0) {
            injection.disconnect();
        }
    }

    private void addLine(JsonNode source) {
        double b = OMEGA * source.path("c1").asDouble() / 2;
        double g = b * source.path("tan1").asDouble();
        Line line = sketch.line(id(source), source.get("from_node").asText(), source.get("to_node").asText(),
                source.path("r1").asDouble(), source.path("x1").asDouble()).setG1(g).setG2(g).setB1(b).setB2(b);
        if (source.get("to_status").asInt() == 0) {
            line.getTerminal2().disconnect();
        }
    }

    /** Its magnetising admittance is half at each end. IIDM's is all at side 1, so a link carries the other half. */
    private void addTransformer(JsonNode source) {
        double square = Math.pow(source.get("u2").asDouble(), 2);
        double rated = source.get("sn").asDouble();
        double z = source.get("uk").asDouble() * square / rated;
        double r = source.get("pk").asDouble() * square / (rated * rated);
        double y = source.get("i0").asDouble() * rated / square / 2;
        double g = source.get("p0").asDouble() / square / 2;
        double b = -Math.sqrt(y * y - g * g);
        String to = source.get("to_node").asText();
        String inner = id(source) + " inside";
        sketch.buses(sketch.level(to).getNominalV(), inner).line(id(source) + " to", inner, to, 0, 0).setG1(g).setB1(b);
        TransformerTest.group(sketch.transformer(id(source), source.get("from_node").asText(), inner, r,
                        Math.sqrt(z * z - r * r)).setG(g).setB(b), WINDINGS.get(source.get("winding_from").asInt()),
                WINDINGS.get(source.get("winding_to").asInt()), source.get("clock").asInt());
    }

    private void addVoltage(JsonNode sensor) {
        String bus = sensor.get("measured_object").asText();
        JsonNode magnitude = sensor.get("u_measured");
        JsonNode angle = sensor.path("u_angle_measured");
        double sigma = sensor.get("u_sigma").asDouble() / 1e3;
        if (magnitude.isArray() && angle.isArray()) {
            for (Phase phase : Phase.ALL) {
                scan.add(V, bus, MeasuredPhase.of(phase), magnitude.get(phase.ordinal()).asDouble() / 1e3, sigma)
                        .add(VA, bus, MeasuredPhase.of(phase),
                                Math.toDegrees(angle.get(phase.ordinal()).asDouble()), 1);
            }
            return;
        }
        double kilovolts = sum(magnitude) / (magnitude.isArray() ? Math.sqrt(3) : 1) / 1e3;
        add(V, bus, kilovolts, sigma, Math.sqrt(3));
        if (angle.isNumber()) {
            add(VA, bus, Math.toDegrees(angle.asDouble()), Math.toDegrees(sigma / kilovolts), 1);
        }
    }

    private void addPower(JsonNode sensor) {
        if (sensor.get("power_sigma").isNumber()) {
            double sign = Set.of(2, 5, 9).contains(sensor.get("measured_terminal_type").asInt()) ? -1 : 1;
            double sigma = sensor.get("power_sigma").asDouble() / 1e6;
            add(P, place(sensor), sign * sum(sensor.get("p_measured")) / 1e6, sigma, 3);
            add(Q, place(sensor), sign * sum(sensor.get("q_measured")) / 1e6, sigma, 3);
        }
    }

    private void addCurrent(JsonNode sensor) {
        add(I, place(sensor), sensor.get("i_measured").asDouble(), sensor.get("i_sigma").asDouble(), 1);
        add(IA, place(sensor), Math.toDegrees(sensor.get("i_angle_measured").asDouble()),
                Math.toDegrees(sensor.get("i_angle_sigma").asDouble()), 1);
    }

    private String place(JsonNode sensor) {
        String element = sensor.get("measured_object").asText();
        return switch (sensor.get("measured_terminal_type").asInt()) {
            case 0 -> element + "/1";
            case 1 -> element + (network().getLine(element) == null ? " to/2" : "/2");
            default -> element;
        };
    }

    private void add(MeasurementType type, String place, double value, double sigma, double overOnePhase) {
        if (symmetric) {
            scan.add(type, place, MeasuredPhase.ALL, value, sigma);
        } else {
            scan.each(type, place, value / overOnePhase, sigma / overOnePhase);
        }
    }

    private static double sum(JsonNode value) {
        return value.isArray() ? value.valueStream().mapToDouble(JsonNode::asDouble).sum() : value.asDouble();
    }
}
