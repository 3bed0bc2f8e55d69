package org.openhif.io.c37118;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.openhif.io.c37118.Wire.floats;
import static org.openhif.io.c37118.Wire.hex;
import static org.openhif.io.c37118.Wire.join;
import static org.openhif.io.c37118.Wire.words;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Conditions;
import org.openhif.model.Frame;
import org.openhif.model.Phase;
import org.openhif.model.Scenario;
import org.openhif.simulation.Rig;
import org.openhif.simulation.Substation20kV;

class ResidualChannelsTest {
    private Streams streams;

    @BeforeEach
    void start(@TempDir Path folder) {
        streams = new Streams(folder);
    }

    private MeasurementsFile phasor(String type, String phase, String channel) {
        return MeasurementsFile.read(streams.file(("id,element,phase,type,std_dev,channel\n"
                + String.join(",", "size,B1", phase, type, "1", channel) + "\n"
                + String.join(",", "angle,B1", phase, type + "A", "1", channel)).getBytes(StandardCharsets.UTF_8)));
    }

    /** One phasor of 600 V or A; in CFG-3 if it has a component. */
    private Path stream(String type, String name, Integer component) {
        int current = type.equals("I") ? 1 : 0;
        byte[] configuration = component == null
                ? Wire.configuration("S", join(words(3, 1, 0, 0), Wire.name(name), words(current << 8, 0)))
                : Wire.frame(0x52, 0, 0, join(hex("0000 000f4240 0001 0153 0007"), new byte[16], words(3, 1, 0, 0),
                        hex("10"), Wire.name(name), words(0, (8 * current + component) << 8), floats(1, 0, 0, 0, 0),
                        hex("50 00000000 00000000"), words(1, 0, 50)));
        return streams.file(configuration, Wire.data(0, 600));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            I | N   | I0       |   | 1800 |
            I | N   | L4 I0PM  |   | 1800 |
            I | N   | 3I0      |   | 600  |
            I | N   | BAY2_3Io |   | 600  |
            I | N   | IN       |   | 600  |
            I | N   | IR       |   | 600  |
            I | N   | Feeder IE |  | 600  |
            I | N   | CH7      | 0 | 1800 |
            I | N   | 3I0      | 7 | 600  |
            I | N   | 3I0      | 0 | 1800 | is taken to carry I0; write I0 or 3I0 in the phase column
            I | N   | Io       |   | 600  | is taken to carry 3I0
            I | N   | CH7      |   | 600  | is taken to carry 3I0
            I | I0  | CH7      |   | 1800 |
            I | 3I0 | 3I0      | 0 | 600  |
            I | 3I0 | I0       |   | 600  | is declared as I0, and is read as 3I0
            I | A   | I0       |   | 600  |
            V | N   | V0       |   | 0.6  |
            V | N   | CH7      | 0 | 0.6  |
            V | N   | 3V0      |   | 0.2  |
            V | N   | 3 U0     |   | 0.2  |
            V | N   | VN       |   | 0.2  | is taken to carry 3U0; write U0 or 3U0 in the phase column
            V | N   | CH7      |   | 0.6  | is taken to carry U0
            V | U0  | VN       |   | 0.6  |
            V | 3U0 | CH7      |   | 0.2  |
            """)
    void scalesAChannelAndSaysWhatItAssumed(String type, String phase, String name, Integer component, double reading,
                                            String notice) {
        List<Frame> frames = streams.replay(phasor(type, phase, "S/" + name), stream(type, name, component));
        assertArrayEquals(new double[] {reading, Math.toDegrees(0.5)}, frames.getFirst().values(), 1e-9);
        if (notice == null) {
            assertEquals(List.of(), streams.notices());
        } else {
            assertThat(streams.notices()).singleElement().asString().contains("row 2", notice);
        }
    }

    @ParameterizedTest
    @CsvSource({"V,V0,,N", "V,Bus 3U0,,N", "I,IN,,N", "I,CH7,0,N", "I,IAN,,A", "I,IR,,?", "I,LINE IN I2,,?",
        "I,I0,2,?"})
    void theDraftFillsInThePhase(String type, String name, Integer component, String phase) {
        String draft = MeasurementsDraft.of(Survey.of(List.of(Streams.source(stream(type, name, component))),
                Timing.DEFAULT));
        assertThat(draft.lines().skip(1).map(row -> row.split(",")[3])).containsExactly(phase, phase);
    }

    /** A reading of 6 kV or 6 A on phase N. */
    @ParameterizedTest
    @CsvSource({"V,N,,6000", "V,N,S/3V0,18000", "V,N,S/VN,18000", "V,3U0,,18000", "V,U0,S/VN,6000", "I,N,,6",
        "I,N,S/I0,2", "I,N,S/CH7,6", "I,I0,,2", "I,3I0,S/I0,6"})
    void aServedChannelCarriesWhatItsNameSaysAndComesBack(String type, String phase, String channel, double sent) {
        MeasurementsFile meters = phasor(type, phase, Objects.toString(channel, ""));
        ServedPlan plan = new ServedPlan(meters, 50, 50);
        byte[] data = plan.data(new Frame(0, new double[] {6, 90}), 0).body();
        assertArrayEquals(floats(sent, Math.PI / 2), Arrays.copyOfRange(data, 2, 10));
        for (Message.Type version : List.of(Message.Type.CFG_2, Message.Type.CFG_3)) {
            byte[] configuration = ConfigurationWriter.messages(plan.configuration(), version).getFirst().body();
            Path file = streams.file(Wire.frame(version == Message.Type.CFG_2 ? 0x31 : 0x52, 0, 0, configuration),
                    Wire.frame(0x01, 0, 0, data));
            assertArrayEquals(new double[] {6, 90}, streams.replay(meters, file).getFirst().values(), 1e-5);
        }
    }

    /** A PMU sends I0, which is a third of the residual current. */
    @Test
    void anEarthFaultHasItsSizeFromZeroSequenceChannels() {
        Rig rig = Substation20kV.RESISTOR.rig();
        Frame frame = rig.frames(Rig.scenario(0.01, 50, Conditions.IDEAL,
                Scenario.Fault.ofResistance("dairy", Phase.B, 0, 1, 1000))).getFirst();
        List<String> bays = List.of("bar", "town", "valley", "forest");
        StringBuilder rows = new StringBuilder("id,element,side,phase,type,std_dev,std_dev_percent,channel\n");
        List<byte[]> names = new ArrayList<>();
        List<byte[]> phasors = new ArrayList<>();
        for (String bay : bays) {
            boolean voltage = bay.equals("bar");
            String channel = bay + (voltage ? " V0" : " I0");
            String meter = voltage ? "bar,,N,V" : "line." + bay + "1,1,N,I";
            rows.append("%1$s,%2$s,0.01,0.2,S/%1$s%n%1$s angle,%2$sA,0.1,,S/%1$s%n".formatted(channel, meter));
            int m = rig.plan().indexOf(bay + (voltage ? " U0" : " 3I0"));
            names.add(Wire.name(channel));
            phasors.add(floats(frame.values()[m] * (voltage ? 1000 : 1 / 3.0), Math.toRadians(frame.values()[m + 1])));
        }
        Path stream = streams.file(Wire.configuration("S", join(words(3, 4, 0, 0), join(names.toArray(byte[][]::new)),
                        words(0, 0, 256, 0, 256, 0, 256, 0))),
                Wire.frame(0x01, 0, 0, join(words(0), join(phasors.toArray(byte[][]::new)), words(0, 0))));
        double[] read = streams.replay(MeasurementsFile.read(streams.file(rows.toString()
                .getBytes(StandardCharsets.UTF_8))), stream).getFirst().values();
        int[] residuals = IntStream.range(0, frame.values().length).filter(rig.model()::isResidual).toArray();
        IntStream.range(0, read.length).forEach(k -> frame.values()[residuals[k]] = read[k]);

        assertThat(rig.judge(frame).findings()).singleElement().satisfies(finding -> {
            assertThat(finding.suspects()).contains("dairy");
            assertEquals(1000, finding.resistance().value(), 50);
        });
    }
}
