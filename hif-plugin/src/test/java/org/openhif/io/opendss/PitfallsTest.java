package org.openhif.io.opendss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.iidm.network.Load;
import com.powsybl.iidm.network.NetworkFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.InputException;

/** Decks that the OpenDSS engine solves otherwise than they are written, each beside one that it takes as written. */
class PitfallsTest {
    /** A slash ends a line. */
    private static String notes(String equipment) {
        return Decks.read(Decks.SOURCE + equipment.replace(" / ", "\n")).getProperty("opendss.notes", "");
    }

    static Stream<Arguments> pitfalls() {
        return Stream.of(
                Arguments.of("New Transformer.t leadlag=lead buses=[s b] / New Transformer.u like=t buses=[s c] @",
                        "leadlag=lead", "Like does not copy leadlag: transformer.u"),
                Arguments.of("New Line.l bus1=s bus2=b r1=1 / @ / New Line.m like=l bus1=s bus2=c",
                        "Solve", "sequence values that no Solve has followed: line.m"),
                Arguments.of("New Load.a bus1=s conn=delta / New Load.b like=a bus1=s @",
                        "conn=delta", "repeat Conn: load.b"),
                Arguments.of("New PVSystem.a bus1=s.1 phases=1 kv=1 / New PVSystem.b like=a bus1=s.2 @",
                        "phases=1", "repeat Phases: pvsystem.b"),
                Arguments.of("New Capacitor.k bus1=s conn=delta phases=3 @",
                        "conn=delta", "earths the third leg: capacitor.k"),
                Arguments.of("New Reactor.r bus2=s.4.4.4 bus1=s @",
                        "bus2=s.4.4.4", "earths the star point: reactor.r"),
                Arguments.of("New Generator.g bus1=s.1 kv=1 phases=1 @",
                        "kv=1", "unless kV follows: generator.g"),
                Arguments.of("New XfmrCode.x kvs=[1 1] @",
                        "xhl=7", "has no reactance: xfmrcode.x"));
    }

    /** The remedy goes where the deck has an at sign. */
    @ParameterizedTest
    @MethodSource("pitfalls")
    void namesTheObjectAndTheCause(String equipment, String remedy, String note) {
        assertThat(notes(equipment.replace("@", ""))).contains(note);
        assertThat(notes(equipment.replace("@", remedy))).doesNotContain("Taken as written");
    }

    @Test
    void aLineThatContinuesACopyChangesTheCopy() {
        String loads = "New Load.a bus1=s kw=10 / New Load.b like=a bus1=s / ~ kw=30";
        assertThat(notes(loads)).contains("change the object that it copied: load.b");
        assertThat(Decks.read(Decks.SOURCE + loads.replace(" / ", "\n")).getLoadStream().map(Load::getP0))
                .containsExactlyInAnyOrder(0.01, 0.03);
    }

    @Test
    void anUnearthedZoneIsNamedUnlessItsCapacitanceHoldsIt() {
        String zone = "New Transformer.t buses=[s b] conns=[wye delta] kvs=[(3 sqrt) 1] / New Line.l bus1=b bus2=c";
        assertThat(notes(zone)).contains("Unearthed zones").endsWith(": b");
        assertThat(notes(zone + " c1=50000 c0=50000")).isEmpty();
    }

    @Test
    void aShapeThatCannotBeReadIsRefusedUnlessAPowerReplacesIt() {
        String load = "New LoadShape.a npts=3 mult=(file=lost.csv) useactual=y / New Load.a bus1=s daily=a";
        assertThatThrownBy(() -> notes(load)).isInstanceOf(InputException.class)
                .hasMessageContainingAll("load.a", "lost.csv");
        assertThat(notes(load + " kw=5")).contains("cannot be read: a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mult=(file=p.csv col=2 header=y)", "mult=(sngfile=p.sng)", "dblfile=p.dbl"})
    void thePeakOfAShapeIsReadFromItsFile(String values) {
        ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("deck");
        source.putData("deck.dss", (Decks.SOURCE + "New LoadShape.a npts=2 interval=1 useactual=y " + values
                + "\nNew Load.a bus1=s yearly=a").getBytes(StandardCharsets.UTF_8));
        source.putData("p.csv", "hour,kW\n100,20\n101,70\n102,99\n".getBytes(StandardCharsets.UTF_8));
        source.putData("p.sng", ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN).putFloat(20).putFloat(70)
                .putFloat(99).array());
        source.putData("p.dbl", ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN).putDouble(20).putDouble(70)
                .putDouble(99).array());
        assertEquals(0.07, new OpenDssImporter().importData(source, NetworkFactory.findDefault(), null)
                .getLoad("load.a").getP0(), 1e-12);
    }
}
