package org.openhif.io.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.InputException;
import org.openhif.model.Scenario;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A {@link Scenario} as JSON. What is left out takes its default, and a refusal names the field. */
public final class ScenarioFile {
    private static final String VERSION = "1.0";
    private static final String CONDITIONS = "conditions";
    private static final String ARC = "arc";
    private static final String PHASES = "phases";
    private static final String LANDING = "landing";

    private final String source;

    private ScenarioFile(String source) {
        this.source = source;
    }

    public static Scenario read(Path file) {
        return new ScenarioFile(file.toString()).scenario(Json.fields(file, VERSION));
    }

    /** From the fields of such a file, given as nested maps and lists. */
    public static Scenario of(Map<String, ?> fields) {
        String source = "The scenario";
        return new ScenarioFile(source).scenario(Json.fields(source, Json.mapper().valueToTree(fields), VERSION));
    }

    private Scenario scenario(ObjectNode given) {
        ObjectNode fields = over(Json.mapper().valueToTree(Scenario.DEFAULT), given);
        fields.set(CONDITIONS, Json.mapper().valueToTree(conditions(source + ", " + CONDITIONS,
                fields.get(CONDITIONS))));
        completeEvents(fields, "faults", this::fault, "element", "phase");
        completeEvents(fields, "breaks", ScenarioFile::broken, "element", PHASES);
        completeEvents(fields, "loadChanges", change -> change, "element", "factor");
        completeEvents(fields, "meterErrors", ScenarioFile::meterError, "measurement", "kind", "size");
        return Json.convert(source, fields, Scenario.class);
    }

    /** The name of a preset, or the fields that differ from the ideal one. */
    public static Conditions conditions(String source, JsonNode given) {
        if (given.isObject()) {
            return Json.convert(source, over(Json.mapper().valueToTree(Conditions.IDEAL), given), Conditions.class);
        }
        try {
            return Conditions.named(given.asText());
        } catch (InputException e) {
            throw new InputException(source + ": " + e.getMessage(), e);
        }
    }

    /** The fields that differ from the default arc. */
    public static Arc arc(String source, JsonNode given) {
        return Json.convert(source, given.isObject() ? over(Json.mapper().valueToTree(Arc.DEFAULT), given) : given,
                Arc.class);
    }

    private ObjectNode fault(ObjectNode given) {
        ObjectNode fault = over(given.objectNode().put("position", 0.5).put("growth", 0).put(ARC, true), given);
        JsonNode arc = fault.get(ARC);
        if (arc.isObject() || arc.booleanValue()) {
            fault.set(ARC, over(Json.mapper().valueToTree(Arc.DEFAULT), arc));
        } else if (arc.isBoolean()) {
            fault.remove(ARC);
        }
        return fault;
    }

    /** The phases may be one word, as in "AB". */
    private static ObjectNode broken(ObjectNode given) {
        if (given.path(PHASES).isTextual()) {
            String word = given.get(PHASES).asText();
            ArrayNode phases = given.putArray(PHASES);
            word.chars().mapToObj(Character::toString).forEach(phases::add);
        }
        if (given.get(LANDING) instanceof ObjectNode landing) {
            given.set(LANDING, over(given.objectNode().put("after", Scenario.Landing.FALL), landing));
        }
        return given;
    }

    private static ObjectNode meterError(ObjectNode given) {
        boolean sizeless = given.path("kind").asText().matches("(?i)STUCK|DROPOUT");
        return sizeless ? over(given.objectNode().put("size", 0), given) : given;
    }

    private void completeEvents(ObjectNode fields, String name, UnaryOperator<ObjectNode> defaults,
                                String... required) {
        if (!(fields.get(name) instanceof ArrayNode events)) {
            throw refusal(name, "expected a list, as in [{...}]");
        }
        for (int k = 0; k < events.size(); k++) {
            String path = name + "[" + k + "]";
            if (!events.get(k).isObject()) {
                throw refusal(path, "expected an object with " + String.join(", ", required));
            }
            ObjectNode event = defaults.apply(over(
                    fields.objectNode().put("start", 0).put("duration", Double.POSITIVE_INFINITY), events.get(k)));
            for (String field : required) {
                if (!event.has(field)) {
                    throw refusal(path + "." + field, "missing");
                }
            }
            events.set(k, event);
        }
    }

    /** The defaults with the given fields in their place. A null counts as left out. */
    private static ObjectNode over(ObjectNode defaults, JsonNode given) {
        given.properties().stream().filter(field -> !field.getValue().isNull())
                .forEach(field -> defaults.set(field.getKey(), field.getValue()));
        return defaults;
    }

    private InputException refusal(String field, String cause) {
        return new InputException(source + ", field " + field + ": " + cause);
    }
}
