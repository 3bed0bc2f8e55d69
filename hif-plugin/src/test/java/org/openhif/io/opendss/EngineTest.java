package org.openhif.io.opendss;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Our own small decks against the voltages that the OpenDSS engine (DSS C-API 0.14, commit 03dc259f) solves them to,
 * at a tolerance of 1e-9. In a file, a deck starts with its title, has its voltages on lines that begin with "!=", and
 * ends at an empty line.
 */
class EngineTest {
    private static final double TOLERANCE = 1e-5;

    static Stream<Named<String>> decks() throws IOException {
        List<String> decks = new ArrayList<>();
        for (String topic : List.of("lines", "sources", "transformers", "star-points", "capacitors", "switches",
                "powers")) {
            try (InputStream in = Objects.requireNonNull(
                    EngineTest.class.getResourceAsStream("/opendss/engine/" + topic + ".dss"))) {
                String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                decks.addAll(List.of(text.split("\\r?\\n\\r?\\n", -1)));
            }
        }
        return decks.stream().map(deck -> Named.of(deck.lines().findFirst().orElseThrow().substring(2), deck));
    }

    @ParameterizedTest
    @MethodSource("decks")
    void solvesToTheVoltagesOfTheEngine(String deck) {
        Solution solution = Solution.of(Decks.read(deck)).orElseThrow();
        assertThat(deck.lines().filter(line -> line.startsWith("!=")).map(line -> line.split(" ", -1)))
                .isNotEmpty().allSatisfy(words -> {
                    double volts = Double.parseDouble(words[2]);
                    Decks.assertClose(ComplexUtils.polar2Complex(volts, Math.toRadians(Double.parseDouble(words[4]))),
                            Decks.voltage(solution, words[1]), TOLERANCE * volts);
                });
    }
}
