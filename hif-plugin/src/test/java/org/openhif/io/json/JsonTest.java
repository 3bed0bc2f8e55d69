package org.openhif.io.json;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class JsonTest {
    private Path file;

    private record Sample(int count, long seed, double time, @Nullable String name) {
    }

    @BeforeEach
    void name(@TempDir Path folder) {
        file = folder.resolve("p.json");
    }

    private Sample read(String json) throws IOException {
        return Json.read(Files.writeString(file, json.replace('`', '"')), "1.0", Sample.class);
    }

    @Test
    void aNumberWithoutAFractionIsWhole() throws IOException {
        assertThat(read("{`count`: 20.0, `seed`: 1e3, `time`: 1}")).isEqualTo(new Sample(20, 1000, 1, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void readsTheUsualEncodings(String charset) throws IOException {
        Files.writeString(file, "{\"name\": \"S\u00fcd\"}", Charset.forName(charset));
        assertThat(Json.read(file, "1.0", Sample.class).name()).isEqualTo("S\u00fcd");
    }

    @Test
    void secondsSince1970AreWrittenWithoutAnExponent() {
        Sample sample = new Sample(1, 2, 1_772_619_330, null);
        assertThat(List.of(Json.line(sample), Json.line(Json.versioned("1.0", sample))))
                .allMatch(line -> line.contains("\"time\":1772619330}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {`count`: 20.5}          | field count: '20.5' is not a whole number
            {`count`: 3000000000}    | field count: '3000000000' is not a whole number in the allowed range
            {`name`: [1]}            | field name: expected text in double quotes
            {`count`: 1} // note     | comments are not allowed
            {`count`: 1,}            | a comma before a closing bracket
            {`name`: [1,]}           | a comma before a closing bracket
            {'count': 1}             | straight double quotes
            {\u201ccount\u201d: 1}   | straight double quotes
            {count: 1}               | a field's name in double quotes
            {`time`: 0,5}            | a number takes a decimal point
            {`time`: NaN}            | 'NaN' is not a number, true, false or null
            {`time`: +1}             | a number is written as in 0.5
            {`time`: 01}             | a number is written as in 0.5
            {`time`: .5}             | the character '.' does not belong here
            {`time`: 1 `count`: 2}   | a comma is missing
            {`time` 1}               | a colon is missing
            {`time`: 1]              | the bracket ']' closes nothing
            {`name`: `C:\\\\x\\y`}   | a backslash in text must be written twice
            {`time`: 1} {}           | more text after the closing bracket
            {`time`: 1               | it ends too early
            """)
    void anErrorIsToldInOurOwnWords(String json, String words) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(InputException.class).hasMessageStartingWith(file + ", ")
                .hasMessageContaining(words).hasMessageNotContainingAny("Feature", "ALLOW_", "jackson");
    }
}
