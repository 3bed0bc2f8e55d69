package org.openhif.io.csv;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MeasuredPhase;
import org.openhif.model.Measurement;
import org.openhif.model.MeasurementType;
import org.openhif.model.MeterPlan;

class FramesFileTest {
    private static final MeterPlan PLAN = new MeterPlan(List.of(
            new Measurement("p", "L1", 1, MeasuredPhase.A, MeasurementType.P, 1, 0),
            new Measurement("s\u00fcd", "B1", 0, MeasuredPhase.A, MeasurementType.V, 1, 0)));
    private static final double[] EXPECTED = {0, -1.305, 7.2, 0.02, 1.5e-5, NaN, 0.04, NaN, 7};

    private final List<String> warnings = new ArrayList<>();
    private Path file;

    @BeforeEach
    void start(@TempDir Path folder) {
        file = folder.resolve("frames.csv");
    }

    /** Each frame's time, followed by its values. */
    private double[] read(Path source) {
        try (FrameSource frames = FramesFile.open(source, PLAN, warnings::add)) {
            return frames.toList().stream().flatMapToDouble(frame ->
                    DoubleStream.concat(DoubleStream.of(frame.time()), DoubleStream.of(frame.values()))).toArray();
        }
    }

    private double[] read(String rows) throws IOException {
        return read(Files.writeString(file, rows.replace('~', '\n')));
    }

    @ParameterizedTest
    @EnumSource
    void readsTheWideFormAsSaved(Saved saved) throws IOException {
        assertArrayEquals(EXPECTED, read(Files.write(file, saved.of("""
                time,p,s\u00fcd
                0,-1.305,7.2
                0.02,1.5E-05,
                0.04,,7
                """))));
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @EnumSource
    void readsTheLongFormAsSaved(Saved saved) throws IOException {
        assertArrayEquals(EXPECTED, read(Files.write(file, saved.of("""
                timestamp,tag,value,unit,quality
                0,s\u00fcd,7.2,,Good
                0,p,-1305,kW,Good
                0.02,p,15,W,
                0.02,s\u00fcd,99,,Bad
                0.04,S\u00dcD,7000,V,Good
                """))), 1e-15);
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"time [ms],p [kW],s\u00fcd (V)~20,1500,7200", "time,p,s\u00fcd~ms,[kW],V~20,1500,7200"})
    void takesUnitsFromTheHeadingsOrARowBelowThem(String rows) throws IOException {
        assertArrayEquals(new double[] {0.02, 1.5, 7.2}, read(rows), 1e-12);
    }

    /** date -u -d 2026-03-14T10:15:30Z +%s */
    @ParameterizedTest
    @ValueSource(strings = {"1773483330.02", "1773483330020", "1773483330020000000", "2026-03-14T10:15:30.020Z",
        "2026-03-14 11:15:30,02+01:00", "2026/03/14 10:15:30.02 UTC", "20260314T101530.02", "14-Mar-26 10:15:30.02",
        "March 14, 2026 10:15:30.02 AM", "14.03.2026 10:15:30,020", "14/03/2026 10:15:30.02",
        "3/14/2026 5:15:30.02 AM -0500", "2026-03-14T11:15:30.02+01:00[Europe/Paris]"})
    void readsTheUsualSpellingsOfTime(String time) throws IOException {
        assertEquals(1_773_483_330.02, read("time;p~" + time + ";1")[0], 1e-6);
    }

    @Test
    void readsADateColumnAndTimesOfDay() throws IOException {
        assertEquals(1_773_483_330, read("Date,Time,p~2026-03-14,10:15:30,1")[0]);
        assertEquals(30, read("time,p~12:00:30 AM,1")[0]);
        assertEquals(930.5, read("time,p~15:30.5,1")[0]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', value = {"1,234~1;0,5|1.234", "1.234|1.234", "1.234,5|1234.5", "1,234.5|1234.5",
        "1,234~1;1,305.2|1234", "1.234~1;1.305,2|1234",
        "1 234,5|1234.5", "1.234.567|1234567", "\u22122,5e3|-2500", "0,123|0.123", "+.5|0.5"})
    void readsNumbersWhoseMeaningIsClear(String cells, double expected) throws IOException {
        assertEquals(expected, read("time;p~0;" + cells)[1]);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        time;p~0;1,234~1;2                       | row 2, column 'p': '1,234' is ambiguous: write 1234 for thousands
        time;p~0;0,5~1;1.234                     | row 3, column 'p': '1.234' is ambiguous
        time,p~03/04/2026 10:00,1                | row 2, column 'time': '03/04/2026 10:00' cannot be read
        time,p~2026-02-30 10:00,1                | row 2, column 'time': '2026-02-30 10:00' cannot be read as a time
        time,p~46095.4274305556,1~46095.427430787,1 | row 3, column 'time': these look like a spreadsheet's day numbers
        time,p~46095.41667,1~46095.42708,1       | row 3, column 'time': these look like a spreadsheet's day numbers
        time,p [kWh]~0,1                         | row 1, column 'p [kWh]': 'kWh' is a unit of energy; state the length
        time,p~1,1~~0.5,1                        | row 4: time runs backwards, from '1' to '0.5'
        time,p~10:15:30,1~10:15:30,1             | row 3: the time '10:15:30' repeats
        time,p~0,1~,1                            | row 3, column 'time': the time is missing
        time,p~0,1.5 MW                          | row 2, column 'p': '1.5 MW' is not a number
        time,p~0,1e999                           | row 2, column 'p': '1e999' is too large
        time,p~0,1,5                             | row 2: 3 cells, but the header has 2
        time,p,s\u00fcd~0,1,2~1,1                | row 3: the row ends after 2 of 3 cells
        time,p,P~0,1,2                           | row 1: two columns have the id 'P'
        time,p,sud~0,1,2                         | row 1: unknown id 'sud', and no readings for 's\u00fcd'
        when,p~0,1                               | row 1: no column 'time'
        time,id,value~1,p,1~2,p,1~0,s\u00fcd,2~1.5,p,1 | row 5: time runs backwards for 'p'
        time,id,value~0,p,1~0,p,2                | row 3: 'p' already has a reading at this time, in row 2
        time,id,value~1,p,1~0,s\u00fcd,2         | row 3: time runs backwards, from '1' to '0'; sort the rows by time
        """)
    void refusesWithFileRowAndCause(String rows, String expected) {
        String message = assertThrows(InputException.class, () -> read(rows)).getMessage();
        assertTrue(message.startsWith(file + ", " + expected), message);
    }

    @Test
    void warnsOfAnUnknownColumnOrAMeterWithoutOne() throws IOException {
        assertArrayEquals(new double[] {0, 1, 2}, read("time,p,frequency,s\u00fcd~0,1,50,2"));
        assertArrayEquals(new double[] {0, 1, NaN}, read("time,p~0,1"));
        assertEquals(List.of(file + ", row 1: no measurement has the id 'frequency'; ignored",
                file + ", row 1: no readings for 's\u00fcd'; taken as missing"), warnings);
    }

    @Test
    void anExportWithFurtherTagsMayLackAMeter() throws IOException {
        assertArrayEquals(new double[] {0, 1, NaN, 1, NaN, NaN}, read("time,tag,value~0,p,1~0,f,50~0,wind,3~1,p,inf"));
        assertThat(warnings).hasSize(2);
    }

    @Test
    void theEnergyOfAnIntervalIsItsMeanPower() throws IOException {
        MeasurementsFile meters = MeasurementsFile.read(Files.writeString(file.resolveSibling("meters.csv"),
                "id,element,type,std_dev,unit,mean_seconds\np,LD1,P,0.01,kWh,900\nq,LD1,Q,1,,1800"));
        assertEquals(4e-5, meters.plan().measurements().getFirst().stdDev(), 1e-18);
        try (FrameSource frames = FramesFile.open(Files.writeString(file, "time,p,q [varh]\n1800,2.5,500"), meters,
                warnings::add)) {
            assertArrayEquals(new double[] {0.01, 0.001}, frames.toList().getFirst().values(), 1e-15);
        }
    }

    @Test
    void sortsAnExportThatHasOneMeterAfterAnother() throws IOException {
        int count = SortedReadings.RUN * 2 / 3;
        StringBuilder rows = new StringBuilder("id,time,value");
        IntStream.range(0, count).forEach(t -> rows.append("~p,").append(t).append(',').append(t == 7 ? "Bad" : -t));
        IntStream.range(0, count).forEach(t -> rows.append("~s\u00fcd,").append(t).append(',').append(2 * t));
        double[] read = read(rows.toString());
        assertArrayEquals(IntStream.range(0, count).boxed()
                .flatMapToDouble(t -> DoubleStream.of(t, t == 7 ? NaN : -t, 2 * t)).toArray(), read, 1e-12);
        assertTrue(Frame.isInvalid(read[3 * 7 + 1]));
    }

    @Test
    void refusesGzipThatIsCutShort() throws IOException {
        byte[] packed = Saved.GZIP.of("time,p\n0,1\n1,2\n");
        Files.write(file, Arrays.copyOf(packed, packed.length - 10));
        assertTrue(assertThrows(InputException.class, () -> read(file)).getMessage().contains("cut short"));
    }

    @Test
    void givesARowOfStandardInputWithoutWaitingForTheNext() {
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream("time,p\r\n0,1.5\r".getBytes(StandardCharsets.UTF_8)) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                assertTrue(available() > 0, "a pipe would block here");
                return super.read(target, offset, length);
            }
        });
        try (FrameSource frames = FramesFile.open(Path.of("-"), PLAN, warnings::add)) {
            assertEquals(1.5, Objects.requireNonNull(frames.next()).values()[0]);
        } finally {
            System.setIn(original);
        }
    }

    @Test
    void whatIsWrittenComesBackToTheLastBit() throws IOException {
        Random random = new Random(1);
        DoubleStream.Builder expected = DoubleStream.builder();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            FramesWriter writer = new FramesWriter(out, PLAN);
            for (int step = 0; step < 20_000; step++) {
                double[] values = {random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)), random.nextDouble()};
                writer.write(new Frame(step / 60.0, values));
                expected.add(step / 60.0).add(values[0]).add(values[1]);
            }
        }
        assertArrayEquals(expected.build().toArray(), read(file));
    }

    @Test
    void aDamagedFileIsReadOrRefusedByName() throws IOException {
        byte[] sound = "time;p;\"s\u00fcd\"\n2026-03-14 10:15:30,5;1,5e3;-\n2026-03-14 10:15:31;\"1 234,5\";7\n"
                .getBytes(StandardCharsets.UTF_8);
        byte[] marks = "\"\n\r;,.-e# 09:\0".getBytes(StandardCharsets.UTF_8);
        Random random = new Random(1);
        for (int run = 0; run < 1000; run++) {
            byte[] damaged = Arrays.copyOf(sound, sound.length - random.nextInt(20));
            random.ints(2, 0, damaged.length).forEach(at -> damaged[at] = marks[random.nextInt(marks.length)]);
            try {
                assertTrue(Arrays.stream(read(Files.write(file, damaged))).noneMatch(Double::isInfinite));
            } catch (InputException e) {
                assertTrue(String.valueOf(e.getMessage()).contains(file.toString()), e.getMessage());
            }
        }
    }

    private List<Frame> merged(String one, String other) throws IOException {
        List<Path> files = List.of(Files.writeString(file, one.replace('~', '\n')),
                Files.writeString(file.resolveSibling("other.csv"), other.replace('~', '\n')));
        try (FrameSource frames = FramesFile.open(files, MeasurementsFile.of(PLAN), warnings::add)) {
            return frames.toList();
        }
    }

    @Test
    void mergesSeveralFilesByTime() throws IOException {
        List<Frame> frames = merged("time,p,frequency~1,10,50~2,20,50",
                "time,id,value~0,s\u00fcd,7~2,s\u00fcd,8~2,p,20");
        assertThat(frames).extracting(frame -> frame.time() + Arrays.toString(frame.values()))
                .containsExactly("0.0[NaN, 7.0]", "1.0[10.0, NaN]", "2.0[20.0, 8.0]");
        assertEquals(List.of(file + ", row 1: no measurement has the id 'frequency'; ignored"), warnings);
    }

    @ParameterizedTest
    @CsvSource({"5,5,has a different reading at 5 s", "2026-03-04 10:00,10:00,write the times of both in the same way",
        "2026-03-04 10:00,2026-03-04 10:00+01:00,write the times of both", "0,1772619330,write the times of both"})
    void refusesFilesThatDisagree(String one, String other, String cause) {
        assertThatThrownBy(() -> merged("time,p~" + one + ",1", "time,p~" + other + ",2")).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"2026-03-04T10:15:30Z,2026-03-04T10:15:30Z", "04.03.2026 10:15,2026-03-04T10:15:00",
        "2026-03-04 00:15:30.02+01:00,2026-03-04T00:15:30.020+01:00", "10:15:30,10:15:30", "15.35,15.35 s",
        "1772619330,2026-03-04T10:15:30Z"})
    void givesATimeBackOnTheClockOfTheFile(String given, String expected) throws IOException {
        try (FrameSource frames = FramesFile.open(Files.writeString(file, "time,p\n" + given + ",1"), PLAN,
                warnings::add)) {
            assertEquals(expected, frames.timeFormat().text(frames.toList().getFirst().time()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"time,p~0,1~1,2~Total,3~Average,1.5", "time,id,value~0,p,1~1,p,2~Grand Total,,3"})
    void aRowOfTotalsIsNoFrame(String rows) throws IOException {
        assertArrayEquals(new double[] {0, 1, NaN, 1, 2, NaN}, read(rows));
    }
}
