package org.openhif.io.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import org.jspecify.annotations.Nullable;
import org.openhif.model.BusVoltage;
import org.openhif.model.Phase;
import org.openhif.model.TerminalFlow;

import java.io.IOException;

/**
 * Writes voltages and flows, without the deviations that were not computed. They are the bulk of an estimate, and take
 * half as long again by reflection.
 */
final class EstimateRows {
    private static final SerializableString ID = new SerializedString("id");
    private static final SerializableString PHASE = new SerializedString("phase");
    private static final SerializableString V = new SerializedString("v");
    private static final SerializableString ANGLE = new SerializedString("angle");

    private EstimateRows() {
    }

    private static void phase(@Nullable Phase phase, JsonGenerator json) throws IOException {
        if (phase != null) {
            json.writeFieldName(PHASE);
            json.writeString(phase.name());
        }
    }

    private static void number(String name, double value, JsonGenerator json) throws IOException {
        json.writeFieldName(name);
        Json.number(value, json);
    }

    static final class Voltage extends JsonSerializer<BusVoltage> {
        @Override
        public void serialize(BusVoltage bus, JsonGenerator json, SerializerProvider provider) throws IOException {
            json.writeStartObject();
            json.writeFieldName(ID);
            json.writeString(bus.id());
            phase(bus.phase(), json);
            json.writeFieldName(V);
            Json.number(bus.v(), json);
            json.writeFieldName(ANGLE);
            Json.number(bus.angle(), json);
            if (!Double.isNaN(bus.vStdDev())) {
                number("vStdDev", bus.vStdDev(), json);
                number("angleStdDev", bus.angleStdDev(), json);
            }
            json.writeEndObject();
        }
    }

    static final class Flow extends JsonSerializer<TerminalFlow> {
        @Override
        public void serialize(TerminalFlow flow, JsonGenerator json, SerializerProvider provider) throws IOException {
            json.writeStartObject();
            json.writeStringField("element", flow.element());
            json.writeNumberField("side", flow.side());
            phase(flow.phase(), json);
            number("p", flow.p(), json);
            number("q", flow.q(), json);
            number("i", flow.i(), json);
            if (!Double.isNaN(flow.pStdDev())) {
                number("pStdDev", flow.pStdDev(), json);
                number("qStdDev", flow.qStdDev(), json);
            }
            json.writeEndObject();
        }
    }
}
