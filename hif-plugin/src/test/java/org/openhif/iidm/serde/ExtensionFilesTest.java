package org.openhif.iidm.serde;

import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.serde.NetworkSerDe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.iidm.extensions.PhaseConnection.Leg;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.iidm.extensions.PhaseWindings.Unit;
import org.openhif.iidm.extensions.PhaseWindings.Winding;
import org.openhif.iidm.extensions.VoltageBand;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** The stored samples of version 1.0 must stay readable, and every IIDM format must keep all that they hold. */
class ExtensionFilesTest {
    private static final Path SAMPLES = Path.of("src/test/resources/samples");

    @TempDir
    private Path folder;

    private static void assertHoldsTheSample(Network network) {
        PhaseImpedances line = network.getLine("lateral").getExtension(PhaseImpedances.class);
        assertEquals(List.of(Phase.C, Phase.A), line.getPhases1());
        assertEquals(List.of(Phase.A, Phase.B), line.getPhases2());
        assertArrayEquals(new double[] {0.3, 0.1, 0.1, 0.4, 0.6, 0.2, 0.7, 1e-7, 0, 3e-6, -1e-6, 4e-6}, new double[] {
            line.getR(0, 0), line.getR(0, 1), line.getR(1, 0), line.getR(1, 1), line.getX(0, 0), line.getX(0, 1),
            line.getX(1, 1), line.getG(0, 0), line.getG(0, 1), line.getB(0, 0), line.getB(0, 1), line.getB(1, 1)});

        PhaseWindings windings = network.getTwoWindingsTransformer("service").getExtension(PhaseWindings.class);
        assertEquals(List.of(
                new Unit(0.05, 0.002, -0.005, List.of(new Winding(TwoSides.ONE, Phase.A, null, 7.2, 1.025, 0.006, 0.01),
                        new Winding(TwoSides.TWO, Phase.A, null, 0.12, 1, 0.012, 0.007),
                        new Winding(TwoSides.TWO, null, Phase.B, 0.12, 1, 0.012, 0.007))),
                new Unit(0.025, 0, 0, List.of(new Winding(TwoSides.ONE, Phase.B, null, 7.2, 1, 0.005, 0.01),
                        new Winding(TwoSides.TWO, Phase.B, Phase.C, 0.24, 0.975, 0.005, 0.01)))), windings.getUnits());

        PhaseConnection<Load> house = network.getLoad("house").getExtensionByName(PhaseConnection.NAME);
        assertEquals(List.of(new Leg(Phase.A, null, 0.25, 0), new Leg(Phase.A, Phase.B, 0.75, 1)), house.getLegs());
        PhaseConnection<ShuntCompensator> bank = network.getShuntCompensator("bank")
                .getExtensionByName(PhaseConnection.NAME);
        assertEquals(List.of(new Leg(Phase.B, null, 1, 1)), bank.getLegs());

        VoltageBand<Load> band = network.getLoad("house").getExtensionByName(VoltageBand.NAME);
        assertArrayEquals(new double[] {0.12, 0.5, 0.95, 1.05},
                new double[] {band.getRatedU(), band.getLow(), band.getMin(), band.getMax()});
        assertTrue(band.isRatedAtEdges());
        VoltageBand<Generator> plain = network.getGenerator("source").getExtensionByName(VoltageBand.NAME);
        assertFalse(plain.isRatedAtEdges());
    }

    @ParameterizedTest
    @ValueSource(strings = {"extensions-1.0.xiidm", "extensions-1.0.jiidm"})
    void theSamplesAreRead(String sample) {
        assertHoldsTheSample(Network.read(SAMPLES.resolve(sample)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"XIIDM", "JIIDM", "BIIDM"})
    void roundTrip(String format) {
        Path file = folder.resolve("saved." + format.toLowerCase(Locale.ROOT));

        Network.read(SAMPLES.resolve("extensions-1.0.xiidm")).write(format, new Properties(), file);

        assertHoldsTheSample(Network.read(file));
    }

    @Test
    void theSampleAndWhatIsWrittenMeetTheSchemas() {
        Path file = folder.resolve("saved.xiidm");

        NetworkSerDe.write(NetworkSerDe.validateAndRead(SAMPLES.resolve("extensions-1.0.xiidm")), file);

        assertHoldsTheSample(NetworkSerDe.validateAndRead(file));
    }

    @Test
    void aCopyOfTheNetworkKeepsThem() {
        assertHoldsTheSample(NetworkSerDe.copy(Network.read(SAMPLES.resolve("extensions-1.0.xiidm"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            phases1="CA"       | phases1="CN"      | phaseImpedances of 'lateral' | letters A, B and C
            phases1="CA"       | phases1="CC"      | phaseImpedances of 'lateral' | different phases
            row="2" column="2" | row="3" column="3" | phaseImpedances of 'lateral' | from 1 to 2
            row="2" column="2" | row="1" column="2" | phaseImpedances of 'lateral' | a pair of its own
            row="2" column="2" | column="2"        | phaseImpedances of 'lateral' | a row and a column
            r="0.3"            | ''                | phaseImpedances of 'lateral' | The matrix r
            activeShare="0.25" | activeShare="0.5" | phaseConnection of 'house'   | add up to 1
            Leg from="B"       | Leg               | phaseConnection of 'bank'    | from is missing
            Leg from="B"       | Leg from="N"      | phaseConnection of 'bank'    | N
            tap="1.025"        | tap="0"           | phaseWindings of 'service'   | tap of a winding
            tap="1.025"        | tap="1,025"       | phaseWindings of 'service'   | 1,025
            min="0.95"         | min="1.2"         | voltageBand of 'house'       | between 0 and its top
            """)
    void aMistakeIsRefusedWithItsEquipment(String right, String wrong, String where, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("edited.xiidm"),
                Files.readString(SAMPLES.resolve("extensions-1.0.xiidm")).replace(right, wrong));

        assertThatThrownBy(() -> Network.read(file)).isInstanceOf(InputException.class)
                .hasMessageContainingAll(where, cause);
    }
}
