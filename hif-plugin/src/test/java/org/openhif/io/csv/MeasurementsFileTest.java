package org.openhif.io.csv;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;
import org.openhif.model.Origin;
import org.openhif.model.Reporting;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

class MeasurementsFileTest {
    private static final String HEADER = "id,element,side,phase,type,std_dev,std_dev_percent,value,unit,reversed\n";

    private Path file;

    @BeforeEach
    void start(@TempDir Path folder) {
        file = folder.resolve("meters.csv");
    }

    private Measurement read(String row) throws IOException {
        return MeasurementsFile.read(Files.writeString(file, HEADER + row)).plan().measurements().getFirst();
    }

    @ParameterizedTest
    @EnumSource
    void readsAsSaved(Saved saved) throws IOException {
        MeasurementsFile meters = MeasurementsFile.read(Files.write(file, saved.of("""
                id,element,side,phase,type,std_dev,std_dev_percent,value,unit,reversed,origin,channel
                S\u00fcd P,L1-2,1,A,P,0.25,1,-1.305,,,,
                007,B6,,,V,,0.5,12500,V,yes,,PMU 1/V1
                load,LD3,,L2,Q,0.5,,2,,yes,pseudo,
                """)));
        assertEquals(List.of(
                new Measurement("S\u00fcd P", "L1-2", 1, MeasuredPhase.A, MeasurementType.P, 0.25, 1).withValue(-1.305),
                new Measurement("007", "B6", 0, MeasuredPhase.ALL, MeasurementType.V, 0, 0.5).withValue(12.5),
                new Measurement("load", "LD3", 0, MeasuredPhase.B, MeasurementType.Q, 0.5, 0, -2, Origin.PSEUDO)),
                meters.plan().measurements());
        assertEquals(List.of("", "PMU 1/V1", ""),
                meters.entries().stream().map(MeasurementsFile.Entry::channel).toList());
    }

    @ParameterizedTest
    @CsvSource({"a,A", "L1,A", "l2-n,B", "3.0,C", "L1-L2,AB", "bc,BC", "L3L1,CA", "ABC,ALL"})
    void readsPhases(String text, MeasuredPhase phase) throws IOException {
        assertEquals(phase, read("m,B1,," + text + ",v,1").phase());
    }

    @ParameterizedTest
    @CsvSource({"P,W,1e-6", "P,kW,1e-3", "Q,kVAr,1e-3", "Q,MVAR,1", "V,V,1e-3", "I,kA,1e3", "VA,rad,57.29577951308232"})
    void aUnitAppliesToValueAndDeviation(String type, String unit, double size) throws IOException {
        Measurement meter = read("m,B1,,A," + type + ",2,,3," + unit);
        assertEquals(2, meter.stdDev() / size, 1e-12);
        assertEquals(3, meter.value() / size, 1e-12);
    }

    @ParameterizedTest
    @CsvSource({"V,N,6", "V,0,6", "V,U0,6", "V,v0,6", "V,3U0,2", "V,3 V0,2", "I,N,6", "I,3I0,6", "I,E,6", "I,IN,6",
        "I,Residual,6", "I,I0,18", "VA,3U0,6", "VA,E,6", "IA,I0,6", "IA,0,6"})
    void scalesPhaseNToU0And3I0AndWritesItSo(String type, String phase, double value) throws IOException {
        Measurement meter = read("m,B1,," + phase + "," + type + ",0.6,,6");
        assertEquals(MeasuredPhase.N, meter.phase());
        assertEquals(value, meter.value(), 1e-12);
        assertEquals(value / 10, meter.stdDev(), 1e-12);
        MeasurementsFile.write(new MeterPlan(List.of(meter)), file);
        assertEquals(List.of(meter), MeasurementsFile.read(file).plan().measurements());
    }

    @Test
    void theFormOfPhaseNOutlastsTheUnitOfAFramesFile() throws IOException {
        MeasurementsFile meters = MeasurementsFile.read(Files.writeString(file, HEADER
                + "u,B1,,3U0,V,1\ni,L1,1,I0,I,1"));
        Path frames = Files.writeString(file.resolveSibling("frames.csv"), "time,u [V],i\n0,600,2\n");
        try (FrameSource source = FramesFile.open(frames, meters, warning -> { })) {
            assertArrayEquals(new double[] {0.2, 6}, source.toList().getFirst().values(), 1e-12);
        }
    }

    @Test
    void readsAndWritesHowAMeterReports() throws IOException {
        MeterPlan plan = MeasurementsFile.read(Files.writeString(file, """
                id;element;type;std_dev;Scan seconds;Deadband (%);mean_seconds
                scada;L1;P;1;4;0,5 %;
                customer;LD1;P;1;;;900.0
                pmu;B1;V;1;;;
                """)).plan();
        assertEquals(List.of(new Reporting(4, 0.5, 0), new Reporting(0, 0, 900), Reporting.UNSTATED),
                plan.measurements().stream().map(Measurement::reporting).toList());
        MeasurementsFile.write(plan, file);
        assertEquals(plan.measurements(), MeasurementsFile.read(file).plan().measurements());
    }

    @Test
    void readsHeadingsAndPercentagesAsTyped() throws IOException {
        Files.writeString(file, "ID;Element;Type;Std. Dev (%);Value [kW]\nm;LD1;P;1,5 %;1.250,5\n");
        Measurement meter = MeasurementsFile.read(file).plan().measurements().getFirst();
        assertEquals(1.5, meter.stdDevPercent());
        assertEquals(1.2505, meter.value(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        m,B1,,A,V,1~~m,B2,,A,V,1   | , row 4: the id 'm' is already used in row 2
        m,,,A,V,1                  | , row 2, column 'element': the cell is empty
        m,B1,4,A,V,1               | , row 2, column 'side': must be 1, 2, 3 or empty, not '4'
        m,B1,,?,V,1                | , row 2, column 'phase': must be A, B, C
        m,B1,,residual,V,1         | , row 2, column 'phase': must be U0 for (Ua + Ub + Uc)/3 or 3U0 for Ua + Ub + Uc
        m,B1,,Io,I,1               | , row 2, column 'phase': must be 3I0 for Ia + Ib + Ic or I0 for a third of that
        m,B1,,0,I,1                | , row 2, column 'phase': must be 3I0 for
        m,B1,,3I0,V,1              | , row 2, column 'phase': must be A, B, C
        m,B1,,N,P,1                | , row 2: Measurement 'm': phase N is for a voltage or a current
        m,B1,,A,S,1                | , row 2, column 'type': must be P, Q, V, VA, I or IA, not 'S'
        m,B1,,A,V,1%               | , row 2, column 'std_dev': must be in the reading's unit
        m,B1,,A,V                  | , row 2: Measurement 'm': the standard deviation must be a positive number
        m,B1,,A,V,1,,,kW           | , row 2, column 'unit': 'kW' is not a unit of V; use V or kV
        m,B1,,A,V,1,,"1,234"       | , row 2, column 'value': '1,234' is ambiguous
        m,B1,,A,V,1,,7,,,2         | , row 2: 11 cells, but the header has 10
        "m,B1,,A,V,1               | , row 2: a quote is never closed
        ~                          | : there is no measurement below the header
        """)
    void refusesWithFileRowAndCause(String rows, String expected) {
        String message = assertThrows(InputException.class, () -> read(rows.replace('~', '\n'))).getMessage();
        assertTrue(message.startsWith(file + expected), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        ``                            | the file is empty
        id,element,std_dev            | row 1: no column 'type'
        id,element,type,Type,std_dev  | row 1: the column 'type' is there twice
        id,element,type,std_dev,phse  | the column 'phse' is not read; did you mean 'phase'?
        id,element,type,std_dev,Reverse | did you mean 'reversed'?
        id,element,type,std_dev,vaule | did you mean 'value'?
        PK\3\4workbook                | save the sheet as CSV
        """)
    void refusesOtherFiles(String content, String expected) throws IOException {
        Files.writeString(file, content);
        String message = assertThrows(InputException.class, () -> MeasurementsFile.read(file)).getMessage();
        assertTrue(message.contains(expected), message);
    }

    @Test
    void idsSurviveWritingAndNoneIsAFormula() throws IOException {
        List<Measurement> meters = Stream.of("=1+1", "+a", "-b", "@c", "'=d", "'e", "# f", "g,\"h\";\ni", "NaN")
                .map(id -> new Measurement(id, "FFR1AA1 ", 0, MeasuredPhase.A, MeasurementType.V, 1e-6, 0)).toList();
        MeasurementsFile.write(new MeterPlan(meters), file);
        assertEquals(meters, MeasurementsFile.read(file).plan().measurements());
        assertEquals(List.of("'=1+1", "'+a", "'-b", "'@c", "''=d"),
                Files.readAllLines(file).stream().skip(1).limit(5).map(row -> row.split(",", 2)[0]).toList());
    }
}
