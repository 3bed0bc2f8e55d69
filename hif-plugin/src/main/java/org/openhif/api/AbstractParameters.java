package org.openhif.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.CaseFormat;
import com.powsybl.commons.config.ModuleConfig;
import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.extensions.AbstractExtendable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openhif.io.FileErrors;
import org.openhif.io.json.Json;
import org.openhif.model.InputException;

/**
 * What all parameters share. Each has a getter and a setter, a field of that name in JSON, and a property of that
 * name in lower case with hyphens in the platform configuration. A provider's own settings are an
 * {@linkplain SpecificParameters extension}.
 *
 * @param <P> the class itself
 */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public abstract class AbstractParameters<P extends AbstractParameters<P>> extends AbstractExtendable<P> {
    private static final String VERSION = "1.0";

    private final String module;
    private final Class<P> type;

    AbstractParameters(String module, Class<P> type) {
        this.module = module;
        this.type = type;
    }

    /** Sets the parameters that a JSON file names. An unknown field or version is refused. */
    public P update(Path jsonFile) {
        return set(jsonFile.toString(), Json.fields(jsonFile, VERSION));
    }

    /** Sets parameters by their names in JSON. */
    public P update(Map<String, ?> values) {
        return set("Parameters", Json.mapper().valueToTree(values));
    }

    /** Sets the parameters that this computation's module of the configuration names. */
    public P update(PlatformConfig platformConfig) {
        ObjectNode present = fields();
        ObjectNode changes = present.objectNode();
        platformConfig.getOptionalModuleConfig(module).ifPresent(config -> config.getPropertyNames().forEach(name -> {
            String field = name.contains("-") ? CaseFormat.LOWER_HYPHEN.to(CaseFormat.LOWER_CAMEL, name) : name;
            changes.set(field, property(config, name, present.path(field)));
        }));
        new ParameterExtensions<>(typed()).load(platformConfig);
        return Json.update(source(), changes, typed());
    }

    /** The installed providers of this computation. */
    Iterable<? extends SpecificParameters<P>> providers() {
        return List.of();
    }

    P set(String source, ObjectNode changes) {
        JsonNode extensions = changes.get(ParameterExtensions.FIELD);
        if (extensions != null) {
            new ParameterExtensions<>(typed()).update(source, extensions);
        }
        return Json.update(source, changes, typed());
    }

    /** A configuration hands out a property only as the type asked for, which the present value tells. */
    private JsonNode property(ModuleConfig config, String name, JsonNode present) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        try {
            return switch (present.getNodeType()) {
                case NUMBER -> present.isInt() ? nodes.numberNode(config.getIntProperty(name))
                        : nodes.numberNode(config.getDoubleProperty(name));
                case BOOLEAN -> nodes.booleanNode(config.getBooleanProperty(name));
                case STRING, OBJECT -> nodes.textNode(config.getStringProperty(name));
                case ARRAY -> Json.mapper().valueToTree(config.getStringListProperty(name));
                default -> nodes.textNode(""); // an unknown name, which the update refuses
            };
        } catch (RuntimeException e) {
            throw new InputException(source() + ", property " + name + ": " + FileErrors.reason(e), e);
        }
    }

    P typed() {
        return type.cast(this);
    }

    private String source() {
        return "Configuration module " + module;
    }

    /** Writes all parameters as versioned JSON. */
    public void write(Path jsonFile) {
        Json.write(jsonFile, VERSION, fields());
    }

    public P copy() {
        return Json.convert("Parameters", fields(), type).set("Parameters", new ParameterExtensions<>(typed()).write());
    }

    private ObjectNode fields() {
        return Json.mapper().<ObjectNode>valueToTree(this).setAll(new ParameterExtensions<>(typed()).write());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return type.isInstance(other) && fields().equals(((AbstractParameters<?>) other).fields());
    }

    @Override
    public final int hashCode() {
        return fields().hashCode();
    }

    @Override
    public final String toString() {
        return fields().toString();
    }

    static double probability(String name, double value) {
        return checked(value > 0 && value < 1, name + " must be above 0 and below 1", value);
    }

    static double positive(String name, double value) {
        return checked(value > 0 && Double.isFinite(value), name + " must be a positive number", value);
    }

    static double notNegative(String name, double value) {
        return checked(value >= 0 && Double.isFinite(value), name + " must be zero or more", value);
    }

    static <T> T checked(boolean holds, String expectation, T value) {
        if (!holds) {
            throw new InputException(expectation + ", got " + value);
        }
        return value;
    }
}
