package org.openhif.api;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.powsybl.commons.PowsyblException;
import com.powsybl.commons.config.PlatformConfig;
import com.powsybl.commons.config.YamlModuleConfigRepository;
import com.powsybl.commons.extensions.AbstractExtension;
import com.powsybl.commons.extensions.Extension;
import com.powsybl.commons.extensions.ExtensionJsonSerializer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.DecisionRule;
import org.openhif.model.InputException;

class ParametersTest {
    @TempDir
    Path folder;

    private PlatformConfig config(String yaml) throws IOException {
        return new PlatformConfig(new YamlModuleConfigRepository(Files.writeString(folder.resolve("c.yml"), yaml)),
                folder);
    }

    private Path json(String text) throws IOException {
        return Files.writeString(folder.resolve("p.json"), text);
    }

    @Test
    void readsTheSamplesOfVersionOne() throws IOException {
        assertEquals(new HifAnalysisParameters().setMaxIterations(9).setTargetRedundancy(3)
                .setPseudoMeasurementPercent(30).setDecisionRule(DecisionRule.PUBLISHED).setFalseAlarmProbability(0.01)
                .setChiSquareConfidence(0.99).setBeta(4), new HifAnalysisParameters().update(json("""
                {"version": "1.0", "maxIterations": 9, "targetRedundancy": 3, "pseudoMeasurementPercent": 30,
                 "decisionRule": "published", "falseAlarmProbability": 0.01, "chiSquareConfidence": 0.99, "beta": 4}
                """)));
        assertEquals(new StateEstimationParameters().setBadDataProbability(0.05).setRemoveBadData(false)
                .setWriteState(true), new StateEstimationParameters().update(json("""
                {"version": "1.0", "badDataProbability": 0.05, "removeBadData": false, "writeState": true}
                """)));
        assertEquals(new HifMonitorParameters().setDaysBetweenFalseAlarms(7).setWarmUpSeconds(20).setMinimumCurrent(1),
                new HifMonitorParameters().update(json("""
                {"version": "1.0", "daysBetweenFalseAlarms": 7, "warmUpSeconds": 20, "minimumCurrent": 1}
                """)));
    }

    @Test
    void survivesAFileAndACopy() {
        HifAnalysisParameters parameters = new HifAnalysisParameters().setBeta(3.5).setMaxIterations(7);
        parameters.write(folder.resolve("p.json"));

        assertEquals(3.5, new HifAnalysisParameters().update(folder.resolve("p.json")).getBeta());
        assertEquals(parameters, parameters.copy());
        assertNotEquals(parameters, parameters.copy().setBeta(2));
    }

    @Test
    void aFileOverridesOnlyWhatItNamesOfTheConfiguration() throws IOException {
        HifAnalysisParameters parameters = new HifAnalysisParameters().update(config("""
                hif-analysis-default-parameters:
                  decision-rule: PUBLISHED
                  maxIterations: 12
                  false-alarm-probability: 1e-4
                  beta: 4
                """)).update(json("{\"beta\": 5}"));

        assertEquals(new HifAnalysisParameters().setDecisionRule(DecisionRule.PUBLISHED).setMaxIterations(12)
                .setFalseAlarmProbability(1e-4).setBeta(5), parameters);
    }

    @Test
    void aMistypedPropertyIsRefused() throws IOException {
        PlatformConfig config = config("state-estimation-default-parameters:\n  max-iteration: 12\n");

        assertThatThrownBy(() -> new StateEstimationParameters().update(config)).isInstanceOf(InputException.class)
                .hasMessageContainingAll("state-estimation-default-parameters", "maxIteration:", "maxIterations");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"betta": 3}                  | field betta: unknown field
            {"beta": -1}                  | beta must be a positive number, got -1
            {"beta": null}                | beta must be a positive number
            {"beta": "three"}             | 'three' is not a number
            {"maxIterations": 2.5}        | field maxIterations
            {"decisionRule": "BEST"}      | 'BEST' is not one of [PUBLISHED, CALIBRATED]
            {"decisionRule": null}        | must be PUBLISHED or CALIBRATED
            {"version": "2.0"}            | version "2.0" is not supported
            {"beta": 3, "beta": 4}        | line 1: not valid JSON: the field 'beta' is there twice
            {"beta": 3                    | line 1: not valid JSON
            []                            | expected a JSON object
            ``                            | expected a JSON object
            """)
    void aBadFileIsRefusedByNameAndCause(String text, String cause) throws IOException {
        Path file = json(text);

        assertThatThrownBy(() -> new HifAnalysisParameters().update(file)).isInstanceOf(InputException.class)
                .hasMessageStartingWith(file.toString()).hasMessageContaining(cause).hasMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkChangesNothing(String charset) throws IOException {
        Path file = Files.write(folder.resolve("p.json"), "\ufeff{\"beta\": 5}\r\n".getBytes(charset));

        assertEquals(5, new HifAnalysisParameters().update(file).getBeta());
    }

    @Test
    void aProvidersExtensionComesFromTheConfigurationAndSurvivesAFileAndACopy() throws IOException {
        Custom configured = new Custom().update(config("damped:\n  value: 0.25\n"));
        configured.write(folder.resolve("p.json"));
        Custom read = new Custom().update(folder.resolve("p.json")).copy();

        assertEquals(0.25, read.getExtension(Damping.class).value);
        assertNotEquals(read, new Custom());
        assertEquals(0.5, read.update(Map.of("extensions", Map.of("damping", Map.of("value", 0.5))))
                .getExtension(Damping.class).value);
        assertThatThrownBy(() -> read.update(Map.of("extensions", Map.of("dumping", Map.of()))))
                .isInstanceOf(PowsyblException.class).hasMessageContainingAll("'dumping'", "[damping]");
    }

    /** A provider's own setting. */
    public static final class Damping extends AbstractExtension<Custom> {
        private final double value;

        Damping(double value) {
            this.value = value;
        }

        @Override
        public String getName() {
            return "damping";
        }
    }

    /** Parameters whose one provider has that setting. */
    public static final class Custom extends SnapshotParameters<Custom> {
        public Custom() {
            super("custom", Custom.class);
        }

        @Override
        Iterable<SpecificParameters<Custom>> providers() {
            return List.of(new DampingProvider());
        }
    }

    private static final class DampingProvider
            implements SpecificParameters<Custom>, ExtensionJsonSerializer<Custom, Damping> {
        @Override
        public Optional<Extension<Custom>> loadSpecificParameters(PlatformConfig config) {
            return config.getOptionalModuleConfig("damped").map(own -> new Damping(own.getDoubleProperty("value")));
        }

        @Override
        public Optional<ExtensionJsonSerializer<Custom, ?>> getSpecificParametersSerializer() {
            return Optional.of(this);
        }

        @Override
        public String getExtensionName() {
            return "damping";
        }

        @Override
        public String getCategoryName() {
            return "custom";
        }

        @Override
        public Class<Damping> getExtensionClass() {
            return Damping.class;
        }

        @Override
        public void serialize(Damping damping, JsonGenerator json, SerializerProvider provider) throws IOException {
            json.writeStartObject();
            json.writeNumberField("value", damping.value);
            json.writeEndObject();
        }

        @Override
        public Damping deserialize(JsonParser json, DeserializationContext context) throws IOException {
            return new Damping(context.readTree(json).get("value").asDouble());
        }
    }
}
