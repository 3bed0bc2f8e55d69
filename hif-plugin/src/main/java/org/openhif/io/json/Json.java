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
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.google.common.primitives.Primitives;
import com.powsybl.commons.extensions.AbstractExtendable;
import org.openhif.io.AtomicFile;
import org.openhif.io.Encodings;
import org.openhif.io.FileErrors;
import org.openhif.model.BusVoltage;
import org.openhif.model.Finding;
import org.openhif.model.InputException;
import org.openhif.model.StateEstimate;
import org.openhif.model.TerminalFlow;
import org.openhif.model.TimeFormat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Function;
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
                    .addSerializer(BusVoltage.class, new EstimateRows.Voltage())
                    .addSerializer(TerminalFlow.class, new EstimateRows.Flow())
                    .addDeserializer(double.class, new NullAsNaN())
                    .addDeserializer(int.class, new Whole<>(BigDecimal::intValueExact, 0))
                    .addDeserializer(long.class, new Whole<>(BigDecimal::longValueExact, 0L)))
            .annotationIntrospector(new WithoutExtendable())
            .addMixIn(Finding.class, WithCurrent.class)
            .addMixIn(StateEstimate.class, ComputedOnly.class)
            .filterProvider(new SimpleFilterProvider().addFilter(ComputedOnly.NAME, new ComputedOnly()))
            .defaultPropertyInclusion(JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, null))
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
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

    static void number(double value, JsonGenerator json) throws IOException {
        if (TimeFormat.isDate(value)) {
            json.writeNumber(BigDecimal.valueOf(value)); // and not as 1.77261933E9
        } else if (Double.isFinite(value)) {
            json.writeNumber(value);
        } else {
            json.writeNull();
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
            return tree(file.toString(), stream);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    static JsonNode tree(String source, InputStream stream) throws IOException {
        try {
            byte[] bytes = Encodings.asciiCompatible(stream).readAllBytes();
            return MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(Encodings.decode(bytes, 0, bytes.length));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new InputException(source + (at == null || at.getLineNr() < 1 ? "" : ", line " + at.getLineNr())
                    + ": not valid JSON: " + SyntaxErrors.describe(e), e);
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
            case InvalidFormatException e -> "'" + e.getValue() + "' is not " + kind(e.getTargetType());
            case MismatchedInputException e when e.getTargetType() != null -> "expected " + kind(e.getTargetType());
            case JsonProcessingException e when e.getCause() == null -> "a value of the wrong kind";
            default -> FileErrors.reason(error);
        };
        return new InputException(source + (field.isEmpty() ? "" : ", field " + field) + ": " + cause, error);
    }

    private static String kind(Class<?> type) {
        Class<?> boxed = Primitives.wrap(type);
        if (boxed == Integer.class || boxed == Long.class) {
            return "a whole number in the allowed range";
        }
        return Number.class.isAssignableFrom(boxed) ? "a number" : boxed == Boolean.class ? "true or false"
                : type == String.class ? "text in double quotes"
                : type.isEnum() ? "one of " + Arrays.toString(type.getEnumConstants())
                : type.isArray() || Collection.class.isAssignableFrom(type) ? "a list, as in [...]"
                : "an object, as in {...}";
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
            number(value, json);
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

    /** A number without a fraction, which may be written as 20.0 or 2e1. */
    private static final class Whole<T extends Number> extends JsonDeserializer<T> {
        private final Function<BigDecimal, T> exact;
        private final T zero;

        Whole(Function<BigDecimal, T> exact, T zero) {
            this.exact = exact;
            this.zero = zero;
        }

        @Override
        public T deserialize(JsonParser json, DeserializationContext context) throws IOException {
            try {
                return exact.apply(new BigDecimal(json.getText().strip()));
            } catch (NumberFormatException | ArithmeticException e) {
                throw InvalidFormatException.from(json, "not a whole number", json.getText(), Long.class);
            }
        }

        @Override
        public T getNullValue(DeserializationContext context) {
            return zero;
        }
    }

    /** The getters that PowSyBl gives everything with extensions, which differ between its versions, are no fields. */
    private static final class WithoutExtendable extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public boolean hasIgnoreMarker(AnnotatedMember member) {
            return member.getDeclaringClass().isAssignableFrom(AbstractExtendable.class)
                    || super.hasIgnoreMarker(member);
        }
    }
}
