package org.openhif.io.opendss;

import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openhif.model.InputException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

/** A deck that is wrong, too large or beyond the model is refused with its file, line and cause. */
class BadDecksTest {
    private static final String FEEDER = """
            New Circuit.c basekv=12.47 pu=1.02 angle=10 mvasc3=200 mvasc1=210 x1r1=4
            New Linecode.c nphases=2 rmatrix=[0.3|0.1 0.3] xmatrix=[0.6|0.2 0.6] cmatrix=[3|-1 3] units=km basefreq=60
            New WireData.w gmrac=0.01 diam=0.03 radunits=m rac=0.2 runits=km
            New CNData.k gmrac=0.005 diam=0.014 radunits=m rac=0.3 runits=km k=13 diastrand=0.002 rstrand=9
            ~ diacable=0.033 diains=0.027 inslayer=0.005 epsr=2.3
            New LineSpacing.p nconds=1 nphases=1 x=[0] h=[-1] units=m
            New LineGeometry.g nconds=2 nphases=1 reduce=y cond=1 wire=w x=0 h=9 units=m cond=2 wire=w x=1 h=8
            New Transformer.r phases=3 windings=2 buses=[sourcebus a] kvs=[12.47 12.47] kvas=[900 900] xhl=1
            ~ numtaps=32 maxtap=1.1 mintap=0.9
            New RegControl.r transformer=r winding=2 vreg=124 band=2 ptratio=60 maxtapchange=16 delay=15
            New Line.a bus1=a.1.2 bus2=b.1.2 linecode=c length=1 units=km
            New Line.b bus1=b.1 bus2=c.1 geometry=g length=100 units=m rho=100
            New Line.c bus1=b.2 bus2=e.2 spacing=p cncables=[k] length=100 units=m
            New Transformer.t phases=1 windings=3 buses=[c.1 d.1.0 d.0.2] kvs=[7.2 .12 .12] kvas=[50 50 50] %imag=1
            New Load.a bus1=d.1.2 phases=1 kv=0.24 kw=20 pf=0.9 model=8 zipv=[1 0 0 1 0 0 0] vminpu=0.9 vmaxpu=1.1
            New Capacitor.a bus1=a kv=12.47 kvar=300 numsteps=2 states=[1 0]
            New CapControl.a capacitor=a element=Line.a terminal=1 type=kvar on=500 off=-500
            New XYCurve.e npts=2 xarray=[0 1] yarray=[0.9 0.95]
            New PVSystem.a bus1=b.2 phases=1 kv=7.2 kva=10 pmpp=9 effcurve=e pf=0.95 kvarmax=5
            New Storage.a bus1=a kv=12.47 kwrated=10 %kwrated=90 kw=5
            New Generator.a bus1=a kv=12.47 kw=10 kvar=1 model=1
            SetBusXY bus=a x=1 y=2
            Set voltagebases=[12.47 0.208] loadmult=1
            """;
    private static final String EXPLAINED = "deck.dss, line .*|The load flow .*|The impedance matrix of '.*";

    @TempDir
    private Path folder;

    private static void assertRefused(String deck, String... message) {
        assertThatThrownBy(() -> Decks.read(deck)).isInstanceOf(InputException.class).hasMessageContainingAll(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            Nwe Line.l                                     ; 'Nwe' is not an OpenDSS command
            New Lien.l                                     ; 'Lien' is not a class
            New Line.l bus1=s bus2=b lenght=1              ; line.l has no property 'lenght'
            New Line.l bus1=s                              ; line.l: bus2 is not given
            New Line.l bus1=s bus2=b length=abc            ; length='abc' is not a number
            New Line.l bus1=s bus2=b length=1,5            ; write a decimal point
            New Line.l bus1=s bus2=b length=(1 0 /)        ; is not a number
            New Line.l bus1=s bus2=b length=-1             ; must not be negative
            New Line.l bus1=s bus2=b units=yd              ; is not a unit of length
            New Line.l bus1=s bus2=b linecode=lost         ; names no linecode
            New Line.l bus1=s bus2=b rmatrix=[1|0 1]       ; is not a matrix of 3 rows
            New Line.l bus1=s.1.2.3.4 bus2=b.1.2.3.4 phases=4 ; node 4 of bus 's'
            New Load.a bus1=s pf=1.5                       ; power factor of 1.5
            New Load.a bus1=s.1.1 phases=1                 ; both ends
            New Transformer.t windings=4                   ; only two or three windings
            New Generator.g bus1=s model=6                 ; model 6 is not modelled
            New Reactor.r bus1=s x=1 basefreq=50           ; BaseFreq
            New Fault.f bus1=s                             ; fault.f: this class is not modelled
            New Isource.i bus1=s                           ; isource.i: this class is not modelled
            New InvControl.c mode=voltvar                  ; invcontrol.c: this class is not modelled
            New Vsource.second bus1=s basekv=1.7           ; only one source to an island
            New Circuit.other                              ; needs a Clear
            Edit Line.lost r1=1                            ; names no line
            Set cktmodel=positive                          ; positive-sequence circuit
            AllocateLoads                                  ; would change the circuit
            Redirect lost.dss                              ; 'lost.dss' cannot be read
            Redirect deck.dss                              ; cycle: deck.dss > deck.dss
            BatchEdit Load.*x kw=1                         ; is not a regular expression
            """)
    void refusals(String line, String cause) {
        assertRefused(Decks.SOURCE + line, "deck.dss, line 2: ", cause);
    }

    @Test
    void aFileThatIsNotTheMasterSaysSo() {
        assertRefused("New Linecode.c r1=1", "no New Circuit");
    }

    @Test
    void aCycleIsFoundHoweverItsFilesAreSpelled() throws IOException {
        Files.createDirectory(folder.resolve("sub"));
        Files.writeString(folder.resolve("sub/b.dss"), "Compile ..\\sub\\..\\A.DSS");
        Path master = Files.writeString(folder.resolve("a.dss"), "Redirect SUB\\b");

        assertThatThrownBy(() -> Network.read(master)).hasMessageContaining("cycle: a.dss > sub/b.dss > a.dss");
    }

    /** File k includes file k + 1 so many times. */
    private Path chain(int depth, int times) throws IOException {
        for (int k = 1; k <= depth; k++) {
            Files.writeString(folder.resolve(k + ".dss"),
                    ("Redirect " + (k + 1) + "\n").repeat(k == depth ? 0 : times));
        }
        return Files.writeString(folder.resolve("master.dss"), Decks.SOURCE + "Redirect 1");
    }

    @Test
    void includesHaveLimits() throws IOException {
        assertEquals("test", Network.read(chain(32, 1)).getNameOrId());
        assertThatThrownBy(() -> Network.read(chain(33, 1))).hasMessageContaining("deeper than the limit of 32");
        assertThatThrownBy(() -> Network.read(chain(6, 10))).hasMessageContaining("than the limit of 20000");
    }

    @Test
    void linesNamesArraysAndVariablesHaveLimits() {
        assertEquals("test", Decks.read(Decks.SOURCE + "!".repeat(4 << 20)).getNameOrId());
        assertRefused(Decks.SOURCE + "!".repeat((4 << 20) + 1), "line 2: the line is longer than the limit");
        assertRefused(Decks.SOURCE + "New Load." + "a".repeat(257), "1 to 256 characters");
        assertRefused(Decks.SOURCE + "Set voltagebases=[" + "1 ".repeat(10_001) + "]", "the limit of 10000");
        assertRefused("var @a=1\n" + "var @a=(@a @a @a @a)\n".repeat(20), "longer than the limit");
        assertRefused(Decks.SOURCE + "New Load." + "a".repeat(60) + " bus1=s\nBatchEdit \"Load.(.*a){20}b\" kw=1",
                "takes too long");
    }

    /** Every value of a deck in turn is replaced by a slip. */
    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "1e300", "x"})
    void aSlipIsImportedOrRefusedByItsLine(String slip) {
        assertEquals(3, Decks.read(FEEDER).getLineCount());
        Matcher value = Pattern.compile("(?<==)(\\[[^]]*]|\\S+)").matcher(FEEDER);
        List<String> unexplained = new ArrayList<>();
        while (value.find()) {
            String before = FEEDER.substring(0, value.start());
            try {
                Decks.read(before + slip + FEEDER.substring(value.end()));
            } catch (RuntimeException e) {
                if (!(e instanceof InputException) || !e.getMessage().matches(EXPLAINED)) {
                    unexplained.add(before.substring(before.lastIndexOf('\n') + 1) + slip + ": " + e);
                }
            }
        }
        assertThat(unexplained).isEmpty();
    }
}
