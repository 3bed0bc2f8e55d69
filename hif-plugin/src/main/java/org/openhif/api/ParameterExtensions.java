package org.openhif.api;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import com.powsybl.commons.PowsyblException;
import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.extensions.Extension;
import com.powsybl.commons.extensions.ExtensionJsonSerializer;
import com.powsybl.commons.json.JsonUtil;
import org.openhif.io.FileErrors;
import org.openhif.io.json.Json;
import org.openhif.model.InputException;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;

/** The extensions of some parameters, between them and their providers' serializers. */
final class ParameterExtensions<P extends AbstractParameters<P>> {
    static final String FIELD = "extensions";

    private final P parameters;

    ParameterExtensions(P parameters) {
        this.parameters = parameters;
    }

    private Map<String, ExtensionJsonSerializer<P, ?>> serializers() {
        Map<String, ExtensionJsonSerializer<P, ?>> serializers = new TreeMap<>();
        parameters.providers().forEach(provider -> provider.getSpecificParametersSerializer()
                .ifPresent(serializer -> serializers.put(serializer.getExtensionName(), serializer)));
        return serializers;
    }

    void load(PlatformConfig config) {
        parameters.providers().forEach(provider -> provider.loadSpecificParameters(config).ifPresent(this::add));
    }

    /** Under the type that its serializer names, which may be an interface. */
    @SuppressWarnings("unchecked") // an extension is of its own class, and of its serializer's
    private void add(Extension<P> extension) {
        ExtensionJsonSerializer<P, ?> serializer = serializers().get(extension.getName());
        Class<?> type = serializer == null ? extension.getClass() : serializer.getExtensionClass();
        parameters.addExtension((Class<Extension<P>>) type, extension);
    }

    /** An object with the one field {@link #FIELD}, or with none. */
    ObjectNode write() {
        if (parameters.getExtensions().isEmpty()) {
            return Json.mapper().createObjectNode();
        }
        try (TokenBuffer json = new TokenBuffer(Json.mapper(), false)) {
            json.writeStartObject();
            JsonUtil.writeExtensions(parameters, json, Json.mapper().getSerializerProviderInstance(),
                    serializers()::get);
            json.writeEndObject();
            return Json.mapper().readTree(json.asParser());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void update(String source, JsonNode extensions) {
        Map<String, ExtensionJsonSerializer<P, ?>> serializers = serializers();
        extensions.fieldNames().forEachRemaining(name -> {
            if (!serializers.containsKey(name)) {
                throw new InputException(source + ": no installed provider has the extension '" + name + "'"
                        + (serializers.isEmpty() ? "" : "; the known ones are " + serializers.keySet()));
            }
        });
        ObjectMapper mapper = Json.mapper();
        try (JsonParser json = mapper.treeAsTokens(extensions)) {
            json.nextToken();
            DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                    .createInstance(mapper.getDeserializationConfig(), json, null);
            JsonUtil.updateExtensions(json, context, serializers::get, parameters).forEach(this::add);
        } catch (IOException | PowsyblException e) {
            throw new InputException(source + ", field " + FIELD + ": " + FileErrors.reason(e), e);
        }
    }
}
