package org.openhif.io.json;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class ScenarioFileTest {
    private static final double FOREVER = Double.POSITIVE_INFINITY;

    @TempDir
    Path folder;

    private Scenario read(String json) throws IOException {
        return ScenarioFile.read(Files.writeString(folder.resolve("s.json"), json.replace('`', '"')));
    }

    @Test
    void readsVersionOneWithItsDefaults() throws IOException {
        assertThat(read("""
                {"version": "1.0", "seed": 5, "duration": 20, "frameRate": 50, "frequency": 50,
                 "conditions": {"gainError": 0.2},
                 "faults": [{"element": "B20", "phase": "a", "current": 2},
                            {"element": "L1", "phase": "B", "position": 0.2, "start": 3, "duration": 1, "current": 1,
                             "arc": {"extinctionRate": 0}},
                            {"element": 7, "phase": "C", "current": 1, "duration": null, "arc": false}],
                 "loadChanges": [{"element": "LD7", "start": 4, "factor": 1.5}],
                 "meterErrors": [{"measurement": "P:7:A", "kind": "stuck", "start": 5}]}
                """)).isEqualTo(new Scenario(5, 20, 50, 50, new Conditions(1, 0, 0, 0.2, 0, 0, 0, 0),
                List.of(new Scenario.Fault("B20", Phase.A, 0, FOREVER, 2),
                        new Scenario.Fault("L1", Phase.B, 0.2, 3, 1, 1, new Arc(0.3, 0.4, 0.15, 0.25, 2, 0.4, 0, 3)),
                        new Scenario.Fault("7", Phase.C, 0.5, 0, FOREVER, 1, null)),
                List.of(new Scenario.LoadChange("LD7", null, 4, FOREVER, 1.5)),
                List.of(new Scenario.MeterError("P:7:A", Scenario.MeterError.Kind.STUCK, 5, FOREVER, 0))));
        assertThat(read("{}")).isEqualTo(Scenario.DEFAULT);
        assertThat(ScenarioFile.of(Map.of("conditions", "field")).conditions()).isEqualTo(Conditions.FIELD);
    }

    @Test
    void readsResistancesGrowthAndBreaks() throws IOException {
        assertThat(read("""
                {"faults": [{"element": "B", "phase": "A", "otherPhase": "C", "resistance": 900, "growth": 5}],
                 "breaks": [{"element": "L1", "phases": "A", "start": 2},
                            {"element": "L2", "phases": ["B", "C"], "landing": {"side": 2, "resistance": 300}},
                            {"element": "L3", "phases": "abc", "duration": 4,
                             "landing": {"side": 1, "after": 0, "resistance": 0}}]}
                """)).isEqualTo(Scenario.of(1, 12, Scenario.Fault.ofResistance("B", Phase.A, 0, FOREVER, 900)
                .withOtherPhase(Phase.C).withGrowth(5).withArc(Arc.DEFAULT)).withBreaks(
                        new Scenario.Break("L1", Phase.A, 2),
                        new Scenario.Break("L2", List.of(Phase.B, Phase.C), 0, FOREVER,
                                new Scenario.Landing(2, 1.4, 300)),
                        new Scenario.Break("L3", Phase.ALL, 0, 4, new Scenario.Landing(1, 0, 0))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {`duration`: -1}                                               | duration must be a positive number
            {`duration`: `long`}                                           | field duration: 'long' is not
            {`durations`: 1}                                               | field durations: unknown field
            {`version`: `2.0`}                                             | is not supported
            {`conditions`: `rough`}                                        | conditions: 'rough' is not one of
            {`conditions`: {`noise`: -1}}                                  | conditions: noise must be zero or more
            {`faults`: {}}                                                 | field faults: expected a list
            {`faults`: [3]}                                                | field faults[0]: expected an object
            {`faults`: [{`element`: `B`, `current`: 1}]}                   | field faults[0].phase: missing
            {`faults`: [{`element`: `B`, `phase`: `D`, `current`: 1}]}     | field faults[0].phase: 'D' is not one of
            {`faults`: [{`element`: `B`, `phase`: `A`, `current`: 0}]}     | field faults[0]: current must be a positive
            {`faults`: [{`element`: `B`, `phase`: `A`, `current`: 1, `arc`: {`v`: 1}}]} | faults[0].arc.v: unknown
            {`faults`: [{`element`: `B`, `phase`: `A`, `current`: 1, `arc`: `no`}]}     | field faults[0].arc:
            {`faults`: [{`element`: `B`, `phase`: `A`}]}                   | faults[0]: exactly one of current and
            {`faults`: [{`element`: `B`, `phase`: `A`, `current`: 1, `resistance`: 1}]}   | faults[0]: exactly one
            {`faults`: [{`element`: `B`, `phase`: `A`, `current`: 1, `otherPhase`: `A`}]} | otherPhase must be another
            {`breaks`: [{`element`: `L`}]}                                 | field breaks[0].phases: missing
            {`breaks`: [{`element`: `L`, `phases`: `AA`}]}                 | breaks[0]: phases must be one, two or three
            {`breaks`: [{`element`: `L`, `phases`: `AN`}]}                 | breaks[0].phases[1]: 'N' is not one of
            {`breaks`: [{`element`: `L`, `phases`: `A`, `landing`: {}}]}   | breaks[0].landing: side must be 1 or 2
            {`breaks`: [{`element`: `L`, `phases`: `A`, `landing`: {`side`: 1}}]} | landing: resistance must be
            {`loadChanges`: [{`element`: `L`, `factor`: 2, `start`: 12}]}  | loadChanges[0].start must be before
            {`meterErrors`: [{`measurement`: `M`, `kind`: `GAIN`}]}        | field meterErrors[0].size: missing
            """)
    void aBadScenarioIsRefusedByItsField(String json, String message) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(InputException.class).hasMessageContaining("s.json")
                .hasMessageContaining(message);
    }
}
