package org.openhif.io.c37118;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.openhif.io.c37118.Wire.data;
import static org.openhif.io.c37118.Wire.flagged;
import static org.openhif.io.c37118.Wire.floats;
import static org.openhif.io.c37118.Wire.hex;
import static org.openhif.io.c37118.Wire.join;
import static org.openhif.io.c37118.Wire.name;
import static org.openhif.io.c37118.Wire.ramp;
import static org.openhif.io.c37118.Wire.voltages;
import static org.openhif.io.c37118.Wire.words;

class ReplayTest {
    private static final double ANGLE = Math.toDegrees(0.5);

    private Streams streams;

    @BeforeEach
    void start(@TempDir Path folder) {
        streams = new Streams(folder);
    }

    private String refusal(MeasurementsFile meters, Object source) {
        return assertThrows(InputException.class, () -> streams.replay(meters, source)).getMessage();
    }

    /** One current at 0.5 A a count, one analog value and one digital word. */
    private double[] readInFormat(int format, byte[] phasor, byte[] analog) {
        byte[] configuration = Wire.configuration("S", join(words(format, 1, 1, 1), name("I"), name("P"),
                new byte[16 * 16], hex("0100c350 01000001 0000ffff")));
        byte[] frequency = (format & 8) == 0 ? words(0, 0) : floats(50, 0);
        return streams.replay(streams.meters("I,S/I", "IA,S/I", "P,S/P,kW"), streams.file(configuration,
                Wire.frame(0x01, 0, 0, join(words(0), phasor, frequency, analog, words(0xffff))))).getFirst().values();
    }

    /** 20,000 A is 40,000 counts, which only an unsigned magnitude holds. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
    void readsEveryNumberFormat(int format) {
        double radians = Math.atan2(-4, 3);
        byte[] phasor = List.of(words(24_000, -32_000), words(40_000, -9273), floats(12_000, -16_000),
                floats(20_000, radians)).get(format & 3);
        assertArrayEquals(new double[] {20_000, Math.toDegrees(radians), -1.5},
                readInFormat(format, phasor, (format & 4) == 0 ? words(-1500) : floats(-1500)), 1e-3);
    }

    @Test
    void takesTheMarksOfAbsenceAsMissing() {
        double[] missing = {NaN, NaN, NaN};
        assertArrayEquals(missing, readInFormat(0, words(0x8000, 0x8000), words(0x8000)));
        assertArrayEquals(missing, readInFormat(1, words(0x8000, 0x8000), words(0x8000)));
        assertArrayEquals(missing, readInFormat(7, floats(NaN, NaN), floats(Double.POSITIVE_INFINITY)));
    }

    @Test
    void appliesTheScalesOfCfg3ThatComesInParts() {
        byte[] whole = join(hex("000f4240 0001 02c39c 0007"), new byte[16], words(7, 1, 1, 0), hex("0149 0150"),
                hex("00000d00"), floats(2, 0.25), floats(10, 5), floats(0, 0, 0), hex("50 00000000 00000000"),
                words(1, 0, 50));
        Path file = streams.file(Wire.frame(0x52, 0, 0, join(words(1), Arrays.copyOf(whole, 30))),
                Wire.frame(0x52, 0, 0, join(words(0xffff), Arrays.copyOfRange(whole, 30, whole.length))),
                Wire.frame(0x02, 0, 0, join(words(0), floats(100, 0.75), words(0, 0), floats(3))));
        MeasurementsFile meters = streams.meters("I,\u00dc/I", "IA,\u00dc/I", "IA,\u00dc/I,,yes", "P,\u00dc/P,,yes");
        assertArrayEquals(new double[] {200, ANGLE, ANGLE - 180, -35},
                streams.replay(meters, file).getFirst().values(), 1e-9);
    }

    /** At 50 Hz, 10 us are 0.18 degrees: more than three times the meter's 0.05. */
    @ParameterizedTest
    @CsvSource({"0x0000,0,true,true", "0x0800,0,true,true", "0x0080,4,true,true", "0x0000,0x60,true,true",
        "0x2000,0,true,false", "0x1000,0,true,false", "0x0010,0,true,false", "0x00c0,0,true,false",
        "0x01c0,0,true,false", "0x0000,5,true,false", "0x4000,0,false,false", "0x8000,0,false,false"})
    void honoursStatusAndTimeQuality(int status, int timeQuality, boolean magnitude, boolean angle) {
        Path file = streams.file(voltages("S", "V"), flagged(0, status, timeQuality, 7000));
        assertArrayEquals(new double[] {magnitude ? 7 : NaN, angle ? ANGLE : NaN},
                streams.replay(streams.meters("V,S/V", "VA,S/V"), file).getFirst().values(), 1e-9);
    }

    @Test
    void countsWhatItCannotUse() {
        Path file = streams.file(data(0, 0), voltages("S", "V"), ramp(1, 3), data(2, 9), flagged(3, 0, 0x0f, 9),
                hex("010203"), ramp(4, 5), data(1_000_000, 9), ramp(5, 7), data(7, 9, 9));
        try (PmuFrames frames = streams.open(streams.meters("V,S/V"), Timing.DEFAULT, file)) {
            assertArrayEquals(new double[] {1, 2, 4, 5, 6}, Streams.column(frames.toList(), 0));
            Streams.assertCounts(frames.counters().getFirst(), Map.of(Counters.Kind.RECEIVED, 10,
                    Counters.Kind.LATE, 1, Counters.Kind.LOST, 1, Counters.Kind.FLAGGED, 1, Counters.Kind.DAMAGED, 1,
                    Counters.Kind.DROPPED, 3));
        }
    }

    @Test
    void followsChannelsByNameThroughChangesOfConfiguration() {
        Path file = streams.file(voltages("S", "A", "B"), data(0, 1000, 2000), voltages("S", "B", "A"),
                data(1, 2000, 1000), voltages("S", "B"), data(2, 2000));
        List<Frame> frames = streams.replay(streams.meters("V,S/A", "V,S/B"), file);
        assertArrayEquals(new double[] {1, 1, NaN}, Streams.column(frames, 0));
        assertArrayEquals(new double[] {2, 2, 2}, Streams.column(frames, 1));
        streams.assertNotice("no channel for 'm0'");
    }

    @Test
    void mergesRecordingsByTimeStamp() {
        List<Frame> frames = streams.replay(streams.meters("V,1:S/V", "V,2:S/V"),
                streams.file(voltages("S", "V"), ramp(0, 3)), streams.file(voltages("S", "V"), ramp(2, 4)));
        assertArrayEquals(new double[] {0, 1, 2, NaN}, Streams.column(frames, 0));
        assertArrayEquals(new double[] {NaN, NaN, 2, 3}, Streams.column(frames, 1));
        assertEquals(Wire.START + 0.06, frames.getLast().time(), 1e-6);
    }

    /** 300 frames of a ramp, whose clock is wrong from one frame until before another. */
    private Path withClockError(int seconds, int from, int to) {
        return streams.file(voltages("S", "V"), Wire.join(IntStream.range(0, 300).mapToObj(step -> Wire.shifted(
                step >= from && step < to ? seconds : 0, ramp(step, step + 1))).toArray(byte[][]::new)));
    }

    @ParameterizedTest
    @CsvSource({"-3600,100,300,300", "-1,100,300,300", "600000000,100,300,300", "600000000,100,102,298",
        "-1,100,101,299", "1,100,101,299", "3600,100,200,300", "-600000000,100,200,300", "600000000,0,2,298"})
    void aWrongClockDropsNoMoreThanStrayFramesAndIsNeverTrustedAhead(int seconds, int from, int to, int kept) {
        List<Double> steps = new ArrayList<>();
        try (PmuFrames frames = streams.open(streams.meters("V,S/V"), Timing.DEFAULT,
                withClockError(seconds, from, to))) {
            frames.forEach(frame -> {
                double step = frame.values()[0];
                steps.add(step);
                double early = frames.trustedTime() - (Wire.START + step / 50);
                assertTrue(early < 1e-3 && (early > -1e-3 || seconds < 0 && step >= from && step < to), "at " + step);
            });
        }
        assertThat(steps).hasSize(kept).isSorted().endsWith(299.0);
    }

    @ParameterizedTest
    @CsvSource({"-3600,300", "-1,300", "600000000,300", "1,200", "-1,200", "3600,200", "600000000,101"})
    void aWrongClockInOneOfTwoRecordingsCostsOnlyThatOne(int seconds, int to) {
        List<Frame> frames = streams.replay(streams.meters("V,1:S/V", "V,2:S/V"), withClockError(seconds, 100, to),
                withClockError(0, 0, 0));

        assertArrayEquals(IntStream.range(0, 300).asDoubleStream().toArray(), Streams.column(frames, 1));
        assertArrayEquals(IntStream.range(0, 300).mapToDouble(step -> step >= 100 && step < to ? NaN : step).toArray(),
                Streams.column(frames, 0));
    }

    @Test
    void readingsAreMissingFromATurnOfTheChangeBitUntilTheNextConfiguration() {
        byte[] swapped = voltages("S", "B", "A");
        Path file = streams.file(voltages("S", "A", "B"), data(0, 1000, 2000), flagged(1, 0x0400, 0, 1000, 2000),
                voltages("S", "A", "B"), flagged(2, 0x0400, 0, 1000, 2000), data(3, 2000, 1000), data(4, 2000, 1000),
                swapped, data(5, 2000, 1000));

        assertArrayEquals(new double[] {1, NaN, 1, NaN, NaN, 1},
                Streams.column(streams.replay(streams.meters("V,S/A"), file), 0));
        streams.assertNotice("flags a change of configuration");
    }

    @Test
    void saysWhyARecordingIsOfNoUse() {
        MeasurementsFile meters = streams.meters("V,S/V");
        Path good = streams.file(voltages("S", "V"), ramp(0, 2));
        Map.of("there is no IEEE C37.118 data frame in it", refusal(meters, streams.file(name("time,V"))),
                "without a configuration frame", refusal(meters, streams.file(ramp(0, 2))),
                "do not fit its configuration", refusal(meters, streams.file(voltages("S", "V"), data(0, 1, 2))),
                "ends before the channels", refusal(meters, streams.file(Wire.configuration("S", words(3, 9, 0, 0)))),
                "its clock has failed", refusal(meters, streams.file(voltages("S", "V"), flagged(0, 0, 0x0f, 1))),
                "have the ID code 7", refusal(meters, good + "#8"),
                "row 2: the channel 'S/W' is not among", refusal(streams.meters("V,S/W"), good),
                "is a phasor, which gives V, VA, I or IA, not P", refusal(streams.meters("P,S/V"), good),
                "no measurement has a channel", refusal(streams.meters("V,"), good))
                .forEach((cause, message) -> assertTrue(message.contains(cause), message));
    }

    /** A device's own fault comes with a sound checksum. */
    @Test
    void readsOrRefusesConfigurationsWithWrongBytes() {
        MeasurementsFile meters = streams.meters("V,S/B");
        byte[] sound = voltages("S", "A", "B");
        Random random = new Random(1);
        int refused = 0;
        for (int run = 0; run < 300; run++) {
            byte[] body = Arrays.copyOfRange(sound, 14, sound.length - 2);
            body[random.nextInt(body.length)] = (byte) random.nextInt();
            try {
                assertEquals(1, streams.replay(meters,
                        streams.file(Wire.frame(0x31, 0, 0, body), data(0, 1000, 2000))).size());
            } catch (InputException e) {
                refused++;
            }
        }
        assertTrue(refused > 0 && refused < 300, refused + " refused");
    }
}
