package org.openhif.io.csv;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** The codes are those of OPC 10000-8, annex A. In the expected text, x is a reading marked bad. */
class QualityTest {
    private static final MeterPlan PLAN = new MeterPlan(Stream.of("a", "b 2")
            .map(id -> new Measurement(id, "L1", 1, MeasuredPhase.A, MeasurementType.P, 1, 0)).toList());
    private final List<String> warnings = new ArrayList<>();
    private Path file;

    @BeforeEach
    void start(@TempDir Path folder) {
        file = folder.resolve("frames.csv");
    }

    private String read(String rows) throws IOException {
        try (FrameSource frames = FramesFile.open(Files.writeString(file, rows.replace('~', '\n')), PLAN,
                warnings::add)) {
            return frames.toList().stream().flatMapToDouble(frame -> DoubleStream.of(frame.values()))
                    .mapToObj(value -> Frame.isInvalid(value) ? "x" : Double.isNaN(value) ? "-" : "" + (int) value)
                    .collect(Collectors.joining());
        }
    }

    @ParameterizedTest
    @CsvSource({"quality,Good,Comm Fail", "Data Quality,OK,Not Connected", "status,Normal,Scan Off", "quality,192,24",
        "OPC quality,192.0,64", "quality,0xC0,216", "quality,448,194", "StatusCode,Good,BadNoCommunication",
        "quality,Good,Good_LocalOverride", "quality,'',0x80310000", "quality,valid,1083179008", "flags,NaN,-2144272384",
        "quality,Good,#REF!", "Is Good,TRUE,FALSE", "Questionable,False,True", "valid,1,0", "quality,actual,Estimated",
        "quality,No Error,Not Good"})
    void aMarkedReadingIsMissing(String title, String good, String bad) throws IOException {
        assertEquals("x2", read("time,id,value," + title + "~0,a,1," + bad + "~0,b 2,2," + good));
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"#DIV/0!", "#VALUE!", "#WERT!", "#####", "Err:502", "Pt Created", "Calc Failed", "Bad"})
    void soIsAnErrorInPlaceOfTheValue(String cell) throws IOException {
        assertEquals("x2", read("time,id,value~0,a," + cell + "~0,b 2,2"));
        assertEquals("x2-3", read("time,a,b 2~0," + cell + ",2~1,NaN,3"));
    }

    @ParameterizedTest
    @CsvSource({"Good,ZZ", "192,0"})
    void anUnknownMarkBesideAGoodOneIsMissingWithAWarning(String good, String unknown) throws IOException {
        assertEquals("xx3-", read("time,id,value,quality~0,a,1," + unknown + "~0,b 2,2," + unknown + "~1,a,3," + good));
        assertThat(warnings).singleElement().asString().contains("row 2, column 'quality'", "taken as missing");
    }

    @ParameterizedTest
    @CsvSource({"0,1", "1,0", "G,B"})
    void withoutAKnownGoodMarkTheCommonestIsTakenForItWithAWarning(String usual, String rare) throws IOException {
        assertEquals("x23-", read("time,id,value,quality~0,a,1," + rare + "~0,b 2,2," + usual + "~1,a,3," + usual));
        assertThat(warnings).hasSize(2).last().asString().contains("'" + usual + "'", "taken as good");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,a,b 2,b 2 quality,a.Status~0,1,2,24,192   | 1x
            time,a,Quality,b 2,Quality~0,1,Bad,2,Good      | x2
            time,a,b 2,quality~0,1,2,Bad~1,3,4,Good        | xx34
            time,a,b 2,remarks~0,1,2,bad weather           | 12
            """)
    void theWideFormHasMarksForAMeterOrARow(String rows, String expected) throws IOException {
        assertEquals(expected, read(rows));
        assertEquals(List.of(), warnings);
    }

    @Test
    void inAMeasurementsFileOnlyTheValueMayBeAnError() throws IOException {
        String header = "id,element,type,std_dev,std_dev_percent,value,quality\n";
        assertArrayEquals(new double[] {Double.NaN, Double.NaN, 3}, MeasurementsFile.read(Files.writeString(file,
                header + "a,L,P,1,,#REF!,\nb,L,P,1,,2,Bad\nc,L,P,1,,3,Good")).plan().frame().values());
        Files.writeString(file, header + "a,L,P,#REF!,1,1,");
        assertThatThrownBy(() -> MeasurementsFile.read(file)).hasMessageContaining("'#REF!' is not a number");
    }
}
