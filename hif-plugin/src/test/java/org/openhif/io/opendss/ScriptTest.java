package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.extensions.SubstationPosition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** The many ways to write and file one deck all give one network. */
class ScriptTest {
    private static final String LINE = "New Line.l bus1=s bus2=b r1=1 x1=2 length=3\n";
    private static final String PLAIN = Decks.xml(Decks.read(Decks.SOURCE + LINE));

    @TempDir
    private Path folder;

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    @ParameterizedTest
    @ValueSource(strings = {
        "NEW LINE.l BUS1=S BUS2=B R1=1 X1=2 LENGTH=3",
        "new object=line.l bus1 = s, bus2\t=\tb, r1=1.0, x1=+2e0, len=3.",
        "New \"Line.l\" bus1='s.1.2.3' bus2=[b] r1=(1) x1={2} length=\u201c3\u201d",
        "New Line.l s b r1=1 2 length=3",
        "New Line.l bus1=s ! length=7\n\n~bus2=b // r1=7\nmore r1=1\n  m x1=2\n~ length=3!",
        "/* New Line.k bus1=s bus2=c\nNew Line.j bus1=s bus2=d */\n" + LINE,
        "New Line.l bus1=s bus2=b\nEdit Line.l r1=1\nLine.L.x1=2\nSelect line.l\nlength=3",
        "New Line.l bus1=s bus2=b\nBatchEdit Line.^L$ r1=1 x1=2 length=3",
        "New Line.l bus1=s bus2=b r1=(90 sin) x1=(3 1 -) length=(9 sqrt)",
        "var @far=b @two=2\nNew Line.l bus1=s bus2=@far.1.2.3 r1=1 x1=@two length=(1 @two +)",
        LINE + "Open Line.l 1\nClose Line.l 1\nDisable Line.l\nEnable Line.*\nCalcV\nSolve\u001a",
        LINE + "New Load.gone bus1=b\nClear\n" + Decks.SOURCE + LINE})
    void spellings(String deck) {
        assertEquals(PLAIN, Decks.xml(Decks.read(Decks.SOURCE + deck)));
    }

    @Test
    void likeCopiesAllButTheBuses() {
        assertEquals(Decks.xml(Decks.read(Decks.SOURCE + LINE + "New Line.k bus1=b bus2=c r1=1 x1=5 length=3")),
                Decks.xml(Decks.read(Decks.SOURCE + LINE + "New Line.k like=L bus1=b bus2=c x1=5")));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true, \\n", "UTF-8, false, \\r", "UTF-16LE, true, \\r\\n", "UTF-16BE, true, \\n",
        "windows-1252, false, \\r\\n"})
    void encodingsAndLineEnds(Charset charset, boolean marked, String end) throws IOException {
        String deck = Decks.SOURCE + "New Load.Caf\u00e9 bus1=s\n";
        Path file = Files.writeString(folder.resolve("FEEDER.DSS"),
                (marked ? "\ufeff" : "") + deck.replace("\n", end.translateEscapes()), charset);

        assertEquals(Decks.xml(Decks.read(deck)), Decks.xml(Network.read(file)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Redirect data\\LINES.dss", "Redirect (.\\Data\\Lines)", "cd data\nRedirect lines.dss",
        "Redirect \"C:\\Users\\Some One\\Data\\Lines.DSS\"", "Set DataPath=Data\nCompile Lines.DSS",
        "Compile Data/Empty.dss\nRedirect Lines.DSS", "Redirect Data/Empty.dss\nRedirect Data/Lines.DSS"})
    void filesAreFoundAsWindowsWouldFindThem(String commands) throws IOException {
        write("Data/Empty.dss", "");
        write("Data/Lines.DSS", "Redirect ..\\line.txt");
        write("Line.txt", LINE);

        assertEquals(PLAIN, Decks.xml(Network.read(write("feeder.v2.dss", Decks.SOURCE + commands))));
    }

    @Test
    void aZipIsReadFromItsMaster() throws IOException {
        Path file = folder.resolve("feeder.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry("feeder/Master.DSS"));
            zip.write((Decks.SOURCE + "Redirect data\\lines.dss").getBytes(StandardCharsets.UTF_8));
            zip.putNextEntry(new ZipEntry("feeder/Data/Lines.dss"));
            zip.write(LINE.getBytes(StandardCharsets.UTF_8));
        }

        assertEquals(PLAIN, Decks.xml(Network.read(file)));
    }

    @Test
    void aDeckDoesNotTakeThePlaceOfANetworkFileBesideIt() throws IOException {
        write("feeder.dss", Decks.SOURCE);

        assertEquals(PLAIN, Decks.xml(Network.read(write("feeder.xiidm", PLAIN))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"B, 1.5, 40", "bus,x,y\n, 7, 7\nb\t1.5\t40\nunknown 0 0", "\"b\";1,5;40"})
    void coordinates(String rows) throws IOException {
        write("xy.csv", rows);

        Network plane = Network.read(write("plane.dss", Decks.SOURCE + LINE + "BusCoords XY.csv"));
        Network globe = Network.read(write("globe.dss", Decks.SOURCE + LINE + "LatLongCoords XY.csv"));

        assertEquals("1.5", plane.getVoltageLevel("level.b").getProperty("x"));
        assertEquals("40.0", plane.getVoltageLevel("level.b").getProperty("y"));
        SubstationPosition position = globe.getSubstation("substation.b").getExtension(SubstationPosition.class);
        assertEquals(1.5, position.getCoordinate().getLatitude());
        assertEquals(40, position.getCoordinate().getLongitude());
    }

    @Test
    void whatIsIgnoredIsNamedAndNothingIsExecuted() throws IOException {
        Path deck = write("feeder.dss", Decks.SOURCE + LINE + """
                New Monitor.Head element=Line.l
                New Fault.f bus1=b enabled=no
                Set maxiterations=50 mode=daily
                Export voltages %1$s/voltages.csv
                Save circuit dir=%1$s/saved
                DOScmd mkdir %1$s/made
                BusCoords lost.csv""".formatted(folder));

        assertThat(Network.read(deck).getProperty("opendss.notes")).contains("class monitor ignored: Head",
                "class fault ignored: f", "Options ignored: maxiterations", "'daily'",
                "Commands ignored: export, save, doscmd", "not found: 'lost.csv'");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(deck);
        }
    }
}
