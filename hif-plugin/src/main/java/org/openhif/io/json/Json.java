package org.openhif.io.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import org.openhif.io.AtomicFile;
import org.openhif.io.FileErrors;
import org.openhif.model.Finding;
import org.openhif.model.InputException;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * The project's JSON dialect. A record is written by its components; a null is left out; a number that is not
 * finite is written as null and read back as NaN. A stored document is an object that starts with its version.
 */
public final class Json {
    private static final String VERSION = "version";
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .addModule(new SimpleModule()
                    .addSerializer(double.class, new FiniteOrNull())
                    .addSerializer(Double.class, new FiniteOrNull())
                    .addSerializer(CharSequence.class, ToStringSerializer.instance) // Groovy's strings too
                    .addDeserializer(double.class, new NullAsNaN()))
            .addMixIn(Finding.class, WithCurrent.class)
            .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .build();

    private Json() {
    }

    public static ObjectMapper mapper() {
        return MAPPER;
    }

    /** The value on one line, without a line end. */
    public static String line(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The value's fields, after a version field. */
    public static ObjectNode versioned(String version, Object value) {
        ObjectNode fields = MAPPER.valueToTree(value);
        return MAPPER.createObjectNode().put(VERSION, version).setAll(fields);
    }

    /** Writes a versioned document, indented and atomically. */
    public static void write(Path file, String version, Object value) {
        try {
            String text = MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(versioned(version, value));
            AtomicFile.writeString(file, text + "\n");
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a versioned document; another version or an unknown field is refused. */
    public static <T> T read(Path file, String version, Class<T> type) {
        return convert(file.toString(), fields(file, version), type);
    }

    /** The fields of a versioned document, without its version. */
    public static ObjectNode fields(Path file, String version) {
        return fields(file.toString(), tree(file), version);
    }

    /** Any JSON document. */
    public static JsonNode tree(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            return MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(stream);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = e.getOriginalMessage().replaceAll("(?s)( \\(start marker|\\R| \\(bound as).*", "");
            throw new InputException(file + (at == null ? "" : ", line " + at.getLineNr()) + ": not valid JSON: "
                    + cause, e);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** As {@link #fields(Path, String)}; a document typed without a version counts as the present one. */
    public static ObjectNode fields(String source, JsonNode document, String version) {
        if (!(document instanceof ObjectNode fields)) {
            throw new InputException(source + ": expected a JSON object, as in {\"version\": \"" + version + "\"}");
        }
        JsonNode found = fields.remove(VERSION);
        if (found != null && !found.asText().equals(version)) {
            throw new InputException(source + ": version " + found + " is not supported; this release reads "
                    + version);
        }
        return fields;
    }

    /** Maps fields to a type, naming the source and the field where they do not fit. */
    public static <T> T convert(String source, JsonNode fields, Class<T> type) {
        try {
            return MAPPER.treeToValue(fields, type);
        } catch (JsonProcessingException e) {
            throw refusal(source, e);
        }
    }

    /** Sets the given fields on an object and leaves its others as they are. */
    public static <T> T update(String source, JsonNode fields, T target) {
        try {
            return MAPPER.readerForUpdating(target).readValue(fields);
        } catch (IOException e) {
            throw refusal(source, e);
        }
    }

    private static InputException refusal(String source, IOException error) {
        String field = error instanceof JsonMappingException mapping ? mapping.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(Collectors.joining()).replaceFirst("^\\.", "") : "";
        String cause = switch (error) {
            case UnrecognizedPropertyException e -> "unknown field; the known ones are "
                    + e.getKnownPropertyIds().stream().map(String::valueOf).sorted().collect(Collectors.joining(", "));
            case InvalidFormatException e when e.getTargetType().isEnum() ->
                    "'" + e.getValue() + "' is not one of " + Arrays.toString(e.getTargetType().getEnumConstants());
            case InvalidFormatException e -> "'" + e.getValue() + "' is not a valid "
                    + e.getTargetType().getSimpleName();
            case JsonProcessingException e when e.getCause() == null -> "a value of the wrong kind";
            default -> FileErrors.reason(error);
        };
        return new InputException(source + (field.isEmpty() ? "" : ", field " + field) + ": " + cause, error);
    }

    /** A finding's current is written for readers' convenience; it follows from its size. */
    @JsonIgnoreProperties(value = "current", allowGetters = true)
    private interface WithCurrent {
        @JsonProperty
        double current();
    }

    private static final class FiniteOrNull extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator json, SerializerProvider provider) throws IOException {
            if (Double.isFinite(value)) {
                json.writeNumber(value);
            } else {
                json.writeNull();
            }
        }
    }

    private static final class NullAsNaN extends JsonDeserializer<Double> {
        @Override
        public Double deserialize(JsonParser json, DeserializationContext context) throws IOException {
            if (!json.currentToken().isNumeric()) {
                throw InvalidFormatException.from(json, "not a number", json.getText(), Number.class);
            }
            return json.getDoubleValue();
        }

        @Override
        public Double getNullValue(DeserializationContext context) {
            return Double.NaN;
        }
    }
}
