package org.openhif.io;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.RatioTapChanger;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.test.FourSubstationsNodeBreakerFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.InputException;
import org.openhif.model.Phase;
import org.openhif.model.TimeFormat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

class EventsFileTest {
    private final Network network = FourSubstationsNodeBreakerFactory.create();
    private final TwoWindingsTransformer transformer = network.getTwoWindingsTransformer("TWT");
    private final RatioTapChanger taps = transformer.getRatioTapChanger();
    private final List<String> warnings = new ArrayList<>();
    private Path file;

    @BeforeEach
    void name(@TempDir Path folder) {
        file = folder.resolve("events.csv");
    }

    private EventsFile events(String rows) throws IOException {
        return new EventsFile(Files.writeString(file, "time,element,action,value,side,phase\n" + rows), network,
                warnings::add);
    }

    @Test
    void makesEachChangeAtItsTime() throws IOException {
        taps.setSolvedTapPosition(1);
        EventsFile events = events("""
                1,S1VL2_COUPLER,OPEN,,,
                1,LINE_S2S3,open,,2,
                2,TWT,TAP,2,,
                2,TWT,Phase tap,3,,
                2,SHUNT,SECTIONS,0,,
                3,LINE_S2S3,CLOSE,,,
                """);

        assertFalse(events.applyUntil(0.99));
        assertTrue(events.applyUntil(1));
        assertTrue(network.getSwitch("S1VL2_COUPLER").isOpen());
        assertTrue(network.getLine("LINE_S2S3").getTerminal1().isConnected());
        assertFalse(network.getLine("LINE_S2S3").getTerminal2().isConnected());
        assertEquals(1, taps.getTapPosition());

        assertTrue(events.applyUntil(9));
        assertEquals(2, taps.getTapPosition());
        assertNull(taps.getSolvedTapPosition());
        assertEquals(3, transformer.getPhaseTapChanger().getTapPosition());
        assertEquals(0, network.getShuntCompensator("SHUNT").getSectionCount());
        assertTrue(network.getLine("LINE_S2S3").getTerminal2().isConnected());
        assertFalse(events.applyUntil(10));
    }

    @Test
    void movesOnePhaseOfARegulator() throws IOException {
        PhaseWindings windings = new PhaseWindings(Phase.ALL.stream().map(phase -> new PhaseWindings.Unit(1, 0, 0,
                Stream.of(TwoSides.values())
                        .map(side -> new PhaseWindings.Winding(side, phase, null, 7.2, 1, 0, 0.01)).toList()))
                .toList());
        transformer.addExtension(PhaseWindings.class, windings);
        taps.remove(); // a tap changer would move the three phases together

        events("0,TWT,TAP,1.025,,L2\n").applyUntil(0);

        assertThat(windings.getUnits()).extracting(unit -> unit.windings().getLast().tap())
                .containsExactly(1.0, 1.025, 1.0);
        assertThatThrownBy(() -> events("0,TWT,TAP,4,,\n")).hasMessageContaining("in per unit");
    }

    @Test
    void followsAGrowingFileAndOutlivesASlipInIt() throws IOException {
        EventsFile events = events("1,TWT,TAP,2,,\n");
        events.applyUntil(1);
        taps.setTapPosition(1);

        Files.writeString(file, "5,TWT,TAP,0,,\n", StandardOpenOption.APPEND);
        events.refresh();
        assertFalse(events.applyUntil(4));
        Files.writeString(file, "6,TWX,TAP,1,,\n", StandardOpenOption.APPEND);
        events.refresh();
        events.refresh();

        assertTrue(events.applyUntil(7));
        assertEquals(0, taps.getTapPosition());
        assertThat(warnings).singleElement().asString().contains("row 4", "'TWX'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            9,X9,OPEN,,,          | the network has no element 'X9'
            9,TWT,TRIP,,,         | the action must be one of [OPEN, CLOSE, TAP, PHASE_TAP, SECTIONS, COIL], not 'TRIP'
            9,TWT,TAP,7,,         | 'TWT' needs a whole value from 0 to 2, not 7
            9,TWT,TAP,,,          | 'TWT' needs a whole value from 0 to 2
            9,LD1,TAP,1,,         | 'LD1' has no such tap changer
            9,LD1,SECTIONS,1,,    | 'LD1' is no shunt compensator
            9,S1,OPEN,,,          | 'S1' cannot be opened or closed
            9,LINE_S2S3,OPEN,,3,  | 'LINE_S2S3' has no side 3
            9,LINE_S2S3,OPEN,,,A  | 'LINE_S2S3' changes on all phases together
            """)
    void refusesABadRowBeforeItsTime(String row, String cause) {
        assertThatThrownBy(() -> events(row + "\n")).isInstanceOf(InputException.class)
                .hasMessageStartingWith(file + ", row 2: " + cause);
    }

    /** The first frame is at 2026-03-04T11:15:30+01:00. */
    @ParameterizedTest
    @CsvSource({"0,true", "2026-03-04T10:15:30Z,true", "1772619330,true", "2026-03-04 11:15:30+01:00,true",
        "11:15:14,false", "14,false", "2026-03-04 11:15:30,false"})
    void anEventIsOnTheClockOfTheFramesOrRefused(String time, boolean accepted) throws IOException {
        EventsFile events = events(time + ",S1VL2_COUPLER,OPEN,,,\n");
        events.setFramesFormat(new TimeFormat(TimeFormat.Kind.DATE, ZoneOffset.ofHours(1)));
        if (accepted) {
            assertTrue(events.applyUntil(1_772_619_330));
        } else {
            assertThatThrownBy(() -> events.applyUntil(1_772_619_330)).hasMessageContaining("events.csv, row 2")
                    .hasMessageEndingWith("such as 2026-03-04T11:15:30+01:00");
        }
    }
}
